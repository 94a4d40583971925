"""What the parser of a sheet's values does not tell: number formats, errors and merged cells."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

import xlrd
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from budgets.engine import Refusal
from budgets.engine.messages import _

Place = tuple[int, int]  # row and column, from 0
Attributes = dict[str, str]
# Each computer shows these built-in formats of a date in its own way.
_LOCAL_DATES = (14, 22)


@dataclass
class Appearance:
    formats: dict[Place, str] = field(default_factory=dict)  # but for General
    texts: dict[Place, str] = field(default_factory=dict)  # where the file itself says what is shown
    percentages: set[Place] = field(default_factory=set)  # among those
    merged: list[tuple[Place, int]] = field(default_factory=list)  # each one's first cell, and its last row


def appearance_of(data: bytes, sheet: str) -> Appearance:
    """For a workbook that `workbooks.unpack` has taken, and so has found to be within the limits."""
    try:
        if not data.startswith(b"PK"):
            return _xls(data, sheet)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return (_xlsx if "xl/workbook.xml" in archive.namelist() else _ods)(archive, sheet)
    except Exception:  # the parsers fail on damage with errors of every kind
        raise Refusal(_("The workbook's formats cannot be read. Save it again as xlsx or CSV.")) from None


def _ignore(_text: str) -> None:
    pass


def _refuse_entities(*_details: object) -> None:
    raise ValueError("No workbook declares entities.")


def _walk(
    stream: IO[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = _ignore,
    text: Callable[[str], None] = _ignore,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda name: end(name.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = _refuse_entities
    with stream:
        parser.ParseFile(stream)


def _children(archive: zipfile.ZipFile, member: str, parent: str) -> list[Attributes]:
    found, path = [], [""]

    def start(name: str, attributes: Attributes) -> None:
        if path[-1] == parent:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})
        path.append(name)

    if member in archive.namelist():
        _walk(archive.open(member), start, lambda _name: path.__delitem__(-1))
    return found


def _code(number: int, own: dict[int, str]) -> str:
    code = "" if number in _LOCAL_DATES else own.get(number) or BUILTIN_FORMATS.get(number, "")
    return "" if code.lower() in ("general", "@") else code


def _xlsx(archive: zipfile.ZipFile, sheet: str) -> Appearance:
    link = next(
        each["id"] for each in _children(archive, "xl/workbook.xml", "sheets") if each["name"] == sheet
    )
    links = _children(archive, "xl/_rels/workbook.xml.rels", "Relationships")
    member = posixpath.join("/xl", next(each["Target"] for each in links if each["Id"] == link))
    own = {
        int(each["numFmtId"]): each["formatCode"] for each in _children(archive, "xl/styles.xml", "numFmts")
    }
    styles = _children(archive, "xl/styles.xml", "cellXfs")
    codes = {str(at): _code(int(each.get("numFmtId", 0)), own) for at, each in enumerate(styles)}
    found, row, column, is_error, in_error = Appearance(), 0, 0, False, False

    def start(name: str, attributes: Attributes) -> None:
        nonlocal row, column, is_error, in_error
        in_error = is_error and name == "v"
        if name == "c":
            row, column = coordinate_to_tuple(attributes["r"]) if "r" in attributes else (row, column + 1)
            is_error = attributes.get("t") == "e"
            if code := codes.get(attributes.get("s", "0")):
                found.formats[row - 1, column - 1] = code
        elif name == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif name == "mergeCell":
            left, top, _right, bottom = range_boundaries(attributes["ref"])
            found.merged.append(((top - 1, left - 1), bottom - 1))

    def text(characters: str) -> None:
        if in_error:
            found.texts[row - 1, column - 1] = found.texts.get((row - 1, column - 1), "") + characters

    _walk(archive.open(posixpath.normpath(member)[1:]), start, text=text)
    return found


def _xls(data: bytes, sheet: str) -> Appearance:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO())
    cells, found = book.sheet_by_name(sheet), Appearance()
    own = {number: each.format_str for number, each in book.format_map.items()}
    codes = [_code(style.format_key, own) for style in book.xf_list]
    for row in range(cells.nrows):
        for column, cell in enumerate(cells.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                found.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif cell.value != "" and codes[cell.xf_index]:
                found.formats[row, column] = codes[cell.xf_index]
    found.merged = [((top, left), below - 1) for top, below, left, _right in cells.merged_cells]
    return found


class _OpenDocument:
    """An ods file keeps each cell's shown text beside its value."""

    def __init__(self, sheet: str) -> None:
        self.sheet, self.found = sheet, Appearance()
        self.path: list[str] = []
        self.is_wanted = False
        self.rows = self.columns = range(0)
        self.cell: Attributes = {}
        self.shown = ""

    def start(self, name: str, attributes: Attributes) -> None:
        self.path.append(name)
        if name == "table":
            self.is_wanted, self.rows = attributes.get("table:name") == self.sheet, range(0)
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self.rows, self.columns = range(self.rows.stop, self.rows.stop + count), range(0)
        elif name in ("table-cell", "covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            self.columns = range(self.columns.stop, self.columns.stop + count)
            self.cell, self.shown = attributes, ""
        elif name == "s":
            self.text(" ")

    def text(self, characters: str) -> None:
        if "p" in self.path and "annotation" not in self.path:
            self.shown += characters

    def end(self, name: str) -> None:
        self.path.pop()
        if name != "table-cell" or not self.is_wanted or "office:value-type" not in self.cell:
            return
        kind, height = self.cell["office:value-type"], int(self.cell.get("table:number-rows-spanned", 1))
        for place in ((row, column) for row in self.rows for column in self.columns):
            if self.shown and (kind != "string" or re.match("#|Err:", self.shown)):
                self.found.texts[place] = self.shown
            if kind == "percentage":
                self.found.percentages.add(place)
            if height > 1:
                self.found.merged.append((place, place[0] + height - 1))


def _ods(archive: zipfile.ZipFile, sheet: str) -> Appearance:
    reader = _OpenDocument(sheet)
    _walk(archive.open("content.xml"), reader.start, reader.end, reader.text)
    return reader.found
