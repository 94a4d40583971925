"""As found and as left, calibrating again, notes, and the worksheet."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.models import Reading, Session
from instruments.sessions.copying import measure_as_left
from instruments.sessions.readings import Entry, save_readings
from instruments.sessions.services import add_point, skip_point
from tests import lab as work
from tests.journeys.steps import printed


def test_as_found_and_as_left_are_both_certified(measured, technician, reviewer):
    measure_as_left(actor=technician, session=measured, item="conductivity")
    point = measured.points.get(nominal="20", as_left=True)
    adjusted = {**work.CONDUCTIVITY, "C": [f"{float(text) - 0.16:.3f}" for text in work.CONDUCTIVITY["C"]]}
    entries = [
        Entry(point.pk, name, row, text) for name in adjusted for row, text in enumerate(adjusted[name], 1)
    ]
    save_readings(actor=technician, session=measured, entries=entries)
    assert add_point(actor=technician, session=measured, item="conductivity", nominal="22").as_left
    work.submit(technician, measured)
    certificate = work.issued(work.approve(reviewer, measured))
    errors = [
        (table.stage, each.cells[-3])
        for table in certificate.content.tables
        for each in table.points
        if each.cells
    ]
    assert errors == [("as_found", "0.165"), ("as_left", "0.005")]
    text = printed("pdftotext", "-layout", certificate.pdf_path, "-")
    order = ["Conductivity, as found", "0.165", "Conductivity, as left", "0.005"]
    assert sorted(order, key=text.index) == order


def test_as_left_needs_as_found_first(session, technician):
    with pytest.raises(ValidationError, match="as found first"):
        measure_as_left(actor=technician, session=session, item="conductivity")


def test_calibrating_again_keeps_the_bench_and_the_points_but_no_reading(measured, technician, pages):
    skip_point(actor=technician, point=work.point_at(measured, "10"), reason="Not ordered")
    add_point(actor=technician, session=measured, item="conductivity", nominal="35")
    client = pages("technician")
    assert f"/sessions/{measured.pk}/again/" in work.text_of(
        client.get(measured.instrument.get_absolute_url())
    )
    client.post(f"/sessions/{measured.pk}/again/")
    again = Session.objects.exclude(pk=measured.pk).get()
    assert [point.nominal for point in again.points.all()] == ["10", "15", "20", "25", "30", "35"]
    assert set(again.roles.values_list("role", "standard")) == set(
        measured.roles.values_list("role", "standard")
    )
    assert (again.temperatures, again.performed_on > measured.performed_on) == ([], True)
    assert not Reading.objects.filter(point__session=again).exists()


def test_a_note_with_a_photograph_is_kept_and_anything_else_is_refused(measured, pages):
    client, address, picture = (
        pages("technician"),
        f"/sessions/{measured.pk}/notes/add/",
        b"\xff\xd8\xff\xe0 picture",
    )
    refused = client.post(address, {"text": "Cracked", "photograph": SimpleUploadedFile("a.jpg", b"<svg/>")})
    assert ("JPEG or a PNG" in work.text_of(refused), "Cracked" in work.text_of(refused)) == (True, True)
    client.post(address, {"text": "Cracked", "photograph": SimpleUploadedFile("a.jpg", picture)})
    assert client.get(measured.notes.get().photograph.get_absolute_url()).content == picture
    assert "Cracked" in work.text_of(client.get(measured.get_absolute_url()))


def test_the_worksheet_has_an_empty_box_for_each_reading(measured, pages):
    page = work.text_of(pages("technician").get(f"/sessions/{measured.pk}/worksheet/"))
    assert (page.count('class="box"'), "49.792" in page) == (5 * (6 + 1 + 1), False)
