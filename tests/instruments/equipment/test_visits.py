from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError

from certificates.amendments import begin_amendment, withdraw_certificate
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.visits import (
    correct_visit,
    in_the_laboratory,
    ready_to_return,
    receive_instrument,
    received_and_waiting,
    return_instrument,
)
from instruments.models import Visit
from instruments.sessions.copying import calibrate_again
from instruments.sessions.services import update_session
from labcal.core.audit import history
from tests import lab as work

CAME = work.DAY - timedelta(3)
RECEIPT = {"received_on": CAME, "order_number": "Заказ-77", "condition": "Dented", "accessories": "Cable"}


@pytest.fixture
def visit(technician, meter):
    return receive_instrument(actor=technician, instrument=meter, values=RECEIPT)


def prominent(client, instrument):
    page = work.text_of(client.get(instrument.get_absolute_url()))
    (button,) = page.partition('class="actions"')[2].partition("</div>")[0].split('primary"')[1:]
    return button.partition(">")[2].partition("<")[0]


def test_an_instrument_is_received_calibrated_and_returned(request, meter, technician, reviewer, pages, lab):
    client = pages("technician")

    def standing():
        return [each.stage for each in in_the_laboratory()], prominent(client, meter)

    assert standing() == ([], "Receive")
    assert client.post(f"/instruments/{meter.pk}/receive/", RECEIPT).status_code == 302
    visit = received_and_waiting().get()
    assert standing() == (["waiting"], "Open a session")
    session = request.getfixturevalue("measured")
    assert standing() == (["in_work"], "Continue the session")
    work.submit(technician, session)
    assert prominent(pages("reviewer"), meter) == "Review the session"
    pending = work.approve(reviewer, session)
    assert not ready_to_return()
    receipt = work.issued(pending).content.receipt
    assert dict(receipt) == {"received_on": CAME, "order_number": "Заказ-77", "condition": "Dented"}
    assert standing() == (["ready"], "Return to its owner")
    for address in ("/visits/?stage=ready&", "/instruments/?", "/sessions/?", "/certificates/?"):
        assert "CM-1" in work.text_of(client.get(f"{address}q=заказ-77"))
        assert "CM-1" not in work.text_of(client.get(f"{address}q=заказ-78"))
    client.post(f"/visits/{visit.pk}/return/", {"returned_on": work.DAY, "returned_to": "Courier"})
    assert standing() == ([], "Receive")
    assert [entry.action for entry in history(visit)] == ["returned to its owner", "received"]
    assert work.another_session(technician, session).visit == visit
    assert calibrate_again(actor=technician, like=session).visit is None


def test_a_withdrawn_certificate_leaves_it_waiting(visit, certificate, reviewer):
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="Wrong bath.")
    assert list(received_and_waiting()) == [visit]


def test_only_one_visit_is_open(visit, meter, technician):
    with pytest.raises(ValidationError, match="in the laboratory since 2024-05-31"):
        receive_instrument(actor=technician, instrument=meter, values={})
    with pytest.raises(IntegrityError):
        Visit.objects.create(instrument=meter, received_on=CAME)


def test_dates_must_fit_together(visit, session, meter, technician, lab):
    def refused(write, words, **values):
        with pytest.raises(ValidationError, match=words):
            write(actor=technician, visit=visit, values=values)

    refused(return_instrument, "future", returned_on=lab.today() + timedelta(1))
    refused(return_instrument, "before that", returned_on=CAME - timedelta(1))
    refused(return_instrument, "work was done on 2024-06-03", returned_on=CAME)
    refused(correct_visit, "work was done on 2024-06-03", received_on=work.DAY + timedelta(1))
    with pytest.raises(ValidationError, match="received on 2024-05-31"):
        update_session(
            actor=technician, session=session, values={"performed_on": CAME - timedelta(1)}, standards={}
        )
    return_instrument(actor=technician, visit=visit, values={"returned_on": work.DAY})
    refused(return_instrument, "returned already")
    with pytest.raises(ValidationError, match="overlaps"):
        receive_instrument(actor=technician, instrument=meter, values={"received_on": CAME})
    receive_instrument(actor=technician, instrument=meter, values={"received_on": work.DAY})
    refused(correct_visit, "in the laboratory already", returned_on=None)


def test_a_late_receipt_takes_in_the_draft_but_not_earlier_work(session, meter, technician):
    visit = receive_instrument(actor=technician, instrument=meter, values={})
    assert not visit.sessions.exists()
    correct_visit(actor=technician, visit=visit, values=RECEIPT)
    assert visit.sessions.get() == session


def test_an_amendment_keeps_its_own_visit_and_lists_a_correction(visit, certificate, meter, technician):
    return_instrument(actor=technician, visit=visit, values={"returned_on": work.DAY})
    receive_instrument(
        actor=technician, instrument=meter, values={"received_on": work.DAY, "order_number": "Next"}
    )
    correct_visit(actor=technician, visit=visit, values={"order_number": "77-A"})
    copy = work.submit(
        technician, begin_amendment(actor=technician, certificate=certificate, reason="Typo")
    ).snapshot
    assert (copy.receipt.received_on, copy.receipt.condition) == (CAME, "Dented")
    assert copy.amendment.changes == ["Order number: Заказ-77 → 77-A"]
    certificate.refresh_from_db()
    assert certificate.frozen["receipt"]["order_number"] == "Заказ-77"


def test_calibrating_again_in_the_laboratory_drops_the_former_site(session, meter, technician):
    session = update_session(actor=technician, session=session, values={"site": "North Pier"}, standards={})
    assert calibrate_again(actor=technician, like=session).site == "North Pier"
    visit = receive_instrument(actor=technician, instrument=meter, values={})
    again = calibrate_again(actor=technician, like=session)
    assert (again.site, again.visit) == ("", visit)


def test_a_program_receives_and_returns(meter, api, lab):
    client = api("technician")
    made = client.post("/api/v1/visits/", {"instrument": meter.pk, "order_number": "77"}).json()
    assert (made["stage"], made["received_on"]) == ("waiting", lab.today().isoformat())
    assert client.post("/api/v1/visits/", {"instrument": meter.pk}).status_code == 400
    address = f"/api/v1/visits/{made['id']}/"
    assert client.patch(address, {"condition": "Wet"}).json()["condition"] == "Wet"
    assert client.post(f"{address}return/", {"returned_to": "Post"}).json()["stage"] == "gone"
    found = [
        len(client.get(f"/api/v1/visits/?stage={stage}").json()["results"]) for stage in ("gone", "waiting")
    ]
    assert found == [1, 0]


def redate(actor, session, days):
    values = {"performed_on": work.DAY + timedelta(days)}
    return update_session(actor=actor, session=session, values=values, standards={})


def stay(actor, instrument, first, last, order):
    values = {"received_on": work.DAY + timedelta(first), "order_number": order}
    visit = receive_instrument(actor=actor, instrument=instrument, values=values)
    return return_instrument(actor=actor, visit=visit, values={"returned_on": work.DAY + timedelta(last)})


def test_a_session_entered_after_the_return_follows_its_date(request, meter, technician, pages):
    first, second = stay(technician, meter, -3, 1, "A"), stay(technician, meter, 1, 5, "B")
    session = request.getfixturevalue("measured")
    assert session.visit == first
    # On the day that both share it stays where it is, and otherwise takes the later.
    visits = [redate(technician, session, days).visit for days in (1, 5, 1, 6, 1, -3)]
    assert visits == [first, second, second, None, second, first]
    page = pages("technician").post(
        f"/sessions/{session.pk}/edit/", {"performed_on": "2024-05-01"}, follow=True
    )
    assert f"outside {first}, so the certificate prints no receipt" in work.text_of(page)


def test_open_sessions_follow_the_dates_of_a_visit_that_is_over(request, meter, technician):
    visit = stay(technician, meter, -3, -1, "A")
    session = request.getfixturevalue("measured")
    for last, belongs in ((0, True), (-1, False), (2, True)):
        correct_visit(actor=technician, visit=visit, values={"returned_on": work.DAY + timedelta(last)})
        assert visit.sessions.exists() == belongs
    assert work.submit(technician, session).snapshot.receipt.order_number == "A"
    with pytest.raises(ValidationError, match="belongs to this visit"):
        correct_visit(actor=technician, visit=visit, values={"returned_on": CAME})


def test_a_returned_session_joins_a_visit_entered_while_it_was_frozen(submitted, meter, technician, reviewer):
    visit = stay(technician, meter, -3, 0, "A")
    assert not visit.sessions.exists()
    work.send_back(reviewer, submitted)
    assert submitted.visit == visit
    work.submit(technician, submitted)
    assert work.approve(reviewer, submitted)


def test_a_former_owners_visit_is_not_printed_for_the_next(request, meter, technician, customer):
    visit = stay(technician, meter, -3, 0, "Theirs")
    buyer = save_customer(actor=technician, values={"name": "Buyer"})
    save_instrument(actor=technician, instrument=meter, values={"customer": buyer})
    session = request.getfixturevalue("measured")
    assert (session.visit, session.visit.customer) == (visit, customer)
    assert work.submit(technician, session).snapshot.receipt is None


def test_an_amendment_takes_a_visit_only_with_a_new_date(certificate, meter, technician):
    visit = stay(technician, meter, 0, 2, "Next")
    amendment = begin_amendment(actor=technician, certificate=certificate, reason="Wrong date")
    assert [redate(technician, amendment, days).visit for days in (0, 1)] == [None, visit]
