"""The small chores of every sweep."""

import time

from labcal.core.audit import chain
from labcal.operations import state

PAUSE_SECONDS = 2
_due = 0.0


def keep_up() -> None:
    global _due
    if time.monotonic() < _due:
        return
    _due = time.monotonic() + PAUSE_SECONDS
    chain.catch_up()
    state.note("heartbeat")
