"""A form that can no longer be saved says so when it opens."""

import lxml.html
import pytest
from django.contrib.messages import get_messages
from django.db import transaction

from budgets.procedure_versions import retire_procedure
from certificates.amendments import begin_amendment, withdraw_certificate
from instruments.equipment.removal import void_record
from instruments.equipment.visits import return_instrument
from tests import lab as work
from tests.labcal.marked_up import addresses, mark_up, routes
from tests.labcal.test_every_route import TABLE

APPS = ("budgets.", "instruments.", "certificates.")
# Without a file or a set of coefficients in their address, these lead to where one is chosen.
NEEDS_A_CHOICE = ("-preview-import", "-undo-import", "-sensors-import", "-repair-edit")


@pytest.fixture
def records(measured, manager, technician, reviewer, customer, meter, standards):
    found = mark_up(measured, manager, technician, reviewer, customer, meter, standards)
    found["review"] = found["session"]
    found["budget"].append(work.point_at(measured).budget)
    thermometer, (used,) = standards["thermometer"], found["standard-certificate"]
    work.certify(manager, thermometer, work.THERMOMETER_LINE, certificate=used, number="MI-2", reason="Typo")
    for _each in range(2):
        session = work.another_session(technician, measured)
        work.submit(technician, session)
        found["certificate"].append(work.issued(work.approve(reviewer, session)))
    _stands, amended, withdrawn = found["certificate"]
    begin_amendment(actor=technician, certificate=amended, reason="Typo")
    withdraw_certificate(actor=reviewer, certificate=withdrawn, reason="Wrong bath")
    return found


def filled_in(form):
    """As it was shown, with a word in each field that needs one."""
    needed = form.xpath(".//*[self::input[@type='text'] or self::textarea][@required]")
    return {
        **{field.name: "1" for field in needed},
        **{name: text for name, text in form.form_values() if text.strip()},
    }


def refusals_not_foretold(client, address, shown):
    """Of the form as a whole: what is wrong with a field is for the user to mend."""
    page = lxml.html.fromstring(shown.content.decode())
    for form in page.xpath("//main//form[@method='post'][not(@action)]"):
        with transaction.atomic():
            reply = client.post(address, filled_in(form))
            transaction.set_rollback(True)
        client.cookies.pop("messages", None)
        if reply.status_code == 200 and reply.context.get("form") is not None:
            yield from (
                text for text in reply.context["form"].non_field_errors() if text not in page.text_content()
            )


def walk(client, records, only=""):
    """The routes that turned a visitor back, each with the reasons that it gave."""
    closed, faults = {}, []
    for name, keys, view in routes():
        is_form = {"GET", "POST"} <= set(TABLE[name]) and not name.startswith("api:")
        if not (is_form and keys and view.__module__.startswith(APPS) and name.startswith(only)):
            continue
        for address in addresses(name, keys, records):
            shown = client.get(address)
            if shown.status_code == 200:
                faults += [f"{address}: {text}" for text in refusals_not_foretold(client, address, shown)]
            elif said := [str(message) for message in get_messages(shown.wsgi_request)]:
                closed.setdefault(name, []).extend(said)
            elif not name.endswith(NEEDS_A_CHOICE):
                faults.append(f"{address}: {shown.status_code}, and no reason")
            client.cookies.pop("messages", None)
    assert not faults, "\n".join(faults)
    return closed


def test_no_form_opens_only_to_be_refused(records, manager, pages):
    client = pages("manager")
    closed = walk(client, records)
    why = [
        f"This session is {state}, so it cannot be changed."
        for state in ("cancelled", "submitted", "approved")
    ]
    for name in ("edit", "conformity-edit", "note-add", "import", "undo-import", "submit", "cancel"):
        assert closed[f"session-{name}"] == why
    counts = {"review": 4, "certificate-amend": 2, "certificate-withdraw": 2, "instrument-receive": 1}
    counts |= dict.fromkeys(
        ["budget-edit", "standard-certificate-edit", "procedure-remove", "procedure-retire"], 1
    )
    assert {name: len(closed[name]) for name in counts} == counts
    return_instrument(actor=manager, visit=records["visit"][0], values={"returned_on": work.DAY})
    assert walk(client, records, "visit")["visit-return"] == ["It was returned already, on 2024-06-03."]
    retire_procedure(actor=manager, procedure=records["procedure"][0], reason="Rig sold")
    assert walk(client, records, "session-open") == {"session-open": ["This procedure is retired: Rig sold"]}
    for kind in ("standard", "instrument", "customer"):
        void_record(actor=manager, record=records[kind][0], reason="A slip")
        assert "is void: A slip." in walk(client, records, kind)[f"{kind}-edit"][0]


def test_what_was_typed_into_a_form_that_closed_meanwhile_stays(submitted, pages):
    page = work.text_of(pages("technician").post(f"/sessions/{submitted.pk}/notes/add/", {"text": "Cracked"}))
    assert ("cannot be changed" in page, "Cracked" in page) == (True, True)
