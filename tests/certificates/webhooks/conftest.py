import socket

import pytest

from certificates.webhooks.services import save_webhook
from tests.receiver import receiving


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """The only names that resolve, each to its answers in turn. No query leaves the machine."""
    known, real = {}, socket.getaddrinfo

    def look_up(host, *args, **options):
        if host != "127.0.0.1" and not known.get(host):
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return real(known[host].pop(0) if host in known else host, *args, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return known


@pytest.fixture
def receiver(settings):
    settings.LABCAL_WEBHOOK_NETWORKS = ["127.0.0.1"]
    with receiving() as mock:
        yield mock


@pytest.fixture
def webhook(manager, receiver):
    return save_webhook(actor=manager, name="Asset register", url=receiver.url)
