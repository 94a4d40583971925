"""A standard whose interval has run out before its certificate."""

from datetime import date

import pytest

from instruments.models import Instrument, StandardCertificate
from instruments.validity import overdue_since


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
