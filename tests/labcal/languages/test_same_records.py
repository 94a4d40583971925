"""Language changes the words that a reader sees, and neither the figures nor what is stored."""

import re
from collections import Counter
from datetime import UTC, datetime

import pytest
from django.apps import apps
from django.db import transaction
from django.template import Context, Template
from django.test import Client
from django.utils import translation
from lxml import html

from instruments.sessions.copying import measure_as_left
from instruments.sessions.services import skip_point
from tests import lab as work
from tests.labcal.marked_up import addresses, mark_up, routes

OTHERS = ["ru", "zh-hans"]
DECIMAL = re.compile(r"\d+\.\d+|\d{4}-\d\d-\d\d")
FIGURES = "//td//text() | //dd//text() | //*[@class='result']//text() | //svg//text()"
EXACT = (
    "//input[@name != 'csrfmiddlewaretoken' and @name != 'form_id']/@value | //select//@value"
    " | //@id | //@for | //@href | //@action"
    " | //meter/@value | //progress/@value | //@min | //@max | //@step | //@colspan | //@hx-get | //@hx-post"
)
# A longer legend moves a chart's parts, so these are held to their form alone.
GEOMETRY = "//svg//@*[contains(' x y cx cy r x1 x2 y1 y2 width height ', concat(' ', name(), ' '))]"
# These show the clock, or a new secret.
NEVER_TWICE_ALIKE = {"status", "two-step"}


def figures_on(page):
    tree = html.fromstring(page)
    assert not [each for each in tree.xpath(GEOMETRY) if not re.fullmatch(r"-?[\d.]+(e-?\d+)?%?", each)]
    data = [
        each for each in tree.xpath("//@*[starts-with(name(), 'data-')]") if re.fullmatch(r"[-\d.,]+", each)
    ]
    # A form may propose a title, and the assessor's report the reader's language.
    exact = [
        each for each in tree.xpath(EXACT) if not re.search(r"\s|[一-鿿]|language=|^(en|ru|zh-hans)$", each)
    ]
    return Counter([*DECIMAL.findall(" ".join(tree.xpath(FIGURES))), *exact, *data])


def test_every_page_has_the_same_figures_in_every_language(
    measured, manager, technician, reviewer, customer, meter, standards
):
    records = mark_up(measured, manager, technician, reviewer, customer, meter, standards)
    records["token"] = [technician.tokens.first()]
    client, differences, seen = Client(), {}, Counter()
    client.force_login(manager)
    for name, keys, _view in routes():
        for address in (
            () if name.startswith("api:") or name in NEVER_TWICE_ALIKE else addresses(name, keys, records)
        ):
            english = client.get(address)
            if (
                english.status_code != 200
                or "text/html" not in english["Content-Type"]
                or not english.text.strip()
            ):
                continue
            expected = figures_on(english.text)
            seen += expected
            for language in OTHERS:
                found = figures_on(client.get(address, headers={"Accept-Language": language}).text)
                if found != expected:
                    differences[address, language] = (list(expected - found), list(found - expected))
    assert differences == {}
    assert seen["49.770"] > 3


@pytest.mark.parametrize("language", ["en", *OTHERS])
def test_a_template_prints_a_point_and_iso_dates(language):
    at = datetime(2026, 3, 1, 15, 4, tzinfo=UTC)
    values = Context({"x": 12345.5, "id": 1234567, "day": at.date(), "at": at})
    with translation.override(language):
        printed = Template("{{ x }} {{ x|floatformat:2 }} {{ id }} {{ day }} {{ at }}").render(values)
    assert printed == "12345.5 12345.50 1234567 2026-03-01 2026-03-01 15:04"


def test_nothing_is_stored_in_the_language_of_whoever_saved_it(
    measured, manager, technician, reviewer, customer, meter, standards, settings, tmp_path
):
    def russian_stored_by_a_reader_of(language):
        """There is some either way: a shipped procedure holds its translations."""
        settings.LABCAL_HOME = tmp_path / language
        with transaction.atomic(), translation.override(language):
            mark_up(measured, manager, technician, reviewer, customer, meter, standards)
            left = measure_as_left(actor=technician, session=measured, item=work.point_at(measured).item)
            skip_point(actor=technician, point=left, reason="No time")
            words = Counter(
                (model._meta.label, word)
                for model in apps.get_models()
                for word in re.findall("[а-я]+", str(list(model._base_manager.values_list())))
            )
            transaction.set_rollback(True)
        return words

    assert list(russian_stored_by_a_reader_of("ru") - russian_stored_by_a_reader_of("en")) == []
