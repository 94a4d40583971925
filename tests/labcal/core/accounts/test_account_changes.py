"""What a new link, a reset, a deactivation or a new name does to what came before."""

from importlib import import_module

import pytest
from django.apps import apps
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.urls import reverse

from instruments.equipment.services import save_customer
from labcal.core import audit
from labcal.core.accounts import lockout, password_links
from labcal.core.accounts.people import save_person
from labcal.core.accounts.tokens import create_token, find_token
from labcal.core.models import User
from tests import lab as work
from tests.browser_form import OpenForm

NEW = "a wholly new password"


def link(manager, person):
    return password_links.make_link(actor=manager, person=person)


def works(address):
    return password_links.owner_of(address.rstrip("/").rpartition("/")[2]) is not None


def test_a_new_link_a_reset_or_a_deactivation_ends_older_links(manager, technician):
    from_before_an_upgrade = f"{technician.pk}-{default_token_generator.make_token(technician)}"
    assert works(from_before_an_upgrade)
    first, second = link(manager, technician), link(manager, technician)
    assert [works(each) for each in (from_before_an_upgrade, first, second)] == [False, False, True]
    for is_active in (False, True):
        technician = save_person(actor=manager, person=technician, values={"is_active": is_active})
    assert not works(second)
    third = link(manager, technician)
    assert works(third)
    save_person(actor=manager, person=technician, values={}, password=NEW)
    assert not works(third)


@pytest.mark.parametrize("ticked", [True, False])
def test_a_managers_reset_lifts_the_lockout_and_offers_to_revoke_tokens(ticked, pages, technician, client):
    secret = create_token(actor=technician, name="ERP")
    for attempt in range(5):
        client.post(reverse("sign-in"), {"username": "technician", "password": f"wrong {attempt}"})
    assert lockout.locked_until("technician")
    form = OpenForm(pages("manager"), technician.get_absolute_url())
    assert "The tokens: ERP" in form.page.text_content()
    assert form.save({"password": NEW, "revoke_tokens": ["on"] * ticked})
    assert (lockout.locked_until("technician"), find_token(secret) is None) == (None, ticked)


def test_a_link_and_ones_own_change_offer_it_too(manager, technician, client, pages):
    typed = {"password": NEW, "repeated": NEW, "revoke_tokens": "on"}
    theirs, own = create_token(actor=technician, name="ERP"), create_token(actor=manager, name="Own")
    assert client.post(link(manager, technician), typed).status_code == 302
    assert (find_token(theirs), bool(find_token(own))) == (None, True)
    assert pages("manager").post(reverse("password"), typed | {"current": work.PASSWORD}).status_code == 302
    assert find_token(own) is None


def test_a_new_user_name_differs_in_more_than_case_and_stored_twins_stay_editable(manager, technician):
    work.add_person(manager, "иван", "technician")
    for name in ("TECHNICIAN", "Иван"):
        with pytest.raises(ValidationError, match="differs in more than case"):
            work.add_person(manager, name, "technician")
    with pytest.raises(ValidationError, match="'manager' exists"):
        save_person(actor=manager, person=technician, values={"username": "Manager"})
    twin = User.objects.create(username="Technician", name="Twin", password="!")
    assert save_person(actor=manager, person=twin, values={"name": "Tess"}).name == "Tess"


def test_the_trail_names_a_person_as_they_were_then(manager, technician, customer, pages, api):
    for values in (
        {"name": "Second Name"},
        {"role": "reviewer"},
        {"name": "Third Name", "username": "third"},
    ):
        technician = save_person(actor=manager, person=technician, values=values)
        save_customer(actor=technician, customer=customer, values={"contact": str(values)})
    expected = [
        ("Third Name", "third"),
        *[("Second Name", "technician")] * 2,
        ("The Technician", "technician"),
    ]
    assert [entry.by for entry in audit.history(customer)] == expected
    listed = api("reader").get(f"/api/v1/customers/{customer.pk}/history/").json()["results"]
    assert [entry["by"] for entry in listed] == [name for name, _username in expected]
    assert "<td>The Technician</td>" in pages("reader").get(customer.get_absolute_url()).text

    # A laboratory that upgrades has only the trail to tell them.
    User.objects.update(former_names=[])
    import_module("labcal.core.migrations.0003_sent_forms_and_former_names").find_former_names(apps, None)
    assert [entry.by for entry in audit.history(customer)] == expected
