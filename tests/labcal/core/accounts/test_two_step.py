import pytest
from django.test import Client

from labcal.core.accounts import second_factor
from labcal.core.accounts.people import change_password, save_person
from labcal.core.models import AuditEntry
from labcal.core.views import sign_in as sign_in_views
from tests.lab import PASSWORD, text_of
from tests.signing_in import NEW_PASSWORD, app_code, enrol, is_signed_in, logged, mistype, sign_in


@pytest.fixture
def own(pages):
    return pages("technician")


@pytest.fixture
def enrolled(own):
    return enrol(own)


def with_code(code, **more):
    client = Client()
    sign_in(client, **more)
    client.post("/sign-in/code/", {"code": code})
    return client


def test_the_tests_own_app_gives_the_codes_of_rfc_6238_appendix_b():
    key = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"  # "12345678901234567890"; the last six of eight digits
    assert [app_code(key, now=time) for time in (59, 1111111109, 1234567890)] == [
        "287082",
        "081804",
        "005924",
    ]


@pytest.mark.parametrize(
    ("wrong", "fault"), [("code", "This code is wrong"), ("password", "not your password")]
)
def test_turning_it_on_needs_the_password_and_a_code_and_keeps_the_scanned_key(own, technician, wrong, fault):
    shown = own.get("/two-step/").context
    typed = {"key": shown["form"]["key"].value(), "code": app_code(shown["key"]), "password": PASSWORD}
    refused = own.post("/two-step/", typed | {wrong: "no"})
    assert fault in text_of(refused)
    assert refused.context["key"] == shown["key"] != own.get("/two-step/").context["key"]
    assert not second_factor.is_on(technician)


def test_a_damaged_key_begins_again(own):
    assert own.post("/two-step/", {"key": "zz", "code": "1", "password": PASSWORD}).url == "/two-step/"


def test_turning_it_on_ends_the_other_sign_ins(own, pages):
    other, colleague = pages("technician"), pages("reviewer")
    enrol(own)
    assert [is_signed_in(client) for client in (own, other, colleague)] == [True, False, True]


def test_the_password_alone_opens_neither_pages_nor_api(enrolled, client):
    assert sign_in(client, next="/sessions/").url == "/sign-in/code/"
    assert not is_signed_in(client)
    assert client.post("/set-up/", {}).url == "/"
    code = app_code(enrolled[0], 1)
    assert client.post("/sign-in/code/", {"code": f"{code[:3]} {code[3:]}"}).url == "/sessions/"
    assert is_signed_in(client)
    assert not is_signed_in(with_code(code))


def test_a_code_alone_opens_nothing(enrolled):
    assert not is_signed_in(with_code(enrolled[1][0], password="a mistake"))


def test_a_recovery_code_works_once_and_is_logged(enrolled, technician):
    first, second, *others = enrolled[1]
    assert len({first, second, *others}) == 10
    assert [is_signed_in(with_code(code)) for code in (first, first, second.upper())] == [True, False, True]
    assert logged(technician)[:3] == ["two-step sign-in turned on", "used a recovery code", "signed in"]
    assert second.replace("-", "") not in str(list(AuditEntry.objects.values()))


def test_wrong_codes_count_with_wrong_passwords_and_the_right_password_does_not_clear_them(enrolled, client):
    mistype(client, 1)
    for wrong in (app_code(enrolled[0], 5), "٣", "abcd-efgh", "-1"):
        sign_in(client)
        reply = client.post("/sign-in/code/", {"code": wrong})
    assert reply.status_code == 429
    assert client.post("/sign-in/code/", {"code": app_code(enrolled[0], 1)}).status_code == 429
    assert not is_signed_in(client)


@pytest.mark.parametrize("meanwhile", ["time passes", "password changes", "deactivated"])
def test_half_a_sign_in_lapses(enrolled, client, manager, technician, monkeypatch, meanwhile):
    if meanwhile == "time passes":
        monkeypatch.setattr(sign_in_views, "SECONDS_FOR_THE_CODE", -1)
    sign_in(client)
    if meanwhile == "password changes":
        change_password(actor=manager, person=technician, password=NEW_PASSWORD)
    if meanwhile == "deactivated":
        save_person(actor=manager, person=technician, values={"is_active": False})
    assert "has expired" in text_of(client.post("/sign-in/code/", {"code": enrolled[1][0]}, follow=True))
    assert not is_signed_in(client)


def test_new_recovery_codes_replace_the_old_and_a_reload_changes_nothing(enrolled, own, technician):
    new = own.post("/two-step/", {"new_codes": "", "password": PASSWORD}).context["codes"]
    own.post("/two-step/", {"key": "ab" * 20, "code": app_code(enrolled[0]), "password": PASSWORD})
    assert [is_signed_in(with_code(code)) for code in (enrolled[1][0], new[0])] == [False, True]
    assert "recovery codes replaced" in logged(technician)


def test_turning_it_off_needs_the_password(enrolled, own, technician, client):
    own.post("/two-step/", {"turn_off": "", "password": "a mistake"})
    assert second_factor.is_on(technician)
    own.post("/two-step/", {"turn_off": "", "password": PASSWORD})
    assert sign_in(client).url == "/"
    assert second_factor.recovery_codes_left(technician) == 0
    assert "two-step sign-in turned off" in logged(technician)


def test_a_manager_turns_it_off_for_a_lost_phone(enrolled, own, technician, pages, client):
    address = f"/people/{technician.pk}/two-step-off/"
    assert own.post(address).status_code == 403
    pages("manager").post(address)
    assert not is_signed_in(own)
    assert sign_in(client).url == "/"


def test_a_managers_own_account_has_no_way_round_the_password(manager, pages, client):
    own, page = pages("manager"), f"/people/{manager.pk}/"
    enrol(own)
    own.post(f"{page}two-step-off/")
    assert own.post(f"{page}link/").url == page
    own.post(
        page, {"name": "M", "username": "manager", "role": "manager", "is_active": "on", "password": "x" * 12}
    )
    assert sign_in(client, "manager").url == "/sign-in/code/"
    mistype(client, 5, "manager")
    own.post(f"{page}unlock/")
    assert sign_in(client, "manager").status_code == 429


def test_a_customers_login_has_two_steps_too_and_a_manager_can_help_it(manager, customer, pages, client):
    values = {"username": "buyer", "name": "The Buyer", "role": "customer", "customer_id": customer.pk}
    buyer = save_person(actor=manager, values=values, password=PASSWORD)
    sign_in(client, "buyer")
    _key, codes = enrol(client)
    assert is_signed_in(with_code(codes[0], username="buyer"))
    page = text_of(pages("manager").get(buyer.get_absolute_url()))
    assert all(text in page for text in (customer.get_absolute_url(), "Turn off two-step sign-in"))
