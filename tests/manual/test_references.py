"""What the manual points to exists: pages, headings, files, settings and controls."""

import re

import pytest

from scripts.messages import marked_messages
from tests.manual.pages import CONTRIBUTING, PAGES, README, ROOT, anchors, prose

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
SETTING = r"LABCAL_[A-Z_]+|[A-Z]+_URL"
SOURCES = ["labcal", "budgets", "instruments", "certificates", "benchmarks", "scripts", "templates", "tests"]


def links(text):
    return [each for each in re.findall(r"\]\(([^)\s]+)\)", text) if "://" not in each]


def text_of(*patterns):
    return "\n".join(path.read_text("utf-8") for pattern in patterns for path in ROOT.glob(pattern))


@each_page
def test_every_link_leads_to_a_file_and_to_one_heading(page):
    def resolves(link):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        return target.exists() and (not anchor or anchors(target).count(anchor) == 1)

    assert [link for link in links(prose(page)) if not resolves(link)] == []


def test_the_readmes_table_has_every_page_once():
    listed = links(prose(README).partition("## Manual")[2].rpartition("|")[0])
    assert sorted(ROOT / link for link in listed) == sorted(set(PAGES) - {README})


def test_every_picture_is_shown():
    shown = {(page.parent / link).resolve() for page in PAGES for link in links(prose(page))}
    assert set((ROOT / "docs/images").iterdir()) <= shown


@each_page
def test_every_path_in_the_checkout_exists(page):
    # budgets/, instruments/ and certificates/ also begin routes and folders of data, so those need an ending.
    paths = re.findall(r"`((?:labcal|tests|scripts|locale|\.ci)/[a-z_A-Z./]*|\w+/[\w/]+\.py)`", prose(page))
    assert [path for path in paths if "VERSION" not in path and not (ROOT / path).exists()] == []


def test_every_path_in_the_guide_for_contributors_exists():
    paths = re.findall(r"`([\w.]+/[\w./-]*)`", prose(CONTRIBUTING))
    assert len(paths) > 50
    assert [path for path in paths if path != "views/" and not (ROOT / path).exists()] == []


def test_the_map_of_the_tree_has_every_subject():
    packages = {path.parent for app in SOURCES[:4] for path in ROOT.glob(f"{app}/*/__init__.py")}
    subjects = {path for path in packages if path.name not in ("migrations", "templatetags", "views")}
    tree = prose(CONTRIBUTING).partition("## The tree")[2].partition("\n## ")[0]
    assert subjects - {ROOT / path for path in re.findall(r"`([\w/]+/)`", tree)} == set()


def test_the_code_names_only_pages_that_exist():
    files = [f"{folder}/**/*.{ending}" for folder in SOURCES for ending in ("py", "html")]
    named = set(re.findall(r"docs/[\w-]+\.md", text_of(*files, "docker-compose.yml", "Dockerfile")))
    assert named
    assert {ROOT / name for name in named} <= set(PAGES)


def settings_table():
    return dict(re.findall(rf"^\| `({SETTING})` \|.*\|(.*)\|$", prose(ROOT / "docs/server.md"), re.M))


def test_the_table_of_settings_has_those_that_are_read_and_no_other():
    read = re.findall(rf'"({SETTING})"', text_of(*(f"{folder}/**/*.py" for folder in SOURCES[:4])))
    passed_on = re.findall(rf"\$\{{({SETTING})", text_of("docker-compose.yml"))
    assert set(settings_table()) == {*read, *passed_on}


def test_the_table_of_settings_gives_the_real_defaults():
    defaults = re.findall(r'whole_number\("(\w+)", (\d+)', text_of("labcal/settings.py"))
    assert defaults
    assert [(name, settings_table()[name].strip()) for name, _default in defaults] == defaults


def test_no_page_names_a_setting_that_nothing_reads():
    named = set(re.findall(SETTING, "\n".join(PAGES.values())))
    of_tests_and_examples = re.findall(rf'"({SETTING})"', text_of("tests/api/test_fuzzing.py", "docs/api.md"))
    assert named - {*settings_table(), *of_tests_and_examples} == set()


def test_every_control_in_bold_is_a_message_of_the_product():
    def as_label(text):
        """Django gives a field's name its capital."""
        return " ".join((text[:1].upper() + text[1:]).split())

    messages = {as_label(each.id) for each in marked_messages() if isinstance(each.id, str)}
    bold = [
        (page.name, as_label(words))
        for page in PAGES
        if page.name != "benchmarks.md"  # it names no control
        for words in re.findall(r"\*\*(.+?)\*\*", re.sub(r"`[^`]*`", "", prose(page)), re.S)
        if not words.endswith(".")
    ]
    assert len(bold) > 50
    assert [(name, words) for name, words in bold if words not in messages] == []


def test_the_readme_counts_what_is_shipped():
    assert "Twelve procedures" in PAGES[README]
    assert len(list(ROOT.glob("budgets/procedures/*.yaml"))) == 12
    published = len(list(ROOT.glob("budgets/examples/published/*.json")))
    assert f"{published} published budgets" in PAGES[README]
