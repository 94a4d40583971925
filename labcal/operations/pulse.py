"""The worker's side of its supervision: it ends with the server, and tells it while its threads move."""

import os
import sys
import threading
import time
from contextlib import suppress
from types import FrameType

PULSE_SECONDS = 0.5
STDIN, STDOUT, STDERR = 0, 1, 2


def end_when_stdin_closes() -> None:
    """The pipe closes even if the parent is killed outright. Work cut short is found again by the sweep."""
    # On Windows a waiting read locks its descriptor, and OpenBLAS inspects descriptor 0 as it loads
    # (numpy issue 24290). So the read waits on a duplicate.
    pipe, null = os.dup(STDIN), os.open(os.devnull, os.O_RDONLY)
    os.dup2(null, STDIN)
    os.close(null)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


class Pulse:
    """Beats whenever every watched thread has moved on in its code.

    So a slow start or a long task keeps it beating, and a thread that waits in one call for good does not.
    """

    def __init__(self) -> None:
        self.watched: set[threading.Thread] = set()
        self._at_last_beat: dict[int, tuple[FrameType, int]] = {}

    def beats(self) -> bool:
        watched = {thread.ident for thread in self.watched.copy()}
        # A place is one instruction of one call. A thread that has ended has none.
        places = {
            ident: (frame, frame.f_lasti)
            for ident, frame in sys._current_frames().items()
            if ident in watched
        }
        if len(places) < len(watched) or places.items() & self._at_last_beat.items():
            return False
        self._at_last_beat = places
        return True

    def send_on_stdout(self) -> None:
        """One byte for each beat. Whatever else is printed goes to standard error."""
        pipe = os.dup(STDOUT)
        os.dup2(STDERR, STDOUT)

        def send() -> None:
            with suppress(OSError):  # the server has gone
                while True:
                    if self.beats():
                        os.write(pipe, b".")
                    time.sleep(PULSE_SECONDS)

        threading.Thread(target=send, daemon=True).start()
