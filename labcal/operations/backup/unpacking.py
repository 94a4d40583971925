"""A backup's files, gathered in a corner of the empty data folder until its records are in as well."""

import os
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.operations.backup.archive import BLOCK, FILES
from labcal.operations.folders import MADE_BY_THE_SYSTEM, RESTORING


@dataclass
class Staging:
    folder: Path
    placed: list[Path] = field(default_factory=list)

    def unpack(self, archive: zipfile.ZipFile) -> None:
        for member in archive.infolist():
            if member.filename.startswith(FILES):
                path = self.folder / member.filename.removeprefix(FILES)
                path.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, path.open("wb") as file:
                    shutil.copyfileobj(packed, file, BLOCK)
                    if os.name != "posix":
                        file.flush()
                        os.fsync(file.fileno())
        if os.name == "posix":
            os.sync()  # once, where a flush of each file would take minutes

    def move_in(self) -> None:
        for path in list(self.folder.iterdir()):
            self.placed.append(self.folder.parent / path.name)
            path.rename(self.placed[-1])


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def staging_in(home: Path) -> Iterator[Staging]:
    """Unpack inside the data folder: it may be a disk of its own, and a rename cannot cross disks."""
    if home.exists() and (held := sorted({path.name for path in home.iterdir()} - {MADE_BY_THE_SYSTEM})):
        raise Refusal(
            _(
                "A restore needs an empty data folder, but %(folder)s holds %(name)s. "
                "Name another in LABCAL_HOME."
            )
            % {"folder": home, "name": held[0]}
        )
    made = [folder for folder in (home, *home.parents) if not folder.exists()]
    staging, mask = Staging(home / RESTORING), os.umask(0o077)
    try:
        staging.folder.mkdir(parents=True)
        try:
            yield staging
        except BaseException:
            for path in (*staging.placed, staging.folder):
                _remove(path)
            for folder in made:
                with suppress(OSError):
                    folder.rmdir()
            raise
        staging.folder.rmdir()
    finally:
        os.umask(mask)
