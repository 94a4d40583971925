from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labcal.core.accounts import sessions
from labcal.core.accounts.people import save_person
from labcal.core.accounts.tokens import create_token, find_token
from labcal.core.models import User
from tests.lab import point_at, stored_texts
from tests.signing_in import is_signed_in

POLLING = {"HX-Request": "true"}


@pytest.fixture
def wait(settings, monkeypatch):
    """Moves the clock on by some minutes."""
    settings.SESSION_COOKIE_AGE = 3600
    clock = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: clock[-1])
    monkeypatch.setattr(sessions, "time", SimpleNamespace(time=lambda: clock[-1].timestamp()))
    return lambda minutes: clock.append(clock[-1] + timedelta(minutes=minutes))


def test_an_hour_without_activity_ends_a_sign_in(wait, pages):
    client = pages("technician")
    for address in ("/sessions/", "/still-here/", "/"):
        wait(59)
        assert client.get(address).status_code in (200, 204)
    wait(61)
    assert not is_signed_in(client)


def test_a_page_that_polls_does_not_keep_it_and_is_then_reloaded(pending, wait, pages):
    client, progress = pages("technician"), f"/certificates/{pending.pk}/progress/"
    wait(59)
    assert "HX-Refresh" not in client.get(progress, headers=POLLING)
    wait(2)
    assert client.get(progress, headers=POLLING)["HX-Refresh"] == "true"
    assert not is_signed_in(client)


def test_typing_readings_keeps_it(session, technician, wait, pages):
    client = pages("technician")
    for row, text in enumerate(["49.1", "49.2", "49.3"], 1):
        wait(45)
        entry = {"point": point_at(session).pk, "column": "C", "row": row, "text": text, "was": ""}
        body = {"user": technician.pk, "point": None, "entries": [entry | {"operation": f"{row:032}"}]}
        client.post(f"/sessions/{session.pk}/cells/", body, content_type="application/json")
    assert stored_texts(session, "C") == ["49.1", "49.2", "49.3"]


def test_the_sessions_row_is_written_once_a_minute_at_most(wait, pages):
    client = pages("technician")
    with CaptureQueriesContext(connection) as queries:
        for _ in range(8):
            wait(0.25)
            client.get("/still-here/")
    assert sum(query["sql"].startswith('UPDATE "django_session"') for query in queries) == 2


def test_sign_ins_and_tokens_do_not_return_with_a_reactivated_person(manager, technician, pages):
    client, colleague = pages("technician"), pages("reviewer")
    secret = create_token(actor=technician, name="Logger")
    for is_active in (False, True):
        save_person(actor=manager, person=technician, values={"is_active": is_active})
    assert (is_signed_in(client), find_token(secret), is_signed_in(colleague)) == (False, None, True)


def test_even_a_person_with_no_records_cannot_be_deleted(reader):
    with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
        User.objects.filter(pk=reader.pk).delete()
