import pytest
from django.core.exceptions import ValidationError

from budgets.procedure_versions import save_draft
from instruments.models import Session
from instruments.sessions.services import add_point
from tests.lab import open_for, text_of


def test_the_pages_open_a_session_with_the_procedures_points(meter, procedures, standards, pages):
    client, chosen = pages("technician"), {f"standards.{role}": each.pk for role, each in standards.items()}
    first = {"instrument": meter.pk, "procedure": procedures["conductivity-meter"].pk}
    address = client.post("/sessions/open/", first).url
    client.post(address, {"performed_on": "2024-06-03", "temperature_start": "20,40", **chosen})
    session = Session.objects.get()
    assert (session.state, session.operator.username) == ("draft", "technician")
    assert session.temperature_start == "20.40"
    assert [point.nominal for point in session.points.all()] == ["10", "15", "20", "25", "30"]
    assert {use.role: use.standard for use in session.roles.all()} == standards


@pytest.mark.parametrize(
    ("posted", "fault"),
    [
        ({"performed_on": "2999-01-01"}, "cannot lie in the future"),
        ({"performed_on": "2024-06-03", "humidity_start": "damp"}, "“damp” is not a number"),
    ],
)
def test_faulty_details_are_refused_on_the_form(meter, procedures, pages, posted, fault):
    address = f"/sessions/open/{meter.pk}/{procedures['conductivity-meter'].pk}/"
    assert fault in text_of(pages("technician").post(address, posted))
    assert not Session.objects.exists()


def test_a_session_needs_an_approved_procedure_and_real_standards(manager, meter, procedures, standards):
    procedure, bath = procedures["conductivity-meter"], standards["bath"]
    for instrument, method, roles, fault in [
        (meter, save_draft(actor=manager, source=procedure.source), {}, "not approved"),
        (meter, procedure, {"oven": bath}, "no such role"),
        (bath, procedure, {"bath": meter}, "not one of the laboratory"),
        (bath, procedure, {"bath": bath}, "its own calibration"),
    ]:
        with pytest.raises(ValidationError, match=fault):
            open_for(manager, instrument, method, roles)
    assert not Session.objects.exists()


def test_a_point_can_be_added_once(session, technician):
    assert add_point(actor=technician, session=session, item="conductivity", nominal="12,5").nominal == "12.5"
    for nominal, fault in [("12.50", "already has"), ("warm", "not a number"), ("", "Enter a number")]:
        with pytest.raises(ValidationError, match=fault):
            add_point(actor=technician, session=session, item="conductivity", nominal=nominal)
