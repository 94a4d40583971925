"""Which language a page, the API and a command answer in."""

import json
import re

import pytest
from django.conf import settings
from django.test import Client
from django.utils import translation

from labcal.cli import main
from labcal.commands.language import VARIABLES, wanted_language
from labcal.core.accounts.people import choose_language, set_up_lab, update_lab
from labcal.core.models import Lab
from tests import lab as work

SCRIPTS = {"ru": "[а-я]", "zh-hans": "[一-鿿]"}
BUDGET = settings.ASSETS / "budgets/examples/methods/conductivity-meter.json"


def language_of(reply):
    """As the page declares it, once its heading has been seen to be written in it."""
    declared = re.search(r'<html lang="(.*?)"', reply.text)[1]
    assert re.search(SCRIPTS.get(declared, "[a-z]"), re.search(r"<h1>(.*?)</h1>", reply.text, re.DOTALL)[1])
    assert reply["Content-Language"] == declared
    return declared


def asking(accepted):
    return {"headers": {"Accept-Language": accepted}}


@pytest.mark.parametrize(
    ("accepted", "language"),
    [
        ("ru-RU,ru;q=0.9,en;q=0.8", "ru"),
        ("zh-CN,zh;q=0.9", "zh-hans"),
        ("zh-TW", "zh-hans"),
        ("zh-Hant-HK", "zh-hans"),
        ("de-DE,de;q=0.9,ru;q=0.5,en;q=0.4", "ru"),
        ("en-GB,ru;q=0.9", "en"),
        ("ru;q=0,de", "en"),
        ("*", "en"),
        (";;q=,", "en"),
    ],
)
def test_the_sign_in_page_follows_the_browser(lab, client, accepted, language):
    reply = client.get("/sign-in/", **asking(accepted))
    assert language_of(reply) == language
    assert "Accept-Language" in reply["Vary"]
    assert translation.get_language() == "en"


def test_a_browser_with_none_of_the_languages_gets_the_labs(manager, client):
    update_lab(actor=manager, values={"language": "ru"})
    assert language_of(client.get("/sign-in/", **asking("kk"))) == "ru"
    assert language_of(client.get("/sign-in/", **asking("en-US"))) == "en"


def test_the_switch_keeps_the_address_and_is_remembered(lab, client):
    assert 'href="?next=%2Faudit%2F&amp;lang=zh-hans"' in client.get("/sign-in/?next=/audit/").text
    assert re.findall(r"hreflang=.*?>(.*?)<", client.get("/reset/", **asking("zh")).text) == [
        "English",
        "简体中文",
        "Русский",
    ]
    for address in ("/sign-in/?next=/audit/&lang=zh-hans", "/reset/", "/reset/?lang=xx"):
        assert language_of(client.get(address, **asking("ru"))) == "zh-hans"


def test_a_new_lab_takes_the_language_in_which_it_is_set_up(db, client):
    assert language_of(client.get("/set-up/?lang=ru")) == "ru"
    with translation.override("ru"):
        set_up_lab(lab={"name": "Океан"}, manager={"username": "m", "name": "M"}, password=work.PASSWORD)
    assert Lab.objects.get().language == "ru"


@pytest.mark.parametrize("who", ["reader", "owner"])
def test_each_person_chooses_for_every_browser(pages, who):
    saved = pages(who).post("/language/", {"language": "ru"}, follow=True, **asking("zh-CN"))
    assert language_of(saved) == "ru"
    assert re.search(SCRIPTS["ru"], *map(str, saved.context["messages"]))
    assert language_of(pages(who).get("/password/", **asking("zh-CN"))) == "ru"
    assert "language" in pages(who).post("/language/", {"language": "de"}).context["form"].errors
    pages(who).post("/language/", {"language": ""})
    assert language_of(pages(who).get("/password/", **asking("zh-CN"))) == "zh-hans"


def test_a_page_that_is_not_found_is_translated_too(pages):
    assert language_of(pages("reader").get("/nothing/", **asking("ru"))) == "ru"


def test_the_api_is_the_same_whoever_asks(measured, manager, pages, api):
    def answers(client, **options):
        replies = [
            client.get(f"/api/v1/{path}", **options)
            for path in ("schema/", "nothing/?lang=ru", f"sessions/{measured.pk}/", "sessions/?state=x")
        ]
        replies.append(client.post("/api/v1/budgets/evaluate/", "{}", "application/json", **options))
        return [(reply.status_code, reply.content) for reply in replies]

    english = answers(pages("manager"))
    assert [status for status, _body in english] == [200, 404, 200, 400, 400]
    choose_language(actor=manager, language="ru")
    update_lab(actor=manager, values={"language": "zh-hans"})
    assert answers(pages("manager"), **asking("ru")) == english
    assert Client().get("/api/v1/sessions/", **asking("ru")).json()["detail"].isascii()


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "ru_RU.UTF-8"}, "ru"),
        ({"LANG": "zh_TW.UTF-8"}, "zh-hans"),
        ({"LANG": "ru_RU.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "de:zh_CN:en"}, "zh-hans"),
        ({"LANG": "ru_RU.UTF-8", "LANGUAGE": "en:ru"}, "en"),
        ({"LANG": "rue_UA"}, "en"),
        ({}, "en"),
    ],
)
def test_a_command_follows_the_terminal(monkeypatch, variables, language):
    for name in VARIABLES:
        monkeypatch.setenv(name, variables.get(name, ""))
    assert wanted_language() == language


@pytest.mark.parametrize("language", SCRIPTS)
def test_a_command_changes_its_words_but_neither_its_figures_nor_its_json(
    monkeypatch, capsys, tmp_path, language
):
    def printed(*words):
        main(["budget", *map(str, words)])
        return "".join(capsys.readouterr())

    text, as_json = printed(BUDGET), printed(BUDGET, "--json")
    monkeypatch.setenv("LANGUAGE", language)
    translated = printed(BUDGET)
    assert re.search(SCRIPTS[language], translated)
    assert re.findall(r"\d+\.\d+", translated) == re.findall(r"\d+\.\d+", text)
    assert re.search(SCRIPTS[language], printed(tmp_path / "absent.json"))
    assert json.loads(printed(BUDGET, "--json")) == json.loads(as_json)


@pytest.mark.parametrize("language", SCRIPTS)
def test_djangos_own_refusals_are_translated(pages, language):
    typed = {"name": "", "username": "a b", "email": "x", "role": "x", "password": "password"}
    refused = pages("manager").post("/people/add/", typed, **asking(language))
    typed |= {"name": "A", "username": "a", "email": "", "role": "reviewer"}
    weak = pages("manager").post("/people/add/", typed, **asking(language))
    for reply, count in ((refused, 4), (weak, 2)):
        with translation.override(language):
            said = [text for texts in reply.context["form"].errors.values() for text in texts]
        assert len(said) == count
        assert all(re.search(SCRIPTS[language], text) for text in said), said
