"""A verification address that only the laboratory's own computer can open."""

import pytest

from labcal.core.models import Lab
from tests.lab import text_of

LOCAL = [
    *("127.0.0.1:8000", "127.8.0.3", "127.1", "2130706433", "0.0.0.0:8000"),
    *("localhost", "LOCALHOST.:81/lab", "lab.localhost", "localhost.localdomain"),
    *("[::1]:8000", "[::]", "[::ffff:127.0.0.1]"),
]
OTHERS = [
    "lab.example.org",
    "labcal",
    "192.168.1.20:8000",
    "localhost.example.org",
    "127.example.org",
    "[::1",
]


@pytest.mark.parametrize("host", LOCAL)
def test_an_address_of_the_readers_own_computer_is_local(host):
    assert Lab(public_url=f"http://{host}").verifies_only_locally


@pytest.mark.parametrize("address", ["", *(f"https://{host}" for host in OTHERS)])
def test_any_other_address_is_not(address):
    assert not Lab(public_url=address).verifies_only_locally


@pytest.mark.parametrize(
    ("address", "told"), [("http://localhost:8000/", True), ("https://lab.example", False)]
)
def test_the_dashboard_tells_of_it(pages, address, told):
    Lab.objects.update(public_url=address)
    assert ("no customer can open" in text_of(pages("manager").get("/"))) == told
