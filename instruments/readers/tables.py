"""The tables of a file that holds several, and which of them is the readings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from instruments.readers.cells import is_unit, is_value, split_head
from instruments.readers.remarks import Remarks
from instruments.readers.rows import (
    Row,
    filled,
    is_comment,
    is_fault,
    is_gap,
    is_setting,
    is_summary,
    is_units,
    kinds,
    may_be_summary,
    wording,
)
from instruments.readers.splitting import Grid

MOST_OFFERED = 50
_SAMPLE = 40
# The quick way to tell that a row holds a value.
_FIGURES = re.compile(r"\x1f[-+]?[0-9][-+0-9.,:/ eET]*+\x1f")


@dataclass(eq=False)
class _Table:
    head: Row = ()
    units: Row = ()
    blocks: list[range] = field(default_factory=list)  # of rows: a head may be repeated
    valued: list[int] = field(default_factory=list)
    # From its first rows:
    labelled: bool = False  # each row has a name of its own, as settings and statistics have
    regular: bool = False
    weight: float = 0


def choose(grid: Grid, remarks: Remarks) -> tuple[Grid, int]:
    """The rows of one table, with what precedes it, and the first of them that may hold its readings."""
    found = _tables(grid)
    if len(found) == 1:
        return grid, 0
    for table in found:
        _weigh(table, grid)
    last = max((at for at, table in enumerate(found) if table.weight), default=0)
    # What is not regular is the settings of a table below it.
    offered = [each for at, each in enumerate(found) if each.weight and (each.regular or at == last)]
    if not offered:
        return grid, 0
    place = len(remarks.warnings)
    chosen = _ask(offered, grid, remarks)
    heads = [table for at, table in enumerate(found) if table is not chosen and (table.regular or at >= last)]
    # Settings stay only where they precede the table, since its head may begin among them.
    stay = {chosen, *takewhile(lambda table: not table.regular, reversed(found[: found.index(chosen)]))}
    heads += [table for table in found if table not in stay and not table.regular]
    others = {at for table in heads for block in table.blocks for at in block}
    if others:
        message = _("Line %(lines)s: left out as another table, headed “%(text)s”.")
        remarks.about(message, [grid.lines[at] for at in sorted(others)], _title(heads[0], grid))
        remarks.warnings.insert(place, remarks.warnings.pop())  # before the question that it explains
    kept = [at for at in range(len(grid.rows)) if at not in others]
    part = Grid(grid.separator, [grid.rows[at] for at in kept], [grid.lines[at] for at in kept])
    return part, kept.index(chosen.valued[0])


def _title(table: _Table, grid: Grid) -> str:
    return " ".join(filter(None, table.head or grid.rows[table.blocks[0].start]))


def _ask(offered: list[_Table], grid: Grid, remarks: Remarks) -> _Table:
    best = max(offered, key=lambda table: table.weight)
    if len(offered) == 1:
        return best
    numbered = {str(number): table for number, table in enumerate(offered, 1)}
    keys = sorted(numbered, key=lambda key: numbered[key] is not best)[:MOST_OFFERED]
    words = _("line %(line)d, “%(text)s”")
    choices = [
        (key, words % {"line": grid.lines[table.valued[0]], "text": excerpt(_title(table, grid), 60)})
        for key, table in zip(keys, map(numbered.__getitem__, keys), strict=True)
    ]
    # A summary or a list of settings above the readings is no rival to them.
    rivals = [
        table
        for table in offered[: offered.index(best)]
        if table.head and len(table.valued) > 1
        if not table.labelled or (len(table.head) > 2 and len(table.valued) > len(best.valued))
    ]
    text = _("The file holds several tables. Which is to be read?")
    return numbered[remarks.ask("table", text, choices, optional=not rivals)]


def _has_value(row: Row) -> bool:
    return bool(_FIGURES.search("\x1f" + "\x1f".join(row) + "\x1f")) or any(map(is_value, row[:60]))


def _runs(grid: Grid) -> Iterator[tuple[bool, range]]:
    start = 0
    for valued, run in groupby(map(_has_value, grid.rows)):
        end = start + len(list(run))
        yield valued, range(start, end)
        start = end


def _tables(grid: Grid) -> list[_Table]:
    table, start = _Table(), 0
    found = [table]
    known: dict[tuple[Row, Row], _Table] = {}
    for valued, run in _runs(grid):
        if valued:
            table.valued += run
        elif run.stop < len(grid.rows) and (head := _new_head(grid, run, table)):
            names, units = head
            if names == table.head and units in ((), table.units):
                continue
            if table.valued:
                table.blocks.append(range(start, run.start))
                start = run.start
                table = known.get(head) or _Table()
                if not table.blocks:
                    found.append(table)
            table.head, table.units = head
            known[head] = table
    table.blocks.append(range(start, len(grid.rows)))
    return found


def _new_head(grid: Grid, run: range, table: _Table) -> tuple[Row, Row] | None:
    """The names and units among rows of words, if they head the values that follow."""
    rows, lines = grid.rows, grid.lines
    near = run[-6:]
    worded = [at for at in near if rows[at][0] == "#" or not is_comment(rows[at], [])]
    named = [at for at in worded if not is_setting(rows[at]) and not is_units(rows[at], [])]
    if not named:
        return None
    at = max(reversed(named), key=lambda at: filled(rows[at]))
    head = wording(rows[at])
    under = [rows[below] for below in near if below > at and any(map(is_unit, map(_bare, rows[below])))]
    units = wording(under[0]) if under else ()
    if head == table.head:
        return head, units
    row, below = rows[at], kinds(rows[run.stop])
    over_values = [cell for cell, kind in zip(row, below, strict=False) if kind in "nt" and not is_gap(cell)]
    if not over_values or all(map(is_fault, over_values)) or len(head) < 0.6 * filled(rows[run.stop]):
        return None
    statistics = any(map(is_summary, head)) and all(is_summary(cell) or may_be_summary(cell) for cell in head)
    if not table.valued or statistics:
        return head, units
    above = kinds(rows[table.valued[-1]])
    apart = lines[run.stop] - lines[run.start - 1] > len(run) + 1
    if len(head) == 1:
        return (head, units) if apart and len(above.replace(" ", "")) > 1 else None
    unlike = any(a != b and " " not in a + b for a, b in zip(above, below, strict=False))
    unlike = unlike or (
        len(rows[run.stop]) != len(rows[table.valued[-1]]) and len(row) == len(rows[run.stop])
    )
    with_unit = bool(units) or any(is_unit(split_head(cell)[1]) for cell in over_values)
    distinct = len(set(over_values)) > 1
    if unlike or with_unit or (distinct and (apart or head[:1] == table.head[:1])):
        return head, units
    return None


def _bare(cell: str) -> str:
    return cell.strip("()[] ")


def _weigh(table: _Table, grid: Grid) -> None:
    """By its rows of numbers. Those that are named one by one, or hold only whole numbers, count less."""
    sample = [grid.rows[at] for at in table.valued[:_SAMPLE]]
    leads = [next(filter(None, row)) for row in sample]
    rows = [
        row
        for row, lead in zip(sample, leads, strict=True)
        if not (is_comment(row, []) or is_summary(lead) or may_be_summary(lead))
    ]
    if not rows:
        table.labelled, table.regular, table.weight = True, bool(table.head) and len(table.head) > 2, 0.01
        return
    shapes = [kinds(row).strip() for row in rows]
    names = [re.sub(r"[0-9]", "", next(filter(None, row))) for row in rows]
    table.labelled = all(shape[:1] == "w" for shape in shapes) and len(set(names)) > 0.6 * len(rows)
    decimals = any(
        kind == "n" and not cell.isdigit()
        for row in rows
        for cell, kind in zip(row, kinds(row), strict=False)
    )
    even = len(set(shapes)) == 1 and len(shapes[0]) == len(set(table.head))
    if table.labelled:
        table.regular = even and (len(table.head) > 2 or (decimals and len(rows) > 1))
    else:
        table.regular = bool(table.head) or sum(shape[:1] != "w" for shape in shapes) > 1 or len(rows) > 9
    share = len(rows) / len(sample) * (1 if decimals else 0.4) * (0.4 if table.labelled else 1)
    table.weight = len(table.valued) * share * (1 if any("n" in shape for shape in shapes) else 0.01)
