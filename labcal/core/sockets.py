"""A connection to another machine that ends by a deadline, whatever that machine does."""

import socket
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from threading import Event, Thread, Timer

LOOK_UP_SECONDS = 5.0


def look_up(host: str) -> list[str]:
    # getaddrinfo has no time limit of its own.
    found: Future[list[str]] = Future()

    def ask() -> None:
        try:
            found.set_result([str(each[4][0]) for each in socket.getaddrinfo(host, 0, 0, socket.SOCK_STREAM)])
        except (OSError, UnicodeError) as fault:
            found.set_exception(fault)

    Thread(target=ask, daemon=True).start()
    return found.result(LOOK_UP_SECONDS)


def _connect(addresses: Sequence[str], port: int, deadline: float) -> socket.socket:
    fault: OSError = TimeoutError()
    for tried, address in enumerate(addresses):
        # A silent first address must leave time for the others.
        share = (deadline - time.monotonic()) / (len(addresses) - tried)
        try:
            return socket.create_connection((address, port), max(share, 0.001))
        except OSError as refusal:
            fault = refusal
    raise fault


@contextmanager
def connected(addresses: Sequence[str], port: int, deadline: float) -> Iterator[socket.socket]:
    """At the deadline, a time of `time.monotonic`, the line is cut and TimeoutError is raised.

    A socket's own timeout starts afresh with each byte, so it does not stop a reply that trickles in.
    """
    # TLS takes the socket over, so keep a handle of our own.
    with _connect(addresses, port, deadline) as line, line.dup() as handle:
        was_cut = Event()

        def cut() -> None:
            was_cut.set()
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        left = max(deadline - time.monotonic(), 0.001)
        line.settimeout(left)
        timer = Timer(left, cut)
        timer.daemon = True
        timer.start()
        try:
            yield line
        finally:
            timer.cancel()
            timer.join()
            # Windows's clock moves in steps of 16 ms, and may not yet show that the time is up.
            if was_cut.is_set() or time.monotonic() >= deadline:
                raise TimeoutError
