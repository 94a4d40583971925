"""An upload that the temporary folder cannot hold. A limit on the size of files stands for a full disk."""

import http.client
import json
import socket
import tempfile
import threading
from contextlib import closing, contextmanager

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.handlers.wsgi import WSGIHandler
from waitress import create_server

from labcal.core.http.spooling import Channel
from labcal.core.models import StoredFile

resource = pytest.importorskip("resource")
UPLOAD = b"1,2\n" * 2**20
REFUSAL = "The server's temporary folder could not hold the upload: File too large."


@pytest.fixture
def full_folder(tmp_path, monkeypatch):
    @contextmanager
    def full():
        before = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(UPLOAD) - 100, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
        assert not list(folder.iterdir())

    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return full


def test_a_page_names_the_cause_and_stores_nothing(pages, full_folder):
    client = pages("manager")
    client.raise_request_exception = False
    with full_folder():
        reply = client.post("/budgets/import/", {"file": SimpleUploadedFile("a.json", UPLOAD)})
    assert reply.status_code == 507
    assert REFUSAL.replace("'", "&#x27;") in reply.text
    assert not StoredFile.objects.exists()


def test_the_api_gives_it_a_code(api, full_folder):
    client = api("technician")
    client.raise_request_exception = False
    with full_folder():
        reply = client.post("/api/v1/files/", {"file": SimpleUploadedFile("a.csv", UPLOAD)}, "multipart")
    assert (reply.status_code, reply.json()["code"]) == (507, "no_room")


@pytest.mark.parametrize("chunked", [False, True])
def test_the_web_server_answers_instead_of_hanging_up(db, full_folder, chunked):
    listener = socket.create_server(("127.0.0.1", 0))
    server = create_server(WSGIHandler(), sockets=[listener], threads=1)
    server.channel_class = Channel
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        with full_folder(), closing(http.client.HTTPConnection(*listener.getsockname(), timeout=60)) as line:
            line.request("POST", "/api/v1/files/", iter([UPLOAD] * 2) if chunked else UPLOAD * 2)
            reply = line.getresponse()
            error = json.load(reply)
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
        thread.join()
    assert (reply.status, error["code"]) == (507, "no_room")
    assert error["detail"].startswith(REFUSAL)
