"""What this server remembers about itself. It is kept in files, outside every backup."""

import logging
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from django.conf import settings
from pydantic import AwareDatetime, BaseModel

from labcal.core.storage import write_durably
from labcal.operations.folders import STATE

logger = logging.getLogger(__name__)
Event = Literal["heartbeat", "worker-started", "worker-stalled"]


class LastBackup(BaseModel):
    at: AwareDatetime
    path: str
    faults: int


def _path(name: str) -> Path:
    return Path(settings.LABCAL_HOME, STATE, name)


def note(event: Event) -> None:
    try:
        _path(event).parent.mkdir(mode=0o700, exist_ok=True)
        _path(event).touch()
    except OSError as fault:
        logger.warning("The status page will not learn of the worker: %s", fault)


def last(event: Event) -> datetime | None:
    try:
        return datetime.fromtimestamp(_path(event).stat().st_mtime, UTC)
    except OSError:
        return None


def note_backup(backup: LastBackup) -> None:
    write_durably(_path("last-backup.json"), backup.model_dump_json().encode())


def last_backup() -> LastBackup | None:
    try:
        return LastBackup.model_validate_json(_path("last-backup.json").read_bytes())
    except (OSError, ValueError):
        return None
