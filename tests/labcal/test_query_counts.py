"""A page or route asks the database as many questions in a full lab as in a nearly empty one."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from certificates.amendments import withdraw_certificate
from instruments.equipment.services import save_customer
from instruments.equipment.visits import receive_instrument
from tests import lab as work

LISTS = [
    "customers",
    "instruments",
    "standards",
    "visits",
    "sessions",
    "procedures",
    "budgets",
    "certificates",
]


def addresses(certificate):
    details = {
        "customers": certificate.customer_id,
        "instruments": certificate.instrument_id,
        "standards": certificate.session.roles.first().standard_id,
        "sessions": certificate.session_id,
        "certificates": certificate.pk,
    }
    shared = [
        *(f"/{name}/" for name in LISTS),
        *(f"/{name}/?q=ocean" for name in LISTS),
        *(f"/{name}/{pk}/" for name, pk in details.items()),
        f"/standards/{details['standards']}/impact/",
    ]
    pages = ["/", "/reviews/", "/audit/", "/people/", "/sessions/open/", "/instruments/add/"]
    pages += ["/search/?q=ocean", "/instruments/labels/", "/standards/labels/"]
    exports = [f"/{name}/?export=csv" for name in [*LISTS, "audit"]]
    return [*shared, *pages, *exports, "/api/v1/changes/", *(f"/api/v1{address}" for address in shared)]


def counts(client, certificate):
    found = {}
    for address in addresses(certificate):
        client.get(address)
        with CaptureQueriesContext(connection) as queries:
            reply = client.get(address)
            assert reply.status_code == 200, address
            reply.getvalue()
        found[address] = len(queries)
    return found


def more_work(number, like, technician, reviewer, manager):
    """One more of everything: a customer, a standard, and sessions in each state."""
    person = work.add_person(manager, f"technician{number}", "technician")
    customer = save_customer(actor=person, values={"name": f"Ocean Survey {number}"})
    work.make_standard(person, "ocean thermometer", work.THERMOMETER_LINE, serial=str(number))
    standards = {use.role: use.standard for use in like.roles.all()}
    for owner in (customer, like.instrument.customer):
        meter = work.make_instrument(
            person, owner, "conductivity meter", str(number), work.CONDUCTIVITY_RANGE
        )
        receipt = {"received_on": work.DAY, "order_number": f"Ocean {number}"}
        receive_instrument(actor=person, instrument=meter, values=receipt)
        work.open_for(manager, meter, like.procedure, standards)
    waiting, approved = (work.another_session(technician, like) for _each in range(2))
    for session in (waiting, approved):
        work.submit(technician, session)
    issued = work.issued(work.approve(reviewer, approved))
    withdraw_certificate(actor=reviewer, certificate=issued, reason="Wrong bath.")


def test_the_number_of_queries_does_not_grow_with_the_records(
    certificate, technician, reviewer, manager, pages
):
    client, cast = pages("manager"), (certificate.session, technician, reviewer, manager)
    more_work(0, *cast)
    few = counts(client, certificate)
    for number in (1, 2):
        more_work(number, *cast)
    assert counts(client, certificate) == few
