"""Files in the data folder. Each appears whole or not at all, and is on the disk before a record names it."""

import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

DRAFT_SUFFIX = ".part"
# No write takes this long, so an older draft is one whose writer was killed.
ABANDONED_AFTER_SECONDS = 3600
# Windows replaces no file that is open, be it only for a virus scanner. Readers soon let go.
PAUSES_WHILE_OPEN = (0.01, 0.05, 0.2, 0.5, 1.0) if os.name == "nt" else ()


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _make_folder(folder: Path) -> None:
    """A power cut that loses a new folder's name loses the files in it too."""
    new = [each for each in (folder, *folder.parents) if not each.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    for each in new:
        _sync_folder(each.parent)


def _discard_abandoned_drafts(folder: Path) -> None:
    for draft in folder.glob(f"*{DRAFT_SUFFIX}"):
        # Its writer may finish meanwhile, and tidying is no reason to fail a write.
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                draft.unlink()


@contextmanager
def drafted(path: Path, content: bytes) -> Iterator[Path]:
    """The content on the disk beside `path`, under a name that nothing serves. It goes unless published."""
    _make_folder(path.parent)
    _discard_abandoned_drafts(path.parent)
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=DRAFT_SUFFIX)
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def discard_rivals(draft: Path, path: Path) -> None:
    """Remove every other draft of `path`, so that none of them can be published later."""
    for other in path.parent.glob(f"{path.name}.*{DRAFT_SUFFIX}"):
        if other.name != draft.name:
            other.unlink(missing_ok=True)


def replace(draft: Path, path: Path) -> None:
    for pause in PAUSES_WHILE_OPEN:
        try:
            draft.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    draft.replace(path)


def publish(draft: Path, path: Path) -> None:
    replace(draft, path)
    _sync_folder(path.parent)


def write_durably(path: Path, content: bytes) -> None:
    with drafted(path, content) as draft:
        publish(draft, path)
