"""Columns that are set apart by spaces."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from instruments.readers import limits
from instruments.readers.cells import bare_unit, is_unit, is_value, split_value

_QUOTED = r'"(?:[^"]|"")*"(?!\S)'
_CLOCK = r"[0-9]{1,2}:[0-9]{2}[0-9:.,+Z-]*(?: [AaPp][Mm]\b)?(?!\S)"
_PADDED = r"[(\[] *[^()\[\]0-9 ][^()\[\]]{0,30}[)\]](?!\S)"  # a unit, as in "[  °C]"
_MARKER = re.compile(r"\s*(?:[#;*!]|//)(?= |$)")
_WIDE = re.compile(rf"{_QUOTED}|{_PADDED}|\S+(?: \S+)*")
# A time stays with its date, and a unit in brackets with its name.
_NARROW = re.compile(
    rf"{_QUOTED}|{_PADDED}|(?:[0-9]+[-/.]\w+[-/.][0-9]+ )?{_CLOCK}|"
    r"[^\s(\[]\S* [(\[][^()\[\]]{0,30}[)\]](?!\S)|\S+"
)


def records(lines: list[str], wide: bool) -> Iterator[tuple[int, Sequence[str]]]:
    """`wide` if it takes two spaces to end a cell."""
    pattern = _WIDE if wide else _NARROW
    limits.check_extent(0, max((len(line.split()) for line in lines if len(line) > 4000), default=0))
    sample = [list(pattern.finditer(line)) for line in lines[:300]]
    sample = [row for row in sample if any(is_value(cell[0]) for cell in row[:20])] or sample
    counts = Counter(map(len, sample))
    width = max(counts, key=lambda count: (counts[count] * 5 >= max(counts.values()), count), default=0)
    full = [row for row in sample if len(row) == width]
    spans = [
        (min(row[at].start() for row in full), max(row[at].end() for row in full)) for at in range(width)
    ]
    headed = with_units = False
    above: list[tuple[int, int]] = []
    joined = len(_with_units([cell[0] for cell in full[0]])) if full else width
    for number, line in enumerate(lines, 1):
        if line.startswith(";") and _MARKER.match(line):
            line = "#" + line[1:]
        row = pattern.findall(line)
        if not headed and row and not any(map(is_value, row)):
            bare = _MARKER.sub(lambda mark: " " * len(mark[0]), line, 1) if _MARKER.match(line) else line
            cells = list(pattern.finditer(bare))
            if above and cells and all(is_unit(cell[0]) or bare_unit(cell[0]) != cell[0] for cell in cells):
                # A row of units has gaps where a column has none, so only its place tells whose each is.
                units = [cell[0] for cell in cells]
                if len(units) < len(above):
                    units = _placed(cells, above) or _placed(cells, spans) or units
                yield number, tuple(units)
                continue
            if len(cells) > 1:
                above = [cell.span() for cell in cells] if len(cells) == width else spans
                # A head that names no column of units.
                with_units = len(cells) == joined < width
        if not headed and not wide and len(row) == width + 1 and not any(map(is_value, row)):
            # "Date Time" heads the one cell that holds both.
            row = _joined_head(row, [cell[0] for cell in full[0]] if full else [])
        headed = headed or (len(row) == width and any(map(is_value, row)))
        if with_units:
            row = _with_units(row)
        elif 0 < len(row) < width:
            row = _placed(list(pattern.finditer(line)), spans) or row
        if '"' in line:
            row = [cell[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, cell) else cell for cell in row]
        yield number, tuple(row)


def _with_units(row: list[str]) -> list[str]:
    """Each unit in one cell with the number before it."""
    cells: list[str] = []
    for cell in row:
        if cells and split_value(f"{cells[-1]} {cell}")[1]:
            cells[-1] += " " + cell
        else:
            cells.append(cell)
    return cells


def _joined_head(head: list[str], example: list[str]) -> list[str]:
    at = next((at for at, cell in enumerate(example) if " " in cell and ":" in cell), None)
    if at is None or head[0] == "#":
        return head
    return [*head[:at], " ".join(head[at : at + 2]), *head[at + 2 :]]


def _placed(cells: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[str] | None:
    """A row with gaps, each cell under the one column that it overlaps."""
    row = [""] * len(spans)
    for cell in cells:
        under = [at for at, (start, end) in enumerate(spans) if cell.start() < end and start < cell.end()]
        if len(under) != 1 or row[under[0]]:
            return None
        row[under[0]] = cell[0]
    # Single spaces align nothing, so the row stays short and is warned of.
    return row if cells[0].start() or "  " in cells[0].string else None
