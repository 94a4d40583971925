"""One of the laboratory's own certificates, typed in as a standard's."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError

from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.standards.adoption import adopt_certificate, void_typed_copies
from instruments.models import StandardCertificate
from instruments.standards.validity import Unfit, certificate_on, certificates_in_force
from tests import lab as work
from tests.certificates.thermometers import Bench
from tests.instruments.equipment.test_spreadsheet_import import CERTIFIED, Import

LINE = {
    "quantity": "temperature",
    "unit": "°C",
    "low": "20",
    "deviation": "0.03",
    "absolute": "0.05",
    "k": "2",
}
HIGH = {"quantity": "temperature", "direction": "high", "size": "0.07", "unit": "°C"}
UNTIL = date(2025, 6, 1)


@pytest.fixture
def bench(technician, reviewer, procedures, standards):
    return Bench(technician, reviewer, procedures["thermometer"], standards)


@pytest.fixture
def own(bench):
    return bench.calibrate(bench.thermometer("W"), "20.03")


def head(own, **changes):
    known = {"issuer": "Harbour Laboratory", "number": own.number, "sign": "error"}
    return known | {"valid_from": work.DAY, "valid_until": UNTIL} | changes


def typed_earlier(bench, own, line=LINE, **changes):
    """As release 0.1.0 stored it."""
    record = work.certify(bench.technician, own.instrument, line, **head(own, number="?"))
    StandardCertificate.objects.filter(pk=record.pk).update(**head(own, **changes))
    return StandardCertificate.objects.get(pk=record.pk)


def affected(api, bench):
    found = api("reader").get(f"/api/v1/standards/{bench.reference.pk}/impact/", HIGH).json()["results"]
    return {each["id"]: each["points"][0]["shift"] for each in found}


def test_the_page_refuses_it_and_leads_to_adoption(own, pages):
    posted = head(own) | work.table("lines", LINE | {"kind": "expanded", "sum": "added"})
    reply = pages("technician").post(f"/standards/{own.instrument_id}/certificates/add/", posted)
    assert "Adopt it instead" in work.text_of(reply)
    assert f'<a href="{own.get_absolute_url()}">{own.number}</a>' in reply.content.decode()
    assert not own.instrument.certificates.exists()


def test_a_spreadsheet_is_refused_in_plain_words(own, pages):
    row = (
        f"thermometer,W,{own.number},Harbour Laboratory,2024-06-03,2025-06-01,temperature,°C,20,-0.03,0.05,2"
    )
    [fault] = Import(pages("technician"), "standard", CERTIFIED + row).post().faults
    assert (fault.column, fault.reason.endswith("“Make it the standard's certificate”.")) == (
        "Certificate",
        True,
    )


def test_the_api_links_it_once_and_can_correct_it(own, api):
    client, address = api("technician"), f"/api/v1/standards/{own.instrument_id}/certificates/"
    body = head(own) | {"lines": [LINE]}
    saved = client.post(address, body).json()
    assert saved["source"] == own.submission_id
    assert client.put(f"{address}{saved['id']}/", body | {"valid_until": "2025-01-01"}).status_code == 200
    assert "already on record" in client.post(address, body).json()["detail"]
    elsewhere = f"/api/v1/standards/{own.content.standards[0].id}/certificates/"
    assert "another instrument" in client.post(elsewhere, body).json()["detail"]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"issuer": "In-house"},
        {"issuer": "harbour lab.", "valid_from": date(2024, 6, 1)},
        {"number": None},
    ],
)
def test_the_study_follows_one_that_was_typed_earlier(bench, own, customer, api, pages, changes):
    if "number" in changes:
        changes = {"number": own.number.lower().replace("-", " ")}
    record = typed_earlier(bench, own, **changes)
    behind = bench.calibrate(bench.thermometer("C", customer), "20.1", reference=own.instrument)
    shifts = affected(api, bench)
    assert (float(shifts[own.pk]), float(shifts[behind.pk])) == (0.07, 0.07)
    assert "typed from" in work.text_of(pages("reader").get(record.get_absolute_url()))
    assert "MI-thermometer" in work.text_of(pages("reader").get(behind.get_absolute_url()))


def test_a_copy_without_corrections_carries_no_shift(bench, own, customer, api):
    typed_earlier(bench, own, LINE | {"deviation": ""})
    behind = bench.calibrate(bench.thermometer("C", customer), "20.1", reference=own.instrument)
    assert float(affected(api, bench)[behind.pk]) == 0


def test_an_outside_certificate_with_the_same_number_is_not_ours(bench, own, customer, reviewer, api):
    values = head(own, issuer="Metrology Institute", valid_from=date(2024, 2, 1))
    record = work.certify(bench.technician, own.instrument, LINE, **values)
    bench.calibrate(bench.thermometer("C", customer), "20.1", reference=own.instrument)
    assert list(affected(api, bench)) == [own.pk]
    void_typed_copies(reviewer, own)
    assert certificate_on(own.instrument, work.DAY) == record


def test_adoption_revises_the_copy_and_the_study_follows_both(bench, own, customer, api):
    record = typed_earlier(bench, own)
    probe = bench.thermometer("C", customer)
    before = bench.calibrate(probe, "20.1", reference=own.instrument)
    adopted = adopt_certificate(actor=bench.technician, certificate=own, valid_until=UNTIL)
    assert (adopted.revises, certificates_in_force(own.instrument)) == (record, [adopted])
    after = bench.calibrate(probe, "20.1", reference=own.instrument)
    assert set(affected(api, bench)) == {own.pk, before.pk, after.pk}


@pytest.mark.parametrize("by_upgrade", [False, True])
def test_a_copy_of_a_withdrawn_certificate_is_void(bench, own, reviewer, by_upgrade):
    standard = own.instrument
    withdraw_certificate(actor=reviewer, certificate=own, reason="Wrong bath.")
    record = typed_earlier(bench, own)
    if by_upgrade:
        import_module("certificates.migrations.0003_void_typed_copies").void_typed_copies(apps, None)
    else:
        void_typed_copies(reviewer, own)
    with pytest.raises(Unfit, match="withdrawn or replaced"):
        certificate_on(standard, work.DAY)
    standard.refresh_from_db()
    assert standard.due_on == work.DAY
    assert certificate_on(bench.reference, work.DAY).number == "MI-thermometer"
    with pytest.raises(ValidationError, match="withdrawn or replaced"):
        work.certify(bench.technician, standard, LINE, certificate=record, **head(own))


@pytest.mark.parametrize("amended", [False, True])
def test_ending_the_original_voids_its_copy(bench, own, technician, reviewer, amended):
    typed_earlier(bench, own)
    if amended:
        session = begin_amendment(actor=technician, certificate=own, reason="A slip.")
        work.submit(technician, session)
        work.issued(work.approve(reviewer, session))
    else:
        withdraw_certificate(actor=reviewer, certificate=own, reason="Wrong bath.")
    with pytest.raises(Unfit, match="withdrawn or replaced"):
        certificate_on(own.instrument, work.DAY)
