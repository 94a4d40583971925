"""Browsers keep their connections open, and must not lock each other out."""

import http.client
import select
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import pytest

from labcal.operations.web_server import MOST_CONNECTIONS
from tests.faults.work import Calibration
from tests.journeys.server import wait_for


@pytest.fixture
def connect(sqlite_site):
    """Waits for half as long as an idle connection takes to time out."""
    address = urlsplit(sqlite_site.address).netloc
    with ExitStack() as stack:
        yield lambda: stack.enter_context(closing(http.client.HTTPConnection(address, timeout=60)))


def served(connection):
    connection.request("GET", "/healthz")
    with connection.getresponse() as reply:
        assert (reply.status, reply.will_close) == (200, False)
        reply.read()
    return connection


def hung_up(connections):
    ready, _, _ = select.select([each.sock for each in connections], [], [], 0)
    return [each for each in connections if each.sock in ready]


def test_eighty_browsers_keep_six_connections_each(connect):
    connections = [served(connect()) for _ in range(480)]
    assert hung_up(connections) == []
    for connection in connections:
        served(connection)


def test_beyond_the_limit_idle_connections_give_way_but_not_one_being_served(sqlite_site, connect, meanwhile):
    review = Calibration(sqlite_site).submit().review()
    with sqlite_site.holding("before approving") as hold:
        approval = meanwhile(review.approve)
        hold.reached()
        connections = [served(connect()) for _ in range(MOST_CONNECTIONS + 60)]
        wait_for(lambda: len(hung_up(connections)) > 60, "the oldest connections to be closed")
        assert hung_up(connections[-300:]) == []
    assert "Harbour Laboratory" in approval.result()


def test_requests_that_are_never_finished_give_way_too(connect):
    for _ in range(MOST_CONNECTIONS + 20):
        connect().send(b"GET /healthz HTTP/1.1\r\n")
    served(connect())
