"""A pytest plugin: how the tests are shared out between processes."""

import gc
import os

import pytest
from xdist.scheduler import LoadFileScheduling

# Started first, so that no process is left with a long one after the others have finished.
LONGEST_FIRST = (
    "tests/faults/",
    "tests/journeys/test_accessibility.py",
    "tests/journeys/test_backup.py",
    "tests/journeys/",
    "tests/api/test_fuzzing.py",
    "tests/labcal/demo/",
    "tests/manual/",
    "tests/labcal/",
    "tests/certificates/",
)
# Each takes a numbered Redis database, of which there are 16, and may start a browser and servers.
MOST_WORKERS = 8


class Scheduling(LoadFileScheduling):
    """A file's tests go to one process, where they share their fixtures."""

    def _split_scope(self, nodeid):
        if nodeid.startswith("tests/faults/"):
            return "tests/faults/"  # its files share two running sites
        if nodeid.startswith("tests/api/test_fuzzing.py"):
            return nodeid
        return super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    config.option.loadscopereorder = False
    return Scheduling(config, log) if config.option.dist == "load" else None


def pytest_xdist_auto_num_workers():
    """One more than the cores, because the tests of real servers spend much of their time waiting."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores + 1, MOST_WORKERS)


def _turn(item):
    path = item.nodeid.partition("::")[0]
    starts = (turn for turn, start in enumerate(LONGEST_FIRST) if path.startswith(start))
    return next(starts, len(LONGEST_FIRST)), path


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=_turn)


def pytest_collection_finish():
    """What is imported by now stays for the whole run, so the garbage collector need not walk it."""
    gc.freeze()
    gc.set_threshold(20_000)
