"""The API of a real server: requests at the same moment, the manual's client, and the reference page."""

import hashlib
import json
import re
import subprocess
import sys
import threading
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from playwright.sync_api import expect

from tests.demo import serve_demo
from tests.journeys.server import NO_PROXY, ROOT, Visitor, environment, wait_for
from tests.journeys.steps import assert_accessible, sign_in

TWINS = 8
# The commit of one certificate's event waits for a lock that the test holds.
SLOW_COMMIT = """
CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN PERFORM pg_advisory_xact_lock(42); RETURN NULL; END';
CREATE CONSTRAINT TRIGGER linger AFTER INSERT ON certificates_change INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.certificate_id = {}) EXECUTE FUNCTION linger();
"""
WAITING = (
    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
)


def assert_twins_happen_once(server):
    token = server.token("technician")
    like = server.api("sessions/", token)["results"][0]["id"]
    together = threading.Barrier(TWINS)

    def send(key):
        headers = {"Authorization": f"Token {token}", "Idempotency-Key": key}
        request = urllib.request.Request(f"{server.address}api/v1/sessions/{like}/again/", b"", headers)
        together.wait(30)
        with urllib.request.build_opener(NO_PROXY).open(request, timeout=60) as reply:
            return reply.status, reply.read(), "Idempotent-Replayed" in reply.headers

    opened = []
    with ThreadPoolExecutor(TWINS) as pool:
        for key in ("first", "second", "third"):
            replies = list(pool.map(send, [key] * TWINS))
            assert {reply[:2] for reply in replies} == {(201, replies[0][1])}
            assert sum(reply[2] for reply in replies) == TWINS - 1
            opened.append(json.loads(replies[0][1])["id"])
    assert [each["id"] for each in server.api("sessions/?limit=4", token)["results"]] == [*opened[::-1], like]


@pytest.fixture
def on_postgresql(servers, tmp_path):
    with serve_demo(tmp_path, DATABASE_URL=servers["DATABASE_URL"]) as server:
        yield server


def test_twins_happen_once_on_sqlite(demo):
    assert_twins_happen_once(demo)


def test_twins_happen_once_on_postgresql(on_postgresql):
    assert_twins_happen_once(on_postgresql)


def all_signed(server, token):
    wait_for(lambda: not server.api("certificates/?status=pending", token)["results"], "the certificates")
    return server.api("certificates/?status=issued", token)["results"]


def test_the_feed_misses_nothing_when_the_later_event_is_ready_first(on_postgresql):
    server, token = on_postgresql, on_postgresql.token("reviewer")
    slow, quick = (each["id"] for each in all_signed(server, token)[:2])
    visitors = {pk: Visitor(server, "reviewer") for pk in (slow, quick)}
    cursor = server.api("changes/", token)["cursor"]

    def withdraw(pk):
        return visitors[pk].post(f"certificates/{pk}/withdraw/", reason="A test of the feed")

    with (
        ThreadPoolExecutor(2) as pool,
        psycopg.connect(server.variables["DATABASE_URL"], autocommit=True) as database,
    ):
        database.execute(SLOW_COMMIT.format(slow))
        database.execute("SELECT pg_advisory_lock(42)")
        first = pool.submit(withdraw, slow)
        wait_for(lambda: database.execute(WAITING).fetchone()[0], "the first to reach its commit")
        second = pool.submit(withdraw, quick)
        wait_for(lambda: second.done() or database.execute(WAITING).fetchone()[0] > 1, "the second")
        between = server.api(f"changes/?cursor={cursor}", token)
        database.execute("SELECT pg_advisory_unlock(42)")
        assert (first.result().status, second.result().status) == (200, 200)
    told = between["results"] + server.api(f"changes/?cursor={between['cursor']}", token)["results"]
    assert [(each["event"], each["certificate"]) for each in told] == [
        ("withdrawn", slow),
        ("withdrawn", quick),
    ]


def test_the_manuals_client_pulls_each_certificate_once_and_checks_it(demo, tmp_path):
    [source] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(encoding="utf-8"), re.S)
    token = demo.token("technician")
    issued = all_signed(demo, token)
    variables = environment(demo.home, LABCAL_URL=demo.address, LABCAL_TOKEN=token, no_proxy="*")

    def pull(program):
        # -S: the standard library alone.
        command = [sys.executable, "-S", "-c", program]
        return subprocess.run(
            command, env=variables, cwd=tmp_path, capture_output=True, text=True, timeout=120
        )

    cut_short = pull(source.replace("reply.read()", "reply.read().removesuffix(b'%%EOF\\n')"))
    assert "SHA-256" in cut_short.stderr
    assert list(tmp_path.iterdir()) == []
    assert issued[0]["number"] in pull(source.replace("changes/?", "changes/?limit=2&")).stdout
    hashes = {hashlib.sha256(path.read_bytes()).hexdigest() for path in tmp_path.glob("*.pdf")}
    assert hashes >= {each["sha256"] for each in issued}
    again = pull(source)
    assert (again.returncode, again.stdout) == (0, "")


def test_the_reference_page_tries_an_example_with_nothing_from_outside(demo, new_page):
    page, asked = sign_in(new_page(), demo, "technician"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{demo.address}api-docs/")
    page.get_by_text("/api/v1/budgets/evaluate/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"U": "0.057"')
    assert [url for url in asked if not url.startswith((demo.address, "data:"))] == []
    assert_accessible(page)
