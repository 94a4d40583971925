"""Vouching for a unit, and choosing among a file's tables, on the page and over the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.reading_import.conversion import conversion
from labcal.core.models import AuditEntry
from tests import lab as work
from tests.instruments.readers.test_field_files import FIELD
from tests.instruments.reading_import.test_importing import accept, again, filled, upload

TWO = "Begun,Operator\n10:00:00,Li\n\nNo,C (mS/cm)\n1,49.770\n2,9.9E+37\n3,49.780\n\nNo,C (S/m)\n1,4.9790\n"


@pytest.fixture
def program(api, session):
    """Uploads a file, and then sends its column 1 to the point at 20 °C."""
    client, route = api("technician"), f"/api/v1/sessions/{session.pk}"

    def send(text, action="imports/preview", **choices):
        answer = [f"{key}={choice}" for key, choice in choices.get("answers", {}).items()]
        form = {"file": SimpleUploadedFile("run.csv", text.encode()), "answer": answer}
        read = client.post(f"{route}/uploads/", form, format="multipart").json()
        span = {"point": work.point_at(session).pk, "first": 1, "last": 99}
        choices |= {"file": read["file"]["id"], "item": "conductivity", "columns": {"C": 1}, "spans": [span]}
        return read, client.post(f"{route}/{action}/", choices).json()

    return send


def on_record():
    return str(AuditEntry.objects.get(action="readings imported").after)


@pytest.mark.parametrize(
    ("unit", "target", "text"),
    [
        ("MicroSiemens per Centimeter", "mS/cm", "1.5000"),
        ("micromhos/cm", "mS/cm", "1.5000"),
        ("kilopascals", "MPa", "1.5000"),
        ("Milligrams per litre", "g/L", "1.5000"),
        ("grams per cubic metre", "kg/m³", "1.5000"),
        ("mV DC", "V", "1.5000"),
        ("kOHMS", "MΩ", "1.5000"),
        ("Degrees Celsius", "°C", "1500.0"),
    ],
)
def test_units_that_are_spelt_out(unit, target, text):
    assert conversion(unit, target)("1500.0") == text


def test_a_spelt_unit_is_converted_though_it_be_vouched_for(program):
    text = (FIELD / "unit-spelling.csv").read_text()
    assert program(text, vouched=["C"])[1]["parts"][0]["readings"] == ["42.9101", "42.9203"]


def test_a_program_vouches_for_a_unit(program, session):
    text = "No,Cond (cell 2)\n1,49770\n"
    assert "cannot read “cell 2”" in program(text)[1]["errors"]["vouched-C"][0]
    assert program(text, vouched=["C"])[1]["parts"][0]["readings"] == ["49770"]
    assert "unit-C" in program(text, vouched=["C"], units={"C": "µS/cm"})[1]["errors"]
    assert "unit-C" in program(text, units={"C": "kg"})[1]["errors"]
    assert "column-C" in program("No,m (kg)\n1,1.5\n", vouched=["C"])[1]["errors"]
    assert "unit-C" in program("No,C (S/m)\n1,1.5\n", units={"C": "mS/cm"})[1]["errors"]
    program(text, "imports", units={"C": "µS/cm"})
    assert filled(session, "C") == ["49.770"]
    assert "“cell 2” is taken as µS/cm, as the user states" in on_record()


def test_a_person_vouches_for_a_unit(pages, session):
    client = pages("technician")
    page = upload(client, session, (FIELD / "bracket-not-unit.csv").read_text())
    page = again(client, page, **{"column-t": "1", "point": work.point_at(session).pk})
    assert "cannot read “probe 2”" in work.text_of(page)
    stated = again(client, page, **{"unit-t": "K"})
    assert stated.context["plan"].parts[0].mean == "-253.135"
    assert not again(client, stated, **{"column-t": "0"}).context["form"].values["unit-t"]
    tick = {"vouched-t": "1"}
    accept(client, again(client, page, **tick), **tick)
    assert filled(session, "t") == ["20.015"]
    assert "“probe 2” is taken as °C" in on_record()


def test_a_program_gets_the_readings_or_chooses_another_table(program):
    read, plan = program(TWO)
    assert [choice for choice, _words in read["questions"][0]["choices"]] == ["2", "1", "3"]
    assert plan["parts"][0]["readings"] == ["49.770", "49.780"]
    assert "line 6: “9.9E+37” marks an overload" in " ".join(plan["file_warnings"])
    read, plan = program(TWO, answers={"table": "3"})
    assert (read["columns"][1]["unit"], plan["parts"][0]["readings"]) == ("S/m", ["49.790"])


def test_a_person_chooses_another_table(pages, session):
    client = pages("technician")
    page = upload(client, session, TWO)
    assert "marks an overload" in work.text_of(page)
    # A table without readings still leads back to the others.
    assert 'name="answer-table"' in again(client, page, **{"answer-table": "1"}).text
    page = again(client, page, **{"answer-table": "3", "point": work.point_at(session).pk})
    accept(client, page)
    assert filled(session, "C") == ["49.790"]
    assert "'table': '3'" in on_record()
