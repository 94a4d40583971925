from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from labcal.core.accounts.people import update_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.models import ApiToken
from tests.lab import text_of


# Midnight after 1 July is 12:00 UTC in Auckland (UTC+12), and 10:00 UTC on the 2nd in Honolulu (UTC−10).
@pytest.mark.parametrize(
    ("zone", "day", "last_hour"), [("Pacific/Auckland", 1, 11), ("Pacific/Honolulu", 2, 9)]
)
def test_a_token_ends_at_the_labs_midnight(manager, api, monkeypatch, zone, day, last_hour):
    update_lab(actor=manager, values={"time_zone": zone})
    program = api("reader")
    ApiToken.objects.update(expires_on=date(2024, 7, 1))
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 7, day, last_hour, 59, tzinfo=UTC))
    assert program.get("/api/v1/customers/").status_code == 200
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 7, day, last_hour + 1, tzinfo=UTC))
    assert program.get("/api/v1/customers/").status_code == 401


def test_a_token_needs_a_name_and_a_last_day_still_to_come(pages):
    client = pages("technician")
    assert "required" in text_of(client.post("/tokens/", {"name": " "}))
    assert "This day has passed" in text_of(
        client.post("/tokens/", {"name": "Old", "expires_on": "2020-01-01"})
    )
    assert not ApiToken.objects.exists()


@pytest.mark.parametrize(("who", "may"), [("manager", True), ("reviewer", False), ("owner", False)])
def test_only_a_manager_sees_and_revokes_anothers_token(technician, pages, who, may):
    create_token(actor=technician, name="Bench logger")
    client = pages(who)
    assert ("Bench logger" in text_of(client.get("/tokens/"))) == may
    assert client.post(f"/tokens/{ApiToken.objects.get().pk}/revoke/").status_code == (302 if may else 403)
    assert bool(ApiToken.objects.get().revoked_at) == may
