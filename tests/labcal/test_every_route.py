"""Every route, by each method and as each kind of caller, against who_may_do_what.txt."""

import re
from pathlib import Path

import pytest
from django.db import connection, transaction
from django.test import Client
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from instruments.equipment.services import save_customer
from labcal.core.accounts.tokens import create_token
from labcal.core.api.description import description
from tests.customers import add_login
from tests.lab import make_instrument
from tests.labcal.marked_up import MARKUP, addresses, mark_up, routes

OWNERS, STRANGERS = {"owner", "owner's token"}, {"stranger", "stranger's token"}
GROUPS = {"managers": {"manager"}, "owner": OWNERS, "customers": OWNERS | STRANGERS}
GROUPS["reviewers"] = GROUPS["managers"] | {"reviewer"}
GROUPS["recorders"] = GROUPS["reviewers"] | {"technician"}
GROUPS["staff"] = GROUPS["recorders"] | {"reader", "read-only token"}
GROUPS["people"] = GROUPS["staff"] | GROUPS["customers"]
GROUPS["anyone"] = GROUPS["people"] | {"nobody"}
# Requests are sent empty. These answer an allowed caller otherwise than most.
ANSWERS = {
    "GET still-here": [204],
    "GET api:standard-read-dcc": [400],
    "POST session": [404],
    "POST point-leave-out": [404],
}
REFUSALS = ("sign in", 401, 403, 405)
WRITE = re.compile(r'\s*(INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "(?!django_session")')


def read_table():
    """By route and method, the callers who are allowed."""
    table = {}
    for line in Path(__file__).with_name("who_may_do_what.txt").read_text(encoding="utf-8").splitlines():
        if words := line.partition("#")[0].split():
            assert words[0] not in table, line
            table[words[0]] = {
                method: set().union(*(GROUPS[group] for group in groups.split(",")))
                for methods, groups in zip(words[1::2], words[2::2], strict=True)
                for method in methods.split(",")
            }
    return table


TABLE = read_table()


class Caller:
    """A person's browser, a program with a token, or neither. Whatever a request does is undone."""

    def __init__(self, name, person=None, token=""):
        self.name, self.person, self.client = name, person, Client(raise_request_exception=False)
        self.headers = {"Authorization": f"Token {token}"} if token else {}
        if person:
            self.client.force_login(person)
        self.cookies = self.client.cookies.output(attrs=[], header="", sep=";")

    def send(self, method, address, follow, as_form=True):
        statements = []

        def note(execute, sql, *more):
            statements.append(sql)
            return execute(sql, *more)

        self.client.cookies.clear()
        self.client.cookies.load(self.cookies)
        body = {"data": "{}", "content_type": "application/json"} if address.startswith("/api/") else {}
        if not (body or as_form):  # every form is read, for its id, whether or not the page takes one
            body = {"data": "", "content_type": "text/plain"}
        with transaction.atomic(), connection.execute_wrapper(note):
            send = getattr(self.client, method.lower())
            reply = send(address, headers=self.headers, follow=follow, **({} if method == "GET" else body))
            reply.body = b"".join(reply)
            transaction.set_rollback(True)
        reply.wrote = any(map(WRITE.match, statements))
        return reply


@pytest.fixture(autouse=True)
def _unlike_ids(db):
    """SQLite starts every table at 1, so a route given the wrong kind of record would still find one."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM sqlite_sequence")
            starts = "SELECT name, 1000 * rowid FROM sqlite_master WHERE type = 'table'"
            cursor.execute(f"INSERT INTO sqlite_sequence {starts}")


@pytest.fixture
def records(measured, manager, technician, reviewer, customer, meter, standards, settings):
    settings.LABCAL_PUBLIC_RATE = settings.LABCAL_EVALUATION_RATE = 0
    return mark_up(measured, manager, technician, reviewer, customer, meter, standards)


@pytest.fixture
def callers(manager, reviewer, technician, reader, customer):
    other = save_customer(actor=manager, values={"name": "Fjord Survey"})
    make_instrument(manager, other, "thermometer", "FS-1")
    people = [manager, reviewer, technician, reader]
    people += [add_login(manager, "owner", customer), add_login(manager, "stranger", other)]
    for person in people:
        create_token(actor=person, name="To revoke")
    limits = {
        "read-only token": {"read_only": True},
        "owner's token": {"customer_id": customer.pk},
        "stranger's token": {"customer_id": other.pk},
    }
    return [
        *(Caller(person.username, person) for person in people),
        *(Caller(name, token=create_token(actor=manager, name=name, **limits[name])) for name in limits),
        Caller("nobody"),
    ]


def is_allowed(caller, name, allowed):
    # A token opens no page.
    return (caller.name if caller.person or name.startswith("api:") else "nobody") in allowed


def refusal(caller, name, allowed):
    """How a caller who is not allowed must be answered: never as if the request were merely invalid."""
    if not name.startswith("api:") and not caller.person:
        return "sign in"
    if caller.name == "nobody":
        return 401
    # Another customer's record is as good as absent.
    return 404 if caller.name in STRANGERS and allowed >= OWNERS else 403


def outcome(reply):
    first = getattr(reply, "redirect_chain", None) or [(reply.get("Location", ""),)]
    return "sign in" if first[0][0].startswith("/sign-in/?next=") else reply.status_code


def faults_of_any_reply(caller, name, reply, records):
    if reply.get("Content-Type", "").startswith("text/html"):
        if MARKUP.encode() in reply.body:
            yield "markup did not stay text"
        if not re.match(r"default-src '(self|none)'(?!.*unsafe)", reply["Content-Security-Policy"]):
            yield "the content security policy is loose"
    # The verification page gives the number to whoever holds the certificate's secret code.
    private = ["Skerry", "CM-1", *([] if name == "verification" else [records["certificate"][0].number])]
    hidden = [] if caller.name in GROUPS["staff"] | OWNERS else private
    hidden += [] if caller.name in GROUPS["staff"] | STRANGERS else ["Fjord", "FS-1"]
    yield from (f"it tells of {text}" for text in hidden if text in f"{reply.headers}{reply.body}")


def faults_of_a_listed_method(caller, name, method, reply):
    allowed, answer = TABLE[name][method], outcome(reply)
    if not is_allowed(caller, name, allowed):
        if answer != refusal(caller, name, allowed):
            yield f"{answer}, not {refusal(caller, name, allowed)}"
        if reply.wrote:
            yield "a refusal wrote to the database"
    elif answer not in ANSWERS.get(
        f"{method} {name}", [200] if method == "GET" else [200, 201, 202, 302, 400, 415]
    ):
        yield f"{answer}, although it is allowed"


def faults_of_an_unlisted_method(caller, name, reply):
    """It is refused, or else the page treats it as a GET."""
    if reply.wrote or (not name.startswith("api:") and hasattr(reply.wsgi_request, "_post")):
        yield "the table lacks this method"
    if not is_allowed(caller, name, TABLE[name].get("GET", ())) and outcome(reply) not in REFUSALS:
        yield f"{outcome(reply)}, not a refusal"


def requests(caller, name, keys, records):
    """Every record is shown to whoever may see it; for all else, one record will do."""
    own = {"token": [caller.person.tokens.first() if caller.person else records["person"][0]]}
    found = addresses(name, keys, records | own)
    for method in dict.fromkeys([*TABLE[name], "GET", "POST"]):
        allowed = is_allowed(caller, name, TABLE[name].get(method, TABLE[name].get("GET", ())))
        if method == "GET" and allowed:
            yield from ((method, address) for address in found)
            if caller.name in STRANGERS and name.endswith(("-list", "portal", "portal-instruments")):
                for query in ("q=cm-1", "export=csv", f"instrument={records['instrument'][0].pk}"):
                    yield method, f"{found[0]}?{query}"
        elif method in TABLE[name] or not allowed or caller.name in ("manager", "owner"):
            yield method, found[0]
    if name.startswith("api:") and caller.name in STRANGERS:
        yield "OPTIONS", found[0]


def test_the_table_has_a_row_for_each_route_and_no_other():
    assert sorted(name for name, _keys, _view in routes()) == sorted(TABLE)


def test_the_table_has_each_method_of_the_api():
    for name, _keys, view in routes():
        if name.startswith("api:"):
            handled = getattr(view, "actions", None) or dir(view.cls)
            accepted = {method.upper() for method in view.cls.http_method_names if method in handled}
            assert accepted - {"HEAD", "OPTIONS"} == set(TABLE[name]), name


@pytest.mark.parametrize("api", [False, True], ids=["pages", "API"])
def test_every_route_answers_each_caller_as_the_table_says(records, callers, api):
    faults, escaped, wrote = [], set(), set()
    for name, keys, _view in routes():
        may_get = TABLE[name].get("GET", ())
        for caller in callers if name.startswith("api:") == api else ():
            for method, address in requests(caller, name, keys, records):
                follow = method == "GET" and is_allowed(caller, name, may_get)
                reply = caller.send(method, address, follow, as_form=method in TABLE[name])
                found = list(faults_of_any_reply(caller, name, reply, records))
                if method in TABLE[name]:
                    found += faults_of_a_listed_method(caller, name, method, reply)
                elif method != "OPTIONS":
                    found += faults_of_an_unlisted_method(caller, name, reply)
                faults += [f"{name}: {method} {address} as {caller.name}: {fault}" for fault in found]
                wrote |= {name} if reply.wrote else set()
                escaped |= {name} if b"&lt;b&gt;bold" in reply.body else set()
    assert not faults, "\n".join(faults)
    assert ("api:session-again" if api else "session-again") in wrote
    assert api or {"session", "certificate", "budget", "procedure", "audit", "portal-certificate"} <= escaped


def test_every_list_and_record_of_the_api_can_be_read(records, api):
    client = api("reader")
    readable = [
        (name, keys)
        for name, keys, _view in routes()
        if re.fullmatch(r"api:.*-(list|detail)", name) and "GET" in TABLE[name]
    ]
    assert len(readable) >= 14
    for name, keys in readable:
        for address in addresses(name, keys, records):
            assert client.get(address).json()["id" if keys else "results"], address


def test_the_api_schema_is_valid_and_comes_without_warnings(api, capsys):
    GENERATOR_STATS.reset()
    description.cache_clear()
    schema = api("reader").get("/api/v1/schema/").json()
    validate_schema(schema)
    assert api("manager").get("/api/v1/schema/?lang=ru").json() == schema
    assert description.cache_info().misses == 1
    assert "/api/v1/budgets/evaluate/" in schema["paths"]
    assert not GENERATOR_STATS, capsys.readouterr().err
