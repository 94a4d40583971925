"""Taking back an added point or an empty "as left", and what calibrating again starts from."""

import pytest
from django.core.exceptions import ValidationError

from certificates.amendments import begin_amendment
from certificates.review.services import return_session
from instruments.equipment.services import save_instrument
from instruments.models import Point, ReadingChange
from instruments.sessions.added_points import correct_nominal, remove_as_left, remove_point
from instruments.sessions.copying import calibrate_again, measure_as_left
from instruments.sessions.readings import Entry, save_readings
from instruments.sessions.services import add_point, skip_point
from labcal.core.audit import history
from tests import lab as work

METHOD = ["10", "15", "20", "25", "30"]


def add(actor, session, nominal):
    return add_point(actor=actor, session=session, item=session.points.first().item, nominal=nominal)


def nominals(session):
    return [point.nominal for point in session.points.all()]


@pytest.fixture
def slip(technician, measured):
    return add(technician, measured, "225")


def test_a_removed_point_is_not_printed(slip, measured, technician, pages):
    client = pages("technician")
    assert "Remove the point" in work.text_of(client.get(slip.get_absolute_url()))
    assert "Remove the point" not in work.text_of(client.get(measured.get_absolute_url()))
    assert "The point is removed." in work.text_of(client.post(f"/points/{slip.pk}/remove/", follow=True))
    entry = history(measured).first()
    assert (entry.action, entry.after, entry.actor) == ("point removed", {"point": "225 °C"}, technician)
    late = client.post(slip.get_absolute_url(), work.typed(C=["49.5"]), follow=True)
    assert "not saved: C [1] 49.5" in work.text_of(late)
    assert "has been removed" in work.text_of(
        client.post(f"/points/{slip.pk}/skip/", {"reason": "x"}, follow=True)
    )
    copy = work.submit(technician, measured).snapshot
    assert [point.nominal for point in copy.tables[0].points] == METHOD
    assert "225" not in str(copy.deviations)


def test_a_program_removes_only_an_added_point_of_an_open_session(slip, measured, technician, api):
    client, points = api("technician"), f"/api/v1/sessions/{measured.pk}/points"
    assert (
        "method's points" in client.delete(f"{points}/{work.point_at(measured, '10').pk}/").json()["detail"]
    )
    for _repeated in range(2):
        assert client.delete(f"{points}/{slip.pk}/", HTTP_IDEMPOTENCY_KEY="once").status_code == 204
    assert client.delete(f"{points}/{slip.pk}/").status_code == 404
    again = add(technician, measured, "225")
    work.submit(technician, measured)
    assert "submitted" in client.delete(f"{points}/{again.pk}/").json()["detail"]


def test_a_point_with_readings_gets_its_right_nominal_value(slip, measured, technician, api):
    work.enter(technician, measured, "225", **work.CONDUCTIVITY)
    client, address = api("technician"), f"/api/v1/sessions/{measured.pk}/points/{slip.pk}/"
    assert "has readings" in client.delete(address).json()["detail"]
    for refused in ("20.0", "warm", ""):
        assert list(client.patch(address, {"nominal": refused}).json()["errors"]) == ["nominal"]
    assert client.patch(address, {"nominal": "22,5"}).status_code == 200
    assert nominals(measured) == ["10", "15", "20", "22.5", "25", "30"]
    assert work.stored_texts(measured, "C", "22.5") == work.CONDUCTIVITY["C"]
    assert work.point_at(measured, "22.5").budget.title == f"{measured}: 22.5 °C"
    entry = history(measured).first()
    assert (entry.before, entry.after) == ({"point": "225 °C"}, {"point": "22.5 °C"})
    with pytest.raises(ValidationError, match="method's points"):
        correct_nominal(actor=technician, point=work.point_at(measured), nominal="21")


def test_a_slip_that_was_listed_again_as_left_is_corrected_there_too(slip, measured, technician):
    measure_as_left(actor=technician, session=measured, item="conductivity")
    correct_nominal(actor=technician, point=slip, nominal="35")
    assert nominals(measured) == [*METHOD, "35"] * 2


def test_cleared_readings_outlast_their_point_and_the_reviewer_is_told(
    slip, measured, technician, reviewer, pages
):
    work.enter(reviewer, measured, "225", C=["51.3"])
    work.enter(technician, measured, "225", C=[""])
    remove_point(actor=technician, point=slip)
    assert list(ReadingChange.objects.filter(reading__point=slip).values_list("new", flat=True)) == [
        "51.3",
        "",
    ]
    assert reviewer in measured.contributors()
    work.submit(technician, measured)
    told = "225 °C was removed after its readings had been cleared: C [1] 51.3."
    assert told in work.text_of(pages("manager").get(f"/sessions/{measured.pk}/review/"))


def test_a_returned_session_keeps_the_comment_on_a_removed_point(slip, measured, technician, reviewer, pages):
    first = work.submit(technician, measured)
    return_session(actor=reviewer, session=measured, seen=first.pk, point_comments={slip.pk: "A slip?"})
    remove_point(actor=technician, point=slip)
    assert "A slip?" in work.text_of(pages("technician").get(slip.get_absolute_url()))
    work.submit(technician, measured)
    assert "225" in " ".join(pages("reviewer").get(f"/sessions/{measured.pk}/review/").context["differences"])


def test_an_amendment_drops_a_point_that_was_printed_as_skipped(slip, measured, technician, reviewer):
    gone = add(technician, measured, "7")
    work.enter(technician, measured, "7", C=["1"])
    work.enter(technician, measured, "7", C=[""])
    remove_point(actor=technician, point=gone)
    work.submit(technician, measured)
    certificate = work.issued(work.approve(reviewer, measured))
    amendment = begin_amendment(actor=technician, certificate=certificate, reason="A mistyped point")
    remove_point(actor=technician, point=work.point_at(amendment, "225"))
    assert (nominals(amendment), nominals(measured)) == (METHOD, [*METHOD, "225"])
    assert "225" in " ".join(work.submit(technician, amendment).snapshot.amendment.changes)


def test_an_empty_as_left_is_taken_back(measured, technician, pages, api):
    item = {"item": "conductivity"}
    first = measure_as_left(actor=technician, session=measured, **item)
    with pytest.raises(ValidationError, match="method's points"):
        remove_point(actor=technician, point=first)
    save_readings(actor=technician, session=measured, entries=[Entry(first.pk, "C", 1, "39.1")])
    with pytest.raises(ValidationError, match="have readings"):
        remove_as_left(actor=technician, session=measured, **item)
    save_readings(actor=technician, session=measured, entries=[Entry(first.pk, "C", 1, "")])
    client, address = pages("technician"), f"/sessions/{measured.pk}/as-left/remove/"
    assert address in work.text_of(client.get(measured.get_absolute_url()))
    client.post(address, item)
    assert (nominals(measured), history(measured).first().action) == (METHOD, "as-left points removed")
    measure_as_left(actor=technician, session=measured, **item)
    assert [api("technician").post(f"/api/v1{address}", item).status_code for _ in range(2)] == [200, 400]
    (table,) = work.submit(technician, measured).snapshot.tables
    assert (table.title, Point.with_removed.count()) == ("Conductivity", 15)


def test_calibrating_again_takes_a_new_versions_points_and_all_that_were_added(slip, measured, technician):
    remove_point(actor=technician, point=slip)
    skip_point(actor=technician, point=add(technician, measured, "12"), reason="No time")
    add(technician, measured, "35.0")
    measure_as_left(actor=technician, session=measured, item="conductivity")
    add(technician, measured, "22")
    work.own_procedure(measured.procedure.source.replace("[10, 15, 20, 25, 30]", "[5, 20, 35]"))
    again = calibrate_again(actor=technician, like=measured)
    assert nominals(again) == ["5", "12", "20", "22", "35"]
    assert nominals(calibrate_again(actor=technician, like=again)) == nominals(again)


def test_points_in_per_cent_follow_a_corrected_range(technician, customer, procedures):
    span = {"quantity": "pressure", "unit": "bar", "low": "0", "high": "100", "resolution": "0.1"}
    gauge = work.make_instrument(technician, customer, "pressure gauge", "P-1", span)
    session = work.open_for(technician, gauge, procedures["pressure-gauge"], {})
    percents = [float(each) for each in nominals(session)]
    add(technician, session, "3.3")
    save_instrument(actor=technician, instrument=gauge, values={}, ranges=[{**span, "high": "10"}])
    again = calibrate_again(actor=technician, like=session)
    assert sorted(map(float, nominals(again))) == sorted([3.3, *(each / 10 for each in percents)])
