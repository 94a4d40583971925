"""A day is the lab's day. The moments are worked out by hand: Shanghai is UTC+8, and Los Angeles UTC−8."""

import re
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from certificates import tasks
from instruments.equipment.services import change_status
from labcal.core.accounts.people import update_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.clock import lab_time
from tests import lab as work

LAST_DAY = date(2024, 12, 31)
MIDNIGHTS = {
    "Asia/Shanghai": datetime(2024, 12, 31, 16, tzinfo=UTC),
    "America/Los_Angeles": datetime(2025, 1, 1, 8, tzinfo=UTC),
}


@pytest.fixture(params=[(zone, seconds) for zone in MIDNIGHTS for seconds in (-1, 0)], ids=str)
def day(request, manager, monkeypatch):
    """Stops the clock at the last second of the lab's year, or at the first of the next. Gives its day."""
    zone, seconds = request.param
    update_lab(actor=manager, values={"time_zone": zone})

    class Stopped(datetime):
        @classmethod
        def now(cls, tz=None):
            return MIDNIGHTS[zone] + timedelta(seconds=seconds)

    monkeypatch.setattr(timezone, "datetime", Stopped)
    return LAST_DAY if seconds else date(2025, 1, 1)


def test_a_standard_is_valid_to_the_end_of_its_last_day(day, technician, meter, procedures, pages):
    standard = work.make_standard(technician, "thermometer", work.THERMOMETER_LINE, valid_until=LAST_DAY)
    client, is_valid = pages("technician"), day == LAST_DAY
    assert ("Valid today" in work.text_of(client.get(standard.get_absolute_url()))) == is_valid
    assert f"{'Due on' if is_valid else 'Overdue since'} 2024-12-31" in work.text_of(client.get("/"))
    form = client.get(f"/sessions/open/{meter.pk}/{procedures['thermometer'].pk}/").context["form"]
    assert form["performed_on"].value() == day
    assert (str(standard.pk) not in form.fields["standards.reference"].widget.unfit) == is_valid
    assert ("2024-12-31, expired" in client.get("/standards/?export=csv").getvalue().decode()) != is_valid


def test_outside_a_request_today_is_allowed_and_tomorrow_is_not(day, technician, meter):
    change = {"actor": technician, "instrument": meter, "status": "suspended", "reason": "Dropped"}
    change_status(since=day, **change)
    with pytest.raises(ValidationError, match="future"):
        change_status(since=day + timedelta(1), **change)
    with lab_time():
        assert timezone.localdate() == day


def test_a_certificate_takes_the_labs_year_and_day(day, submitted, reviewer, api, pages):
    certificate = work.approve(reviewer, submitted)
    assert (certificate.number, certificate.issued_on) == (f"LC-{day.year}-0001", day)
    clock = "23:59" if day == LAST_DAY else "00:00"
    assert re.match(rf"{day}T{clock}:\d\d[+-]08:00", certificate.frozen["approved_at"])
    assert api("reader").get(f"/api/v1/certificates/{certificate.pk}/").json()["issued_on"] == str(day)
    assert f"{day} {clock}" in pages("reader").get("/audit/?export=csv").getvalue().decode()


def test_the_worker_issues_in_the_labs_zone(day, monkeypatch):
    seen = []
    monkeypatch.setattr(tasks, "issue", lambda _id: seen.append(timezone.localdate()))
    tasks.issue_certificate(1)
    assert seen == [day]


def test_a_token_works_to_the_end_of_its_last_day(day, manager, client):
    secret = create_token(actor=manager, name="ERP")
    manager.tokens.update(expires_on=LAST_DAY)
    reply = client.get("/api/v1/certificates/", headers={"Authorization": f"Token {secret}"})
    assert reply.status_code == (200 if day == LAST_DAY else 401)


def test_no_source_takes_a_day_from_the_machines_clock():
    """Ruff refuses `date.today()` and a naive `now()`. These get past it, and give the day in UTC."""
    slip = re.compile(r"(timezone\.now\(\)|now\(UTC\)|\bat|_at|expires)\.(date\(\)|year\b|strftime)")
    root = Path(__file__).parents[2]
    found = {
        path.relative_to(root).as_posix()
        for package in ("labcal", "budgets", "instruments", "certificates")
        for path in (root / package).rglob("*.py")
        if slip.search(path.read_text(encoding="utf-8"))
    }
    # `labcal verify` runs without a laboratory.
    assert found == {"certificates/signing/checking.py"}
