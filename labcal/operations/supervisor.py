"""Keeps the worker of `labcal serve` at work: it is replaced when it ends, and when its pulse stops."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from labcal.operations import state

logger = logging.getLogger(__name__)
WORKER = [sys.executable, "-P", "-m", "labcal", "worker", "--until-stdin-closes", "--pulse"]
# Three times the longest wait that a sound worker makes, which is for SQLite's lock.
PATIENCE_SECONDS = 60.0
LOOK_SECONDS = 0.2
# A worker that lasted this long was not replaced for being slow.
SETTLED_SECONDS = 3600
# Ctrl+C is for the server, which then ends the worker. Windows has no sessions, and others no such flag.
OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


class Supervisor:
    def __init__(self, command: Sequence[str] = WORKER) -> None:
        self.command, self.patience = command, PATIENCE_SECONDS
        self._stopping = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        state.note("worker-started")
        thread = threading.Thread(target=self._supervise, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopping.set()
            thread.join(5)

    def _supervise(self) -> None:
        while not self._stopping.is_set():
            try:
                self._run_worker()
            except OSError as fault:
                logger.warning("The worker could not be started, and will be tried again: %s", fault)
            self._stopping.wait(1)

    def _run_worker(self) -> None:
        # The child must import this very copy of LabCal, wherever it was started from.
        search = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        beat = threading.Event()
        with subprocess.Popen(
            self.command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(search)},
            start_new_session=True,
            creationflags=OWN_GROUP,
        ) as worker:

            def listen() -> None:
                while worker.stdout and worker.stdout.read(1):
                    beat.set()

            listener = threading.Thread(target=listen, daemon=True)
            listener.start()
            try:
                self._watch(worker, beat)
            finally:
                # One that hangs would not notice its pipe closing. The sweep finds its work again.
                worker.kill()
                listener.join(5)

    def _watch(self, worker: subprocess.Popen[bytes], beat: threading.Event) -> None:
        # Counted in looks and not by the clock, which runs on while the computer sleeps.
        age = silence = 0.0
        while not self._stopping.wait(LOOK_SECONDS):
            if worker.poll() is not None:
                logger.warning("The worker ended with status %d, and is restarted.", worker.returncode)
                return
            age += LOOK_SECONDS
            silence = 0 if beat.is_set() else silence + LOOK_SECONDS
            beat.clear()
            if silence >= self.patience:
                logger.warning("The worker has done nothing for %d seconds, and is restarted.", silence)
                state.note("worker-stalled")
                # Should it have been waiting for something very slow, a successor gets through in the end.
                self.patience = PATIENCE_SECONDS if age > SETTLED_SECONDS else 2 * self.patience
                return
