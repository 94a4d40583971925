"""A backup made by any release opens, whole, in this one."""

import hashlib
import json
import sys
import zipfile
from operator import itemgetter

import pytest

from tests.journeys.server import Visitor, labcal, serve
from tests.release.record import RELEASES

# Django renews these. A migration that moves a column adds (table, column) here, and tests the move.
RENEWED = {"django_migrations", "django_content_type", "auth_permission"}
# PostgreSQL keeps these as jsonb, and spells the same document in its own way.
JSONB = {("budgets_procedure", "titles")}
# In one process, since starting takes longer than verifying.
VERIFY_EACH = """
import sys
from labcal.cli import main
sys.exit(any([main(["verify", path]) for path in sys.argv[1:]]))
"""


def cells(path):
    """Each table's columns, with their values by row."""
    with zipfile.ZipFile(path) as packed:
        for table, listed in json.loads(packed.read("manifest.json"))["tables"].items():
            rows = [json.loads(line) for line in packed.read(f"tables/{table}.jsonl").splitlines()]
            # PostgreSQL gives rows in no order, and a migration that updates one moves it.
            key = listed["columns"].index("id") if "id" in listed["columns"] else 0
            rows.sort(key=itemgetter(key))
            for position, column in enumerate(listed["columns"]):
                values = [row[position] for row in rows]
                yield (table, column), list(map(json.loads, values)) if (table, column) in JSONB else values


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_backup_restores_whole_and_its_certificates_verify(release, database, tmp_path, request):
    variables = (
        {"DATABASE_URL": request.getfixturevalue("servers")["DATABASE_URL"]} if database == "postgres" else {}
    )
    lab = json.loads((release / "lab.json").read_text("utf-8"))

    def run(*words):
        done = labcal(*words, home=tmp_path / "home", **variables)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run("restore", release / "backup.zip")
    run("backup", tmp_path / "again.zip")
    now = dict(cells(tmp_path / "again.zip"))
    for place, values in cells(release / "backup.zip"):
        if not RENEWED & {place[0], place}:
            assert now[place][: len(values)] == values, place
    assert "intact" in run("audit")

    with serve(tmp_path, **variables) as server:
        listed = {each["number"]: each for each in server.api("certificates/", lab["token"])["results"]}
        manager = Visitor(server, "manager", lab["password"])
        assert len(lab["certificates"]) > 10
        for number, sha256 in lab["certificates"].items():
            pdf = server.fetch(listed[number]["pdf"], lab["token"])
            assert hashlib.sha256(pdf).hexdigest() == sha256
            (tmp_path / f"{number}.pdf").write_bytes(pdf)
            assert number in manager.get(f"certificates/{listed[number]['id']}/")
        for session in server.api("sessions/", lab["token"])["results"]:
            assert server.api(f"sessions/{session['id']}/", lab["token"])["points"]
    # Verifying needs no database, so once is enough.
    if database == "sqlite":
        paths = [tmp_path / f"{number}.pdf" for number in lab["certificates"]]
        done = labcal(*paths, home=tmp_path / "home", program=[sys.executable, "-c", VERIFY_EACH])
        assert done.returncode == 0, done.stdout + done.stderr
        assert all(number in done.stdout for number in lab["certificates"])
