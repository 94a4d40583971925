"""Where the list is among a file's rows. Every other row is named, so that none is lost unseen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.headers import CUSTOMER, IDENTITY, is_head, propose
from instruments.readers import cells, limits
from instruments.readers.remarks import Remarks
from instruments.readers.splitting import Grid
from instruments.readers.table import Cell, Column, Question, Table

Cells = Sequence[str]
_TOP = 60  # rows, among which the heads are sought
_TOTAL = re.compile(r"(?:(?:grand )?totals?|sum|count|итого|всего|合计|总计)[:：]?", re.IGNORECASE)
_COMMENT = re.compile(r"# |//|[-=_*]{4,}$|```")


class Offer(Question):
    """A question whose first choice is so much the usual one that it need not be answered."""


def offer(remarks: Remarks, key: str, text: str, choices: list[tuple[str, str]]) -> str:
    answer = remarks.ask(key, text, choices)
    remarks.questions.append(Offer(**vars(remarks.questions.pop())))
    return answer


@dataclass(frozen=True)
class LeftOut:
    line: int
    reason: str
    text: str = ""


@dataclass
class Sheet(Table):
    answers: dict[str, str] = field(default_factory=dict)
    separator: str = ""
    left_out: list[LeftOut] = field(default_factory=list)
    slipped: list[int] = field(default_factory=list)  # lines with more cells than there are heads


def _filled(row: Cells) -> list[str]:
    return [cell for cell in row if cell]


def _known(row: Cells) -> int:
    return sum(map(is_head, _filled(row)))


def _head_at(rows: Sequence[Cells]) -> int:
    """The row with the most known heads, or else the first that is about as wide as the list."""
    top = [at for at, row in enumerate(rows[:_TOP]) if not _COMMENT.match(row[0]) or _known(row) > 1] or [0]
    most = max(len(_filled(rows[at])) for at in top)
    first = next(at for at in top if len(_filled(rows[at])) >= max(min(2, most), 0.6 * most))
    best = max(top, key=lambda at: _known(rows[at]))
    if _known(rows[best]) <= max(1, _known(rows[first])):
        best = first
    above = rows[best - 1] if best else ()
    is_lower_row = any(is_head(upper) and not lower for upper, lower in zip(above, rows[best], strict=False))
    return best - 1 if _known(above) > 1 and (is_lower_row or _repeats(rows[best], above)) else best


def _is_like_a_record(row: Cells, below: Sequence[Cells]) -> bool:
    def shape(cell: str) -> str:
        return re.sub(r"\d+", "0", cell)

    return any(
        cell[0].isdigit()
        or "@" in cell
        or any(shape(cell) in map(shape, each[at : at + 1]) for each in below)
        for at, cell in enumerate(row)
        if cell
    )


def _has_heads(grid: Grid, at: int, remarks: Remarks) -> bool:
    row = grid.rows[at]
    is_doubtful = _is_like_a_record(row, grid.rows[at + 1 : at + 6])
    if _known(row) > is_doubtful:
        return True
    text = _("Does line %(line)d hold the columns' heads, or a record? It begins “%(text)s”.")
    text %= {"line": grid.lines[at], "text": ", ".join(_filled(row))[:60]}
    choices = [("heads", _("the heads")), ("record", _("a record"))]
    if is_doubtful and not _known(row):
        return remarks.ask("first_row", text, choices[::-1]) == "heads"
    return offer(remarks, "first_row", text, choices) == "heads"


def _repeats(row: Cells, heads: Cells) -> bool:
    same = sum(bool(cell) and cell == head for cell, head in zip(row, heads, strict=False))
    return same >= min(2, len(_filled(heads))) and 2 * same > len(_filled(row))


def _with_row_below(heads: list[str], row: Cells) -> list[str] | None:
    """The heads, if this row goes on with them: with lower heads, units, dashes or the columns' numbers."""
    filled, lower = _filled(row), [*row, *[""] * len(heads)]
    if len(filled) > 2 and filled == [str(number) for number in range(1, len(filled) + 1)]:
        return heads
    if not "".join(filled).strip("-–—:"):
        return heads
    if _repeats(row, heads) or _known(row) == len(filled) > 1:
        return [below or head for head, below in zip(heads, lower, strict=False)]
    units = ["" if cells.is_missing(cell) else cells.bare_unit(cell) for cell in lower]
    if any(len(unit) > 1 for unit in units) and all(
        not unit or unit != cell or cells.is_unit(unit) for unit, cell in zip(units, lower, strict=True)
    ):
        return [f"{head} ({unit})" if unit else head for head, unit in zip(heads, units, strict=False)]
    return None


def _notes(grid: Grid, start: int, heads: Cells) -> set[int]:
    """Comments, totals, and lines of words that stand alone in a wider list."""
    rows, lines = grid.rows, grid.lines
    last = max((at for at in range(start, len(rows)) if len(_filled(rows[at])) > 1), default=len(rows))
    is_numbered = 2 * sum(row[0].isdigit() for row in rows[start:]) > len(rows) - start
    # In a list of customers, a name of several words may well be all that a row holds.
    has_names = propose(CUSTOMER, heads).get("name") == 0 and "serial" not in propose(IDENTITY, heads)
    notes, is_apart = set(), False
    for at in range(start, len(rows)):
        lead, *rest = _filled(rows[at])
        is_apart = is_apart or (at > last and lines[at] > lines[at - 1] + 1)
        is_total = _TOTAL.fullmatch(lead) and all(map(cells.is_value, rest)) and (rest or at > last)
        is_words = (lead.count(" ") > 2 and not has_names) or ":" in lead or "：" in lead
        is_heading = is_numbered and (" " in lead or not any(map(str.isdigit, lead)))
        is_alone = len(heads) > 1 and not rest and (is_apart or (rows[at][0] and (is_words or is_heading)))
        if is_total or is_alone or (_COMMENT.match(rows[at][0]) and len(rest) + 1 < max(2, len(heads))):
            notes.add(at)
    return notes


def find_list(grid: Grid, remarks: Remarks) -> Sheet:
    sheet, rows = Sheet(answers=dict(remarks.answers), separator=grid.separator), grid.rows

    def leave_out(at: int, reason: str) -> None:
        sheet.left_out.append(LeftOut(grid.lines[at], reason, " · ".join(_filled(rows[at]))[:200]))

    start = _head_at(rows)
    for at in range(start):
        leave_out(at, _("It stands above the list."))
    heads: list[str] = []
    first_heads = rows[start]
    if _has_heads(grid, start, remarks):
        heads, start = [first_heads[0].removeprefix("# "), *first_heads[1:]], start + 1
        while start < len(rows) and (longer := _with_row_below(heads, rows[start])):
            leave_out(start, _("It belongs to the heads."))
            heads, start = longer, start + 1
    notes, body, has_ended = _notes(grid, start, heads or first_heads), [], False
    for at in range(start, len(rows)):
        row = rows[at]
        if heads and not has_ended and (_repeats(row, heads) or _repeats(row, first_heads)):
            leave_out(at, _("It repeats the heads."))
        elif has_ended or (
            grid.lines[at] > grid.lines[at - 1] + 1 and _known(row) > max(1, len(_filled(row)) / 2)
        ):
            has_ended = True
            leave_out(at, _("It belongs to another table. Import that from a file of its own."))
        elif at in notes:
            leave_out(at, _("It is taken for a note or a total."))
        else:
            body.append(row)
            sheet.lines.append(grid.lines[at])
    _fill(sheet, heads, body, remarks)
    return sheet


def _fill(sheet: Sheet, heads: Cells, body: Sequence[Cells], remarks: Remarks) -> None:
    width = max(map(len, [heads, *body]))
    limits.check_extent(len(body), width)
    for index in range(width):
        values: list[Cell] = [row[index] or None if index < len(row) else None for row in body]
        name, unit = cells.split_head(heads[index]) if index < len(heads) else ("", "")
        if name or any(values):
            name = name or _("Column %(number)s") % {"number": len(sheet.columns) + 1}
            sheet.columns.append(Column(name, unit, "text", values))
    numbered = list(zip(sheet.lines, body, strict=True))
    longer = [line for line, row in numbered if any(row[len(heads) :])]
    # Where all rows are longer, it is a head that is missing.
    if heads and (len(longer) < len(body) or len(body) == 1):
        sheet.slipped = longer
    if shorter := [(line, row) for line, row in numbered if any(heads[len(row) :])]:
        message = _(
            "Line %(lines)s: more or fewer cells than the table has columns. "
            "Check that each value is in its column: “%(text)s”."
        )
        remarks.about(message, [line for line, _row in shorter], sheet.separator.join(shorter[0][1]))
