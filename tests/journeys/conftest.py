import os
import secrets
import sys
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.demo import serve_demo
from tests.journeys.server import ROOT, environment, process
from tests.requirements import absent, program

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
]


# For one module at a time: Playwright's event loop would make Django refuse the other tests their database.
@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def new_page(browser):
    """Makes a page in a browser profile of its own. A script error or a blocked resource fails the test."""
    contexts, faults = [], []

    def make():
        contexts.append(browser.new_context(viewport={"width": 1280, "height": 900}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return page

    yield make
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="package")
def demo(tmp_path_factory):
    """The demo lab on one machine. Tests share it, so each adds records of its own."""
    with serve_demo(tmp_path_factory.mktemp("demo")) as server:
        yield server


@pytest.fixture
def servers():
    """The variables that point LabCal at an empty PostgreSQL database and at Redis."""
    admin = os.environ.get("LABCAL_TEST_DATABASE_URL") or absent("PostgreSQL (LABCAL_TEST_DATABASE_URL)")
    redis = os.environ.get("LABCAL_TEST_REDIS_URL") or absent("Redis (LABCAL_TEST_REDIS_URL)")
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        # Or one test's Celery worker would take another's tasks.
        redis = urlsplit(redis)._replace(path=f"/{worker.removeprefix('gw')}").geturl()
    name = f"labcal_{secrets.token_hex(4)}"
    with psycopg.connect(admin, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield {"DATABASE_URL": f"{admin.rpartition('/')[0]}/{name}", "REDIS_URL": redis}
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def demo_on_servers(servers, tmp_path):
    """The demo lab as the compose file runs it: web, worker and beat apart."""
    celery = [sys.executable, "-m", "celery", "-A", "labcal.celery"]
    with serve_demo(tmp_path, "--no-worker", **servers) as server:
        options = {"env": environment(server.home, **servers), "cwd": ROOT}
        with (
            process([*celery, "worker", "--concurrency", "2"], tmp_path / "worker.log", **options),
            process([*celery, "beat"], tmp_path / "beat.log", **options),
        ):
            yield server
