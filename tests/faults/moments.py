"""Runs inside LabCal's processes: wraps real functions, so that a test can stop one at a chosen moment.

A test arms a moment by making a file of its name. The first process to get there adds its id to the name,
and waits until the file is gone.
"""

import errno
import os
import pkgutil
import time
from contextlib import suppress
from pathlib import Path

LONGEST_HOLD_SECONDS = 300
DISK_FULL, HALF_WRITTEN = "disk full", "file half written"
HANGING = "hanging before signing"
BEFORE = {
    HANGING: "certificates.issuing:_signed",
    "before signing": "certificates.issuing:_signed",
    "while signing": "pyhanko.sign.signers.pdf_cms:SimpleSigner.sign_raw",
    "before the file gets its name": "labcal.core.storage:discard_rivals",
    "before a sweep": "labcal.tasks:queue_due_certificates",
    "before approving": "certificates.review.services:approve_session",
}
AFTER = {
    "after signing": "certificates.issuing:_signed",
    "between file and commit": "certificates.amendments:on_issued",
    "after the commit": "certificates.issuing:_publish",
    "number taken": "certificates.review.services:_next_place",
    "approval not yet committed": "certificates.review.services:_record_coefficients",
    "reading stored without its budget": "instruments.sessions.readings:_store",
    "copy taken for submission": "instruments.sessions.submission:frozen_copy",
}


def _switch(name):
    return Path(os.environ["LABCAL_TEST_MOMENTS"], name)


def _reach(moment):
    held = _switch(f"{moment}.{os.getpid()}")
    try:
        _switch(moment).rename(held)
    except FileNotFoundError:
        return
    if moment == HANGING:
        time.sleep(LONGEST_HOLD_SECONDS)
    deadline = time.monotonic() + LONGEST_HOLD_SECONDS
    while held.exists() and time.monotonic() < deadline:
        time.sleep(0.02)


def _wrap(target, before=None, after=None):
    module, _, path = target.partition(":")
    holder, _, name = path.rpartition(".")
    owner = pkgutil.resolve_name(f"{module}:{holder}")
    real = getattr(owner, name)

    def wrapped(*args, **options):
        if before:
            _reach(before)
        result = real(*args, **options)
        if after:
            _reach(after)
        return result

    setattr(owner, name, wrapped)


def _is_in_the_file_store(handle):
    home, written = Path(os.environ["LABCAL_HOME"]), os.fstat(handle)
    files = [*home.glob("certificates/*/*"), *home.glob("files/*/*")]
    for path in files:
        with suppress(FileNotFoundError):
            if os.path.samestat(written, path.stat()):
                return True
    return False


def _fsync(handle, real=os.fsync):
    """Leaves half of the file, as a disk that fills up does, or a writer that dies."""
    armed = _switch(DISK_FULL).exists() or _switch(HALF_WRITTEN).exists()
    if armed and _is_in_the_file_store(handle):
        os.ftruncate(handle, os.fstat(handle).st_size // 2)
        _reach(HALF_WRITTEN)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    real(handle)


def install():
    for moment, target in BEFORE.items():
        _wrap(target, before=moment)
    for moment, target in AFTER.items():
        _wrap(target, after=moment)
    os.fsync = _fsync
    # The slow hash would spread out approvals that are meant to arrive together.
    pkgutil.resolve_name("django.contrib.auth.hashers:PBKDF2PasswordHasher").iterations = 1000
    # Several tests wait for a sweep, which comes every five seconds in earnest.
    pkgutil.resolve_name("django.conf:settings").CELERY_BEAT_SCHEDULE["sweep"]["schedule"] = 1.0
    if patience := os.environ.get("LABCAL_TEST_PATIENCE"):
        pkgutil.resolve_name("labcal.operations.supervisor").PATIENCE_SECONDS = float(patience)
