"""Every marked message is translated, and the catalogues reach whoever starts LabCal."""

import gettext
import os
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from django.conf import settings

from labcal.catalogues import compile_stale
from scripts import messages

PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[-+0#]*[\d.]*[sdrfge%]|\{\w*\}|</?\w+")
FOREIGN_SCRIPT = {"ru": "[\u4e00-\u9fff]", "zh_Hans": "[А-я]"}


def forms_of(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    """Named ones may come in any order, and the others must keep theirs."""
    found = PLACEHOLDER.findall(text)
    unnamed = [each for each in found if each == "{}" or re.match(r"%[^(%]", each)]
    return {each for each in found if each != "%%"}, unnamed


def has_stray_percent(text):
    return "%" in re.sub(r"%(\(\w+\))?[-+0#]*[\d.]*[sdrfge%]", "", text)


def faults(translated, marked):
    known = {(each.id, each.context) for each in translated if each.id}
    wanted = {(each.id, each.context) for each in marked if each.id}
    yield from (f"missing: {message}" for message, _context in wanted - known)
    yield from (f"obsolete: {message}" for message, _context in known - wanted)
    yield from (f"obsolete: {each.id}" for each in translated.obsolete.values())
    for each in (each for each in translated if each.id):
        english, forms = forms_of(each.id)[-1], forms_of(each.string)
        if not all(forms) or (each.pluralizable and len(forms) != translated.num_plurals):
            yield f"untranslated: {english}"
        elif each.fuzzy:
            yield f"fuzzy: {english}"
        elif re.search(FOREIGN_SCRIPT.get(str(translated.locale), "$^"), " ".join(forms)):
            yield f"in another language: {english}"
        elif any(placeholders(form) != placeholders(english) for form in forms) or (
            "%" in english and not has_stray_percent(english) and any(map(has_stray_percent, forms))
        ):
            yield f"placeholders differ: {english}"


@pytest.fixture(scope="module")
def marked():
    return messages.marked_messages()


@pytest.mark.parametrize("locale", messages.LOCALES)
def test_the_catalogue_translates_every_message_and_no_other(locale, marked):
    with messages.catalogue_path(locale).open("rb") as file:
        found = sorted(faults(read_po(file, locale, abort_invalid=True), marked))
    assert not found, "See docs/languages.md.\n" + "\n".join(found)


@pytest.mark.parametrize(
    ("english", "russian", "flags", "fault"),
    [
        ("%(a)s of %(b)d", "%(b)d из %(a)s", (), None),
        ("Save", "", (), "untranslated"),
        ("Save", "Сохранить", ("fuzzy",), "fuzzy"),
        ("Row %(row)d", "Строка %(строка)d", (), "placeholders differ"),
        ("Row %(row)d", "Строка", (), "placeholders differ"),
        ("%(p)s %% of it", "%(p)s % от него", (), "placeholders differ"),
        ("Use {year}.", "Укажите {год}.", (), "placeholders differ"),
        (("%(n)d day", "%(n)d days"), ("%(n)d день", "%(n)d дня", ""), (), "untranslated"),
        (("%(n)d day", "%(n)d days"), ("один день", "%(n)d дня", "%(n)d дней"), (), "placeholders differ"),
    ],
)
def test_each_kind_of_fault_is_found(english, russian, flags, fault):
    translated = Catalog("ru")
    translated.add(english, russian, flags=flags)
    assert [each.partition(":")[0] for each in faults(translated, translated)] == [fault] * bool(fault)


def test_a_message_that_the_source_gained_or_lost_is_found():
    translated, marked = Catalog("ru"), Catalog()
    translated.add("Old", "Старое")
    marked.add("New")
    assert list(faults(translated, marked)) == ["missing: New", "obsolete: Old"]


def test_no_template_has_words_outside_its_messages():
    names = {"LabCal", "API", "DCC", "ID", "JSON", "Message", "PDF", "RH", "SHA", "XML", "YAML", "cal", "eff"}
    unmarked = {}
    for path in settings.ASSETS.glob("templates/**/*.html"):
        text = path.read_text(encoding="utf-8")
        for blocks in (r"{% blocktranslate.*?endblocktranslate %}|{#.*?#}", r"{%.*?%}|{{.*?}}"):
            text = re.sub(blocks, "", text, flags=re.DOTALL)
        spoken = re.findall(r'\s(?:aria-label|title|alt|data-confirm|hx-confirm)="([^"]*)"', text)
        shown = re.sub(r"<code>.*?</code>|<pre>.*?</pre>|<[^>]*>|&\w+;|\?\w+=", " ", text)
        if words := set(re.findall("[A-Za-z]{2,}", " ".join([shown, *spoken]))) - names:
            unmarked[path.name] = words
    assert unmarked == {}


def write_source(folder, translation, seconds):
    source = folder / "ru" / "LC_MESSAGES" / "django.po"
    source.parent.mkdir(parents=True, exist_ok=True)
    catalogue = Catalog("ru", fuzzy=False)
    catalogue.add("Save", translation)
    with source.open("wb") as file:
        write_po(file, catalogue)
    os.utime(source, (seconds, seconds))
    return source


def compiled_word(folder):
    (compiled,) = compile_stale(folder)
    with compiled.open("rb") as file:
        return gettext.GNUTranslations(file).gettext("Save")


def test_a_catalogue_is_compiled_when_its_source_is_another_and_only_then(tmp_path):
    compiled = write_source(tmp_path, "Сохранить", 2000).with_suffix(".mo")
    assert compiled_word(tmp_path) == "Сохранить"
    first = compiled.stat().st_ino
    assert (compiled_word(tmp_path), compiled.stat().st_ino) == ("Сохранить", first)
    write_source(tmp_path, "Записать", 1000)
    assert compiled_word(tmp_path) == "Записать"


def test_those_who_start_at_once_each_read_a_whole_catalogue(tmp_path):
    source = write_source(tmp_path, "Сохранить", 2000)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(compiled_word, [tmp_path] * 8)) == {"Сохранить"}
    assert sorted(path.name for path in source.parent.iterdir()) == ["django.mo", "django.po"]
