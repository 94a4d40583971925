import pytest
from django.core.exceptions import ValidationError

from budgets.models import Budget
from instruments.models import Reading
from instruments.sessions.readings import count_again, leave_out
from tests.lab import CONDUCTIVITY, cells, enter, lacks, point_at, stored_result, stored_texts, text_of, typed

C_REF = 49.631581  # the example's mean reading less its error


def route(session):
    return f"/api/v1/sessions/{session.pk}/readings/"


def test_saving_on_the_page_stores_the_budget(session, pages):
    page = pages("technician").post(point_at(session).get_absolute_url(), typed(**CONDUCTIVITY), follow=True)
    assert stored_result(session)["reported"]["U"] == "0.057"
    assert "0.057" in text_of(page)


def test_saving_by_api_stores_the_budget_and_answers_with_it(session, api):
    reply = api("technician").post(route(session), {"readings": cells(session, "20", **CONDUCTIVITY)})
    point = reply.json()["points"][2]
    assert point["result"] == Budget.objects.get(pk=point["budget_id"]).result
    assert point["result"]["reported"]["value"] == "0.165"


@pytest.mark.parametrize("way", ["page", "api"])
def test_readings_are_not_kept_if_their_budget_cannot_be_stored(session, pages, api, monkeypatch, way):
    def fail(*args, **options):
        raise OSError("disk full")

    monkeypatch.setattr(Budget, "save", fail)
    client, address, data = {
        "page": (pages, point_at(session).get_absolute_url(), typed(**CONDUCTIVITY)),
        "api": (api, route(session), {"readings": cells(session, "20", **CONDUCTIVITY)}),
    }[way]
    with pytest.raises(OSError, match="disk full"):
        client("technician").post(address, data)
    assert not Reading.objects.exists()


def test_a_decimal_comma_and_a_last_zero_are_taken_as_typed(session, pages):
    pages("technician").post(point_at(session).get_absolute_url(), typed(C=["49,792", " 49.770 "]))
    assert stored_texts(session, "C") == ["49.792", "49.770"]


def test_a_json_number_keeps_its_last_zero(session, api):
    body = f'{{"readings": [{{"point": {point_at(session).pk}, "column": "C", "row": 1, "text": 49.770}}]}}'
    api("technician").post(route(session), body, content_type="application/json")
    assert stored_texts(session, "C") == ["49.770"]


@pytest.mark.parametrize("bad", ["49.7.92", "nan", "inf", "1e999"])
def test_the_page_refuses_a_bad_number_beside_its_cell_and_keeps_the_rest(session, pages, bad):
    page = pages("technician").post(point_at(session).get_absolute_url(), typed(C=["49.792", bad, "49.770"]))
    assert f'name="cell:2:C" value="{bad}"' in text_of(page)
    assert f'id="fault:2:C">“{bad}” is ' in text_of(page)
    assert stored_texts(session, "C") == ["49.792", "49.770"]


@pytest.mark.parametrize(
    "fault", [{"text": "49.7.92"}, {"text": "nan"}, {"column": "X"}, {"point": 10**9}, {"row": 10**6}]
)
def test_the_api_saves_all_readings_or_none(session, api, fault):
    good, bad = cells(session, "20", C=["49.792", "49.803"])
    reply = api("technician").post(route(session), {"readings": [good, bad | fault]})
    assert (reply.status_code, list(reply.json()["errors"])) == (400, ["readings.1"])
    assert not Reading.objects.exists()


def test_a_colleagues_newer_reading_is_replaced_only_on_a_second_save(session, manager, pages):
    enter(manager, session, "20", C=["49.800"])
    client, address = pages("technician"), point_at(session).get_absolute_url()
    page = text_of(client.post(address, typed(C=["49.792", "49.803"])))
    assert "The Manager has meanwhile entered '49.800'" in page
    assert 'name="was:1:C" value="49.800"' in page
    assert stored_texts(session, "C") == ["49.800", "49.803"]
    client.post(address, {"cell:1:C": "49.792", "was:1:C": "49.800"})
    assert stored_texts(session, "C") == ["49.792", "49.803"]


def test_a_cell_left_alone_on_screen_does_not_undo_a_colleagues_reading(session, manager, pages):
    enter(manager, session, "20", C=["49.800"])
    pages("technician").post(point_at(session).get_absolute_url(), typed(C=["", "49.803"]))
    assert stored_texts(session, "C") == ["49.800", "49.803"]


def test_a_change_keeps_the_old_value_and_moves_the_result(measured, technician):
    enter(technician, measured, "20", C=["49.852"])
    changes = point_at(measured).readings.get(column="C", row=1).changes.values_list("old", "new")
    assert list(changes) == [("", "49.792"), ("49.792", "49.852")]
    assert stored_result(measured)["reported"]["value"] == "0.175"  # 0.060 more, over six readings


def test_clearing_a_needed_cell_removes_the_budget_and_says_what_is_lacking(measured, technician):
    enter(technician, measured, "20", S=[""])
    assert not Budget.objects.exists()
    assert "Bath salinity" in lacks(measured)


def test_a_reading_left_out_stays_visible_and_can_count_again(measured, technician, pages):
    reading = point_at(measured).readings.get(text="49.770")
    with pytest.raises(ValidationError, match="Give the reason"):
        leave_out(actor=technician, reading=reading, reason=" ")
    page = pages("technician").post(
        f"/points/{reading.point_id}/leave-out/", {"reading": reading.pk, "reason": "A bubble"}, follow=True
    )
    assert "49.770 in row 3 is left out: A bubble" in text_of(page)
    assert stored_result(measured)["value"] == pytest.approx(249.008 / 5 - C_REF, abs=1e-6)
    count_again(actor=technician, reading=reading)
    assert stored_result(measured)["reported"]["value"] == "0.165"


@pytest.mark.parametrize("action", ["leave-out", "skip"])
def test_a_reason_with_a_null_character_is_refused(measured, pages, action):
    reading = point_at(measured).readings.first()
    posted = {"reading": reading.pk, "reason": "A\0bubble"}
    page = pages("technician").post(f"/points/{reading.point_id}/{action}/", posted, follow=True)
    assert "Null characters are not allowed" in text_of(page)
    assert stored_result(measured)["reported"]["value"] == "0.165"


def test_what_was_typed_stays_on_screen_if_the_session_was_submitted_meanwhile(submitted, pages):
    posted = {"cell:1:C": "49.999", "was:1:C": "49.792"}
    page = text_of(pages("technician").post(point_at(submitted).get_absolute_url(), posted))
    assert 'value="49.999"' in page
    assert "This session is submitted" in page
    assert stored_texts(submitted, "C") == CONDUCTIVITY["C"]


def test_a_reader_enters_nothing(session, pages, api):
    page = pages("reader").post(point_at(session).get_absolute_url(), typed(C=["1"]))
    reply = api("reader").post(route(session), {"readings": cells(session, "20", C=["1"])})
    assert (page.status_code, reply.status_code, Reading.objects.count()) == (403, 403, 0)
