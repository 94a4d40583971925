from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from certificates.amendments import begin_amendment
from instruments.equipment.services import save_customer
from labcal.core.accounts.tokens import create_token
from tests import lab as work


def test_each_filter_keeps_its_record_and_drops_the_rest(program, certificate, technician, standards, lab):
    client, session, meter = program("reader"), certificate.session, certificate.instrument
    other = save_customer(actor=technician, values={"name": "Port Works"})
    work.make_instrument(technician, other, "meter", "PW-1")
    owner = {"customer": (meter.customer_id, other.pk), "serial": ("CM-1", "PW-1")}

    def dates(day):
        return {"since": (day, day + timedelta(1)), "until": (day, day - timedelta(1))}

    lists = {
        "customers": (meter.customer_id, {"serial": owner["serial"]}),
        "instruments": (meter.pk, owner | dates(work.DAY) | {"status": ("in_service", "retired")}),
        "standards": (
            standards["bath"].pk,
            dates(work.VALIDITY["valid_from"]) | {"serial": ("1", "2"), "status": ("in_service", "retired")},
        ),
        "sessions": (session.pk, owner | dates(work.DAY) | {"status": ("approved", "draft")}),
        "budgets": (work.point_at(session).budget_id, owner | dates(lab.today())),
        "certificates": (certificate.pk, owner | dates(lab.today()) | {"status": ("issued", "withdrawn")}),
        "changes": (
            client.get("changes")["cursor"],
            owner | dates(lab.today()) | {"event": ("issued", "replaced")},
        ),
    }
    for route, (pk, filters) in lists.items():
        for name, values in filters.items():
            found = [pk in [each["id"] for each in client.listed(route, **{name: value})] for value in values]
            assert found == [True, False], (route, name)
    assert list(client.send("get", "instruments", {"since": "June"}, 400)["errors"]) == ["since"]


def test_paging_misses_nothing_while_records_are_added(api, technician):
    made = [save_customer(actor=technician, values={"name": str(number)}).pk for number in range(5)]
    client, address, seen = api("reader"), "/api/v1/customers/?limit=2", []
    while address:
        page = client.get(address).json()
        seen, address = seen + [each["id"] for each in page["results"]], page["next"]
        save_customer(actor=technician, values={"name": "Later"})
    assert seen == made[::-1]


def test_a_longer_list_makes_no_more_queries(api, certificate, manager, technician, reviewer, customer):
    secret = create_token(actor=manager, name="Portal", customer_id=customer.pk)
    staff, owner = api("reader"), APIClient(headers={"Authorization": f"Token {secret}"})
    lists = [(owner, route) for route in ("instruments", "certificates", "changes")]
    lists += [(staff, route) for _owner, route in lists]
    lists += [(staff, route) for route in ("customers", "standards", "procedures", "sessions", "budgets")]

    def counts():
        counted = []
        for client, route in lists:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(f"/api/v1/{route}/").json()["results"]
            counted.append((route, len(queries)))
        return counted

    counts()
    few = counts()
    for serial in ("2", "3"):
        save_customer(actor=technician, values={"name": serial})
        work.make_instrument(technician, customer, "meter", serial, work.CONDUCTIVITY_RANGE)
        work.make_standard(technician, "thermometer", work.THERMOMETER_LINE, serial=serial)
        session = begin_amendment(actor=technician, certificate=certificate, reason="Address")
        work.submit(technician, session)
        certificate = work.issued(work.approve(reviewer, session))
    assert counts() == few
