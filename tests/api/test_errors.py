"""One shape, wherever the error arises."""

import sqlite3

import pytest
from django.db import OperationalError

from instruments.api.equipment import CustomerViewSet
from labcal.core.http.rate_limits import EvaluationThrottle
from labcal.core.models import Lab


def told(reply):
    error = reply.json()
    assert (list(error), bool(error["detail"])) == (["code", "detail", "errors"], True)
    return reply.status_code, error["code"]


def test_faults_of_the_request(api, client):
    own = api("technician")
    assert told(own.get("/api/v1/nothing/")) == told(client.post("/api/v2/")) == (404, "not_found")
    assert (
        told(own.get("/api/v1/customers/one/"))
        == told(own.get("/api/v1/files/9/content/"))
        == (404, "not_found")
    )
    assert told(own.put("/api/v1/changes/")) == (405, "method_not_allowed")
    assert told(own.get("/api/v1/customers/", headers={"Accept": "text/csv"})) == (406, "not_acceptable")
    assert told(own.post("/api/v1/customers/", {}, format="multipart")) == (415, "unsupported_media_type")
    assert told(own.get("/api/v1/customers/", headers={"Host": "other.invalid"})) == (400, "invalid")
    half = own.post("/api/v1/customers/", r'{"name": "\ud800"}', content_type="application/json")
    assert told(half) == (400, "parse_error")


@pytest.mark.parametrize("cursor", ["x", "cD1hYmM=", "cD05OTk5OTk5OTk5OTk5OTk5OTk5OTk="])  # p=abc, p=999…
def test_a_made_up_cursor_is_named(program, cursor):
    assert list(program("reader").send("get", "customers", {"cursor": cursor}, 400)["errors"]) == ["cursor"]


def test_a_write_without_its_last_slash_is_not_turned_into_a_read(api):
    reply = api("technician").post("/api/v1/customers", {"name": "Ocean Institute"})
    assert (reply.status_code, reply["Location"]) == (308, "/api/v1/customers/")


def test_too_many_evaluations(api, monkeypatch):
    monkeypatch.setattr(EvaluationThrottle, "allow_request", lambda *_: False)
    monkeypatch.setattr(EvaluationThrottle, "wait", lambda _: 7)
    client = api("reader")
    replies = [client.post(f"/api/v1/{route}/evaluate/", {}) for route in ("budgets", "fits")]
    replies += [client.get(f"/api/v1/{route}/1/monte-carlo/") for route in ("budgets", "sessions")]
    assert [(*told(reply), reply["Retry-After"]) for reply in replies] == [(429, "throttled", "7")] * 4


def database_locked(*_arguments, **_options):
    cause = sqlite3.OperationalError("database is locked")
    cause.sqlite_errorname = "SQLITE_BUSY"
    raise OperationalError from cause


def own_fault(*_arguments, **_options):
    raise KeyError("a secret")


@pytest.mark.parametrize(
    "where", [(CustomerViewSet, "list"), (Lab.objects, "first")], ids=["view", "middleware"]
)
@pytest.mark.parametrize(
    ("fault", "expected"), [(database_locked, (503, "unavailable")), (own_fault, (500, "error"))]
)
def test_faults_of_the_server(api, monkeypatch, where, fault, expected):
    client = api("reader")
    client.raise_request_exception = False
    monkeypatch.setattr(*where, fault)
    reply = client.get("/api/v1/customers/")
    assert (told(reply), "Retry-After" in reply) == (expected, fault is database_locked)
    assert b"secret" not in reply.content
