"""A standard whose interval has run out before its certificate."""

from datetime import date, timedelta

import pytest

from instruments.equipment.services import save_instrument
from instruments.models import Instrument, StandardCertificate
from instruments.sessions.views.role_choice import all_standards, role_field
from instruments.standards.validity import overdue_since
from tests import lab as work
from tests.labcal.labels.test_labels import words


@pytest.mark.parametrize(
    ("months", "day", "since"),
    [
        (6, date(2024, 2, 29), None),
        (6, date(2024, 3, 1), date(2024, 2, 29)),
        (6, date(2025, 8, 31), date(2024, 2, 29)),
        (6, date(2025, 9, 1), None),  # expired, which is worse
        (None, date(2025, 8, 31), None),
    ],
)
def test_a_standard_is_overdue_between_its_due_date_and_its_certificates_end(months, day, since):
    certificate = StandardCertificate(valid_from=date(2023, 8, 31), valid_until=date(2025, 8, 31))
    assert overdue_since(Instrument(interval_months=months), certificate, day) == since


@pytest.fixture
def with_interval(technician):
    def made(months):
        line = work.THERMOMETER_LINE
        standard = work.make_standard(technician, "thermometer", line, valid_until=date(2099, 1, 1))
        return save_instrument(actor=technician, instrument=standard, values={"interval_months": months})

    return made


def label(client, standard):
    return words(client.post("/standards/labels/", {"chosen": [standard.pk], "stock": "62x29"}))


def test_nothing_calls_an_overdue_standard_valid(with_interval, pages, procedures, meter):
    standard, client = with_interval(3), pages("reader")
    assert label(client, standard).endswith("MI-thermometer Overdue since 2024-04-10")
    page = work.text_of(client.get(standard.get_absolute_url()))
    assert ("overdue since 2024-04-10" in page, "Valid today" in page) == (True, False)
    assert "Overdue since 2024-04-10" in work.text_of(client.get("/standards/"))
    field = role_field(procedures["thermometer"].file, "reference", work.DAY, all_standards(), meter)
    assert (standard.pk, f"{standard}: overdue since 2024-04-10") in field.widget.choices
    assert not field.widget.unfit


def test_a_label_is_valid_no_longer_than_the_interval(with_interval, pages):
    assert label(pages("reader"), with_interval(120)).endswith("Valid until 2034-01-10")


def test_a_certificate_calibrated_after_the_labs_today_is_refused(technician, lab, api):
    standard = work.make_standard(technician, "thermometer")
    body = {
        "issuer": "Institute",
        "number": "7",
        "valid_until": "2099-01-01",
        "lines": [work.THERMOMETER_LINE],
    }
    client, address = api("technician"), f"/api/v1/standards/{standard.pk}/certificates/"
    refused = client.post(address, body | {"valid_from": lab.today() + timedelta(1)})
    assert "future" in refused.json()["errors"]["valid_from"][0]
    assert client.post(address, body | {"valid_from": lab.today()}).status_code == 201
