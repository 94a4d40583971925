"""Importing readings and coefficients, and undoing an import."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from instruments.models import ColumnMapping, Reading, ReadingChange
from instruments.readers.table import Column, Table
from instruments.reading_import.mapping import proposed
from instruments.reading_import.plan import Choices
from instruments.reading_import.services import import_readings, undo_import
from instruments.sessions.readings import leave_out
from labcal.core.files import store_file
from tests import lab as work

SHORT = "Cond (S/m),Temp (°F)\n4.97920,68.0\n,68.0\n4.97700,68.3\n"
CAL = (
    "INSTRUMENT_TYPE=SBE4\nSERIALNO=777\nCCALDATE=20-Sep-23\nCG=-1.01e+001\nCH= 1.5e+000\n"
    "CI=-2.5e-003\nCJ= 2.75e-004\nCTCOR= 3.25e-006\nCPCOR=-9.57e-008\n"
)


def bring(actor, session, text=SHORT):
    file = store_file(actor=actor, name="run.csv", content=text.encode())
    choices = Choices(session.points.first().item, {"C": 0, "t": 1}, {work.point_at(session).pk: (1, 99)})
    return import_readings(actor=actor, session=session, file=file, choices=choices)


def filled(session, column, nominal="20"):
    return [text for text in work.stored_texts(session, column, nominal) if text]


def upload(client, record, text, name="run.csv", route="session-import"):
    file = SimpleUploadedFile(name, text.encode())
    return client.post(reverse(route, args=[record.pk]), {"file": file}, follow=True)


def again(client, page, **changes):
    """Post the preview's form as it stands, with changes."""
    values = {name: value for name, value in page.context["form"].values.items() if value is not False}
    return client.post(page.wsgi_request.get_full_path(), values | changes, follow=True)


def accept(client, page, **changes):
    return again(client, page, **{"import": page.context["plan"].digest}, **changes)


def test_readings_are_converted_and_know_their_rows(technician, session):
    record = bring(technician, session)
    saved = set(record.readings.values_list("column", "text", "source_row"))
    assert saved == {("C", "49.7920", 2), ("C", "49.7700", 4), ("t", "20.056", 2)}  # (68.1 − 32) / 1.8


def test_the_preview_says_what_it_will_do_and_does_nothing_else(pages, measured):
    client = pages("technician")
    page = again(client, upload(client, measured, SHORT), point=work.point_at(measured).pk)
    for words in (
        "from S/m to mS/cm",
        "from °F to °C",
        "the mean of 3",
        "skipped (1), in rows 3",
        "cleared: 7",
    ):
        assert words in work.text_of(page)
    page = accept(client, page, point=work.point_at(measured, "25").pk)
    assert "has changed since you saw it" in work.text_of(page)
    assert not measured.imports.exists()
    assert "Readings imported: 3." in work.text_of(accept(client, page))
    shown = work.text_of(upload(client, measured, SHORT))
    assert "imported before" in shown
    assert "As for the last file" in shown


def test_rows_are_grouped_by_nominal_value_and_a_missing_unit_is_asked_for(pages, session):
    client = pages("technician")
    page = upload(client, session, "Setting,C\n10,39.100\n20.0,49.770\n10,39.110\n")
    assert "states no unit" in work.text_of(page)
    tick = {"vouched-C": "1"}
    accept(client, again(client, page, **tick), **tick)
    assert (filled(session, "C", "10"), filled(session, "C")) == (["39.100", "39.110"], ["49.770"])


def test_a_misfit_unit_is_refused_beside_its_column(pages, session):
    client = pages("technician")
    page = again(client, upload(client, session, SHORT), **{"column-C": "1", "column-t": ""})
    assert "does not fit" in page.context["form"].errors["column-C"][0]


def test_a_question_must_be_answered(pages, session):
    client = pages("technician")
    page = upload(client, session, "Date,C (mS/cm)\n03/04/2024,49.770\n03/04/2024,49.780\n")
    page = again(client, page, point=work.point_at(session).pk)
    assert "plan" not in page.context
    (question,) = page.context["table"].questions
    accept(client, again(client, page, **{f"answer-{question.key}": question.choices[1][0]}))
    assert filled(session, "C") == ["49.770", "49.780"]


def test_columns_that_could_be_swapped_are_not_proposed(procedures):
    item = procedures["thermometer"].file.items[0]
    assert proposed(Table([Column("101", "°C"), Column("102", "°C")]), item) == {}
    assert proposed(Table([Column("Ref", "°C"), Column("102", "°C")]), item) == {"t_ref": 0, "t_ind": 1}


def test_one_refused_cell_saves_nothing(technician, session, monkeypatch):
    monkeypatch.setattr("instruments.sessions.readings.MOST_READINGS", 1)
    with pytest.raises(ValidationError, match="Nothing was saved"):
        bring(technician, session)
    assert (Reading.objects.count(), session.imports.count(), ColumnMapping.objects.count()) == (0, 0, 0)


def test_undo_restores_what_was_there_and_leaves_later_changes(technician, manager, measured):
    point = work.point_at(measured)
    leave_out(actor=technician, reading=point.readings.get(text="49.770"), reason="A bubble")
    record = bring(manager, measured)
    assert filled(measured, "C") == ["49.7920", "49.7700"]
    work.enter(technician, measured, "20", C=["49.1"])
    assert undo_import(actor=manager, record=record) == ["20 °C, C [1]"]
    assert filled(measured, "C") == ["49.1", *work.CONDUCTIVITY["C"][1:]]
    restored = point.readings.get(text="49.770")
    assert (restored.left_out_because, restored.entered_by, restored.source) == ("A bubble", technician, None)
    assert ReadingChange.objects.filter(new="49.7700").exists()
    with pytest.raises(ValidationError, match="already"):
        undo_import(actor=manager, record=record)


def test_imports_onto_the_same_cells_are_undone_last_first(technician, session, pages):
    first, second = bring(technician, session), bring(technician, session, SHORT.replace("4.977", "4.988"))
    with pytest.raises(ValidationError, match="Undo that one first"):
        undo_import(actor=technician, record=first)
    pages("technician").post(f"{reverse('session-undo-import', args=[session.pk])}?import={second.pk}")
    assert first.readings.get(text="49.7700").source_row == 4
    assert undo_import(actor=technician, record=first) == []
    assert filled(session, "C") == filled(session, "t") == []


def test_only_a_recorder_imports_and_only_while_the_session_is_open(technician, reader, measured):
    rows = "".join(f"{text},20.000\n" for text in work.CONDUCTIVITY["C"])
    record = bring(technician, measured, f"C (mS/cm),t (°C)\n{rows}")
    with pytest.raises(PermissionDenied):
        undo_import(actor=reader, record=record)
    work.submit(technician, measured)
    for write in (lambda: undo_import(actor=technician, record=record), lambda: bring(technician, measured)):
        with pytest.raises(ValidationError, match="submitted"):
            write()


def test_coefficients_of_another_serial_number_need_a_word(pages, session, meter):
    client = pages("technician")
    assert "No sensor in the file has" in work.text_of(upload(client, session, CAL, "cell.cal"))
    listing = upload(client, meter, CAL, "cell.cal", "instrument-coefficients-import")
    address = f"{listing.wsgi_request.get_full_path()}&sensor=1"
    page = client.get(address)
    assert "is 777, but the instrument's is CM-1" in work.text_of(page)
    values = page.context["form"].initial
    client.post(address, values)
    assert not meter.coefficient_sets.exists()
    client.post(address, {**values, "despite_serial": "on"})
    saved = meter.coefficient_sets.get()
    assert (saved.form, str(saved.day)) == ("sbe4", "2023-09-20")
    assert [saved.numbers[name] for name in "ghij"] == [-10.1, 1.5, -0.0025, 0.000275]
