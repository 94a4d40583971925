import os
from contextlib import nullcontext
from pathlib import Path

import pytest

from labcal.core import storage


def test_a_write_removes_drafts_that_were_abandoned_and_spares_those_being_written(tmp_path):
    for name in ("old.pdf", "old.pdf.x.part", "new.pdf.x.part"):
        (tmp_path / name).touch()
        if name.startswith("old"):
            os.utime(tmp_path / name, (0, 0))
    storage.write_durably(tmp_path / "7.pdf", b"whole")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["7.pdf", "new.pdf.x.part", "old.pdf"]


def test_a_discarded_rival_cannot_be_published_and_other_files_drafts_can(tmp_path):
    path, other = tmp_path / "new" / "1.pdf", tmp_path / "new" / "11.pdf"
    with (
        storage.drafted(path, b"loser") as loser,
        storage.drafted(path, b"winner") as winner,
        storage.drafted(other, b"unrelated") as unrelated,
    ):
        storage.discard_rivals(winner, path)
        storage.publish(winner, path)
        storage.publish(unrelated, other)
        with pytest.raises(FileNotFoundError):
            storage.publish(loser, path)
    stored = {each.name: each.read_bytes() for each in path.parent.iterdir()}
    assert stored == {"1.pdf": b"winner", "11.pdf": b"unrelated"}


@pytest.mark.parametrize(("refusals", "stored"), [(2, b"new"), (3, b"old")])
def test_a_file_that_windows_holds_open_is_replaced_once_it_is_let_go(
    tmp_path, monkeypatch, refusals, stored
):
    path, left, replace = tmp_path / "head", [PermissionError] * refusals, Path.replace
    path.write_bytes(b"old")

    def replace_unless_open(draft, target):
        if left:
            raise left.pop()
        return replace(draft, target)

    monkeypatch.setattr(storage, "PAUSES_WHILE_OPEN", (0, 0))
    monkeypatch.setattr(Path, "replace", replace_unless_open)
    with pytest.raises(PermissionError) if stored == b"old" else nullcontext():
        storage.write_durably(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [stored]
