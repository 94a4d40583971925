"""The expected texts are those of Excel's documented rules for number formats, worked out by hand."""

from datetime import date

import pytest

from instruments.readers.number_formats import is_percentage, shown_date, shown_number, shown_text


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (42, "000000", "000042"),
        (1234567, "0000", "1234567"),
        (2100456, "00-00000", "21-00456"),
        (130719, r"00\.00\.00", "13.07.19"),
        (7, '"SN "000;[Red]-0', "SN 007"),
        (7, 'General"A"', "7A"),
        (1.1, "0.00", "1.10"),
        (1.1, "0.0##", "1.1"),
        (2.675, "0.00", "2.68"),
        (0.5, "#.0", ".5"),
        (0.1 + 0.2, "General", "0.3"),
        (12345, "#,##0", "12,345"),
        (12345678, "0.0,,", "12.3"),
        (-5, "0;(0)", "(5)"),
        (-5, "000", "-005"),
        (0, '0;-0;"nil"', "nil"),
        (0.005, "0.0%", "0.5%"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (2125551234, "[<=9999999]###-####;(###) ###-####", "(212) 555-1234"),
        (42, "[$-409]0000_)", "0042 "),
        (0.75, "# ?/?", None),
    ],
)
def test_a_number_under_its_format(value, code, shown):
    assert shown_number(value, code) == shown


def test_dates_text_and_a_per_cent_sign_in_quotes():
    day = date(2019, 7, 3)
    codes = ["dd.mm.yy", r"d\-m\-yyyy;@", "YY/MM", "d-mmm", ""]
    assert [shown_date(day, code) for code in codes] == ["03.07.19", "3-7-2019", "19/07", None, None]
    assert [shown_text("A7", code) for code in ('"K-"@', "0.00")] == ["K-A7", "A7"]
    assert [is_percentage(code) for code in ("0%", '0"%"', r"0\%")] == [True, False, False]
