import pytest
from axes.models import AccessAttempt

from certificates.models import Certificate
from labcal.core.models import AuditEntry
from tests.lab import PASSWORD, text_of
from tests.signing_in import NEW_PASSWORD, age_failures, at, is_signed_in, logged, mistype, sign_in


def test_the_fifth_wrong_password_locks_out_even_the_right_one_for_fifteen_minutes(technician, client):
    assert mistype(client, 4).status_code == 200
    assert "Try again in 15 minutes" in text_of(mistype(client, 1))
    age_failures(14)
    refused = sign_in(client)
    assert (refused.status_code, is_signed_in(client)) == (429, False)
    assert "Try again in 1 minute," in text_of(refused)
    assert 0 < int(refused["Retry-After"]) <= 60
    age_failures(1)  # trying during the lockout has not made it longer
    sign_in(client)
    assert is_signed_in(client)
    client.post("/sign-out/")
    assert logged(technician) == ["sign-in refused"] * 5 + ["locked out", "signed in", "signed out"]
    assert AuditEntry.objects.get(action="signed in").after == {"address": "127.0.0.1"}


def test_signing_in_clears_the_count(technician, client):
    mistype(client, 4)
    sign_in(client)
    assert mistype(client, 4).status_code == 200


def test_a_lockout_spares_colleagues_at_the_address_and_the_person_elsewhere(technician, reviewer):
    mistype(at("192.0.2.1"), 30)
    assert sign_in(at("192.0.2.1"), "reviewer").status_code == 302
    assert sign_in(at("192.0.2.2")).status_code == 302
    assert sign_in(at("192.0.2.1")).status_code == 429


def test_twenty_failures_spread_over_addresses_lock_the_account_everywhere(technician):
    for host in range(1, 6):
        assert mistype(at(f"192.0.2.{host}"), 4).status_code == (429 if host == 5 else 200)
    assert sign_in(at("192.0.2.9")).status_code == 429
    age_failures(15)
    assert sign_in(at("192.0.2.9")).status_code == 302


@pytest.mark.parametrize(
    ("first", "second"), [("2001:db8::1", "2001:db8::2"), ("::ffff:192.0.2.1", "192.0.2.1"), ("unknown", "")]
)
def test_one_client_counts_once_however_its_address_is_written(technician, first, second):
    mistype(at(first), 4)
    assert mistype(at(second), 1).status_code == 429


def test_an_unknown_name_is_answered_alike_and_not_logged(technician, client):
    entries = AuditEntry.objects.count()
    assert "The user name or the password is wrong" in text_of(mistype(client, 4, "nobody"))
    assert mistype(client, 1, "nobody").status_code == 429
    assert AuditEntry.objects.count() == entries


@pytest.mark.parametrize("username", ["", "a\0b", "x" * 151])
def test_an_impossible_name_is_refused_beside_its_field(lab, client, username):
    assert "username" in sign_in(client, username).context["form"].errors


def test_a_manager_sees_and_lifts_a_lockout(technician, pages, client):
    mistype(client, 5)
    manager, unlock = pages("manager"), f"/people/{technician.pk}/unlock/"
    assert "Locked out" in text_of(manager.get("/people/"))
    assert pages("reviewer").post(unlock).status_code == 403
    assert sign_in(client).status_code == 429
    manager.post(unlock)
    assert sign_in(client).status_code == 302
    assert AuditEntry.objects.get(action="unlocked").actor.username == "manager"


def test_wrong_passwords_count_together_wherever_they_are_given(submitted, reviewer, pages, client):
    own, review = pages("reviewer"), f"/sessions/{submitted.pk}/review/"
    approval = {"approve": "", "seen": submitted.last_submission().pk, "comment": "All sound"}
    change = {"password": NEW_PASSWORD, "repeated": NEW_PASSWORD}
    mistype(client, 2, "reviewer")
    own.post("/password/", change | {"current": "a mistake"})
    own.post("/two-step/", {"key": "ab" * 20, "code": "123456", "password": "a mistake"})
    own.post(review, approval | {"password": "a mistake"})
    refused = own.post(review, approval | {"password": PASSWORD})
    assert (refused.status_code, Certificate.objects.count()) == (429, 0)
    assert all(text in text_of(refused) for text in ("Too many wrong passwords", "All sound"))
    assert own.post("/password/", change | {"current": PASSWORD}).status_code == 429
    assert sign_in(client, "reviewer").status_code == 429
    kept = str([*AccessAttempt.objects.values(), *AuditEntry.objects.values()])
    assert not any(secret in kept for secret in ("a mistake", NEW_PASSWORD, PASSWORD, "ab" * 20))
    age_failures(15)
    own.post(review, approval | {"password": PASSWORD})
    assert Certificate.objects.count() == 1


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        ("/sessions/?q=1", "/sessions/?q=1"),
        ("https://example.org/", "/"),
        ("//example.org/", "/"),
        ("/\\example.org/", "/"),
        ("/a\nb", "/"),
        ("people", "/"),
        ("/sign-out/", "/"),
    ],
)
def test_sign_in_leads_on_only_to_a_page_of_this_server(technician, client, wanted, reached):
    assert sign_in(client, next=wanted).url == reached
