"""Rows among the readings that hold numbers of another kind: means, counts, settings and serial numbers."""

import re

from instruments.readers.cells import is_value
from instruments.readers.heads import Profile, is_foreign
from instruments.readers.rows import Row, filled, is_data, is_labelled, is_summary, may_be_summary
from instruments.readers.splitting import Grid

_WORD = re.compile(r"[^\W\d_eET]")


def _label(row: Row) -> str:
    """The first cell that is a word."""
    return next((cell for cell in row[:60] if cell[:1].isalpha() and not is_value(cell)), "")


def lacks_keys(row: Row, profile: Profile) -> bool:
    return bool(profile.keys) and not any(at < len(row) and row[at][:1].isdigit() for at in profile.keys)


def find(grid: Grid, start: int, profile: Profile) -> set[int]:
    """Which of the rows from `start` are no readings."""
    rows, typed = grid.rows, profile.typed
    # Nearly every row of a log opens with a figure and has its time or number, or has no word at all.
    key = min(profile.keys, default=0)
    worded = (
        at
        for at in range(start, len(rows))
        if not (rows[at][0][:1].isdigit() and key < len(rows[at]) and rows[at][key][:1].isdigit())
        and _WORD.search("".join(rows[at]))
    )
    found: set[int] = set()
    doubtful: set[int] = set()  # named as a statistic or a point may be
    labelled: set[int] = set()  # by an unknown word among values
    names: set[str] = set()  # that open rows of readings
    for at in worded if typed else ():
        row = rows[at]
        if row[0] in names and key < len(row) and (not key or row[key][:1].isdigit()):
            continue
        label, keyless = _label(row), lacks_keys(row, profile)
        if not label or not (keyless or label == next(filter(None, row))):
            continue
        colon = label.endswith((":", "：", "="))
        if filled(row) > 1 and is_labelled(row, typed) and not _amid_readings(rows, at, start, typed):
            apart = at > start and (
                grid.lines[at] - grid.lines[at - 1] > 1 or not is_data(rows[at - 1], typed)
            )
            (found if is_foreign(row, profile) or (apart and at - 1 not in labelled) else labelled).add(at)
        elif is_summary(label) or (keyless and colon):
            found.add(at)
        elif may_be_summary(label):
            (found if keyless or colon or is_labelled(row, typed) else doubtful).add(at)
        elif label == row[0] and 0 not in typed:
            names.add(label)
    for at in sorted(labelled, reverse=True):
        if at + 1 in found:
            found.add(at)
    # "Max" is a statistic where it follows a mean, or comes with a "Min" just before one.
    for at in sorted(doubtful | labelled):
        if at - 1 in found:
            found.add(at)
    for at in sorted(doubtful):
        if at + 1 in doubtful and at + 2 in found and at > start + 1:
            found |= {at, at + 1}
    found |= _numbered(rows, start, profile) | _closing(rows, start, found)
    # A table that is nothing else is one of means, and those are its readings.
    return found if len(found) < len(rows) - start else set()


def _amid_readings(rows: list[Row], at: int, start: int, typed: list[int]) -> bool:
    """One labelled row between two readings is a reading with a fault."""
    beside = rows[at - 1 : at + 2 : 2] if start < at < len(rows) - 1 else []
    return bool(beside) and all(is_data(row, typed) and not is_labelled(row, typed) for row in beside)


def _closing(rows: list[Row], start: int, found: set[int]) -> set[int]:
    """The rest of a block of statistics that ends the table, under labels that no reading had."""
    last = max(found, default=0)
    if last - 1 not in found or len(rows) - last > 10 or last - start + 1 <= len(found):
        return set()
    stems = [re.sub(r"[0-9]", "", next(filter(None, row))) for row in rows[max(start, last - 200) :]]
    count = len(rows) - last - 1
    earlier, later = stems[: len(stems) - count], stems[len(stems) - count :]
    strange = all(len(stem) > 1 and stem[0].isalpha() and stem not in earlier for stem in later)
    return set(range(last + 1, len(rows))) if strange else set()


def _numbered(rows: list[Row], start: int, profile: Profile) -> set[int]:
    """The last rows, where they carry on the count or the time, but are named as statistics."""
    measured = [at for at in profile.typed if at not in profile.keys]
    end = len(rows)
    while measured and end > max(start, len(rows) - 10):
        label = _label(rows[end - 1][: measured[0]])
        if not (is_summary(label) or may_be_summary(label)):
            break
        end -= 1
    labels = [_label(row) for row in rows[end:]]
    first = next((at for at, label in enumerate(labels) if is_summary(label)), None)
    # A word that other rows have too is the meter's mode.
    usual = {_label(row) for row in rows[start : min(end, start + 200)]}
    if first is None or end == start or len(set(labels)) < len(labels) or usual.intersection(labels):
        return set()
    return set(range(end + (first if first < 2 else 0), len(rows)))
