"""How far an import has come, for its page to ask while it waits.

It is kept in the server's memory, since the database shows nothing until the import has ended.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext_lazy as _

from instruments.equipment.spreadsheet_import.batch import Progress
from labcal.core.models import StoredFile, User

STEPS = {"checking": _("Checking the rows"), "preparing": _("Preparing the records"), "saving": _("Saving")}
_running: dict[tuple[int, int], tuple[str, int, int]] = {}


@contextmanager
def watched(person: User, file: StoredFile) -> Iterator[Progress]:
    key = person.pk, file.pk

    def note(step: str, done: int, total: int) -> None:
        _running[key] = step, done, total

    try:
        yield note
    finally:
        _running.pop(key, None)


def progress_of(person: User, file: StoredFile) -> dict[str, str | int]:
    """Empty while the file is being read, and once the import has ended."""
    if not (state := _running.get((person.pk, file.pk))):
        return {}
    return {"step": str(STEPS[state[0]]), "done": state[1], "total": state[2]}
