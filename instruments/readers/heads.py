"""A table's head: which row it is, and the names and units in the rows that belong to it."""

import re
from dataclasses import dataclass
from itertools import pairwise

from budgets.engine.messages import _
from instruments.readers import numerals
from instruments.readers.cells import bare_unit, is_missing, is_unit, split_head
from instruments.readers.remarks import Remarks
from instruments.readers.rows import (
    RULE,
    Row,
    filled,
    is_comment,
    is_data,
    is_fault,
    is_labelled,
    is_setting,
    is_summary,
    is_units,
    kinds,
    may_be_summary,
    tally,
    without_unit_label,
)
from instruments.readers.splitting import COMMENT

_SECTION = re.compile(r"\[[^\W\d].{2,}\]")
_TIME_UNIT = re.compile(r"[mµμu]?s|sec|min|h|UTC|с|мин|ч|秒|.*[:/.-].*[:/.-].*|hh:mm")


@dataclass
class Profile:
    """What the rows of readings are like."""

    width: int  # how many cells one usually fills
    typed: list[int]  # the columns of numbers or dates
    keys: list[int]  # of those, the ones that date or count the rows
    decimals: list[int]  # and the ones with no whole number


def is_foreign(row: Row, profile: Profile) -> bool:
    """Whether a row's label shows that it is no reading. Among nominal values, "zero" may name a point."""
    if not is_labelled(row, profile.typed):
        return False
    at, label = next((at, cell) for at, cell in enumerate(row) if cell)
    named = is_summary(label) or may_be_summary(label) or label.endswith((":", "：", "="))
    return named or at in profile.keys or filled(row) < profile.width


def _leads_on(cells: dict[int, str], below: Row, profile: Profile) -> bool:
    """Whether the row below carries on this one's count, or has readings of its size."""
    pairs = {
        at: (int(cell), numerals.plain(below[at].replace(",", "."), "."))
        for at, cell in cells.items()
        if at < len(below)
    }
    if any(at in profile.keys and other == str(own + 1) for at, (own, other) in pairs.items()):
        return True
    return all(other and abs(float(other) - own) < 0.05 * own for own, other in pairs.values())


def is_numbering(rows: list[Row], index: int, profile: Profile) -> bool:
    """Whether a row holds the numbers of columns, channels or sensors: 1, 2, 3 or 101, 102 over decimals."""
    row = rows[index]
    cells = {at: cell.strip("()") for at, cell in enumerate(row) if cell and at in profile.typed}
    if not all(cell.isdecimal() and len(cell) < 16 for cell in cells.values()):
        return False
    if index + 1 == len(rows) or not any(at in profile.decimals for at in cells):
        return False
    if _leads_on(cells, rows[index + 1], profile):
        return False
    if profile.keys and not any(at in cells for at in profile.keys):
        return True
    numbers = [int(cell.strip("()")) for cell in row if cell.strip("()").isdecimal() and len(cell) < 16]
    counted = all(b == a + 1 for a, b in pairwise(numbers))
    return counted and numbers[0] % 100 == 1 and len(numbers) > (2 if numbers[0] == 1 else 1)


def first_reading(rows: list[Row], profile: Profile, start: int) -> int:
    typed = profile.typed
    first = len(rows)
    for at in range(start, len(rows)):
        if filled(rows[at]) >= 0.6 * profile.width and is_data(rows[at], typed):
            if not is_labelled(rows[at], typed) and not is_numbering(rows, at, profile):
                return at
            first = min(first, at)
    return first


def first_wide(rows: list[Row], width: int) -> int:
    """The head of a table that may be all text."""
    candidates = [at for at, row in enumerate(rows[:60]) if not is_comment(row, []) or row[0] == "#"]
    most = max((filled(rows[at]) for at in candidates), default=0)
    need = max(min(2, width), min(0.6 * most, width))
    return next((at for at in candidates if filled(rows[at]) >= need), 0)


def find_head(rows: list[Row], lines: list[int], profile: Profile, first: int) -> int | None:
    """Among the rows above `first`, the first of the readings."""
    width, typed = profile.width, profile.typed
    data = [at for at, row in enumerate(rows[:first]) if is_data(row, typed)]
    # In a file of sections, such as "[Channel 1]" and "[Data]", the head is in the last.
    sections = [at for at, row in enumerate(rows[:first]) if _SECTION.fullmatch(" ".join(row).strip()[:80])]
    sections = [at for at in sections if width > 1 and rows[at][0].count("]") < 2 and filled(rows[at]) == 1]
    top = sections[-1] if len(sections) > 1 else 0
    candidates = [
        at
        for at, row in enumerate(rows[:first])
        if at >= top
        and tally(row, typed)[1]
        and filled(row) >= max(0.6 * width, min(2, width) - (not row[0]))
        and not RULE.fullmatch("".join(row)[:200])
        and not is_setting(row)
        and not any(filled(rows[before]) > 1 and filled(row) <= width / 2 for before in data if before < at)
    ]
    # Failing a row of words, heads may be numbers: "point, 10, 20".
    if not candidates:
        above = rows[first - 1] if 0 < first < len(rows) else None
        if above and tally(above, typed)[0] and not is_comment(above, typed) and not is_setting(above):
            return first - 1 if filled(above) >= width - (not above[0]) else None
        return None
    plain = [at for at in candidates if not is_comment(rows[at], typed) or rows[at][0] == "#"]
    if not plain:
        return candidates[-1] if width > 1 and filled(rows[candidates[-1]]) == width else None
    wordy = [at for at in plain if not tally(rows[at], typed)[0]]
    if all(is_units(rows[at], typed) for at in wordy):
        # Numbers name the channels, though not their serial numbers.
        numbered = (at for at in plain if at < min(wordy, default=first) and not is_summary(rows[at][0]))
        wordy = list(numbered) or wordy or plain
    most = min(width, max(filled(rows[at]) for at in wordy))
    head = [at for at in wordy if filled(rows[at]) >= most][-1]
    while head - 1 in candidates:
        above, row = rows[head - 1], rows[head]
        # Under a head may come its units, more names, or a first row with words in place of readings.
        sibling = width > 2 and lines[head] - lines[head - 1] == 1 and filled(above) >= filled(row)
        units = is_units(row, typed) and filled(above) >= most
        if not (units or (sibling and head - 1 in wordy)):
            break
        head -= 1
    if head + 1 < len(rows) and first < len(rows) and (dated := kinds(rows[first]).find("t")) >= 0:
        # The row that names the column of times is the head, though its channels be numbers.
        naming = [at for at in plain if at <= head and kinds(rows[at])[dated : dated + 1] == "w"]
        if naming and not any(rows[head][dated : dated + 1]):
            return naming[-1]
    return head


def uncommented(row: Row, width: int, separator: str) -> Row:
    if row[0] in COMMENT and separator.startswith(" ") and len(row) > width:
        return row[1:]
    return [row[0].removeprefix("# "), *row[1:]]


def continues(row: Row, head: Row, profile: Profile) -> bool:
    """Whether a row below the head holds more of the columns' names."""
    values, words = tally(row, profile.typed)
    if values or not words or is_comment(row, profile.typed) or is_setting(row) or filled(row) < 2:
        return False
    if any(map(is_fault, row)) or row == head or RULE.fullmatch("".join(row)[:200]):
        return False
    return len(row) == len(head) and (0 in profile.typed or row[0] in ("", head[0]) or not head[0])


def add_names(names: list[str], units: list[str], row: Row) -> None:
    for index, cell in enumerate(row[: len(names)]):
        name, unit = split_head(cell)
        if (index or names[0]) and not is_missing(name) and name not in names[index]:
            names[index] = f"{names[index]} {name}".strip()
        units[index] = unit or units[index]


def add_units(
    names: list[str], units: list[str], row: Row, profile: Profile, line: int, remarks: Remarks
) -> None:
    cells = ["" if is_missing(cell) else bare_unit(cell) for cell in without_unit_label(row)]
    given = list(filter(None, cells))
    on_key = any(
        is_unit(cells[at]) and not _TIME_UNIT.fullmatch(cells[at]) for at in profile.keys if at < len(cells)
    )
    named = max((index + 1 for index, name in enumerate(names) if name), default=0)
    measured = [at for at in profile.typed if at not in profile.keys]
    short = len(cells) <= max(profile.typed, default=-1) and len(cells) < named
    if any(cells[named:]) or short or (on_key and measured and not any(cells[measured[-1] :])):
        # The row has slipped, or lacks a cell. Its units are placed only where their count leaves no choice.
        owners = next((each for each in (measured, profile.typed) if len(each) == len(given)), [])
        message = _("Line %(lines)s: the units “%(text)s” do not line up with the columns, and are not used.")
        if owners:
            message = _(
                "Line %(lines)s: the units “%(text)s” do not line up with the columns, and are given "
                "to the columns of numbers in their order. Check them."
            )
        remarks.about(message, [line], " ".join(given))
        placed = dict(zip(owners, given, strict=False))
        cells = [placed.get(index, "") for index in range(len(names))]
    for index, unit in enumerate(cells[: len(names)]):
        if unit and units[index] not in ("", unit):
            names[index] += f" ({units[index]})"
        units[index] = unit or units[index]
