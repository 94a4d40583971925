"""`labcal worker`: a Celery worker that sweeps the database for its own work.

Without Redis its broker lives in its own memory, so the sweep is the only way that work reaches it.
"""

import argparse
import logging
import threading
import time
from collections.abc import Callable

from labcal.commands.opening import open_lab
from labcal.operations.pulse import Pulse, end_when_stdin_closes

logger = logging.getLogger(__name__)
SWEEP_SECONDS = 0.2
SWEEP_SECONDS_WITH_REDIS = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--until-stdin-closes", action="store_true", help="end together with the parent process"
    )
    parser.add_argument(
        "--pulse", action="store_true", help="write dots to standard output for as long as nothing hangs"
    )


def _sweep_and_pause(sweep: Callable[[], int], pause: float) -> None:
    from django.db import close_old_connections

    try:
        close_old_connections()
        queued = sweep()
    except Exception as fault:
        logger.warning("The sweep failed, and will be tried again: %s", fault)
        queued = 1
    # Give the worker time for what was queued, or the same work would be queued over and over.
    time.sleep(max(pause, min(queued * 0.5, 5)))


def _sweep_for_ever(sweep: Callable[[], int], pause: float) -> None:
    # Each round is a call of its own, by which the pulse tells one pause from the next.
    while True:
        _sweep_and_pause(sweep, pause)


def _watch_only_during_tasks(pulse: Pulse) -> None:
    """Between them Celery may be waiting for Redis to come back, which no restart would hasten."""
    from celery import signals

    main = threading.main_thread()
    signals.task_prerun.connect(lambda **_signal: pulse.watched.add(main), weak=False)
    for signal in (signals.worker_init, signals.task_postrun):
        signal.connect(lambda **_signal: pulse.watched.discard(main), weak=False)


def run(arguments: argparse.Namespace) -> int:
    if arguments.until_stdin_closes:
        end_when_stdin_closes()
    pulse = Pulse()
    pulse.watched.add(threading.main_thread())
    if arguments.pulse:
        pulse.send_on_stdout()
    with open_lab():
        from django.conf import settings

        # Both in this thread: one that waited for the other's slow import would seem to hang.
        from labcal.celery import app
        from labcal.tasks import sweep

        pause = SWEEP_SECONDS_WITH_REDIS if settings.REDIS_URL else SWEEP_SECONDS
        sweeper = threading.Thread(target=_sweep_for_ever, args=[sweep, pause], daemon=True)
        sweeper.start()
        pulse.watched.add(sweeper)
        if settings.REDIS_URL:
            _watch_only_during_tasks(pulse)
        app.Worker(
            pool="solo",
            concurrency=1,
            quiet=True,
            loglevel="WARNING",
            without_mingle=True,
            without_gossip=True,
            without_heartbeat=True,
            redirect_stdouts=False,
        ).start()
    return 0
