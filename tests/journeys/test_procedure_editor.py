"""A manager writes a procedure without writing YAML, and a reviewer approves it."""

from playwright.sync_api import expect

from budgets.assembly.consistency import read_procedure
from budgets.procedure_versions import SHIPPED
from tests.journeys.steps import assert_accessible, follow, press, sign_in

TABLET = {"width": 768, "height": 1024}
# As if each field had been typed in again, so that its own reading of its text goes into the document.
RETYPE = """fields => fields.forEach(field => field.dispatchEvent(new Event("input", {bubbles: true})))"""


def group(page, name):
    return page.get_by_role("group", name=name, exact=True)


def type_in(scope, typed):
    for label, text in typed.items():
        scope.get_by_label(label, exact=True).first.fill(text)


def new_procedure(demo, new_page):
    page = sign_in(new_page(), demo, "manager")
    page.set_viewport_size(TABLET)
    follow(page, "Procedures")
    follow(page, "New procedure")
    expect(group(page, "General")).to_be_visible()
    return page


def yaml_of(page):
    press(page, "YAML")
    text = page.get_by_label("Procedure file")
    expect(text).to_be_visible()
    return text


def test_a_procedure_is_built_tried_approved_and_revised(demo, new_page, tmp_path):
    page = new_procedure(demo, new_page)
    type_in(group(page, "General"), {"Key": "probe", "Title": "Bath probe"})
    type_in(group(page, "Temperature, °C"), {"Least": "18", "Most": "26,5"})
    press(page, "Add a column")
    page.keyboard.type("d")
    type_in(group(page, "Column d"), {"Label": "Stem correction", "Unit": "K"})
    page.get_by_label("One equation to a line").fill("E = x - x_ref + slip")
    expect(group(page, "Input slip")).to_be_visible()
    page.get_by_label("One equation to a line").fill("E = x - x_ref + d")
    stem = group(page, "Input d")
    expect(stem.get_by_label("From the column")).to_have_value("d")
    expect(group(page, "Input slip")).to_have_count(0)
    stem.get_by_label("Kind of component").select_option(label="Standard uncertainty")
    press(stem, "Add the component")
    type_in(group(stem, "Standard uncertainty"), {"Name": "stem", "u": "0.1.1"})
    expect(stem).to_contain_text("0.1.1")
    assert_accessible(page)
    press(page, "Go to the fault")
    expect(stem.locator("[aria-invalid]")).to_be_focused()
    stem.locator("[aria-invalid]").fill("0.1")

    samples = {"Indication, °C": "10.1 10.2 10.3", "Reference, °C": "10", "Stem correction, K": "0.05"}
    type_in(
        page.locator("#samples"), samples | {"Resolution, °C": "0.1", "U or limit of temperature, °C": "0.2"}
    )
    expect(page.locator("#statement")).to_contain_text("E = 0.25 °C, U = 0.31 °C")
    expect(group(page, "Uncertainty budget")).to_contain_text("stem")
    assert_accessible(page)
    page.screenshot(path=tmp_path / "editor.png", full_page=True)
    press(page, "Save")
    expect(page.get_by_role("heading", level=1)).to_have_text("Bath probe, version 1")

    reviewer = sign_in(new_page(), demo, "reviewer")
    reviewer.goto(page.url)
    press(reviewer, "Approve")
    expect(reviewer.get_by_text("in use for new sessions")).to_be_visible()

    page.reload()
    follow(page, "New version")
    type_in(group(page, "Coverage"), {"k": "3"})
    press(page, "Save")
    expect(page.get_by_role("heading", level=1)).to_have_text("Bath probe, version 2")
    assert_accessible(page)
    follow(page, "Compare versions")
    expect(page.get_by_role("row").filter(has_text="+ added")).to_contain_text("k: 3")
    assert_accessible(page)
    page.screenshot(path=tmp_path / "compare.png", full_page=True)


def test_unreadable_yaml_stays_in_view_and_comments_outlive_a_look_at_the_forms(demo, new_page):
    page = new_procedure(demo, new_page)
    text = yaml_of(page)
    commented = "# Ours.\n" + text.input_value()
    text.fill("title: a: b")
    press(page, "Forms")
    expect(page.locator("#fault")).to_contain_text("Line 1")
    expect(text).to_be_visible()
    assert_accessible(page)
    text.fill(commented)
    press(page, "Forms")
    expect(group(page, "General")).to_be_visible()
    expect(yaml_of(page)).to_have_value(commented)


def test_every_shipped_procedure_is_the_same_after_each_field_is_retyped(demo, new_page):
    page = new_procedure(demo, new_page)
    text = yaml_of(page)
    for path in sorted(SHIPPED.glob("*.yaml")):
        source = path.read_text(encoding="utf-8")
        text.fill(source)
        press(page, "Forms")
        expect(group(page, "General")).to_be_visible()
        page.locator("#forms label > :is(input, select, textarea)").evaluate_all(RETYPE)
        type_in(group(page, "General"), {"Title": "Retyped"})
        expected = read_procedure(source).model_copy(update={"title": "Retyped"})
        assert read_procedure(yaml_of(page).input_value()).model_dump() == expected.model_dump(), path.name


def test_translations_are_filled_in_and_outlive_a_change_of_their_text(demo, new_page):
    page = new_procedure(demo, new_page)
    page.get_by_role("heading", name="Translations").click()
    translations = page.locator("#translations")
    type_in(translations, {"Error": "Погрешность", "New procedure": "Новая методика"})
    translations.get_by_label("Language").select_option("zh-hans")
    type_in(translations, {"Error": "示值误差"})
    translations.get_by_label("Language").select_option("ru")
    type_in(group(page, "General"), {"Title": "Probe"})
    expect(translations.get_by_label("No longer in the procedure: New procedure")).to_have_value(
        "Новая методика"
    )
    assert_accessible(page)
    type_in(translations, {"No longer in the procedure: New procedure": "", "Probe": "Зонд"})
    assert read_procedure(yaml_of(page).input_value()).translations == {
        "ru": {"Error": "Погрешность", "Probe": "Зонд"},
        "zh-hans": {"Error": "示值误差"},
    }
