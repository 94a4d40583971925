"""Folders that are slow to fill: made once in a run, by whichever of its processes needs them first."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

VARIABLE = "LABCAL_TEST_RUN_FOLDER"


def run_folder():
    """Shared by the processes of this run, and removed at its end."""
    return Path(os.environ[VARIABLE])


def made_once(name, fill):
    """The folder that `fill(folder)` has filled. Callers copy from it, and never change it."""
    folder, done = run_folder() / name, run_folder() / f"{name}.done"
    # SQLite's lock works on every system, and is let go if its holder dies.
    with closing(sqlite3.connect(run_folder() / f"{name}.lock", timeout=900, isolation_level=None)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            fill(folder)
            done.touch()
    return folder
