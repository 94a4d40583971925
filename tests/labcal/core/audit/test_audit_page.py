import csv
import io
from datetime import UTC, datetime

import pytest

from labcal.core.audit import chain
from labcal.core.models import AuditEntry, Lab


@pytest.fixture
def entries(manager, technician):
    Lab.objects.update(time_zone="Asia/Shanghai")

    def add(name, hour, **values):
        at = datetime(2020, 3, 1, hour, tzinfo=UTC)
        chain.append(AuditEntry(at=at, record_type="test", record_id=hour, record_name=name, **values))

    add("Bath", 15, actor=manager, action="suspended", reason="=Leaks", before={"owner": "Океан"})
    add("Meter", 16, actor=technician, action="readings saved", after={"C": "49.852"})
    add("Probe", 17, action="issued")
    chain.catch_up()


def exported(client, **query):
    reply = client.get("/audit/", {"record_type": "test", "export": "csv", **query})
    return list(csv.DictReader(io.StringIO(b"".join(reply.streaming_content).decode("utf-8-sig"))))


@pytest.mark.usefixtures("entries")
def test_the_trail_is_searched_by_person_record_action_day_and_text(pages, technician):
    client = pages("reader")
    for query, names in [
        ({"actor": technician.pk}, ["Meter"]),
        ({"actor": "null"}, ["Probe"]),
        ({"record": "bat"}, ["Bath"]),
        ({"action": "READINGS"}, ["Meter"]),
        # 16:00 UTC is midnight in Shanghai.
        ({"until": "2020-03-01"}, ["Bath"]),
        ({"since": "2020-03-02", "until": "2020-03-02"}, ["Probe", "Meter"]),
        ({"q": "49.852"}, ["Meter"]),
        ({"q": "океан leaks"}, ["Bath"]),
        ({"q": "океан 49.852"}, []),
    ]:
        assert [row["Record"] for row in exported(client, **query)] == names, query


@pytest.mark.usefixtures("entries")
def test_the_export_has_exact_times_and_heads(pages):
    newest, _, oldest = exported(pages("reader"))
    assert newest["Head"] == str(chain.kept_head())
    assert (oldest["Exact time"], oldest["User name"]) == ("2020-03-01T23:00:00+08:00", "manager")
    assert (oldest["Before → after"], oldest["Reason"]) == ("owner: Океан → —", "'=Leaks")


@pytest.mark.usefixtures("entries")
@pytest.mark.parametrize("query", [{"since": "0001-01-01"}, {"until": "soon"}, {"record": "\0"}])
def test_a_search_that_makes_no_sense_is_marked(pages, query):
    assert list(pages("reader").get("/audit/", query).context["filters"].errors) == list(query)
