"""A manager sets the next certificate number, to go on from the laboratory's own."""

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction

from certificates.models import NumberJump
from certificates.review.numbering import next_place, set_next_number
from labcal.core import audit
from tests import lab as work


@pytest.fixture
def save_lab(pages, lab):
    client = pages("manager")
    kept = {name: getattr(lab, name) for name in ("name", "time_zone", "language", "number_pattern", "paper")}
    return lambda **typed: work.text_of(client.post("/lab/", kept | typed, follow=True))


def test_certificates_go_on_from_the_number_that_was_set(
    save_lab, lab, submitted, technician, reviewer, client
):
    assert "The next certificate is K-1207." in save_lab(number_pattern="K-{number}", next_number="1207")
    entry = audit.history(lab).first()
    assert (entry.actor.username, entry.before, entry.after, entry.reason) == (
        "manager",
        {"next number": "K-0001"},
        {"next number": "K-1207"},
        "The numbering goes on from K-1207. LabCal issues none from K-0001 to K-1206.",
    )
    first = work.issued(work.approve(reviewer, submitted))
    following = work.another_session(technician, submitted)
    work.submit(technician, following)
    assert (first.number, work.approve(reviewer, following).number) == ("K-1207", "K-1208")
    assert "K-1207" in work.text_of(client.get(f"/verify/{first.code}/"))


def test_the_number_can_only_rise_and_a_refusal_saves_nothing(save_lab, lab):
    save_lab(next_number="50")
    assert "can only rise" in save_lab(next_number="49", name="Another")
    assert "at most 999999999" in save_lab(next_number="1" + "0" * 30)
    assert "Saved." in save_lab(next_number="50")
    assert "Saved." in save_lab()
    lab.refresh_from_db()
    assert (lab.name, NumberJump.objects.get().position) == ("Harbour Laboratory", 50)
    assert next_place(lab, lab.today().year + 1).position == 1


def test_only_a_manager_sets_it(reviewer):
    with pytest.raises(PermissionDenied):
        set_next_number(actor=reviewer, position=9)


def test_the_database_takes_the_number_that_was_set_and_no_other(pending, technician, manager):
    set_next_number(actor=manager, position=20)
    set_next_number(actor=manager, position=40)
    submission = work.submit(technician, work.another_session(technician, pending.session))
    pending.pk, pending.number, pending.code, pending.submission = None, "X", "x", submission
    for pending.position in (2, 20, 39, 41):
        with pytest.raises(DatabaseError, match="no gaps"), transaction.atomic():
            pending.save(force_insert=True)
    pending.position = 40
    pending.save(force_insert=True)
    with pytest.raises(DatabaseError, match="permanent"), transaction.atomic():
        NumberJump.objects.all().delete()
