"""A template or an export made in one language is understood by a reader of any other."""

import csv
import io

import openpyxl
import pytest
from django.utils import translation

from instruments.equipment.spreadsheet_import.blank import blank_workbook
from instruments.equipment.spreadsheet_import.cells import STATUSES, choice
from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.models import Instrument

pytestmark = pytest.mark.parametrize(
    ("made_in", "read_in"), [("ru", "en"), ("zh-hans", "ru"), ("en", "zh-hans")]
)


@pytest.mark.parametrize("subject", FIELDS)
def test_a_template_maps_by_itself(made_in, read_in, subject):
    with translation.override(made_in):
        (heads,) = openpyxl.load_workbook(io.BytesIO(blank_workbook(subject))).active.values
    assert heads[0].isascii() == (made_in == "en")
    with translation.override(read_in):
        assert propose(FIELDS[subject], heads) == {field.key: at for at, field in enumerate(FIELDS[subject])}


def test_an_export_maps_by_itself(made_in, read_in, meter, pages):
    Instrument.objects.update(status="retired")
    reply = pages("reader").get("/instruments/?export=csv", headers={"Accept-Language": made_in})
    heads, cells = csv.reader(io.StringIO(b"".join(reply).decode("utf-8-sig")))
    with translation.override(read_in):
        row = {key: cells[at] for key, at in propose(FIELDS["instrument"], heads).items()}
        assert row["status"].isascii() == (made_in == "en")
        assert choice(None, row, "status", STATUSES) == "retired"
    assert (row["serial"], row["kind"], row["customer"]) == ("CM-1", "conductivity meter", "Ocean Institute")
