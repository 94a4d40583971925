"""Where the table is among a file's rows: its head, its units, its body, and what is left out."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers import dates, heads, summaries, tables
from instruments.readers.cells import is_missing, is_unit, is_value, split_head
from instruments.readers.heads import Profile
from instruments.readers.remarks import Remarks
from instruments.readers.rows import (
    RULE,
    Row,
    filled,
    is_comment,
    is_data,
    is_gap,
    is_labelled,
    is_summary,
    is_units,
    tally,
    wording,
)
from instruments.readers.splitting import Grid

__all__ = ["Found", "Row", "find_table"]

_SAMPLE = 400
# A row may stop short of such a column.
_REMARKS = re.compile(r"comments?|notes?|remarks?|примечани[ея]|备注", re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:grand )?totals?|sum|итого|всего|合计|总计)[:：]?", re.IGNORECASE)


@dataclass
class Found:
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def find_table(grid: Grid, remarks: Remarks, as_text: bool) -> Found:
    if not grid.rows:
        raise Refusal(_("The file is empty."))
    grid, below = (grid, 0) if as_text else tables.choose(grid, remarks)
    top = grid.rows[: below + _SAMPLE]
    profile = _profile(top[below:], as_text)
    width, typed = profile.width, profile.typed
    head: int | None
    if as_text or not typed:
        first, head = 0, heads.first_wide(top, width)
    else:
        first = heads.first_reading(top, profile, below)
        # However long the settings above, the head is near the readings.
        skip = max(first - _SAMPLE, 0)
        near = heads.find_head(top[skip:], grid.lines[skip:], profile, first - skip)
        head = None if near is None else near + skip
    found = Found()
    if head is None:
        start = _headless_start(top, first, profile)
        head_rows: list[Row] = []
        left_out = list(range(start))
    else:
        start, head_rows, left_out = _take_head(grid, head, first, profile, found, remarks, as_text)
    if as_text and (end := _second_table(grid, start, head_rows, typed, width)) < len(grid.rows):
        message = _("Line %(lines)s: left out as another table, headed “%(text)s”.")
        remarks.about(message, grid.lines[end:], " ".join(grid.rows[end]))
        grid = Grid(grid.separator, grid.rows[:end], grid.lines[:end])
    others = set() if as_text else summaries.find(grid, start, profile)
    left_out += [at for at in others if grid.rows[at] in head_rows or not tally(grid.rows[at], typed)[0]]
    if figures := sorted(others.difference(left_out)):
        message = _("Line %(lines)s: left out as statistics or settings, not readings, such as “%(text)s”.")
        remarks.about(
            message, [grid.lines[at] for at in figures], " ".join(filter(None, grid.rows[figures[0]]))
        )
    left_out += _take_body(grid, start, head_rows, profile, found, others, as_text)
    if left_out:
        left_out.sort()
        message = _("Line %(lines)s: left out as a title, a note or a repeated head, such as “%(text)s”.")
        text = " ".join(filter(None, grid.rows[left_out[0]]))
        remarks.about(message, [grid.lines[at] for at in left_out], text)
    if not found.rows:
        if len(found.names) < 2:
            raise Refusal(_("No table was found in the file."))
        remarks.warnings.append(_("The table has a head, but no rows."))
    if not as_text:
        _warn_of_bare_ending(found, profile, remarks)
    _square(found, width, grid.separator, remarks)
    return found


def _profile(rows: list[Row], as_text: bool) -> Profile:
    rows = [row for row in rows if not is_comment(row, [])] or rows
    valued = [row for row in rows if any(map(is_value, row[:60]))]
    if not as_text:
        valued = [row for row in valued if not is_summary(next(filter(None, row)))] or valued
    counts = Counter(map(filled, valued or rows))
    # Weighted by width, so that a long preamble of names and values does not outvote a short table.
    width = max(counts, key=lambda count: (counts[count] * count**2, count))
    body = [row for row in valued if filled(row) >= 0.6 * width][-60:]
    opening = [row for row in body if is_value(next(filter(None, row)))]
    if (
        not as_text
        and len(opening) > 1
        and body[(at := body.index(opening[0])) : at + len(opening)] == opening
    ):
        body = opening  # settings above and statistics below must not outvote them
    profile = Profile(width, [], [], [])
    for index in range(max(map(len, body), default=0)):
        cells = [row[index] for row in body if index < len(row) and not is_gap(row[index])]
        values = list(filter(is_value, cells))
        if 2 * len(values) <= len(cells):
            continue
        profile.typed.append(index)
        if 2 * sum(bool(dates.readings(cell)) for cell in values) > len(values) or (
            _counts(values) and (not index or values[0] in ("0", "1"))
        ):
            profile.keys.append(index)
        elif len(values) > 2 and not any(
            cell.lstrip("+-").isdigit() for cell in values[2 if len(values) > 3 else 1 :]
        ):
            profile.decimals.append(index)
    return profile


def _counts(cells: list[str]) -> bool:
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 16 for cell in cells):
        return False
    return 2 * sum(int(b) == int(a) + 1 for a, b in pairwise(cells)) >= len(cells) - 1


def _headless_start(rows: list[Row], first: int, profile: Profile) -> int:
    """Short rows of readings may precede the first whole one, but a lone count of rows is none."""
    start = first if first < len(rows) else 0
    while start and is_data(row := rows[start - 1], profile.typed) and filled(row) > 1:
        if is_labelled(row, profile.typed) or heads.is_numbering(rows, start - 1, profile):
            break
        start -= 1
    return start


def _take_head(
    grid: Grid, head: int, first: int, profile: Profile, found: Found, remarks: Remarks, as_text: bool
) -> tuple[int, list[Row], list[int]]:
    """Fill in names and units. Returns where the body starts, the head's rows, and the rows left out."""
    rows, typed = grid.rows, profile.typed
    cells = heads.uncommented(rows[head], profile.width, grid.separator)
    found.names, found.units = map(list, zip(*map(split_head, cells), strict=True))
    for index, name in enumerate(() if as_text else found.names):
        if len(name) > 1 and is_unit(name) and not re.fullmatch(r"[a-z]+|[A-Z]/[A-Z]", name):
            found.units[index] = found.units[index] or name  # a head that is a unit and no more
    if not as_text and tally(rows[head], typed)[0]:
        message = _("Line %(lines)s is taken as the head, though it holds values: “%(text)s”.")
        remarks.about(message, [grid.lines[head]], " ".join(rows[head]))
    taken, left_out = [rows[head]], list(range(head))
    with_units = False
    for at in range(head + 1, min(max(first, head + 3), len(rows))):
        row = rows[at]
        if not with_units and is_units(row, [] if as_text else typed):
            with_units = True
            cells = heads.uncommented(row, profile.width, grid.separator)
            layout = Profile(profile.width, [], [], []) if as_text else profile
            heads.add_units(found.names, found.units, cells, layout, grid.lines[at], remarks)
        elif set(row) <= {"", "-"} and at <= head + 2:
            left_out.append(at)  # a row of units, with none to give
            continue
        elif at < first and heads.continues(row, rows[head], profile):
            heads.add_names(found.names, found.units, row)
        elif at < first and (heads.is_foreign(row, profile) or heads.is_numbering(rows, at, profile)):
            left_out.append(at)
            continue
        else:
            break
        taken.append(row)
    return len(taken) + len(left_out), taken, left_out


def _warn_of_bare_ending(found: Found, profile: Profile, remarks: Remarks) -> None:
    """A spreadsheet's mean often stands under its column with no label."""
    ending = range(max(len(found.rows) - 4, 2), len(found.rows))
    bare = [at for at in ending if not any(found.rows[at][key : key + 1] != ("",) for key in profile.keys)]
    if not profile.keys or not bare or bare != list(range(bare[0], len(found.rows))):
        return
    if not any(summaries.lacks_keys(row, profile) for row in found.rows[: bare[0]][-200:]):
        message = _(
            "Line %(lines)s has no time or number of its own. Check that it is a reading: “%(text)s”."
        )
        remarks.about(message, [found.lines[at] for at in bare], " ".join(filter(None, found.rows[bare[0]])))


def _second_table(grid: Grid, start: int, head_rows: list[Row], typed: list[int], width: int) -> int:
    """Where another head follows an empty line. In a list that may be all text, nothing less tells it."""
    rows, lines = grid.rows, grid.lines
    for at in range(start + 1, len(rows) - 1):
        if lines[at] - lines[at - 1] > 1 and not rows[at][0][:1].isdigit() and rows[at] not in head_rows:
            row = rows[at]
            values, words = tally(row, typed)
            distinct = len(set(filter(None, row))) == filled(row) >= 0.6 * width
            headlike = words > 1 and not values and distinct and not is_comment(row, typed)
            if headlike and lines[at + 1] == lines[at] + 1 and is_data(rows[at + 1], typed):
                return at
    return len(rows)


def _take_body(
    grid: Grid,
    start: int,
    head_rows: list[Row],
    profile: Profile,
    found: Found,
    others: set[int],
    as_text: bool,
) -> list[int]:
    """Move the rows of the table into `found`, and return the notes. `others` are left out already."""
    width, typed = profile.width, profile.typed
    rows, lines = grid.rows, grid.lines
    repeated = set(map(wording, head_rows))
    lead_lengths = {len(head[0]) for head in head_rows}
    head_starts = {head[0] for head in head_rows}

    def solid(row: Row) -> bool:
        return (
            bool(tally(row, typed)[0]) and (filled(row) > 2 or is_data(row, typed))
            if typed
            else filled(row) > 1
        )

    last = next(
        (at for at in range(len(rows) - 1, start - 1, -1) if at not in others and solid(rows[at])), len(rows)
    )
    left_out = []
    apart = False
    named = not as_text and bool(typed) and 0 not in typed  # each row opens with a name
    for at in range(start, len(rows)):
        if at in others:
            continue
        row = rows[at]
        lead = row[0]
        # Nearly every row of a log is settled by this first test.
        usual = (
            at <= last and len(row) >= width > 1 and lead[:1].isdigit() and row[1] and lead not in head_starts
        )
        if not usual and named and at <= last and len(row) > typed[0]:
            usual = lead[:1].isalpha() and row[typed[0]] and lead not in head_starts
        apart = apart or (at > last and lines[at] - lines[at - 1] > 1)
        if not usual and (
            (len(lead) in lead_lengths and wording(row) in repeated)
            or (as_text and bool(typed) and _TOTAL.fullmatch(next(filter(None, row))))
            or _is_note(row, typed, width, below=at > last, apart=apart)
        ):
            left_out.append(at)
        else:
            found.rows.append(row)
            found.lines.append(lines[at])
    return left_out


def _is_note(row: Row, typed: list[int], width: int, below: bool, apart: bool) -> bool:
    lead = next(filter(None, row))
    if is_comment(row, typed) and (0 in typed or filled(row) < width or row[0] == "#" or "# " in row[0]):
        return True
    if len(lead) > 2 and lead[0] in "-=_+" and RULE.fullmatch("".join(row)[:200]) and not is_missing(lead):
        return True
    if (width == 1 and not typed) or all(map(is_missing, row)):
        return False
    first_is_word = not is_gap(row[0]) and not is_value(row[0])
    if below and 0 in typed and first_is_word and (apart or filled(row) < width or " " in lead):
        return True
    if filled(row) == 1 and width > 1 and not is_value(lead):
        sentence = lead.count(" ") > 2 or ":" in lead or "：" in lead
        return (len(row) == 1 and bool(typed)) or apart or (bool(row[0]) and (0 in typed or sentence))
    if not first_is_word or not typed or width == 1:
        return False
    values, words = tally(row, typed)
    return not values and (
        apart
        or (0 in typed and (below or words < len(typed) or len(row) != width or is_labelled(row, typed)))
    )


def _square(found: Found, width: int, separator: str, remarks: Remarks) -> None:
    """Warn of rows whose cells may have slipped, and drop the columns that hold nothing at all."""
    needed = (index + 1 for index, name in enumerate(found.names) if name and not _REMARKS.fullmatch(name))
    named = max(needed, default=0)
    lengths = Counter(map(len, found.rows))
    usual = max(lengths, key=lambda length: lengths[length], default=width)
    expected = len(found.names) or usual
    if set(lengths) - {expected}:
        uneven = [
            at for at, row in enumerate(found.rows) if len(row) < (named or usual) or any(row[expected:])
        ]
        if uneven:
            message = _(
                "Line %(lines)s: more or fewer cells than the table has columns. "
                "Check that each value is in its column: “%(text)s”."
            )
            remarks.about(message, [found.lines[at] for at in uneven], separator.join(found.rows[uneven[0]]))
    total = max(len(found.names), *lengths, 0)
    kept = [
        index
        for index in range(total)
        if any(found.names[index : index + 1]) or any(index < len(row) and row[index] for row in found.rows)
    ]
    if len(kept) < total:
        found.names = [found.names[index] for index in kept if index < len(found.names)]
        found.units = [found.units[index] for index in kept if index < len(found.units)]
        found.rows = [tuple(row[index] for index in kept if index < len(row)) for row in found.rows]
