"""The backup's file: a ZIP whose comment is the SHA-256 of every byte before it.

This needs no Django, whose settings write to the data folder: an archive is judged before that.
"""

import hashlib
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from pydantic import AwareDatetime, BaseModel

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal import __version__
from labcal.core.storage import DRAFT_SUFFIX, publish
from labcal.operations.folders import is_backed_up

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"
MARK = b"LabCal backup, SHA-256 "
DIGEST_LENGTH = 64
BLOCK = 2**20
LARGEST_MANIFEST = 64 * 2**20
FAULTS_OF_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError)


class Table(BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None  # the highest id ever given out, which a row since deleted may have had


class Origin(BaseModel):
    """What every format, however new, begins with."""

    format: int
    release: str


class Manifest(Origin):
    made_at: AwareDatetime
    database: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: int
    faults: list[str]


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def is_safe(name: str) -> bool:
    """Whether the path stays within the data folder, on any system."""
    odd = re.search(r"[\\:\x00-\x1f\ud800-\udfff]", name)
    return not odd and all(part.strip(". ") for part in name.split("/"))


def is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - len(MARK) - DIGEST_LENGTH))
        return file.read(len(MARK)) == MARK


def _digest(file: IO[bytes]) -> bytes:
    """The SHA-256 of all but the stored digest at the file's end. The file is left positioned at that."""
    left, digest = file.seek(0, os.SEEK_END) - DIGEST_LENGTH, hashlib.sha256()
    file.seek(0)
    while left > 0 and (block := file.read(min(left, BLOCK))):
        digest.update(block)
        left -= len(block)
    return digest.hexdigest().encode()


@contextmanager
def writing(path: Path) -> Iterator[zipfile.ZipFile]:
    """The archive appears whole or not at all, and only its owner can read it."""
    # Not storage.drafted, which clears old drafts away: this folder and its files are the user's.
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=".labcal-", suffix=DRAFT_SUFFIX)
    try:
        with os.fdopen(handle, "w+b") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
                archive.comment = MARK + b"0" * DIGEST_LENGTH
                yield archive
            file.write(_digest(file))
            file.flush()
            os.fsync(file.fileno())
        publish(Path(name), path)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def reading(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Refuses an archive that is not whole, not LabCal's, too new or not safe to unpack."""
    try:
        marked, file = path.is_file() and is_backup(path), path.open("rb")
    except OSError as fault:
        raise Refusal(_("Cannot read %(path)s: %(why)s.") % {"path": path, "why": fault.strerror}) from None
    with file:
        if not marked:
            raise Refusal(_("%(path)s is not a LabCal backup, or is damaged at its end.") % {"path": path})
        if _digest(file) != file.read():
            raise Refusal(_("%(path)s is damaged: its checksum does not match.") % {"path": path})
        try:
            archive = zipfile.ZipFile(file)
            manifest = _manifest(archive)
            _check_members(archive, manifest)
        except Refusal:
            raise
        except (*FAULTS_OF_ZIP, KeyError, ValueError, RuntimeError):
            raise damaged() from None
        yield archive, manifest


def damaged() -> Refusal:
    return Refusal(_("The backup is damaged: it does not hold what its manifest lists."))


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _manifest(archive: zipfile.ZipFile) -> Manifest:
    with archive.open(MANIFEST) as member:
        text = member.read(LARGEST_MANIFEST)
    origin = Origin.model_validate_json(text)
    if origin.format > FORMAT or _release(origin.release) > _release(__version__):
        raise too_new(origin)
    return Manifest.model_validate_json(text)


def too_new(origin: Origin) -> Refusal:
    return Refusal(
        _(
            "The backup is from a newer release of LabCal (%(theirs)s) than this one (%(ours)s). "
            "Upgrade first."
        )
        % {"theirs": origin.release, "ours": __version__}
    )


def _check_members(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    names, records = archive.namelist(), {MANIFEST, *map(table_member, manifest.tables)}
    for name in set(names) - records:
        if not (name.startswith(FILES) and is_safe(name) and is_backed_up(name.removeprefix(FILES))):
            raise Refusal(_("The backup holds an unsafe path: %(name)s") % {"name": name})
    whole = records <= set(names) and len(set(names)) == len(names) == len(records) + manifest.files
    if not whole or archive.testzip():
        raise damaged()
