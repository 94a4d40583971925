from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from labcal.core.accounts.people import save_person, update_lab
from labcal.mail.models import Message
from labcal.mail.sending import send_due
from labcal.notifications.writers import WRITERS
from tests.mail_server import free_port, receiving_mail, use_mail_server


@pytest.fixture(autouse=True)
def port(settings, manager, reviewer, technician, reader):
    """Everyone has an address, and mail is set for a port on which nothing listens yet."""
    port = free_port()
    use_mail_server(settings, f"smtp://127.0.0.1:{port}")
    update_lab(actor=manager, values={"public_url": "https://cal.example.org/"})
    for person in (manager, reviewer, technician, reader):
        save_person(actor=manager, person=person, values={"email": f"{person.username}@example.org"})
        person.refresh_from_db()
    return port


@pytest.fixture
def inbox(port):
    with receiving_mail(port) as inbox:
        yield inbox


@pytest.fixture
def send():
    return lambda: send_due(WRITERS)


@pytest.fixture
def clock(monkeypatch):
    """Stops the clock. Called, it moves on by some seconds or to a moment."""
    times = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: times[-1])
    # A field's default is bound to the real function.
    monkeypatch.setattr(Message._meta.get_field("due_at"), "_get_default", lambda: times[-1])
    return lambda to: times.append(
        datetime.fromisoformat(to) if isinstance(to, str) else times[-1] + timedelta(seconds=to)
    )
