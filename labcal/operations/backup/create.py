"""A backup of a lab that goes on working meanwhile."""

import hashlib
import logging
import os
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from labcal import __version__
from labcal.core.audit.chain import HEAD_FILE
from labcal.operations import folders, schema, state
from labcal.operations.backup import archive, tables
from labcal.operations.backup.archive import Manifest

logger = logging.getLogger(__name__)


def back_up(path: Path) -> Manifest:
    try:
        if path.exists() and not (path.is_file() and (not path.stat().st_size or archive.is_backup(path))):
            raise Refusal(_("%(path)s exists and is not a backup. Choose another name.") % {"path": path})
        with archive.writing(path) as written:
            manifest = _fill(written)
    except OSError as fault:
        raise Refusal(
            _("The backup could not be written to %(path)s: %(why)s.")
            % {"path": path, "why": fault.strerror or fault}
        ) from None
    try:
        made = state.LastBackup(at=manifest.made_at, path=str(path.resolve()), faults=len(manifest.faults))
        state.note_backup(made)
    except (OSError, ValueError) as fault:
        logger.warning("The backup is whole, but the status page will not show it: %s", fault)
    return manifest


def back_up_if_outdated() -> Path | None:
    """Before migrating. An upgrade that fails at the same step again and again leaves one file a day."""
    if not schema.is_outdated():
        return None
    name = f"before-upgrade-{timezone.now():%Y-%m-%d}-{len(schema.applied())}.zip"
    path = Path(settings.LABCAL_HOME, folders.BACKUPS, name)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    for fault in back_up(path).faults:
        logger.warning("%s", fault)
    return path


def _fill(written: zipfile.ZipFile) -> Manifest:
    files = _Files(written)
    # The audit chain's head is copied before the records, or it could name an entry that they lack.
    # Files are copied after the records, since each is on the disk before its record is.
    files.add(HEAD_FILE)
    made_at = timezone.now()
    with tables.snapshot():
        migrations = sorted(schema.applied())
        copied = {table: _copy_table(written, table) for table in tables.names()}
        expected = dict(_recorded_files(copied))
    # keys/ is listed again: a key replaced meanwhile leaves its certificate in a folder that may be new.
    for folder in ("", "keys"):
        for name in files.new_in(folder):
            if name != HEAD_FILE and (name in expected or not _signed_since(name, made_at.timestamp())):
                files.add(name)
    manifest = Manifest(
        format=archive.FORMAT,
        release=__version__,
        made_at=made_at,
        database=connection.vendor,
        migrations=migrations,
        tables=copied,
        files=len(files.hashes),
        faults=[*files.faults, *_differences(expected, files.hashes)],
    )
    written.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _copy_table(written: zipfile.ZipFile, table: str) -> archive.Table:
    columns, count = tables.columns(table), 0
    with written.open(archive.table_member(table), "w", force_zip64=True) as member:
        for row in tables.rows(table, columns):
            member.write(tables.as_line(row))
            count += 1
    return archive.Table(columns=columns, rows=count, last_id=tables.last_id(table))


def _recorded_files(present: dict[str, archive.Table]) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each file that a record names, with its hash and what people call it."""
    if "certificates_certificate" in present:
        for pk, day, sha256, number in tables.rows(
            "certificates_certificate", ["id", "issued_on", "sha256", "number"]
        ):
            if sha256:
                yield f"certificates/{str(day)[:4]}/{pk}.pdf", (sha256, number)
    if "core_storedfile" in present:
        for sha256, name in tables.rows("core_storedfile", ["sha256", "name"]):
            yield f"files/{sha256[:2]}/{sha256}", (sha256, name)


def _signed_since(name: str, start: float) -> bool:
    """Whether this is a PDF signed since `start`. It is excluded, as a restore could reuse its number."""
    try:
        return name.startswith("certificates/") and Path(settings.LABCAL_HOME, name).stat().st_mtime >= start
    except OSError:
        return False


def _differences(expected: dict[str, tuple[str, str]], found: dict[str, str]) -> Iterator[str]:
    for name, (sha256, title) in expected.items():
        if name not in found:
            yield _("The file of %(title)s is missing: %(name)s") % {"title": title, "name": name}
        elif found[name] != sha256:
            yield _("The file of %(title)s was altered: %(name)s") % {"title": title, "name": name}


class _Files:
    """The data folder's files, as they go into the archive."""

    def __init__(self, written: zipfile.ZipFile) -> None:
        self.written, self.home = written, Path(settings.LABCAL_HOME)
        self.hashes: dict[str, str] = {}
        self.faults: dict[str, None] = {}

    def _leave_out(self, name: str, why: str | None) -> None:
        shown = name.encode(errors="replace").decode()
        self.faults[_("%(name)s was left out: %(why)s.") % {"name": shown, "why": why}] = None

    def new_in(self, folder: str, above: tuple[Path, ...] = ()) -> Iterator[str]:
        """Links are followed, since a lab may keep its PDFs on another disk."""
        real = (self.home / folder).resolve()
        try:
            paths = [] if real in above else sorted(real.iterdir())
        except OSError as fault:
            return self._leave_out(folder, fault.strerror)
        for path in paths:
            name = f"{folder}/{path.name}".removeprefix("/")
            if name in self.hashes or not folders.is_backed_up(name):
                continue
            if path.is_dir():
                yield from self.new_in(name, (*above, real))
            elif path.is_file() and not self._is_own_copy(path, folder):
                yield name

    def _is_own_copy(self, path: Path, folder: str) -> bool:
        """The database itself, or an earlier backup. An upload is a record's file whatever it holds."""
        if folder.startswith(("files/", "certificates/")):
            return False
        database = str(Path(connection.settings_dict["NAME"]).resolve())
        if str(path) in [database + ending for ending in folders.DATABASE_ENDINGS]:
            return True
        return os.access(path, os.R_OK) and archive.is_backup(path)

    def add(self, name: str) -> None:
        if not archive.is_safe(name):
            return self._leave_out(name, _("its name is not valid on every system"))
        try:
            file = (self.home / name).open("rb")
        except FileNotFoundError:
            return None
        except OSError as fault:
            return self._leave_out(name, fault.strerror)
        # Stored as it is: PDFs and scans are compressed already.
        entry, digest = zipfile.ZipInfo(archive.FILES + name, time.gmtime()[:6]), hashlib.sha256()
        entry.file_size = os.fstat(file.fileno()).st_size
        with file, self.written.open(entry, "w") as member:
            while block := file.read(archive.BLOCK):
                digest.update(block)
                member.write(block)
        self.hashes[name] = digest.hexdigest()
