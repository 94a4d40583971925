import os

import pytest
from django.core.exceptions import ValidationError

from labcal.core.accounts.people import set_up_lab
from labcal.core.models import Lab, User
from tests.lab import PASSWORD

TYPED = {"lab_name": "Harbour Laboratory", "time_zone": "Asia/Shanghai", "name": "The Head"}
TYPED |= {"username": "head", "password": PASSWORD, "repeated": PASSWORD}


def test_a_new_installation_leads_to_set_up_and_has_no_accounts(db, client):
    assert client.get("/sessions/").url == "/set-up/"
    assert client.get("/set-up/").status_code == 200
    assert client.get("/healthz").json() == {"status": "ok", "set_up": False}
    assert not User.objects.exists()


def test_set_up_works_once_and_signs_the_manager_in(db, client):
    assert client.post("/set-up/", TYPED, follow=True).context["user"].role == "manager"
    client.logout()
    assert client.post("/set-up/", TYPED | {"username": "second"}).url == "/"
    with pytest.raises(ValidationError, match="already set up"):
        set_up_lab(lab={"name": "B"}, manager={"username": "b", "name": "B"}, password=PASSWORD)
    assert (Lab.objects.get().time_zone, User.objects.get().username) == ("Asia/Shanghai", "head")


@pytest.mark.skipif(os.name != "posix", reason="file modes are POSIX")
def test_the_signing_key_is_readable_by_its_owner_alone(db, client, settings):
    client.post("/set-up/", TYPED)
    key = settings.LABCAL_HOME / "keys" / "signing-key.pem"
    assert (key.stat().st_mode & 0o777, key.parent.stat().st_mode & 0o777) == (0o600, 0o700)


@pytest.mark.parametrize(
    ("fault", "field"),
    [
        ({"password": "short", "repeated": "short"}, "password"),
        ({"repeated": "another password"}, "repeated"),
        ({"username": "two words"}, "username"),
    ],
)
def test_a_refused_set_up_leaves_the_page_open(db, client, fault, field):
    assert list(client.post("/set-up/", TYPED | fault).context["form"].errors) == [field]
    assert not Lab.objects.exists()
