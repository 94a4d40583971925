"""Registers as laboratories keep them are read as their sheets show them, and no row is lost."""

from datetime import date, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

from instruments.equipment.customer_names import customer_name
from instruments.equipment.merge_plan import plan_merge
from instruments.equipment.merging import merge_records
from instruments.equipment.services import save_customer
from instruments.models import Customer, Instrument, MeasuringRange
from tests.lab import text_of

LISTS = Path(__file__).parent / "lists"
RANGES = "Serial,Kind,Quantity,Unit,From,To,Resolution\n"


@pytest.fixture
def send(api):
    """A dry run over the API; with `save`, the import too."""
    client = api("manager")

    def run(content, save=False, subject="instrument", **body):
        content = content.encode() if isinstance(content, str) else content
        upload = {"file": SimpleUploadedFile("list", content)}
        body |= {"file": client.post("/api/v1/files/", upload, format="multipart").json()["id"]}
        address, body = f"/api/v1/{subject}s/import/", {"create_owners": True, **body}
        reply = client.post(address, body).json()
        if save:
            assert reply["faults"] == []
            assert client.post(address, body | {"seal": reply["seal"]}).json()["saved"]
        return reply

    return run


def sample(name):
    return (LISTS / f"list-{name}").read_bytes()


def workbook(rows, merged=()):
    """A cell may be a pair of a value and its format."""
    book, content = Workbook(), BytesIO()
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, None)
            made = book.active.cell(row, column, value)
            made.number_format = code or made.number_format
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def lines(reply, part):
    return [each["line"] for each in reply[part]]


def stored(*fields, model=Instrument):
    return list(model.objects.order_by("pk").values_list(*fields, flat=len(fields) == 1))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("serial-format.xlsx", ["000042", "21-00456"]),
        ("serial-as-date.csv", ["14.03.2019", "15.03.2019"]),
        ("due-date.csv", ["2026-10-14", "2027-02-20"]),
    ],
)
def test_the_dry_run_shows_what_the_sheet_does(send, name, shown):
    reply = send(sample(name))
    assert all(text in str(reply["new"]) for text in shown), reply


@pytest.mark.parametrize(
    ("name", "faulty"),
    [("no-serial.csv", [2, 3, 4]), ("serial-exponent.csv", [2, 3]), ("percent-cell.xlsx", [2])],
)
def test_a_row_that_would_change_the_data_is_a_fault(send, name, faulty):
    assert lines(send(sample(name)), "faults") == faulty


def test_a_merged_owner_holds_for_each_row(send):
    send(sample("merged-owner.xlsx"), save=True)
    assert stored("customer__name") == ["Example Dairy"] * 3 + ["Example Foundry"] * 3


REGISTER = workbook(
    [
        ["Register of 2026"],
        ["Owner", "Kind", "S/N", "Quantity", "Unit", "Range", None, "Resolution", "Plus % of reading", "Due"],
        [*[None] * 5, "From", "To"],
        ["Dairy", "gauge", (42, "000000"), "pressure", "bar", 0, (10000, "#,##0"), (0.0125, "0.00")],
        [None, None, None, "temperature", "°C", 0, 50, 0.1, (0.005, "0.0%")],
        [None, None, (1.1, "0.00"), *[None] * 6, (date(2027, 3, 4), "mm/dd/yy")],
        [None, "scale", (date(2019, 7, 13), "dd.mm.yy")],
        [None, "probe", 352099001761481],
    ],
    merged=["A1:J1", *(f"{column}2:{column}3" for column in "ABCDEHIJ"), "F2:G2", "A4:A7", "B4:B6"],
)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_formats_and_merged_cells_in_each_kind_of_workbook(send, ending):
    """The xls and the ods are `REGISTER`, saved by LibreOffice."""
    reply = send(REGISTER if ending == "xlsx" else (LISTS / f"register.{ending}").read_bytes(), save=True)
    assert stored("serial", "kind", "customer__name", "due_on") == [
        ("000042", "gauge", "Dairy", None),
        ("1.10", "gauge", "Dairy", date(2027, 3, 4)),
        ("13.07.19", "scale", "Dairy", None),
        ("352099001761481", "probe", None, None),
    ]
    assert stored("high", "resolution", "error_limit_percent", model=MeasuringRange) == [
        ("10000", "0.0125", ""),
        ("50", "0.1", "0.5"),
    ]
    assert (lines(reply, "left_out"), reply["new"][1]["lines"]) == ([1, 3], [4, 5])


def test_serials_that_are_destroyed_or_missing_are_faults(send):
    cells = [8.93901e11, 1234567890123456789, (12000, "0.00E+00"), (date(2026, 3, 12), "d-mmm"), "#REF!"]
    cells += [(date(2026, 3, 12), "mm-dd-yy"), "8,93901E+11", "12-Mar", "—", "n.a.", "б/н", "无", "No serial"]
    sound = ["12E45", "MAR-19", "NA-1", 893901234567]
    reply = send(workbook([["Serial", "Kind"], *([cell, "gauge"] for cell in cells + sound)]))
    assert lines(reply, "faults") == list(range(2, len(cells) + 2))
    assert [each["name"] for each in reply["new"]] == [f"Gauge, no. {each}" for each in sound]


def test_an_owner_that_a_formula_did_not_find_is_not_the_laboratory(send):
    reply = send(workbook([["Serial", "Kind", "Owner"], ["1", "gauge", "#N/A"], ["2", "gauge", "-"]]))
    assert lines(reply, "faults") == [2, 3]


@pytest.mark.parametrize(
    ("content", "thousands", "decimal"),
    [
        (sample("thousands.csv"), "10000", "10.000"),
        (RANGES + '1,gauge,pressure,psi,0,"2,500",\n', "2500", "2.500"),
        (RANGES.replace(",", ";") + "1;gauge;pressure;psi;0;10.000;0,5\n", "10000", "10.000"),
    ],
)
def test_thousands_are_asked_about(send, content, thousands, decimal):
    assert "a decimal or a number with thousands" in str(send(content))
    for answer, high in (("thousands", thousands), ("decimal", decimal)):
        assert f"0 to {high} psi" in str(send(content, answers={"number_6": answer})["new"])


def test_figures_that_can_be_read_in_one_way_are_not_asked_about(send):
    rows = ["1;a;mass;g;0;1,250;0,001", "2;a;mass;g;0;10 000;0,5 g", "3;a;mass;g;-;1.000.000;±1"]
    send(RANGES.replace(",", ";") + "\n".join(rows), save=True)
    assert stored("high", "resolution", model=MeasuringRange) == [
        ("1.250", "0.001"),
        ("10000", "0.5"),
        ("1000000", "1"),
    ]


def test_a_row_whose_cells_have_slipped_and_a_figure_in_another_unit_are_faults(send):
    reply = send(
        RANGES + "1,a,pressure,psi,0,10,000,0.5\n2,a,pressure,psi,0,300,1\n3,a,pressure,psi,0,9 bar,1\n"
    )
    assert (set(lines(reply, "faults")), lines(reply, "new")) == ({2, 4}, [3])


def test_a_list_without_heads_keeps_its_first_row(send):
    columns = {"serial": 4, "kind": 1, "maker": 2, "model": 3}
    assert "answers.first_row" in str(send(sample("no-head.csv"), columns=columns))
    assert lines(send(sample("no-head.csv"), columns=columns, answers={"first_row": "record"}), "new") == [
        1,
        2,
        3,
    ]
    assert lines(send("Tag,What\nT-1,gauge\n", columns={"serial": 0, "kind": 1}), "new") == [2]


def test_every_row_is_accounted_for(send, meter):
    rows = [
        "Register,,,,,",
        "Serial,Kind,Customer,Quantity,Unit,To",
        "ab 100,gauge,,pressure,bar,10",
        ",,,temperature,°C,50",
        "AB  100,Gauge,,pressure,bar,10",
        "cm-1,conductivity meter,ocean institute,,,",
        "Serial,Kind,Customer,Quantity,Unit,To",
        "7,,,pressure,bar,10",
        ",,,temperature,°C,50",
        "Total,4,,,,",
    ]
    reply = send("\n".join(rows))
    assert [each["lines"] for each in reply["new"]] == [[3, 4, 5]]
    assert [lines(reply, part) for part in ("present", "faults", "left_out")] == [[5, 6], [8], [1, 7, 9, 10]]


def test_a_customer_with_only_a_long_name_is_no_note(send):
    content = "Name,Address\nTotal,1 Quay\nPort of the Northern Isles,\nRiver Board,2 Quay\n"
    reply = send(content, subject="customer")
    assert [(each["line"], each["remarks"]) for each in reply["new"]] == [
        (2, ["Address: 1 Quay"]),
        (3, []),
        (4, ["Address: 2 Quay"]),
    ]


def test_the_dry_run_shows_every_value(send):
    heads = (
        "Serial,Kind,Maker,Model,Interval,Notes,Last cal,Quantity,Unit,From,Error limit,Plus % of reading\n"
    )
    (new,) = send(heads + "1,gauge,Acme,G2,6,Dented,2024-08-31,pressure,bar,-1,0.02,0.5\n")["new"]
    assert new["remarks"] == [
        "Acme, The laboratory's own, In service, interval 6 months",
        "pressure, from -1 bar, error limit ±0.02 bar, error limit ±0.5 % of reading",
        "Last calibration: 2024-08-31",
        "Due on: 2025-02-28",
        "Notes: Dented",
    ]


def test_empty_owners_may_be_those_above(send):
    content = "Owner,Serial,Kind\nDairy,1,gauge\n,2,gauge\n"
    assert "Taken as: The laboratory's own" in send(content)["notices"][0]
    send(content, save=True, answers={"no_owner": "above"})
    assert stored("customer__name") == ["Dairy", "Dairy"]


def test_an_owner_is_not_guessed_among_two_of_one_name(send, manager):
    for address in ("1 Quay", "2 Quay"):
        save_customer(actor=manager, values={"name": "Dairy", "address": address})
    assert "Several customers" in send("Owner,Serial,Kind\ndairy,1,gauge\n")["faults"][0]["reason"]
    second = Customer.objects.get(address="2 Quay")
    send(f'Owner,Serial,Kind\n"{customer_name(second)}",1,gauge\n', save=True)
    assert stored("customer") == [second.pk]


def test_what_was_merged_is_not_brought_back(send, manager):
    content = "Owner,Serial,Kind\nDairy,A-1,gauge\nDairy Ltd,A1,gauge\n"
    send(content, save=True)
    for model in (Customer, Instrument):
        into, record = model.objects.order_by("pk")
        merge_records(actor=manager, record=record, into=into, seal=plan_merge(record, into).seal)
    reply = send(content)
    assert (reply["new"], [each["name"] for each in reply["present"]]) == ([], ["Gauge, no. A-1"] * 2)


@pytest.mark.parametrize("subject", ["instrument", "standard"])
def test_the_dashboard_knows_what_is_due_on_the_first_day(send, lab, pages, subject):
    soon, later = lab.today() + timedelta(10), lab.today() + timedelta(200)
    rows = f"SOON-1,gauge,2024-01-10,{soon},\nLATER-2,gauge,-,{later},\nGONE-3,gauge,,{soon},retired\n"
    send("Serial,Kind,Last calibration,Next due,Status\n" + rows, save=True, subject=subject)
    assert stored("due_on") == [soon, later, None]
    page = text_of(pages("manager").get("/"))
    assert [serial in page for serial in ("SOON-1", "LATER-2", "GONE-3")] == [True, False, False]


def test_dates_are_asked_about_and_checked(send):
    heads = "Serial,Kind,Last calibration,Next due\n"
    named = {"columns": {"serial": 0, "kind": 1, "prior_calibrated_on": 2, "prior_due_on": 3}}
    assert "answers.date_order" in str(send(heads + "1,a,03/04/2024,\n", **named))
    assert "2024-03-04" in str(send(heads + "1,a,03/04/2024,03/25/2025\n")["new"])
    dotted = send(heads + "1,a,03.04.2024,45750\n")
    assert dotted["new"][0]["remarks"][1:] == ["Last calibration: 2024-04-03", "Next due: 2025-04-03"]
    assert "day first" in dotted["notices"][0]
    faulty = send(heads + "1,a,2999-01-01,\n2,a,2024-05-01,2024-04-01\n3,a,,on demand\n", **named)["faults"]
    assert [each["column"] for each in faulty] == ["Last calibration", "Next due", "Next due"]


def test_a_program_that_names_no_columns_is_not_refused_for_dates_that_it_never_asked_for(send):
    heads = "Serial,Kind,Last calibration,Next due\n"
    assert "until date_order is answered" in send(heads + "1,a,03/04/2024,\n", save=True)["notices"][0]
    reply = send(heads + "2,a,2024-05-01,on demand\n3,a,,2031-05-01\n", save=True)
    assert reply["notices"] == ["Line 2: “on demand” under “Next due” is no date, and is left out."]
    send(heads + "4,a,,03/04/2031\n", save=True, answers={"date_order": "month"})
    assert list(map(str, stored("prior_due_on"))) == ["None", "None", "2031-05-01", "2031-03-04"]


def test_negatives_as_accounts_write_them_and_a_row_of_units(send):
    rows = [",,,,-,-,-", "-,-,,,°C,[°C],°C", "1,a,temperature,,(20.5),5-,0.1"]
    send(RANGES + "\n".join(rows), save=True)
    assert stored("low", "high", "unit", model=MeasuringRange) == [("-20.5", "-5", "°C")]
