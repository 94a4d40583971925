"""Copies of the demo. `labcal serve --demo` builds it from nothing once in a run, on each database."""

import os
import shutil
import sqlite3
from contextlib import closing, contextmanager

import psycopg

from tests.journeys.server import serve
from tests.once import made_once, run_folder

ON_POSTGRESQL = "demo-on-postgresql"


def _administer(*statements):
    with psycopg.connect(os.environ["LABCAL_TEST_DATABASE_URL"], autocommit=True) as connection:
        for statement in statements:
            connection.execute(statement)


def _template():
    return f"{run_folder().name}-demo"


def _build(folder, **variables):
    with serve(folder, "--demo", "--no-worker", **variables):
        pass


def _build_on_postgresql(folder):
    _administer(f'DROP DATABASE IF EXISTS "{_template()}"', f'CREATE DATABASE "{_template()}"')
    server = os.environ["LABCAL_TEST_DATABASE_URL"].rpartition("/")[0]
    _build(folder, DATABASE_URL=f"{server}/{_template()}")


def drop_template():
    if (run_folder() / ON_POSTGRESQL).exists():
        _administer(f'DROP DATABASE IF EXISTS "{_template()}" WITH (FORCE)')


def copy_demo(home, database_url=""):
    """Fill a new data folder and, if one is given, an empty PostgreSQL database."""
    if database_url:
        original, name = made_once(ON_POSTGRESQL, _build_on_postgresql), database_url.rpartition("/")[2]
        _administer(f'DROP DATABASE "{name}"', f'CREATE DATABASE "{name}" TEMPLATE "{_template()}"')
    else:
        original = made_once("demo", _build)
    return shutil.copytree(original / "home", home)


@contextmanager
def serve_demo(folder, *options, **variables):
    """Like `serve(folder, "--demo")`, but the certificates already issued name another port."""
    url = variables.get("DATABASE_URL", "")
    home = copy_demo(folder / "home", url)
    with serve(folder, "--demo", *options, **variables) as server:
        database = psycopg.connect(url) if url else sqlite3.connect(home / "labcal.sqlite3", timeout=60)
        with closing(database):
            database.execute(f"UPDATE core_lab SET public_url = '{server.address}'")
            database.commit()
        yield server
