"""Two people's versions of one document."""

import pytest

from labcal.core.editing.merging import differences, merged

LOW, MID, HIGH = ({"to": to, "step": step} for to, step in [("5", "0.001"), ("10", "0.01"), ("100", "0.1")])


@pytest.mark.parametrize(
    ("base", "mine", "theirs", "both"),
    [
        ({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 1, "b": 3}, {"a": 2, "b": 3}),
        ({"a": 1}, {"a": 2}, {"a": 3}, {"a": 2}),
        ({"a": 1, "b": 1}, {"a": 1}, {"b": 1, "c": 4}, {"c": 4}),
        ([LOW], [LOW, MID], [LOW, HIGH], [LOW, HIGH, MID]),
        ([LOW], [LOW, MID, HIGH], [LOW, MID], [LOW, MID, HIGH]),
        ([LOW, MID, HIGH], [LOW, MID], [MID, HIGH], [MID]),
        ([LOW, MID], [LOW, MID | {"to": "12"}], [MID | {"step": "0.02"}], [{"to": "12", "step": "0.02"}]),
        ([LOW, MID], [LOW, MID | {"to": "12"}], [LOW], [LOW, MID | {"to": "12"}]),
        ([MID, HIGH], [MID, HIGH | {"to": "90"}], [LOW, MID, HIGH], [LOW, MID, HIGH | {"to": "90"}]),
    ],
)
def test_both_peoples_changes_are_kept(base, mine, theirs, both):
    assert merged(base, mine, theirs) == both


def test_a_removed_row_does_not_make_the_later_ones_look_changed():
    found = differences([LOW, MID, HIGH], [MID, HIGH | {"step": "0.2"}])
    assert list(found) == [((1,), LOW, None), ((3, "step"), "0.1", "0.2")]
