import re
from collections import Counter

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from budgets.assembly.consistency import check_procedure, read_procedure
from budgets.assembly.translations import NAMES, TEXTS, texts_at, translated
from budgets.assembly.vocabulary import SHIPPED, same_name, word
from budgets.authoring.text import skeleton
from budgets.engine import Refusal
from budgets.engine.loading import load
from budgets.services import save_budget

FILES = {path.stem: load(path.read_bytes()) for path in sorted(SHIPPED.glob("*.yaml"))}
SCRIPTS = {"zh-hans": "[一-鿿]", "ru": "[а-яА-Я]"}
# Texts that are symbols and nothing else have no script to be written in.
WORD = re.compile("[a-z]{4}")


def speaking(pages, who, code, request):
    person = request.getfixturevalue(who)
    person.language = code
    person.save()
    return pages(who)


@pytest.mark.parametrize("code", SCRIPTS)
@pytest.mark.parametrize("key", FILES)
def test_a_shipped_procedure_translates_each_of_its_texts_and_no_other(key, code):
    texts = FILES[key]["translations"][code]
    assert sorted(texts) == sorted(texts_at(FILES[key]))
    assert [
        text for text, own in texts.items() if WORD.search(text) and not re.search(SCRIPTS[code], own)
    ] == []


@pytest.mark.parametrize("code", SCRIPTS)
def test_a_shipped_translation_keeps_the_decimal_figures(code):
    def figures(text):
        return Counter(each.replace(",", ".") for each in re.findall(r"\d+[.,]\d+", text))

    pairs = [pair for data in FILES.values() for pair in data["translations"][code].items()]
    assert [text for text, own in pairs if figures(text) != figures(own)] == []


@pytest.mark.parametrize("key", FILES)
def test_no_words_of_a_shipped_procedure_lie_outside_its_texts(key):
    def sentences(part, name=""):
        if isinstance(part, dict | list):
            pairs = part.items() if isinstance(part, dict) else ((name, each) for each in part)
            return [found for inner, each in pairs for found in sentences(each, inner)]
        return (
            [part]
            if name in ("title", "label", "name", "note") or re.search("[a-z]{3} [a-z]{3}", str(part))
            else []
        )

    data = {name: part for name, part in FILES[key].items() if name != "translations"}
    assert set(sentences(translated(data, dict.fromkeys(texts_at(data), ""), [*TEXTS, *NAMES]))) == {""}


@pytest.mark.parametrize("code", SCRIPTS)
def test_each_shipped_name_has_one_translation_and_that_means_nothing_else(code):
    pairs = {
        (name, data["translations"][code][name]) for data in FILES.values() for name in texts_at(data, NAMES)
    }
    assert len(pairs) == len(dict(pairs))
    assert {(name, own) for name, _own in pairs for _name, own in pairs if same_name(name, own)} == pairs


@pytest.mark.parametrize(
    ("typed", "english"),
    [
        (" Температура ", "temperature"),
        ("电导率", "conductivity"),
        ("соленость", "salinity"),
        ("электропроводность", "conductivity"),
        ("相对湿度", "humidity"),
    ],
)
def test_a_name_is_understood_in_any_language(typed, english):
    assert same_name(typed, english)
    assert not same_name(typed, "pressure")


def test_a_known_word_is_given_in_the_readers_language_unless_it_is_typed_in_it():
    typed = ["temperature", "温度", "УЭП", "torque"]
    assert list(map(word, typed)) == typed
    with translation.override("ru"):
        assert list(map(word, typed)) == ["температура", "температура", "УЭП", "torque"]


def test_only_texts_are_translated():
    texts = {"Error": "Погрешность", "temperature": "теплота", "x": "y", "°C": "K", "main": "главный"}
    file = check_procedure(load(skeleton()) | {"translations": {"ru": texts}})
    expected = file.data()
    expected["items"][0]["report"][2]["label"] = "Погрешность"
    assert file.in_language("ru").data() == expected
    assert file.in_language("zh-hans") is file


@pytest.mark.parametrize(
    ("translations", "message"),
    [
        ({"de": {}}, "translations.*must be one of: en, zh-hans, ru"),
        ({"ru": {"Error": " "}}, "translations.ru.Error"),
        ({"ru": {"Error": "я" * 201}}, r"translations.ru: .*label: The text is too long"),
        ({"ru": {"temperature": "я" * 201}}, "translations.ru: The text is too long"),
        ({"ru": ["Error"]}, "translations.ru: A mapping"),
    ],
)
def test_a_faulty_translation_is_refused_at_its_place(translations, message):
    with pytest.raises(Refusal, match=message):
        check_procedure(load(skeleton()) | {"translations": translations})


def test_a_new_procedure_begins_in_its_authors_language():
    with translation.override("ru"):
        file = read_procedure(skeleton())
    assert file.needs_of("reference") == [("температура", "°C")]
    assert file.items[0].model == ["E = x - x_ref"]


def test_the_list_shows_sorts_and_finds_titles_in_the_readers_language(procedures, pages, request):
    client = speaking(pages, "reader", "ru", request)
    titles = [data["translations"]["ru"][data["title"]] for data in FILES.values()]
    page = client.get("/procedures/").text
    assert page.index("Гигрометр") < page.index("Манометр") < page.index("Термометр")
    assert all(title in page for title in titles)
    assert [record.key for record, _ in client.get("/procedures/?q=МАНОМЕТР").context["rows"]] == [
        "pressure-gauge"
    ]


OUTLYING = {
    "model": "y = x",
    "inputs": {"x": {"readings": [1.01, 1.02, 1.01, 1.03, 1.02, 9.5], "components": [{"kind": "type_a"}]}},
    "cmc": 50,
}


@pytest.mark.parametrize("more", [{}, {"monte_carlo": {"trials": 20_000, "seed": 1}}])
def test_a_budget_is_stored_in_english_and_warns_in_the_readers_language(technician, pages, request, more):
    english = save_budget(actor=technician, title="Rig", document=OUTLYING | more)
    with translation.override("ru"):
        saved = save_budget(actor=technician, title="Rig", document=OUTLYING | more)
    assert saved.result == english.result
    shown = speaking(pages, "reader", "ru", request).get(saved.get_absolute_url()).context["result"]
    assert [each["code"] for each in shown["warnings"]] == ["outlier", "low_coverage", "cmc"]
    assert all(re.search(SCRIPTS["ru"], each["message"]) for each in shown["warnings"])
    assert shown | {"warnings": []} == english.result | {"warnings": []}


def test_a_budget_is_refused_in_the_language_of_whoever_saves_it(technician):
    with translation.override("ru"), pytest.raises(ValidationError, match=SCRIPTS["ru"]):
        save_budget(actor=technician, title="Rig", document=OUTLYING | {"modle": ""})
