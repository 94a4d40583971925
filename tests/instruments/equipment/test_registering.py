"""Instruments, standards and the standards' certificates."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from instruments.models import Instrument
from tests.lab import CONDUCTIVITY_RANGE, THERMOMETER_LINE, certify, make_standard, table, text_of


def test_the_page_registers_an_instrument_once(customer, pages):
    client, ranges = pages("technician"), table("ranges", {**CONDUCTIVITY_RANGE, "resolution": "0,010"}, {})
    posted = {"customer": customer.pk, "kind": "meter", "serial": "007", "status": "in_service", **ranges}
    client.post("/instruments/add/", posted)
    assert "already registered" in text_of(client.post("/instruments/add/", posted))
    assert Instrument.objects.get(serial="007").ranges.get().resolution == "0.010"


def test_a_faulty_range_is_refused_in_its_own_row_and_nothing_is_saved(pages):
    ranges = table("ranges", {}, CONDUCTIVITY_RANGE, {**CONDUCTIVITY_RANGE, "high": "-1"})
    posted = {"kind": "meter", "serial": "007", "status": "in_service", **ranges}
    page = pages("technician").post("/instruments/add/", posted)
    assert [list(row.errors) for row in page.context["formset"]] == [[], [], ["high"]]
    assert not Instrument.objects.exists()


def test_the_page_takes_a_certificate_line_by_line(technician, pages):
    standard, choices = make_standard(technician, "thermometer"), {"kind": "expanded", "sum": "added"}
    head = {"issuer": "Institute", "number": "7", "valid_from": "2024-01-10", "valid_until": "2025-01-10"}
    posted = head | table("lines", THERMOMETER_LINE | choices, choices)
    pages("technician").post(f"/standards/{standard.pk}/certificates/add/", posted)
    assert str(standard.certificates.get().lines.get()) == "temperature 0 to 40 °C: U = 0.010 °C, k = 2"


@pytest.mark.parametrize(
    ("changes", "head", "field"),
    [
        ([{"k": ""}], {}, "lines.0.k"),
        ([{"absolute": "-1"}], {}, "lines.0.absolute"),
        ([{"kind": "limit"}], {}, "lines.0.kind"),
        ([{"unit": "kg/(m"}], {}, "lines.0.unit"),
        ([{"figure_unit": "kg"}], {}, "lines.0.figure_unit"),
        ([{}, {"low": "30", "high": "50"}], {}, "lines.1.low"),
        ([{"deviation": "0.01"}], {}, "sign"),
        ([{}], {"valid_until": date(2023, 1, 1)}, "valid_until"),
    ],
)
def test_a_faulty_certificate_is_refused_by_its_field(technician, changes, head, field):
    with pytest.raises(ValidationError) as refusal:
        make_standard(technician, "thermometer", *(THERMOMETER_LINE | each for each in changes), **head)
    assert list(refusal.value.message_dict) == [field]


def test_a_certificate_in_use_gets_a_revision_with_a_reason(submitted, technician, standards):
    standard = standards["thermometer"]
    first = standard.certificates.get()
    with pytest.raises(ValidationError, match="Give the reason"):
        certify(technician, standard, THERMOMETER_LINE, certificate=first)
    second = certify(technician, standard, THERMOMETER_LINE, certificate=first, reason="Mistyped")
    assert (second.revises, second.revision) == (first, 2)
    with pytest.raises(ValidationError, match="has a later revision"):
        certify(technician, standard, THERMOMETER_LINE, certificate=first, reason="Again")
