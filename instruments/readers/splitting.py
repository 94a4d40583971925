"""Text to rows of cells: which separator it has, and its quotes."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers import aligned, dates, limits, numerals, signs
from instruments.readers.cells import is_missing, is_value, split_head, split_value
from instruments.readers.remarks import Remarks

COMMENT = ("#", "//", "%", "!", "*")
# With a head start for those that seldom occur inside a cell. Two spaces stand for "two or more".
_SEPARATORS = {"\t": 0.2, ";": 0.15, "|": 0.1, ",": 0, "；": 0, "，": -0.01, "\x1f": 0, "^": -0.2, "~": -0.2}
_SEPARATORS |= {"  ": -0.25, " ": -0.3, ":": -0.5}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)


@dataclass
class Grid:
    """The rows that are not empty, each with its line in the file."""

    separator: str
    rows: list[Sequence[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def split(text: str, remarks: Remarks, readings: bool = False) -> Grid:
    """Only among `readings` is a dash taken for a sign: a register has ranges such as 0 - 10."""
    if re.match(r"\s*(?:<[?!]|<html|<table|[{\[]\s*[\"{\[])", text[:200], re.IGNORECASE):
        raise Refusal(_("This is XML, HTML or JSON of an unknown kind. Save the table as CSV or xlsx."))
    lines = text.split("\n")
    if declared := _DECLARED.fullmatch(lines[0]):
        lines[0] = ""
    separator = declared[1] if declared and declared[1] != '"' else _separator(lines, remarks)
    limits.check_extent(0, max(line.count(separator) for line in lines) if separator.strip(" ") else 0)
    if readings and separator.startswith(" "):
        signs.close_up(lines, remarks)
    grid = Grid(separator)
    cells = 0
    for number, row in _records(lines, separator, remarks):
        cells += len(row)
        if cells > limits.CELLS:
            limits.check_cells(cells)
        if any(row):
            grid.rows.append(row)
            grid.lines.append(number)
    return grid


def _records(lines: list[str], separator: str, remarks: Remarks) -> Iterator[tuple[int, Sequence[str]]]:
    if separator.startswith(" "):
        yield from aligned.records(lines, wide=separator == "  ")
        return
    delimiter = separator or "\x1e"
    unclosed = []
    index = 0
    while index < len(lines):
        line, taken = lines[index], 1
        if '"' not in line:
            row = line.split(delimiter)
        else:
            row, taken = _quoted(lines, index, delimiter)
            if not taken:
                unclosed.append(index + 1)
        yield index + 1, tuple(map(str.strip, row))
        index += taken or 1
    if unclosed:
        message = _("Line %(lines)s: a quotation mark is not closed, and is kept as text: “%(text)s”.")
        remarks.about(message, unclosed, lines[unclosed[0] - 1])


def _quoted(lines: list[str], index: int, delimiter: str) -> tuple[list[str], int]:
    """A record and how many lines it takes, or 0 for a stray quote, which must not swallow rows."""
    following = (lines[at] + "\n" for at in range(index, min(index + 50, len(lines) + 1)) if at < len(lines))
    reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True)
    try:
        row = next(reader)
    except csv.Error:
        return lines[index].split(delimiter), 0
    taken = lines[index : index + reader.line_num]
    if len(taken) > 1 or row[-1].endswith("\n"):
        marks = taken[0].count(delimiter)
        swallowed = marks and len(row) <= marks + 1 and all(line.count(delimiter) >= marks for line in taken)
        closed = len(taken) > 1 and re.search(rf'"\s*(?:{re.escape(delimiter)}|$)', taken[-1])
        rows_within = swallowed and any(
            is_value(cell.strip()) for cell in taken[:2][-1].split(delimiter)[:marks]
        )
        if not closed or rows_within or sum(line.count('"') for line in taken) % 2:
            return lines[index].split(delimiter), 0
    return row, len(taken)


def _separator(lines: list[str], remarks: Remarks) -> str:
    """The one that gives the most even rows and the most values, or "" for a single column."""
    filled = [line[:20_000] for line in lines[:2000] if line.strip()]
    sample = ([line for line in filled if not line.startswith(COMMENT)] or filled)[:200]
    scores = {
        separator: bias + _score(sample, separator)
        for separator, bias in _SEPARATORS.items()
        if any(separator in line for line in sample)
    }
    whole = [line.strip().strip('"') for line in sample]
    values = [index for index, line in enumerate(whole) if is_value(line) and "\t" not in line]
    if _dash_is_a_cell(whole, values):
        values = [at for at in values if not signs.APART.match(whole[at])]
    best = max(scores, key=lambda separator: scores[separator], default="")
    if best in ",  :" and _comma_parts_times(sample, values, remarks):
        return ","
    divided = [at for at, line in enumerate(sample) if best in line and at]
    if divided and 2 * len(set(divided) & set(values)) < len(divided) and scores.get(best, 0) > 0.6:
        return best
    if not values or 2 * len(values) < len(whole) - min(values[0], 5) or (best and best not in ",，  :"):
        return best if best and scores[best] > 0.6 else ""
    # Each line is one value as it stands, but 20,5 may also be two.
    numbers = {at: split_value(numerals.narrow(whole[at]))[0] for at in values}
    if best not in (",", " ") or not all(map(numerals.is_number, numbers.values())):
        return ""
    if not any(
        best in numerals.signed(numbers[at]) and best in whole[at] and '"' not in sample[at] for at in values
    ):
        return ""
    with_unit = any(numbers[at] != numerals.narrow(whole[at]) for at in values)
    opening = [line.partition(best)[0] for line in whole[values[0] :]]
    counted = len(opening) > 1 and opening == [str(number + 1) for number in range(len(opening))]
    if values[0]:
        head = whole[values[0] - 1]
        # "No,m" may head two columns, or one in metres.
        unclear = best == "," and re.search(r",[A-Za-z]$", head) and best not in split_head(head)[0]
        if not unclear and best not in split_head(head)[0]:
            return ""
        if best == "," and (with_unit or not unclear):
            return best
    if with_unit and not counted:
        return ""
    return best if _is_two(whole[values[0]], counted, remarks) else ""


def _is_two(example: str, likely: bool, remarks: Remarks) -> bool:
    choices = [("one", _("one number")), ("two", _("separate columns"))]
    text = _("Is “%(text)s” one number, or separate columns?") % {"text": example}
    return remarks.ask("columns", text, choices[:: -1 if likely else 1]) == "two"


def _dash_is_a_cell(lines: list[str], values: list[int]) -> bool:
    """Whether "-   2.5" is a gap and a number, since other lines have two cells where it has."""
    apart = [at for at in values if signs.APART.match(lines[at])]
    if not apart:
        return False
    head = lines[apart[0] - 1] if apart[0] else ""
    if "  " in head and not is_value(head) and not split_value(lines[apart[0]])[1]:
        return True
    others = (line.split() for at, line in enumerate(lines) if at not in values)
    return any(len(words) > 1 and all(map(is_value, words[:2])) for words in others)


def _comma_parts_times(lines: list[str], values: list[int], remarks: Remarks) -> bool:
    """ "08:30:00,21" is a time with a fraction of a second, or a time and a reading."""
    rows = {
        at: [cell.strip() for cell in lines[at].split(",")]
        for at in values
        if dates.readings(lines[at].strip())
    }
    rows = {at: row for at, row in rows.items() if len(row) > 1 and all(map(is_value, row))}
    if not rows:
        return False
    first = min(rows)
    head = next((line for line in reversed(lines[:first]) if not line[:1].isdigit()), "")
    if "," in head or any(len(row) > 2 or not row[-1].isdigit() for row in rows.values()):
        return True
    if any("," in line and at not in rows for at, line in enumerate(lines[first:], first)):
        return True
    milliseconds = all(len(row[-1]) == 3 for row in rows.values())
    return _is_two(lines[first].strip(), not (head or milliseconds), remarks)


def _score(sample: list[str], separator: str) -> float:
    rows = [row for _line, row in _records(sample, separator, Remarks())]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    even = (0.6 * widths.total() + 0.4 * max(widths.values())) / len(rows)
    cells = [cell for row in rows[-40:] if len(row) > 1 for cell in row[:50]]
    valued = sum(len(cell) for cell in cells if is_missing(cell) or is_value(cell))
    return even + valued / (sum(map(len, cells)) or 1)
