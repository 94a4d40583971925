"""Review works out what the session would freeze now, and compares."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from certificates.amendments import begin_amendment
from certificates.models import Certificate
from certificates.review.examination import examine
from certificates.standards.adoption import adopt_certificate
from instruments.equipment.services import save_customer, save_instrument
from instruments.sessions.differences import differences
from instruments.sessions.services import update_session
from instruments.snapshot.schema import Snapshot
from labcal.core.accounts.people import update_lab
from tests import lab as work


def changes(session):
    found = examine(session.last_submission()).changes
    return {each.subject: (each.before, each.after, each.entry.decisive) for each in found}


def refused(reviewer, session):
    with pytest.raises(ValidationError, match="changed since the submission"):
        work.approve(reviewer, session)
    return not Certificate.objects.filter(session=session).exists()


def test_nothing_has_changed_in_an_ordinary_review(submitted):
    found = examine(submitted.last_submission())
    assert (found.changes, found.obstacles, found.to_acknowledge) == ([], [], [])


def test_a_corrected_certificate_blocks_and_the_page_offers_the_return(
    submitted, technician, reviewer, standards, pages
):
    client, address = pages("reviewer"), f"/sessions/{submitted.pk}/review/"
    seen, thermometer = submitted.last_submission().pk, standards["thermometer"]
    line = {**work.THERMOMETER_LINE, "absolute": "0.100"}
    work.certify(technician, thermometer, line, certificate=thermometer.certificates.get(), reason="Mistyped")
    # u_c² gains 1.0514² × (0.05² − 0.005²): from 0.028545 to 0.05959.
    assert changes(submitted)["Conductivity, 20 °C, U"] == ("0.057 mS/cm", "0.12 mS/cm", True)
    page = work.text_of(client.post(address, {"seen": seen, "approve": "", "password": work.PASSWORD}))
    assert all(words in page for words in ("0.057 mS/cm", "0.12 mS/cm", "Return it with these changes"))
    assert "Nothing blocks" not in page
    assert refused(reviewer, submitted)

    client.post(address, {"seen": seen, "return": "outdated"})
    assert "U: 0.057 mS/cm → 0.12 mS/cm" in submitted.last_submission().review.comment
    work.submit(technician, submitted)
    assert "0.12" in work.approve(reviewer, submitted).content.tables[0].points[2].cells


@pytest.mark.parametrize(("since", "blocks"), [(work.DAY, True), (date(2024, 6, 4), False)])
def test_a_newer_certificate_blocks_if_it_covers_the_day(submitted, technician, standards, since, blocks):
    work.certify(technician, standards["thermometer"], work.THERMOMETER_LINE, number="N-2", valid_from=since)
    assert list(changes(submitted)) == ["Standard's certificate, Thermometer"] * blocks
    assert bool(examine(submitted.last_submission()).obstacles) == blocks


def test_a_working_standards_replaced_certificate_blocks(technician, reviewer, thermometry, session):
    span = {"quantity": "temperature", "unit": "°C", "low": "0", "high": "40", "resolution": "0.01"}
    values = {"kind": "thermometer", "serial": "W-1"}
    working = save_instrument(actor=technician, values=values, ranges=[span], is_standard=True)
    roles = {use.role: use.standard for use in thermometry.roles.all()}

    def adopted(calibration):
        work.submit(technician, calibration)
        issued = work.issued(work.approve(reviewer, calibration))
        adopt_certificate(actor=technician, certificate=issued, valid_until=date(2025, 6, 1))
        return issued

    own = work.open_for(technician, working, thermometry.procedure, roles)
    work.enter(technician, own, "20", t_ind=["20.01", "20.02"] * 2, t_ref=["20.000"] * 4)
    first = adopted(own)
    update_session(actor=technician, session=session, values={}, standards={"thermometer": working})
    work.enter(technician, session, "20", **work.CONDUCTIVITY)
    work.submit(technician, session)
    second = adopted(begin_amendment(actor=technician, certificate=first, reason="Address"))
    before, after, _decisive = changes(session)["Standard's certificate, Thermometer"]
    assert (before.split(",")[0], after.split(",")[0]) == (first.number, second.number)
    assert refused(reviewer, session)


@pytest.mark.parametrize("name", ["Harbour Board", "Ocean Institute"])
def test_another_owner_blocks_even_under_the_same_name(submitted, technician, reviewer, meter, name):
    other = save_customer(actor=technician, values={"name": name, "address": "12 Breakwater"})
    save_instrument(actor=technician, instrument=meter, values={"customer": other})
    assert changes(submitted) == {"Customer": ("Ocean Institute", name, True)}
    assert refused(reviewer, submitted)


@pytest.mark.parametrize("field", ["serial", "maker", "model", "kind"])
def test_the_instruments_identity_blocks(submitted, technician, reviewer, meter, field):
    save_instrument(actor=technician, instrument=meter, values={field: "Other"})
    assert refused(reviewer, submitted)


def test_another_error_limit_blocks_where_the_verdict_rests_on_it(measured, technician, reviewer, meter, api):
    def limit(text):
        ranges = [{**work.CONDUCTIVITY_RANGE, "error_limit": text}]
        save_instrument(actor=technician, instrument=meter, values={}, ranges=ranges)

    limit("0.5")
    statement = {"rule": "simple", "items": {"conductivity": {"instrument": True}}}
    api("technician").patch(f"/api/v1/sessions/{measured.pk}/", {"conformity": statement})
    work.submit(technician, measured)
    limit("0.1")
    assert changes(measured)["Conductivity, 20 °C, Conformity"] == ("Pass", "Fail", True)
    assert refused(reviewer, measured)


def test_other_printed_differences_only_inform(submitted, manager, reviewer, customer, pages):
    save_customer(actor=manager, customer=customer, values={"address": "14 Breakwater"})
    assert changes(submitted) == {"Customer's address": ("12 Breakwater", "14 Breakwater", False)}
    assert "14 Breakwater" in work.text_of(pages("reviewer").get(f"/sessions/{submitted.pk}/review/"))
    assert work.approve(reviewer, submitted).content.customer.address == "12 Breakwater"


def test_the_submit_page_refuses_what_it_did_not_show(measured, technician, manager, pages):
    client, address = pages("technician"), f"/sessions/{measured.pk}/submit/"
    typed = {"seen": client.get(address).context["shown"], "skip_empty_because": "Not ordered"}
    work.enter(manager, measured, "20", C=["49.793"])
    page = client.post(address, typed)
    assert work.text_of(page).count("changed after this page was shown") == 1
    assert 'value="Not ordered"' in page.text
    assert not measured.submissions.exists()
    assert client.post(address, {**typed, "seen": page.context["shown"]}).status_code == 302
    assert measured.submissions.count() == 1


def test_nothing_is_issued_before_its_date_of_calibration(submitted, manager, reviewer, monkeypatch):
    update_lab(actor=manager, values={"time_zone": "America/Chicago"})
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 6, 3, 9, tzinfo=ZoneInfo("Asia/Shanghai")))
    with pytest.raises(ValidationError, match=r"2024-06-03, is after today's date .* 2024-06-02"):
        work.approve(reviewer, submitted)


def test_the_reviewer_sees_the_next_calibration_date(measured, technician, pages):
    update_session(actor=technician, session=measured, values={"due_on": date(2031, 5, 17)}, standards={})
    work.submit(technician, measured)
    page = work.text_of(pages("reviewer").get(f"/sessions/{measured.pk}/review/"))
    details = page[page.index("<h2>Details") : page.index("Your decision")]
    assert all(words in details for words in ("2031-05-17", "12 Breakwater", "1 Quay", "0 to 70 mS/cm"))


PRINTED = {
    "lab.name": "X",
    "lab.address": "X",
    "lab.accreditation": "X",
    "lab.paper": "letter",
    "lab.logo_sha256": "ab",
    "customer.name": "X",
    "customer.contact": "X",
    "instrument.maker": "X",
    "instrument.ranges": ["X"],
    "method.title": "X",
    "method.version": 7,
    "method.description": "X",
    "standards.0.name": "X",
    "standards.0.serial": "X",
    "standards.0.issuer": "X",
    "standards.0.certificate_number": "X",
    "standards.0.valid_until": "2030-01-01",
    "measured_by": ["X"],
    "due_on": "2030-01-01",
    "tables.0.note": "X",
    "tables.0.model": ["E = 0"],
    "tables.0.conformity": "fail",
    "tables.0.points.0.unreported": True,
}


def test_what_changed_compares_everything_that_is_printed(submitted):
    old = submitted.last_submission().snapshot
    assert differences(old, old) == []
    for path, value in PRINTED.items():
        part = changed = old.model_dump(mode="json")
        *steps, last = path.split(".")
        for step in steps:
            part = part[int(step) if step.isdigit() else step]
        part[last] = value
        assert differences(old, Snapshot.model_validate(changed)), path
