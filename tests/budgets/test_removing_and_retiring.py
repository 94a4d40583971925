"""Removing a procedure's draft, retiring a procedure, and what an approval says."""

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

from budgets import procedure_versions as versions
from budgets.authorisations import authorise
from budgets.models import Procedure, procedures_in_use
from certificates.amendments import begin_amendment
from instruments.sessions.authority import Performers
from instruments.sessions.copying import calibrate_again
from labcal.core.audit import history
from labcal.dashboard.queries import procedure_drafts_for
from tests import lab as work


@pytest.fixture
def first(procedures):
    return procedures["conductivity-meter"]


def draft_of(actor, procedure, humidity):
    return versions.save_draft(actor=actor, source=procedure.source.replace("max: 80", f"max: {humidity}"))


def approval(client, draft):
    return work.text_of(client.post(f"/procedures/{draft.pk}/approve/", {"seen": draft.digest}, follow=True))


def test_a_removed_draft_is_gone_and_its_number_is_free(first, manager, reviewer, pages):
    draft, client = draft_of(manager, first, 70), pages("manager")
    assert client.post(f"/procedures/{draft.pk}/remove/").url == first.get_absolute_url()
    assert (history(draft).first().action, client.get(draft.get_absolute_url()).status_code) == (
        "draft removed",
        404,
    )
    assert not procedure_drafts_for(reviewer)
    with pytest.raises(ValidationError, match="has been removed"):
        versions.approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)
    late = work.text_of(client.post(f"/procedures/{draft.pk}/edit/", {"source": f"{draft.source}# Mine"}))
    assert ("has been removed" in late, "# Mine" in late) == (True, True)
    assert draft_of(manager, first, 71).version == 2


def test_an_approved_version_is_never_removed(first, manager):
    with pytest.raises(ValidationError, match="never removed"):
        versions.remove_draft(actor=manager, procedure=first)
    with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
        Procedure.objects.filter(pk=first.pk).update(removed_at=timezone.now())


def test_who_was_authorised_is_still_known_after_the_draft_is_removed(first, manager, technician):
    authorise(actor=manager, procedure=first, perform=[technician], approve=[])
    then, draft = timezone.now(), draft_of(manager, first, 70)
    authorise(actor=manager, procedure=draft, perform=[manager], approve=[])
    versions.remove_draft(actor=manager, procedure=draft)
    assert (Performers(first).at(then), Performers(first).now) == ({technician.pk}, {manager.pk})


def test_a_declined_upgrade_stays_away_and_a_later_one_is_offered(first, manager, monkeypatch, tmp_path):
    monkeypatch.setattr(versions, "SHIPPED", tmp_path)
    for humidity in (75, 76):
        (tmp_path / "new.yaml").write_text(first.source.replace("max: 80", f"max: {humidity}"), "utf-8")
        versions.install_shipped_procedures()
        versions.remove_draft(actor=manager, procedure=Procedure.objects.get(status="draft", version=2))
        versions.install_shipped_procedures()
        assert list(Procedure.objects.filter(key=first.key)) == [first]


def test_a_retired_procedure_opens_no_session_but_its_work_goes_on(
    certificate, first, technician, reviewer, pages, api
):
    like, client = certificate.session, pages("manager")
    begun = work.another_session(technician, like)
    assert client.post(f"/procedures/{first.pk}/retire/", {"reason": " "}).status_code == 200
    page = work.text_of(client.post(f"/procedures/{first.pk}/retire/", {"reason": "Rig sold"}, follow=True))
    assert ("retired: Rig sold" in page, "in use for new sessions" in page) == (True, False)
    assert first not in procedures_in_use()
    assert "Retired" in work.text_of(client.get("/procedures/"))
    program = api("technician")
    assert program.get(f"/api/v1/procedures/{first.pk}/").json()["retired"] is True
    refused = program.post("/api/v1/sessions/", {"instrument": like.instrument_id, "procedure": first.pk})
    assert refused.json()["errors"] == {"procedure": ["This procedure is retired: Rig sold"]}
    with pytest.raises(ValidationError, match="Rig sold"):
        calibrate_again(actor=technician, like=like)
    for session in (begun, begin_amendment(actor=technician, certificate=certificate, reason="Typo")):
        work.submit(technician, session)
        assert work.approve(reviewer, session).number
    client.post(f"/procedures/{first.pk}/reinstate/")
    assert calibrate_again(actor=technician, like=like).procedure == first
    assert [each.action for each in history(first)[:2]] == ["procedure put back in use", "procedure retired"]


def test_an_approval_says_which_version_new_sessions_use(first, manager, pages):
    oldest, older, newer = (draft_of(manager, first, humidity) for humidity in (70, 71, 72))
    client = pages("reviewer")
    assert "New sessions will use this version." in approval(client, newer)
    assert "Version 4 was approved after this draft" in work.text_of(client.get(older.get_absolute_url()))
    assert "this is now version 5. New sessions will use it." in approval(client, older)
    assert procedures_in_use().get(key=first.key) == older
    versions.retire_procedure(actor=manager, procedure=first, reason="Rig sold")
    assert "No session will use it while the procedure is retired." in approval(client, oldest)
    assert versions.reinstate_procedure(actor=manager, procedure=first) == oldest
