from datetime import date

import pytest
from rest_framework.test import APIClient

from certificates.amendments import begin_amendment, withdraw_certificate
from instruments.equipment.due_dates import instruments_due, months_after, standards_due
from instruments.equipment.services import change_status, save_instrument
from instruments.equipment.visits import receive_instrument
from instruments.sessions.services import update_session
from labcal.core.accounts.tokens import create_token
from tests import lab as work


def due_on(instrument):
    instrument.refresh_from_db()
    return instrument.due_on


def set_interval(actor, instrument, months):
    save_instrument(actor=actor, instrument=instrument, values={"interval_months": months})


@pytest.mark.parametrize(
    ("day", "months", "expected"),
    [("2024-01-31", 1, "2024-02-29"), ("2024-02-29", 12, "2025-02-28"), ("2024-06-03", 6, "2024-12-03")],
)
def test_months_are_the_calendars(day, months, expected):
    assert months_after(date.fromisoformat(day), months).isoformat() == expected


def test_the_date_follows_every_write(pending, meter, technician, reviewer):
    set_interval(technician, meter, 12)
    assert due_on(meter) is None
    certificate = work.issued(pending)
    assert due_on(meter) == date(2025, 6, 3)
    set_interval(technician, meter, 6)
    assert due_on(meter) == date(2024, 12, 3)
    for status, expected in (("retired", None), ("in_service", date(2024, 12, 3))):
        change_status(actor=technician, instrument=meter, status=status, since=work.DAY, reason="Asked")
        assert due_on(meter) == expected
    amended = begin_amendment(actor=technician, certificate=certificate, reason="A date was agreed.")
    update_session(actor=technician, session=amended, values={"due_on": date(2026, 1, 15)}, standards={})
    work.submit(technician, amended)
    certificate = work.issued(work.approve(reviewer, amended))
    assert due_on(meter) == date(2026, 1, 15)
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="Wrong bath.")
    assert due_on(meter) is None


def test_it_falls_due_from_30_days_before_to_90_after_unless_it_is_here(certificate, meter, technician):
    set_interval(technician, meter, 12)
    days = [date(2025, 5, 3), date(2025, 5, 4), date(2025, 9, 1), date(2025, 9, 2)]
    assert [meter in instruments_due(day) for day in days] == [False, True, True, False]
    receive_instrument(actor=technician, instrument=meter, values={})
    assert not instruments_due(days[1])


def test_a_standard_is_due_by_its_certificate_or_its_shorter_interval(standards, technician):
    bath, thermometer = standards["bath"], standards["thermometer"]
    set_interval(technician, bath, 11)
    work.certify(
        technician,
        thermometer,
        work.THERMOMETER_LINE,
        valid_from=date(2024, 12, 1),
        valid_until=date(2025, 12, 1),
    )
    found = [(each.kind, each.due_on) for each in standards_due(date(2024, 12, 20))]
    assert found == [("bath", date(2024, 12, 10)), ("salinometer", date(2025, 1, 10))]


def test_lists_filter_by_it_and_customers_learn_nothing(certificate, meter, manager, customer, pages, api):
    set_interval(manager, meter, 1)
    assert "2024-07-03" in work.text_of(pages("reader").get("/instruments/?due=overdue"))
    work.make_instrument(manager, customer, "meter", "NEVER-1")
    by_date = work.text_of(pages("reader").get("/instruments/?sort=due_on"))
    assert by_date.index("CM-1") < by_date.index("NEVER-1")
    assert "CM-1" not in work.text_of(pages("reader").get("/instruments/?due=soon"))
    assert (
        api("reader").get("/api/v1/instruments/?due=overdue").json()["results"][0]["due_on"] == "2024-07-03"
    )
    secret = create_token(actor=manager, name="Theirs", customer_id=customer.pk)
    _other, own = (
        APIClient(headers={"Authorization": f"Token {secret}"})
        .get("/api/v1/instruments/?due=soon")
        .json()["results"]
    )
    assert not {"due_on", "interval_months"} & set(own)
