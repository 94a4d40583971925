import secrets

import pytest
from django.test import Client

from budgets.assembly.session_data import Range
from instruments.bench.flags import flags
from instruments.models import Reading, ReadingChange, ReadingImport
from instruments.sessions.readings import Entry, leave_out, save_readings
from instruments.snapshot import job
from instruments.snapshot.charts import error_chart
from labcal.core.files import store_file
from tests.lab import CONDUCTIVITY, enter, point_at, sheet, stored_texts, submit, text_of


def entry(session, text, was="", row=1, column="C"):
    place = {"point": point_at(session).pk, "column": column, "row": row}
    return {"operation": secrets.token_hex(8), **place, "text": text, "was": was}


def send(client, session, *entries, **more):
    body = {"point": point_at(session).pk, "entries": entries, **more}
    return client.post(f"/sessions/{session.pk}/cells/", body, content_type="application/json")


def states(reply):
    return [outcome["state"] for outcome in reply.json()["entries"]]


def test_a_saved_cell_is_answered_with_what_follows_from_it_but_not_the_grid(measured, pages):
    reply = send(pages("technician"), measured, entry(measured, "49,852", was="49.792")).json()
    assert reply["entries"][0]["stored"] == "49.852"
    for part in ("tables", "statement", "budget"):
        assert "0.175" in reply["fragments"][f"bench-{part}"]
    assert "49.8063" in reply["fragments"]["bench-spread"]
    assert "<svg" in reply["fragments"]["bench-plot"]
    assert 'name="cell:' not in "".join(reply["fragments"].values())


def test_a_save_works_the_session_out_once(measured, pages, monkeypatch):
    calls, work_out = [], job.work_out
    monkeypatch.setattr(job, "work_out", lambda *a, **k: calls.append(1) or work_out(*a, **k))
    send(pages("technician"), measured, entry(measured, "49.8", row=7))
    assert len(calls) == 1


def test_an_entry_sent_again_is_saved_once_and_undoes_nothing(session, pages, manager):
    client, first = pages("technician"), entry(session, "49.792")
    send(client, session, first, first)
    enter(manager, session, "20", C=[""])
    [outcome] = send(client, session, first).json()["entries"]
    assert (outcome["state"], outcome["text"], outcome["stored"]) == ("saved", "49.792", "")
    assert ReadingChange.objects.count() == 2


def test_a_conflict_or_a_bad_number_stops_its_own_cell_alone(session, pages, manager):
    enter(manager, session, "20", C=["49.800"])
    entries = [entry(session, text, row=row) for row, text in enumerate(["49.792", "4.9.7", "49.770"], 1)]
    reply = send(pages("technician"), session, *entries, entry(session, "1", row=10**30))
    assert states(reply) == ["conflict", "refused", "saved", "refused"]
    assert reply.json()["entries"][0]["by"] == "The Manager"
    assert stored_texts(session, "C") == ["49.800", "49.770"]


def test_a_frozen_session_refuses_new_entries_but_owns_to_those_it_saved(measured, pages, technician):
    client, early = pages("technician"), entry(measured, "49.793", was="49.792")
    send(client, measured, early)
    submit(technician, measured)
    assert states(send(client, measured, early, entry(measured, "49.8", row=7))) == ["saved", "refused"]


def test_entries_need_their_own_writer_a_token_and_what_was_seen(session, pages, technician):
    typed, strict = entry(session, "1"), Client(enforce_csrf_checks=True)
    strict.force_login(technician)
    assert send(strict, session, typed).status_code == 403
    assert send(pages("reader"), session, typed).status_code == 403
    assert send(pages("manager"), session, typed, user=technician.pk).status_code == 401
    assert send(pages("technician"), session, typed | {"was": None}).status_code == 400
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("column", "row", "text", "words"),
    [
        ("C", 7, "94.803", "Far from the other readings."),
        ("C", 7, "49.8031", "More digits than the instrument shows."),
        ("t", 1, "200.00", "Far from the nominal value."),
    ],
)
def test_a_doubtful_reading_is_flagged_and_kept(measured, pages, column, row, text, words):
    typed = entry(measured, text, "20.000" if column == "t" else "", row, column)
    assert send(pages("technician"), measured, typed).json()["flags"] == {f"{row}:{column}": words}
    assert text in stored_texts(measured, column)


def test_a_reading_near_a_nominal_zero_is_not_flagged(session):
    item = point_at(session).definition
    assert flags(item, {"t": {1: "0.2"}}, 0, [0, 30], [Range("conductivity", "mS/cm")]) == {}


def test_the_plot_shows_each_error_with_its_u_between_the_limits(measured):
    [table] = sheet(measured).tables
    limited = [point.model_copy(update={"error_limit": 0.2}) for point in table.points]
    errors, upper, lower = error_chart(table.model_copy(update={"points": limited})).series
    assert (errors.points, errors.errors) == ([(20, 0.165)], [0.057])
    assert (upper.points, lower.points) == ([(20, 0.2)], [(20, -0.2)])


def test_a_cells_history_names_its_changes_and_its_file(measured, pages, technician):
    point = point_at(measured)
    file = store_file(actor=technician, name="bath.csv", content=b"49.8")
    source = ReadingImport.objects.create(session=measured, file=file, by=technician)
    entries = [Entry(point.pk, "C", 1, "49.8", source_row=14)]
    save_readings(actor=technician, session=measured, entries=entries, source=source)
    leave_out(actor=technician, reading=point.readings.get(column="C", row=1), reason="A bubble")
    asked = {"point": point.pk, "column": "C", "row": 1}
    page = text_of(pages("reader").get(f"/sessions/{measured.pk}/cells/history/", asked))
    for words in ("bath.csv, row 14", f"{CONDUCTIVITY['C'][0]} → ", "A bubble", "The Technician"):
        assert words in page
    assert "<form" not in page
