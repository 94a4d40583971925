"""The weekly digest. The standards' certificates end on Friday, 2025-01-10."""

import pytest

from labcal.core.accounts.people import update_lab
from labcal.mail.models import DigestWeek, Message
from labcal.notifications import digest
from labcal.notifications.digest import queue_digest
from tests.mail_server import text_in

RECORDERS = ["manager@example.org", "reviewer@example.org", "technician@example.org"]


def weeks():
    return sorted(set(Message.objects.values_list("about", flat=True)))


@pytest.fixture
def sweep(clock, send):
    def at(moment):
        clock(moment)
        queue_digest()
        send()

    return at


@pytest.mark.parametrize(
    ("zone", "before", "seven"),
    [
        ("Asia/Shanghai", "2025-01-05T22:59Z", "2025-01-05T23:00Z"),
        ("America/Los_Angeles", "2025-01-06T14:59Z", "2025-01-06T15:00Z"),
    ],
)
def test_it_comes_once_a_week_at_seven_on_the_labs_monday(
    zone, before, seven, standards, manager, inbox, sweep
):
    update_lab(actor=manager, values={"time_zone": zone})
    sweep(before)
    assert (weeks(), inbox.recipients()) == (["2024-12-30"], RECORDERS)
    inbox.clear()
    sweep(seven)
    sweep("2025-01-12T12:00Z")
    assert (weeks(), inbox.recipients()) == (["2024-12-30", "2025-01-06"], RECORDERS)
    assert inbox[0]["Subject"] == "What falls due, as of 2025-01-06"
    assert text_in(inbox[0]).startswith("Standards due: 3\n\n2025-01-10: Salinometer, no. 1\n")


def test_it_names_the_overdue_and_the_owner_and_counts_the_rest(standards, meter, inbox, sweep, monkeypatch):
    monkeypatch.setattr(digest, "MOST_LISTED", 1)
    type(meter).objects.filter(pk=meter.pk).update(due_on="2025-01-13")
    sweep("2025-01-13T08:00Z")
    assert text_in(inbox[0]).startswith(
        "Standards due: 3\n\n2025-01-10, overdue: Salinometer, no. 1\nNot listed here: 2.\n\n"
        "https://cal.example.org/standards/?due=soon&sort=due_on\n\n"
        "Instruments due: 1\n\n2025-01-13: Conductivity meter, no. CM-1 (Ocean Institute)\n\n"
    )


def test_a_week_that_begins_with_nothing_due_has_none(standards, inbox, sweep):
    sweep("2024-12-09T08:00Z")  # 32 days before
    sweep("2024-12-14T08:00Z")
    assert weeks() == []
    sweep("2024-12-16T08:00Z")
    assert weeks() == ["2024-12-16"]


def test_last_weeks_is_dropped_and_the_log_forgets_it_after_ninety_days(standards, sweep):
    sweep("2025-01-12T08:00Z")
    sweep("2025-01-13T08:00Z")
    assert {message.cause for message in Message.objects.filter(about="2025-01-06")} == {"Its week is over."}
    sweep("2025-04-07T08:00Z")
    assert weeks() == ["2025-01-06", "2025-01-13", "2025-04-07"]
    sweep("2025-04-14T08:00Z")
    assert weeks() == ["2025-01-13", "2025-04-07", "2025-04-14"]


def test_no_week_is_spent_while_no_server_is_set(standards, settings, sweep):
    settings.LABCAL_MAIL_IS_SET = False
    sweep("2025-01-06T08:00Z")
    assert (weeks(), DigestWeek.objects.count()) == ([], 0)
