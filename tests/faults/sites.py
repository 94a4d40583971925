"""A running laboratory, and the tests' hold on its processes, database and files."""

import hashlib
import json
import os
import signal
import sqlite3
import subprocess
import sys
import urllib.error
import urllib.request
from concurrent import futures
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg

from tests.faults.services import Service, free_port
from tests.journeys.server import CHECKOUT, NO_PROXY, ROOT, Visitor, environment, wait_for
from tests.lab import PASSWORD

CELERY = [sys.executable, "-m", "celery", "-A", "labcal.celery"]
SEED = "from tests.faults.seed import seed; seed()"


class Hold:
    """One of the moments in `moments.py`, armed."""

    def __init__(self, switch):
        self.switch = switch
        switch.touch()

    def _held(self):
        return list(self.switch.parent.glob(f"{self.switch.name}.*"))

    def reached(self):
        """Waits until a process is held here, and gives its id."""
        return int(wait_for(self._held, f"a process to get to '{self.switch.name}'")[0].suffix[1:])

    def kill(self):
        os.kill(self.reached(), signal.SIGKILL)

    def release(self):
        self.switch.unlink(missing_ok=True)
        for held in self._held():
            held.unlink()


class Site:
    """`labcal serve` on SQLite; or, given the two servers, web, worker and beat apart."""

    password = PASSWORD
    program = CHECKOUT

    def __init__(self, folder, postgres=None, redis=None, **variables):
        self.folder, self.home, self.postgres, self.redis = folder, folder / "home", postgres, redis
        self.switches = folder / "moments"
        self.switches.mkdir()
        self.variables = {
            "PYTHONPATH": os.pathsep.join([str(Path(__file__).parent / "launcher"), str(ROOT)]),
            "LABCAL_TEST_MOMENTS": str(self.switches),
            **({"DATABASE_URL": postgres.url, "REDIS_URL": redis.url} if postgres else {}),
            **variables,
        }
        port = free_port()
        self.address = f"http://127.0.0.1:{port}/"
        serve = [*self.program, "serve", "--port", port, *(["--no-worker"] if postgres else [])]
        self.web = self._service("web", serve, "Ctrl+C")
        self.services = [self.web]
        if postgres:
            # Celery logs nothing below a warning unless it is told to, but prints its banner.
            self.worker = self._service("worker", [*CELERY, "worker", "--concurrency", "2"], "[queues]")
            self.beat = self._service("beat", [*CELERY, "beat"], "is starting")
            self.services += [self.worker, self.beat]

    def options(self):
        """How each of the site's processes is started."""
        return {"env": environment(self.home, PYTHONUNBUFFERED="1", **self.variables), "cwd": self.folder}

    def _service(self, name, command, ready):
        return Service(command, self.folder / f"{name}.log", ready=ready, **self.options())

    def labcal(self, *words):
        """What a command prints. It must succeed."""
        done = subprocess.run([*self.program, *words], capture_output=True, timeout=300, **self.options())
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.decode(errors="replace")

    def start(self):
        self.web.start()
        for service in self.services[1:]:
            service.launch()
        found = json.loads(self.labcal("shell", "-c", SEED).splitlines()[-1])
        self.token, self.new_session = found["token"], found["new_session"]
        for service in self.services:
            service.wait_until_ready()
        self.reviewer, self.manager = Visitor(self, "reviewer"), Visitor(self, "manager")

    def stop(self):
        for service in self.services:
            service.kill()

    @contextmanager
    def holding(self, moment):
        hold = Hold(self.switches / moment)
        try:
            yield hold
        finally:
            hold.release()

    def request(self, path, body=None, key=None):
        """The status and the JSON of an API route's answer, as the technician. With a body, a POST."""
        request = urllib.request.Request(
            f"{self.address}api/v1/{path}",
            None if body is None else json.dumps(body).encode(),
            {"Authorization": f"Token {self.token}", "Content-Type": "application/json"},
        )
        if key:
            request.add_header("Idempotency-Key", key)
        try:
            reply = urllib.request.build_opener(NO_PROXY).open(request, timeout=120)
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            return reply.status, json.load(reply)

    def api(self, path, body=None):
        status, answer = self.request(path, body)
        assert status in (200, 201), answer
        return answer

    def sql(self, statement):
        if self.postgres:
            connection = psycopg.connect(self.postgres.url, autocommit=True)
        else:
            connection = sqlite3.connect(self.home / "labcal.sqlite3", timeout=60, isolation_level=None)
        with closing(connection):
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def let_run_into_the_lock(self, requests):
        """Gives these requests every chance to overtake one that is being held."""
        if not self.postgres:
            # SQLite does not tell who is waiting.
            futures.wait(requests, timeout=1)
            return
        waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
        wait_for(lambda: any(each.done() for each in requests) or self.sql(waiting), "a request to queue")

    def end_leases(self):
        """Spares the tests the wait until a killed worker's claim lapses."""
        self.sql("UPDATE certificates_issuejob SET due_at = '2000-01-01 00:00:00'")

    def wait_for_pdfs(self):
        wait_for(lambda: not self.sql("SELECT 1 FROM certificates_issuejob"), "the PDFs", seconds=240)

    def files(self, folder):
        return sorted(path for path in (self.home / folder).rglob("*") if path.is_file())

    def assert_audit_trail_intact(self):
        self.labcal("audit")

    def assert_each_approval_has_one_pdf(self):
        """For all that was ever approved here: no gap, no repeat, and no file but the issued ones."""
        self.wait_for_pdfs()
        columns = "id, session_id, series, position, number, sha256"
        rows = self.sql(f"SELECT {columns} FROM certificates_certificate ORDER BY id")
        ids, sessions, series, positions, numbers, hashes = map(list, zip(*rows, strict=True))
        assert positions == [series[: at + 1].count(each) for at, each in enumerate(series)]
        assert [int(number[-4:]) for number in numbers] == positions
        approved = self.sql("SELECT id FROM instruments_session WHERE state = 'approved'")
        assert sorted(sessions) == sorted(pk for (pk,) in approved)
        events = self.api("changes/?limit=500")["results"]
        assert sorted((each["certificate"], each["event"]) for each in events) == [
            (pk, "issued") for pk in ids
        ]
        assert self.sql("SELECT count(*) FROM core_auditentry WHERE action = 'issued'") == [(len(ids),)]
        stored = [
            (path.name, hashlib.sha256(path.read_bytes()).hexdigest()) for path in self.files("certificates")
        ]
        assert sorted(stored) == sorted((f"{pk}.pdf", digest) for pk, digest in zip(ids, hashes, strict=True))
