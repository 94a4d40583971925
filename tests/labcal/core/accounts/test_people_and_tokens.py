import pytest
from django.core.exceptions import ValidationError

from labcal.core.accounts.people import save_person, update_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.models import ApiToken, AuditEntry
from tests.lab import PASSWORD, text_of

NEW_PASSWORD = "fresh water at four"


def status_with(client, secret):
    return client.get("/api/v1/customers/", headers={"Authorization": f"Token {secret}"}).status_code


def test_a_token_is_shown_once_never_stored_and_works_until_revoked(pages, client):
    own = pages("technician")
    page = own.post("/tokens/", {"name": "Logger"})
    secret = page.context["secret"]
    assert secret in text_of(page)
    assert secret not in text_of(own.get("/tokens/"))
    assert secret not in str([*ApiToken.objects.values(), *AuditEntry.objects.values()])
    revoke = f"/tokens/{ApiToken.objects.get().pk}/revoke/"
    assert pages("reviewer").post(revoke).status_code == 403
    assert status_with(client, secret) == 200
    own.post(revoke)
    assert status_with(client, secret) == 401


def test_a_deactivated_person_loses_pages_and_tokens(manager, technician, pages, client):
    signed_in, secret = pages("technician"), create_token(actor=technician, name="Logger")
    save_person(actor=manager, person=technician, values={"is_active": False})
    assert (signed_in.get("/").status_code, status_with(client, secret)) == (302, 401)


def test_a_manager_adds_a_person_who_can_sign_in(pages, client):
    person = {"name": "The Trainee", "username": "trainee", "role": "technician", "is_active": "on"}
    pages("manager").post("/people/add/", person | {"password": PASSWORD})
    assert client.post("/sign-in/", {"username": "trainee", "password": "wrong"}).status_code == 200
    assert client.post("/sign-in/", {"username": "trainee", "password": PASSWORD}).url == "/"


def test_changing_a_password_needs_the_present_one(technician, pages):
    client, new = pages("technician"), {"password": NEW_PASSWORD, "repeated": NEW_PASSWORD}
    assert "not your password" in text_of(client.post("/password/", new | {"current": "wrong"}))
    client.post("/password/", new | {"current": PASSWORD})
    technician.refresh_from_db()
    assert technician.check_password(NEW_PASSWORD)
    assert client.get("/").status_code == 200


@pytest.mark.parametrize("change", [{"role": "reviewer"}, {"is_active": False}])
def test_the_last_manager_stays(manager, change):
    with pytest.raises(ValidationError, match="at least one active manager"):
        save_person(actor=manager, person=manager, values=change)


@pytest.mark.parametrize("pattern", ["LC-{year}", "{number}-{number}", "{number}-{month}"])
def test_a_number_pattern_counts_exactly_once(manager, pattern):
    with pytest.raises(ValidationError, match="number_pattern"):
        update_lab(actor=manager, values={"number_pattern": pattern})
