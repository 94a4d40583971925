"""The audit trail's hash chain.

An entry is sealed as it is written, with a keyed hash of what it says. It is then linked: it gets the next
position, and a keyed hash of its seal and the link before it. The key and the newest link, the head, are
kept outside the database.
"""

import hmac
import json
import logging
import re
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.db import Error, connection, transaction

from labcal.core.models import AuditEntry
from labcal.core.storage import DRAFT_SUFFIX, replace
from labcal.home import keep_secret

logger = logging.getLogger(__name__)
KEY_FILE = "keys/audit-key"
HEAD_FILE = "audit/head"
# Every seal ever made depends on this list and its order.
SEALED = [
    "actor_id",
    "action",
    "record_type",
    "record_id",
    "record_name",
    "before",
    "after",
    "reason",
    "search_text",
]
SALT_LENGTH = 16
LINKED_AT_ONCE = 200
LINKING_LOCK = int.from_bytes(b"LCaudit")


class Head(NamedTuple):
    position: int = 0
    link: str = ""

    def __str__(self) -> str:
        return f"{self.position}:{self.link}"

    @classmethod
    def parse(cls, text: str) -> "Head | None":
        match = re.fullmatch(r"([1-9][0-9]{0,17}):([0-9a-f]{64})", text.strip().lower())
        return cls(int(match[1]), match[2]) if match else None


@lru_cache(maxsize=1)
def _key(home: Path) -> bytes:
    return keep_secret(home / KEY_FILE, lambda: secrets.token_hex(32).encode())


def _keyed_hash(*parts: object) -> str:
    return hmac.new(
        _key(settings.LABCAL_HOME), json.dumps(parts, default=repr).encode(), "sha256"
    ).hexdigest()


def seal_of(salt: str, at: datetime, stored: Sequence[object]) -> str:
    """The salt makes each seal unique, so that a copy of a true entry can be told from a second event."""
    return salt + _keyed_hash("seal", salt, at.astimezone(UTC).isoformat(timespec="microseconds"), *stored)


def link_after(previous: Head, entry_id: int, seal: str) -> Head:
    position = previous.position + 1
    return Head(position, _keyed_hash("link", previous.link, position, entry_id, seal))


def _as_stored(entry: AuditEntry) -> list[object]:
    fields = {field.attname: field for field in entry._meta.fields}
    return [fields[name].get_db_prep_value(fields[name].pre_save(entry, True), connection) for name in SEALED]


def append(entry: AuditEntry) -> None:
    salt = secrets.token_hex(SALT_LENGTH // 2)
    entry.seal = seal_of(salt, entry.at, _as_stored(entry))
    with transaction.atomic(savepoint=False):
        entry.save()
        # SQLite's writer has the database to itself already. On PostgreSQL, linking here would make every
        # other writer wait for this transaction's end.
        if connection.vendor == "sqlite":
            _link_waiting()
        transaction.on_commit(catch_up)


def catch_up() -> None:
    """Link what is committed, and move the head. What fails here is left to the next call or the sweep."""
    try:
        if AuditEntry.objects.filter(position=None).exists():
            with transaction.atomic():
                if _may_link():
                    _link_waiting()
        if (newest := newest_link()).position > kept_head().position:
            _keep_head(newest)
    except (Error, OSError) as fault:
        logger.warning("The audit trail's chain will be brought up to date later: %s", fault)


def _may_link() -> bool:
    if connection.vendor == "sqlite":
        return True
    with connection.cursor() as cursor:
        # Only `hold` waits for this lock, before it takes any other, so it is part of no deadlock.
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [LINKING_LOCK])
        return bool(cursor.fetchone()[0])


def hold() -> None:
    """Be the only one to link until the transaction ends. On PostgreSQL, others save and are linked later."""
    if connection.vendor != "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [LINKING_LOCK])


def head_to_follow() -> Head:
    # The kept head is ahead only if the newest entries were removed. Going on from it leaves their gap
    # in the chain for good, where going on from the database would cover it up.
    return max(kept_head(), newest_link(), key=lambda each: each.position)


def _link_waiting() -> None:
    head = head_to_follow()
    waiting = AuditEntry.objects.filter(position=None).order_by("pk").values_list("pk", "seal")
    for pk, seal in list(waiting[:LINKED_AT_ONCE]):
        head = link_after(head, pk, seal)
        AuditEntry.objects.filter(pk=pk).update(position=head.position, link=head.link)


def newest_link() -> Head:
    linked = AuditEntry.objects.filter(position__gt=0).order_by("-position")
    position, link = linked.values_list("position", "link").first() or Head()
    return Head(position or 0, link)


def kept_head() -> Head:
    try:
        return Head.parse(Path(settings.LABCAL_HOME, HEAD_FILE).read_text("ascii")) or Head()
    except (OSError, ValueError):
        return Head()


def _keep_head(head: Head) -> None:
    # Not flushed to the disk, which every save would pay for: a head that lags is mended by the next one.
    path = Path(settings.LABCAL_HOME, HEAD_FILE)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    draft = path.with_name(secrets.token_hex(8) + DRAFT_SUFFIX)
    try:
        draft.write_text(f"{head}\n", "ascii")
        replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
