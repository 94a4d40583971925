"""A colleague's work in the grid, met by the save route and by the plain form."""

import pytest
from django.urls import reverse

from instruments.sessions.readings import leave_out
from tests import lab as work
from tests.browser_form import OpenForm


@pytest.fixture
def form(measured, pages):
    return OpenForm(pages("technician"), work.point_at(measured).get_absolute_url())


def first_reading(session):
    return work.point_at(session).readings.get(column="C", row=1)


def test_a_reply_has_the_colleagues_cells_and_the_old_number_typed_again_conflicts(measured, reviewer, pages):
    work.enter(reviewer, measured, "20", C=["49.892", ""])
    point = work.point_at(measured).pk
    entries = [
        {"operation": f"o{row}", "point": point, "column": "C", "row": row, "text": text, "was": text}
        for row, text in enumerate(work.CONDUCTIVITY["C"][:3], 1)
    ]
    address, sent = reverse("session-cells", args=[measured.pk]), {"point": point, "entries": entries}
    reply = pages("technician").post(address, sent, "application/json").json()
    assert [each["state"] for each in reply["entries"]] == ["conflict", "conflict", "saved"]
    assert "has meanwhile cleared this cell" in reply["entries"][1]["fault"]
    assert [reply["cells"].get(f"{row}:C") for row in (1, 2, 3)] == ["49.892", None, "49.770"]


def test_the_plain_form_names_a_cell_that_no_longer_holds_what_it_shows(form, measured, reviewer):
    work.enter(reviewer, measured, "20", C=["49.892"])
    assert form.save({"cell:2:C": "49.804", "next": ""})
    assert form.reply.url == form.address
    page = work.text_of(form.client.get(form.address))
    assert "The Reviewer has meanwhile changed Meter reading [1] from 49.792 to 49.892" in page
    assert "The readings at" not in page
    assert work.stored_texts(measured, "C")[:2] == ["49.892", "49.804"]


def test_an_exclusion_is_not_undone_unseen(form, measured, reviewer):
    leave_out(actor=reviewer, reading=first_reading(measured), reason="Bubble")
    assert not form.save({"cell:1:C": "49.793"})
    assert "The Reviewer has meanwhile left '49.792' out: “Bubble”" in work.text_of(form.reply)
    assert first_reading(measured).left_out_because == "Bubble"
    assert form.save()
    assert (first_reading(measured).text, first_reading(measured).left_out_because) == ("49.793", "")


def test_a_corrected_reading_is_not_left_out_for_its_old_value(form, measured, reviewer):
    reading = first_reading(measured)
    (was,) = form.page.xpath(f"//input[@name='was:{reading.pk}']")
    work.enter(reviewer, measured, "20", C=["49.892"])
    sent = {"reading": reading.pk, "reason": "Outlier", was.name: was.value}
    reply = form.client.post(reverse("point-leave-out", args=[reading.point_id]), sent, follow=True)
    assert "The Reviewer has meanwhile changed 49.792 to 49.892" in work.text_of(reply)
    assert first_reading(measured).left_out_because == ""
