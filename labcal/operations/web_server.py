"""waitress, for many browsers: each keeps up to six connections open, and mostly idle."""

import socket
import sys
import time
from wsgiref.types import WSGIApplication

from waitress.server import TcpWSGIServer

from labcal.core.http.spooling import Channel

# What `select` takes on Windows. waitress's listener and its wake-up socket count towards it.
MOST_SOCKETS = 512
MOST_CONNECTIONS = 500
# How long a connection must have been quiet before it gives way to a new one.
QUIET_BETWEEN_REQUESTS_SECONDS = 1
QUIET_WITHIN_REQUEST_SECONDS = 10
OPEN_FILES = 4096


def _allow_open_files() -> None:
    """A process starts with 256 on macOS, and every connection takes one."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if most == resource.RLIM_INFINITY else min(OPEN_FILES, most)
        if 0 <= allowed < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def _gives_way_at(channel: Channel) -> float:
    is_midway = channel.request is not None or channel.total_outbufs_len
    quiet = QUIET_WITHIN_REQUEST_SECONDS if is_midway else QUIET_BETWEEN_REQUESTS_SECONDS
    return float(channel.last_activity + quiet)


class WebServer(TcpWSGIServer):
    """When full, it closes the quietest connection for a new one. waitress would wait for it to time out."""

    channel_class = Channel

    def __init__(self, application: WSGIApplication, listener: socket.socket, **adjustments: object) -> None:
        _allow_open_files()
        super().__init__(
            application,
            _sock=listener,
            bind_socket=False,
            sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
            sockets=[listener],
            connection_limit=MOST_SOCKETS,
            # Where there is `poll`: `select` takes no descriptor above 1023 there.
            asyncore_use_poll=True,
            **adjustments,
        )

    def _quietest(self) -> Channel | None:
        """Never one whose request is being served."""
        unserved: list[Channel] = [each for each in self.active_channels.values() if not each.requests]
        quietest = min(unserved, key=_gives_way_at, default=None)
        return quietest if quietest is not None and _gives_way_at(quietest) <= time.time() else None

    def readable(self) -> bool:
        has_room = len(self.active_channels) < MOST_CONNECTIONS
        return bool(super().readable()) and (has_room or self._quietest() is not None)

    def handle_accept(self) -> None:
        # Accept first, or the newcomer would get the closed one's descriptor, and its pending events.
        super().handle_accept()
        if len(self.active_channels) > MOST_CONNECTIONS and (quietest := self._quietest()) is not None:
            quietest.handle_close()
