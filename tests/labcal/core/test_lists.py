import csv

import pytest

from instruments.models import Customer, Instrument
from labcal.core.paging import Tally
from labcal.core.search import FEW
from tests.lab import another_session


def add(*names):
    Customer.objects.bulk_create(Customer(name=name) for name in names)


def shown(client, address="/customers/", **query):
    return [str(record) for record in client.get(address, query).context["page"]]


def exported(client, **query):
    reply = client.get("/customers/", {"export": "csv", **query})
    return [row[0] for row in csv.reader(reply.getvalue().decode("utf-8-sig").splitlines())]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("иНСТИТУТ", ["Морской Институт"]),
        ("études", ["ÉTUDES marines"]),
        ("海洋", ["国家海洋中心"]),
        ("洋", ["国家海洋中心"]),
        ("ｗａｔｅｒ", ["100% water"]),
        ("STRASSE", ["Straße"]),
        ("зеленый", ["Зелёный"]),
        ("z", []),
        ("WATER 100", ["100% water"]),
        ("%", ["100% water"]),
        ("_", []),
    ],
)
def test_search_ignores_case_in_any_script_and_has_no_wildcards(pages, api, query, found):
    add("Морской Институт", "ÉTUDES marines", "国家海洋中心", "100% water", "Straße", "Зелёный")
    assert shown(pages("reader"), q=query) == found
    assert [
        row["name"] for row in api("reader").get("/api/v1/customers/", {"q": query}).data["results"]
    ] == found


@pytest.mark.parametrize(
    ("sort", "order"), [("", "ABC"), ("-name", "CBA"), ("password", "ABC"), ("-", "ABC")]
)
def test_a_list_sorts_by_its_own_columns_only(pages, sort, order):
    add("B", "C", "A")
    assert shown(pages("reader"), sort=sort) == list(order)


def test_pages_and_cursors_divide_a_list_and_an_export_holds_all_of_it(pages, api):
    names, client, program = [f"C{number:02}" for number in range(60)], pages("reader"), api("reader")
    add(*names)
    assert (shown(client), shown(client, page=2), shown(client, page="x")) == (
        names[:50],
        names[50:],
        names[:50],
    )
    assert exported(client, page=2) == ["Name", *names]
    assert exported(client, q="C5", sort="-name") == ["Name", *names[:49:-1]]
    first = program.get("/api/v1/customers/", {"limit": 40}).json()
    rows = first["results"] + program.get(first["next"]).json()["results"]
    assert [row["name"] for row in rows] == names[::-1]


def test_a_long_list_is_counted_only_twenty_pages_ahead(pages):
    add(*(f"C{number:04}" for number in range(1100)))
    client = pages("reader")
    assert "1 to 50 of more than 1000" in client.get("/customers/").text
    assert "101 to 150 of 1100" in client.get("/customers/", {"page": 3}).text
    assert shown(client, page=999)[-1] == "C1099"


def test_records_are_counted_again_only_where_the_last_count_stopped_short(db, django_assert_num_queries):
    add(*"ABCDE")
    tally = Tally(Customer.objects.all())
    for most, count, queries in [
        (3, 3, 1),
        (2, 2, 0),
        (3, 3, 0),
        (5, 5, 1),
        (9, 5, 1),
        (20, 5, 0),
        (4, 4, 0),
    ]:
        with django_assert_num_queries(queries):
            assert tally.up_to(most) == count


def test_a_long_list_is_sorted_by_a_related_column_only_once_it_is_narrowed(pages, monkeypatch):
    monkeypatch.setattr("labcal.core.lists.LONG_LIST", 2)
    add("B", "C", "A")
    for customer in Customer.objects.order_by("id"):
        Instrument.objects.create(
            customer=customer, kind="probe" if customer.name < "C" else "cell", serial="1"
        )

    def owners(**query):
        page = pages("reader").get("/instruments/", {"sort": "-customer__name", **query}).context["page"]
        return [each.customer.name for each in page]

    assert (owners(), owners(q="probe")) == (["A", "C", "B"], ["B", "A"])


@pytest.mark.parametrize("count", [few + more for few in FEW.values() for more in (-1, 0, 1)])
def test_a_search_through_many_related_records_finds_the_same(submitted, pages, count):
    add(*(f"Ocean {number}" for number in range(count)))
    assert list(pages("reader").get("/sessions/", {"q": "ocean"}).context["page"]) == [submitted]


def test_any_instrument_can_be_found_to_open_a_session(session, pages):
    Instrument.objects.bulk_create(Instrument(kind="probe", serial=f"P{number}") for number in range(260))
    client, name = pages("technician"), str(session.instrument)
    assert name not in client.get("/sessions/open/").text
    assert name in client.get("/sessions/open/", {"find": "cm-1"}).text
    chosen = {"instrument": session.instrument_id, "procedure": session.procedure_id}
    assert name in client.get("/sessions/open/", chosen).text
    assert client.post("/sessions/open/", chosen).status_code == 302


def test_a_customers_name_stays_text_among_the_choices(pages):
    add("<b>Bold</b>")
    pk = Customer.objects.get().pk
    option = f'<option value="{pk}" selected>&lt;b&gt;Bold&lt;/b&gt;</option>'
    assert option in pages("reader").get("/sessions/", {"customer": pk}).text


def test_an_export_keeps_a_formula_as_text(pages):
    add("=1+1", "-1.5")
    assert set(exported(pages("reader"))) == {"Name", "'=1+1", "-1.5"}


def test_sessions_are_filtered_alike_on_the_page_and_by_api(submitted, technician, customer, pages, api):
    draft, client, program = another_session(technician, submitted), pages("reader"), api("reader")
    for query, found in [
        ({"state": "submitted"}, [submitted]),
        ({"customer": customer.pk, "since": "2024-06-03", "until": "2024-06-03"}, [draft, submitted]),
        ({"since": "2024-06-04"}, []),
        ({"q": "ocean cm-1", "state": "draft"}, [draft]),
    ]:
        assert list(client.get("/sessions/", query).context["page"]) == found
        rows = program.get("/api/v1/sessions/", query).json()["results"]
        assert [row["id"] for row in rows] == [each.pk for each in found]
    assert list(program.get("/api/v1/sessions/", {"since": "soon"}).json()["errors"]) == ["since"]


@pytest.mark.parametrize(
    "name",
    ["customers", "instruments", "standards", "sessions", "procedures", "certificates", "people", "audit"],
)
def test_every_list_sorts_by_each_column_searches_and_exports(pending, pages, name):
    client, address = pages("manager"), f"/{name}/"
    context = client.get(address).context
    count = context["page"].paginator.count
    assert count > 0
    for head in context["heads"]:
        assert len(shown(client, address, sort=head["next_sort"])) == count
    assert shown(client, address, q="nowhere") == []
    export = client.get(address, {"export": "csv"}).getvalue().decode()
    assert len(list(csv.reader(export.splitlines(keepends=True)))) == count + 1


def test_a_kind_is_shown_in_the_readers_language_and_exported_as_typed(meter, pages):
    client, russian = pages("reader"), {"Accept-Language": "ru"}
    page = client.get("/instruments/", headers=russian)
    assert "<td>Кондуктометр</td>" in page.text
    assert next(iter(page.context["filters"].fields)) == "q"
    assert b"conductivity meter" in client.get("/instruments/?export=csv", headers=russian).getvalue()


@pytest.mark.parametrize(
    ("name", "unbroken"), [("LC-2026-0001", True), ("2026-12-21 09:49", True), ("Pier 4", False)]
)
def test_no_line_breaks_within_a_number_or_a_date(pages, name, unbroken):
    add(name)
    assert ('<td class="nowrap">' in pages("reader").get("/customers/").text) == unbroken
