"""Two people in one grid, and in one form, in real browsers."""

import re
import secrets

import pytest
from playwright.sync_api import expect

from tests.journeys.steps import assert_accessible, fill, follow, press, sign_in
from tests.journeys.test_grid import SPAN, STANDARDS, all_saved, cell, meter, on_the_server, paste
from tests.journeys.test_main_job import open_session


@pytest.fixture
def two(demo, new_page):
    """Both see 38.103, 38.104 and 38.105."""
    page = sign_in(new_page(), demo, "technician")
    open_session(page, "conductivity meter", secrets.token_hex(4), SPAN, STANDARDS)
    all_saved(page)
    meter(page, "38.103", "38.104", "38.105")
    all_saved(page)
    colleague = sign_in(new_page(), demo, "reviewer")
    colleague.goto(page.url)
    all_saved(colleague)
    return page, colleague


def enter(page, *texts, row=1):
    meter(page, *texts, row=row)
    all_saved(page)


def says(page, row, words):
    expect(cell(page, row)).to_have_accessible_description(re.compile(words))


def test_the_number_that_a_cell_still_shows_conflicts_when_typed_or_pasted_again(two):
    page, colleague = two
    enter(colleague, "38.203")
    meter(page, "38.103")
    says(page, 1, "Demo Reviewer has meanwhile entered 38.203")
    expect(page.locator("[data-status]")).to_have_text("Unsaved: 1")
    press(page, "Use mine")
    all_saved(page)
    assert on_the_server(page) == ["38.103", "38.104", "38.105"]

    cell(colleague, 2).focus()
    paste(colleague, "\n38.205")
    all_saved(colleague)
    page.context.set_offline(True)
    cell(page, 1).focus()
    paste(page, "38.103\n38.104\n38.105")
    page.context.set_offline(False)
    says(page, 2, "has meanwhile cleared")
    says(page, 3, "has meanwhile entered 38.205")
    press(page, "Save")
    assert on_the_server(page) == ["38.103", "38.205"]


def test_a_reply_brings_in_a_colleagues_changes_but_spares_the_cell_being_typed(two):
    page, colleague = two
    enter(colleague, "38.204", "38.205", "38.206", "38.207", "38.208", "38.209", row=2)
    held = []
    page.route("**/cells/", lambda route: held.append(route), times=1)
    meter(page, "38.101")
    page.keyboard.type("38.1")
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    expect(cell(page, 3)).to_have_value("38.205")
    expect(cell(page, 7)).to_have_value("38.209")
    expect(cell(page, 2)).to_have_value("38.1")
    page.keyboard.type("02\n")
    says(page, 2, "has meanwhile entered 38.204")
    press(page, "Keep theirs")
    # Row 3 was seen and is replaced, but Enter runs on into a reading that arrived in an empty cell.
    meter(page, "38.305", "38.306", row=3)
    says(page, 4, "has meanwhile entered 38.206")
    press(page, "Keep theirs")
    enter(page, "38.307", row=5)
    assert on_the_server(page) == ["38.101", "38.204", "38.305", "38.206", "38.307", "38.208", "38.209"]


def test_a_colleagues_exclusion_is_not_undone_unseen(two):
    page, colleague = two
    cell(colleague, 1).press("Alt+Enter")
    expect(colleague.get_by_label("Why 38.103 is left out")).to_be_focused()
    colleague.keyboard.type("Bubble\n")
    expect(colleague.locator("td.left-out")).to_have_count(1)
    meter(page, "38.113")
    says(page, 1, "Demo Reviewer has meanwhile left '38.103' out: “Bubble”")
    press(page, "Use mine")
    all_saved(page)
    expect(page.locator("td.left-out")).to_have_count(0)
    assert on_the_server(page)[0] == "38.113"


def test_a_stale_form_shows_the_other_change_and_then_saves_both(two, tmp_path):
    page, colleague = two
    for each in two:
        follow(each, "Edit standards and room")
    fill(colleague, {"Remarks": "Cell rinsed twice."})
    press(colleague, "Save")
    all_saved(colleague)
    page.locator("[name=site]").fill("North quay")
    press(page, "Save")
    expect(page.get_by_role("row", name="Remarks")).to_contain_text("Cell rinsed twice.Demo Reviewer")
    page.set_viewport_size({"width": 768, "height": 1024})
    assert_accessible(page)
    page.screenshot(path=tmp_path / "stale.png", full_page=True)
    press(page, "Save")
    follow(page, "Edit standards and room")
    expect(page.get_by_label("Remarks")).to_have_value("Cell rinsed twice.")
    expect(page.locator("[name=site]")).to_have_value("North quay")


def test_two_drafts_of_a_procedure_are_merged_in_the_editor(demo, new_page, tmp_path):
    page, other = (sign_in(new_page(), demo, "manager") for _each in range(2))
    page.goto(f"{demo.address}/procedures/add/")
    page.get_by_label("Key", exact=True).first.fill(f"k{secrets.token_hex(4)}")
    press(page, "Save")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    address = f"{page.url}edit/"
    for each in (page, other):
        each.goto(address)
    other.get_by_label("Title", exact=True).first.fill("Their title")
    press(other, "Save")
    expect(other.get_by_text("Saved.", exact=True)).to_be_visible()
    page.get_by_label("Title", exact=True).nth(1).fill("My item")
    press(page, "Save")
    expect(page.locator(".conflict")).to_contain_text("Their title")
    expect(page.get_by_label("Title", exact=True).first).to_have_value("Their title")
    page.screenshot(path=tmp_path / "procedure.png")
    press(page, "Save")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    page.goto(address)
    expect(page.get_by_label("Title", exact=True).first).to_have_value("Their title")
    expect(page.get_by_label("Title", exact=True).nth(1)).to_have_value("My item")
