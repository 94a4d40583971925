"""Entries and causes are stored in English, and are read and found in the reader's language."""

import csv
import io

import pytest
from django.utils import translation

from instruments.equipment.services import save_customer
from instruments.sessions.services import cancel_session
from instruments.templatetags.sessions import conversion_words
from labcal.core.audit import words
from labcal.core.models import AuditEntry
from labcal.core.stored_text import retranslated

pytestmark = pytest.mark.parametrize("language", ["ru", "zh-hans"])


def said(language, message, **values):
    with translation.override(language):
        translated = translation.gettext(message)
    assert translated != message
    return translated % values


def rows(client, language, **query):
    reply = client.get("/audit/", {"export": "csv", **query}, headers={"Accept-Language": language})
    return list(csv.reader(io.StringIO(b"".join(reply).decode("utf-8-sig"))))[1:]


def test_an_entry_is_shown_and_found_in_the_readers_words(language, session, technician, pages):
    client = pages("reader")
    with translation.override(language):
        cancel_session(actor=technician, session=session, reason="Dropped")
    entry = AuditEntry.objects.latest("pk")
    assert (entry.record_name, entry.action) == (f"Session {session.pk}", "cancelled")
    name, action = said(language, "Session %(number)s", number=session.pk), said(language, "cancelled")
    state = f"{said(language, 'state')}: {said(language, 'Draft')} → {said(language, 'Cancelled')}"
    assert rows(client, language)[0][3:7] == [name, action, state, "Dropped"]
    for query in (
        {"action": action.upper()},
        {"record": name, "q": "dropped"},
        {"q": f"{name} {action}"},
        {"q": f"{said(language, 'state')} {said(language, 'Cancelled')}"},
        {"q": "session cancelled"},
    ):
        assert [row[0] for row in rows(client, language, **query)] == [str(entry.pk)], query
    assert rows(client, language, record=action) == []
    assert state in client.get(session.get_absolute_url(), headers={"Accept-Language": language}).text


def test_what_a_user_typed_is_not_translated(language, technician, pages):
    client = pages("reader")
    save_customer(actor=technician, values={"name": "Session 7", "contact": "Draft"})
    newest = rows(client, language)[0]
    assert newest[3] == "Session 7"
    assert ": Draft" in newest[5]


def test_each_kind_of_record_is_named_as_its_page_names_it(language, session, standards):
    certificate = standards["bath"].certificates.get()
    certificate.revision, session.instrument.kind = 2, "Kemmerer bottle"
    for record in (session.instrument, session, certificate):
        entry = AuditEntry(record_type=record._meta.label_lower, record_name=str(record))
        with translation.override(language):
            assert words.record_name(entry) == str(record) != entry.record_name


def test_a_stored_cause_is_shown_in_the_readers_language(language):
    outer, inner = "The time-stamp service gave no time stamp: %(cause)s.", "it did not answer in time"
    converted = "converted from %(source)s to %(target)s"
    with translation.override(language):
        assert retranslated(outer % {"cause": inner}) == said(language, outer, cause=said(language, inner))
        assert retranslated(outer % {"cause": "100% %(x)s"}) == said(language, outer, cause="100% %(x)s")
        assert retranslated("[Errno 28] No space left on device") == "[Errno 28] No space left on device"
        assert conversion_words("t ← T: 1: converted from K to °C.") == (
            f"t ← T: 1: {said(language, converted, source='K', target='°C')}."
        )
