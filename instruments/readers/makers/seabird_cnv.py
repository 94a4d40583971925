"""Sea-Bird's converted data, .cnv."""

import re

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers import limits
from instruments.readers.makers.sensors import add
from instruments.readers.makers.values import NUMBER, figure, flagged, left_out, number_column, unit_of
from instruments.readers.table import Sensor, Table

WIDTH = 11
NAME = re.compile(r"name +(\d{1,4}) *= *([^:]*):?(.*)")
LISTED = re.compile(r"sensor +\d+ *= *(?:Frequency|Extrnl Volt|Stored Volt|Pressure \w+) *\d* +(.*)", re.I)
NUMBERS = re.compile(rf"(?:(?>{NUMBER}) )*+")


def _unit(description: str) -> tuple[str, str]:
    """The unit and the temperature scale in "Temperature [ITS-90, deg C]"."""
    found = re.search(r"\[([^\[\]]*)\]", description)
    parts = [part.strip() for part in found[1].split(",")] if found else [""]
    scale = next((part for part in parts if part in ("ITS-90", "IPTS-68", "ITS-68")), "")
    unit = next((part for part in reversed(parts) if part != scale), "")
    return unit_of(unit), scale.replace("ITS-68", "IPTS-68")


def _fields(line: str, count: int) -> list[str] | None:
    # No number here has thousands, so a comma can only be a decimal mark.
    line = line.replace(",", ".")
    fields = line.split()
    if len(fields) != count:
        # Fields that fill their width touch.
        line = line.rstrip()
        if not WIDTH * (count - 1) < len(line) <= WIDTH * count:
            return None
        line = line.rjust(WIDTH * count)
        fields = [line[start : start + WIDTH].lstrip() for start in range(0, len(line), WIDTH)]
        if any(" " in field for field in fields):
            return None
    if NUMBERS.fullmatch(" ".join(fields) + " "):
        return fields
    fields = ["" if field.lower() == "nan" else field for field in fields]
    return fields if NUMBERS.fullmatch("".join(f"{field} " for field in fields if field)) else None


def read_listed_sensors(table: Table, header: list[str]) -> None:
    """Older programs give a line to each sensor, without its coefficients."""
    for found in filter(None, map(LISTED.match, header)):
        kind, *rest = (part.strip() for part in found[1].split(","))
        rest = [part for part in rest if "=" not in part]
        # Words such as "primary" or "SBE 43" come before the serial number and the date.
        while len(rest) > 2 or (rest and not re.search(r"\d", rest[0])):
            rest.pop(0)
        serial, written_date = [*rest, "", ""][:2]
        add(table, Sensor(kind.lower(), serial), written_date, "")


def read_rows(table: Table, header: list[str], lines: list[str], first: int, keep_text: bool) -> None:
    settings = {key.strip(): text.strip() for key, _sign, text in (line.partition("=") for line in header)}
    if settings.get("file_type", "").lower() == "binary":
        raise Refusal(_("This .cnv is binary. Convert it to ASCII with Translate in SBE Data Processing."))
    names = list(filter(None, map(NAME.match, header)))
    count = len(names)
    if [int(name[1]) for name in names] != list(range(count)) or settings.get("nquan", str(count)) != str(
        count
    ):
        raise Refusal(_("The header of this .cnv does not name each of its columns once, in order."))
    limits.check_extent(len(lines) - first, count)
    rows, dropped = [], []
    for number, line in enumerate(lines[first:], first + 1):
        if not line.strip():
            continue
        # A file cut short may end in the middle of a number.
        cut = number == len(lines) and len(line) < WIDTH * count == len(lines[-2])
        if not cut and (fields := _fields(line, count)):
            rows.append(fields)
            table.lines.append(number)
        else:
            dropped.append(number)
    if dropped and not rows:
        raise Refusal(
            _("No row of this .cnv has the %(count)d numbers that its header names.") % {"count": count}
        )
    table.warnings += left_out(dropped)
    if (stated := settings.get("nvalues", "")) and stated != str(len(rows)):
        table.warnings.append(
            _("The header promises %(stated)s rows, and %(count)d were read.")
            % {"stated": stated[:20], "count": len(rows)}
        )
    bad = figure(settings.get("bad_flag", "-9.990e-29"))
    for index, name in enumerate(names):
        unit, scale = _unit(name[3])
        cells = [row[index] for row in rows]
        # The program writes theta as the byte of é, whatever code page the operator's notes are in.
        column = number_column(name[2].strip().replace("sigma-й", "sigma-é"), unit, cells, keep_text)
        column.scale = scale
        marked = [row for row, value in enumerate(column.values) if value == bad and value is not None]
        for row in marked:
            column.values[row] = None
            if column.texts:
                column.texts[row] = None
        if marked and column.name == "flag":
            table.warnings.append(
                _("Rows that the “flag” column marks as bad scans were kept (%(count)d).")
                % {"count": len(marked)}
            )
        else:
            table.warnings += flagged(column.name, len(marked))
        table.columns.append(column)
