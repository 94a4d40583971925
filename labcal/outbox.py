"""Work that waits for another machine. It runs in threads of its own, so it never takes a PDF's worker."""

import logging
from collections.abc import Callable, Iterable
from itertools import count
from threading import Lock, Thread

from django.db import connections

logger = logging.getLogger(__name__)


class Outbox:
    """One kind of outgoing work, with one thread for each receiver that has something due.

    `due` names those receivers. `send` claims and sends one receiver's rows. It must bound its own time, and
    its claims must lapse: the thread ends with the process, without warning.
    """

    # Each thread holds a connection to the database.
    MOST_THREADS = 4

    def __init__(self, due: Callable[[], Iterable[int]], send: Callable[[int], None]) -> None:
        self.due, self.send = due, send
        self.threads: dict[int, Thread] = {}
        self._last_turn: dict[int, int] = {}
        self._turns = count(1)
        self._lock = Lock()

    def start_due(self) -> None:
        """Returns at once. What finds no free thread waits for a later sweep."""
        with self._lock:
            self.threads = {key: thread for key, thread in self.threads.items() if thread.is_alive()}
            # In turns, or a few dead receivers would keep every thread to themselves.
            for receiver in sorted(self.due(), key=lambda each: self._last_turn.get(each, 0)):
                if receiver not in self.threads and len(self.threads) < self.MOST_THREADS:
                    self._last_turn[receiver] = next(self._turns)
                    self.threads[receiver] = Thread(target=self._send, args=[receiver], daemon=True)
                    self.threads[receiver].start()

    def _send(self, receiver: int) -> None:
        try:
            self.send(receiver)
        except Exception as fault:
            logger.warning("Outgoing work failed, and will be tried again: %r", fault)
        finally:
            connections.close_all()
