"""Comparing and merging two people's versions of a document: texts, and lists and mappings of them.

None stands for a part that is absent.
"""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

Path = tuple[str | int, ...]
# Beyond this, changed rows are paired in order, since comparing each with each would take too long.
MOST_COMPARED = 10_000


class Difference(NamedTuple):
    path: Path  # keys, and positions that count from 1
    before: object
    after: object


def _likeness(one: object, other: object) -> float:
    if isinstance(one, dict) and isinstance(other, dict):
        return len([key for key, value in one.items() if other.get(key) == value])
    return SequenceMatcher(None, str(one)[:200], str(other)[:200]).quick_ratio()


def _partners(before: Sequence[object], after: Sequence[object]) -> dict[int, int]:
    """Where each row has gone. Rows have no ids, so a changed row is the one that is most like it."""
    matcher = SequenceMatcher(None, list(map(repr, before)), list(map(repr, after)), autojunk=False)
    partners: dict[int, int] = {}
    for kind, start, end, new_start, new_end in matcher.get_opcodes():
        old, new = range(start, end), range(new_start, new_end)
        if kind == "equal" or len(old) * len(new) > MOST_COMPARED:
            partners.update(zip(old, new, strict=False))
            continue
        pairs = sorted(product(old, new), key=lambda pair: -_likeness(before[pair[0]], after[pair[1]]))
        taken = set()
        for at, new_at in pairs:
            if at not in partners and new_at not in taken:
                partners[at] = new_at
                taken.add(new_at)
    return partners


def differences(before: object, after: object, path: Path = ()) -> Iterator[Difference]:
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key), after.get(key), (*path, str(key)))
    elif isinstance(before, list) and isinstance(after, list):
        partners = _partners(before, after)
        for at, row in enumerate(before):
            yield from differences(row, after[partners[at]] if at in partners else None, (*path, at + 1))
        for at in sorted(set(range(len(after))) - set(partners.values())):
            yield Difference((*path, at + 1), None, after[at])
    else:
        yield Difference(path, before, after)


def _added(rows: Sequence[object], partners: dict[int, int]) -> dict[int, list[object]]:
    """The new rows, by the position of the old row that they follow; -1 is the start."""
    origins = {new_at: at for at, new_at in partners.items()}
    added: dict[int, list[object]] = {}
    follows = -1
    for at, row in enumerate(rows):
        if at in origins:
            follows = origins[at]
        else:
            added.setdefault(follows, []).append(row)
    return added


def _merged_rows(base: list[object], mine: list[object], theirs: list[object]) -> list[object]:
    in_mine, in_theirs = _partners(base, mine), _partners(base, theirs)
    my_new, their_new = _added(mine, in_mine), _added(theirs, in_theirs)
    rows = []
    for at in range(-1, len(base)):
        if at >= 0:
            my_row = mine[in_mine[at]] if at in in_mine else None
            their_row = theirs[in_theirs[at]] if at in in_theirs else None
            rows.append(merged(base[at], my_row, their_row))
        added = their_new.get(at, [])
        rows += added + [row for row in my_new.get(at, []) if row not in added]
    return [row for row in rows if row is not None]


def merged(base: object, mine: object, theirs: object) -> object:
    """Both people's changes to `base`. Where both changed the same part, mine stands."""
    if mine == base:
        return theirs
    if theirs in (base, mine):
        return mine
    if isinstance(mine, dict) and isinstance(theirs, dict):
        old = base if isinstance(base, dict) else {}
        parts = {key: merged(old.get(key), mine.get(key), theirs.get(key)) for key in mine | theirs}
        return {
            key: part for key, part in parts.items() if part is not None or (key in mine and key in theirs)
        }
    if isinstance(mine, list) and isinstance(theirs, list):
        return _merged_rows(base if isinstance(base, list) else [], mine, theirs)
    return mine
