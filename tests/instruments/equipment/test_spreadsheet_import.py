"""A lab brings its customers, instruments and standards from its own spreadsheet."""

from datetime import date
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook, load_workbook

from instruments.equipment.services import save_customer
from instruments.equipment.spreadsheet_import import loading
from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.equipment.spreadsheet_import.sheet import MOST_ROWS
from instruments.models import Customer, Instrument, Standard, StandardCertificate
from labcal.core.models import AuditEntry
from tests.lab import text_of

RUSSIAN = """Наименование;Тип;Зав. №;Владелец;МПИ, лет;Величина;Ед. изм.;От;До;Цена деления;Погрешность
Зонд;СТД-1;0042;Институт моря;2;температура;°C;-2;35;0,001;±0,010
Зонд;СТД-1;0042;институт  моря;;давление;MPa;0;60;0,01;0,05
;;;;;электропроводность;mS/cm;0;70;0,001;0,02
Термометр;ТЛ-4;007;Институт моря;1;температура;°C;0;50;0,1;0,2
""".encode("cp1251")
CERTIFIED = "Kind,Serial,Certificate,Issuer,Calibrated on,Valid until,Quantity,Unit,At,Correction,U,k\n"


class Import:
    """Follows the pages as a browser does."""

    def __init__(self, client, subject, content, name="list.csv"):
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        self.client = client
        self.page = client.post(reverse(f"{subject}-import"), {"file": file}, follow=True)

    def post(self, **changes):
        form = self.page.context["form"]
        data = {field.name: field.value() or "" for field in form} | {"layout": form.layout} | changes
        self.page = self.client.post(self.page.wsgi_request.get_full_path(), data, follow=True)
        return self.page.context.get("report")

    def finish(self, **choices):
        report = self.post(**choices)
        assert report.faults == []
        self.post(seal=report.seal)
        assert "Imported." in text_of(self.page)
        return report


@pytest.fixture
def upload(pages):
    client = pages("technician")
    return lambda *args: Import(client, *args)


def saved(book):
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def places(report):
    return [(fault.line, fault.column) for fault in report.faults]


def test_a_russian_csv_brings_instruments_their_ranges_and_their_owner(upload):
    upload("instrument", RUSSIAN).finish(create_owners="on")
    probe, thermometer = Instrument.objects.order_by("pk")
    assert (probe.serial, probe.model, probe.interval_months) == ("0042", "СТД-1", 24)
    assert probe.customer == thermometer.customer == Customer.objects.get(name="Институт моря")
    assert [each.error_limit for each in probe.ranges.all()] == ["0.010", "0.05", "0.02"]
    assert AuditEntry.objects.filter(record_type="instruments.instrument", action="added").count() == 2


def test_a_dry_run_writes_nothing_and_owners_are_added_only_if_asked(upload):
    started, entries = upload("instrument", RUSSIAN), AuditEntry.objects.count()
    assert places(started.post()) == [(2, "Владелец"), (5, "Владелец")]
    assert len(started.post(create_owners="on").new) == 3
    assert (Instrument.objects.count(), Customer.objects.count()) == (0, 0)
    assert AuditEntry.objects.count() == entries


def test_the_same_file_twice_adds_nothing(upload):
    upload("instrument", RUSSIAN).finish(create_owners="on")
    report = upload("instrument", RUSSIAN).finish(create_owners="on")
    assert (report.new, [each.remarks for each in report.present]) == ([], [[], []])
    assert Instrument.objects.count() == 2


def test_what_is_there_stays_and_the_difference_is_shown(upload, customer):
    report = upload("customer", "Client,Address\nOCEAN INSTITUTE,9 Pier\nPort Survey,2 Quay\n").finish()
    assert report.present[0].remarks == ["Address: the file has “9 Pier”, LabCal keeps “12 Breakwater”."]
    assert list(Customer.objects.order_by("pk").values_list("address", flat=True)) == [
        "12 Breakwater",
        "2 Quay",
    ]


def test_every_faulty_row_is_listed_and_nothing_is_imported(upload):
    started = upload(
        "instrument",
        "Kind,Serial,Interval,Status,Quantity,Unit,From,To\n"
        "gauge,1,12,,pressure,kPa,0,100\n"
        "gauge,,12,,pressure,kPa,0,lots\n"
        "gauge,3,soon,lost,pressure,kPa,100,0\n"
        "gauge,1,24,,pressure,kPa/,0,5\n",
    )
    report = started.post()
    assert places(report) == [
        *[(3, "Serial"), (3, "To")],
        *[(4, "Interval"), (4, "Status"), (4, "To")],
        *[(5, "Interval"), (5, "Unit")],
    ]
    started.post(seal=report.seal)
    assert not Instrument.objects.exists()


def test_a_unit_in_a_head_is_not_ignored(upload):
    content = "Kind,Serial,Quantity,Unit,Accuracy (%)\ngauge,1,pressure,kPa,0.5\n"
    assert "the row's unit is kPa" in upload("instrument", content).post().faults[0].reason


def test_a_chinese_workbook_brings_a_standard_with_its_certificate(upload):
    book = Workbook()
    heads = (
        "名称 出厂编号 证书编号 校准机构 校准日期 有效期至 被测量 单位 校准点 修正值 扩展不确定度 包含因子"
    )
    certificate = ["温度计", "00731", "R-024", "计量院", date(2024, 1, 10), date(2025, 1, 10)]
    book.active.append(heads.split())
    book.active.append([*certificate, "temperature", "°C", 0, -0.002, 0.005, 2])
    book.active.append([*[None] * 6, "temperature", "°C", 20, 0.003, 0.005, 2])
    for _ in range(2):
        upload("standard", saved(book), "标准.xlsx").finish()
    found = StandardCertificate.objects.get()
    assert (found.standard.serial, found.valid_until, found.sign) == (
        "00731",
        date(2025, 1, 10),
        "correction",
    )
    assert [(line.low, line.deviation) for line in found.lines.all()] == [("0", "-0.002"), ("20", "0.003")]


def test_a_certificates_faults_find_their_rows(upload):
    content = CERTIFIED + (
        "thermometer,1,A,Institute,2024-01-10,2025-01-10,temperature,°C,0,,0.01,2\n"
        "thermometer,1,A,Institute,2024-01-10,2025-01-10,temperature,°C,20,,0.01,\n"
        "thermometer,2,B,,2024-01-10,never,temperature,°C,0,,0.01,2\n"
    )
    assert places(upload("standard", content).post()) == [(3, "k"), (4, "Issuer"), (4, "Valid until")]


def test_ambiguous_dates_must_be_answered(upload):
    content = CERTIFIED + "thermometer,1,A,Institute,03/04/2024,03/04/2025,temperature,°C,0,,0.01,2\n"
    days = set()
    started = upload("standard", content)
    assert started.post() is None
    questions = started.page.context["form"].questions()
    for at in (0, 1):
        report = started.post(**{each.name: each.field.choices[at][0] for each in questions})
        days.add(report.new[1].remarks[0])
    assert days == {"Institute, 2024-04-03 to 2025-04-03", "Institute, 2024-03-04 to 2025-03-04"}


def test_an_import_is_refused_if_its_dry_run_no_longer_holds(upload, technician):
    started = upload("customer", "Name,Address\nPort Survey,2 Quay\nRiver Board,3 Quay\n")
    seal = started.post().seal
    save_customer(actor=technician, values={"name": "River Board"})
    started.post(seal=seal)
    assert "Nothing was imported" in text_of(started.page)
    assert Customer.objects.count() == 1


def test_a_retired_instrument_arrives_retired(upload):
    upload("standard", "Kind,Serial,Status\nbath,01,Retired\n").finish()
    assert Standard.objects.get().status_changes.get().status == "retired"


@pytest.mark.parametrize("subject", FIELDS)
def test_labcals_own_exports_map_by_themselves(upload, pages, technician, meter, standards, subject):
    save_customer(actor=technician, values={"name": "=Sum", "address": "1 Quay,\nHarbour"})
    export = b"".join(pages("technician").get(reverse(f"{subject}s"), {"export": "csv"}).streaming_content)
    started = upload(subject, export)
    worked_out = ["Certificate valid until", "Due on"] * (subject == "standard")
    assert started.page.context["form"].left_out() == worked_out
    report = started.post()
    assert (report.faults, report.new) == ([], [])
    assert report.present
    assert not any(each.remarks for each in report.present)


@pytest.mark.parametrize("subject", FIELDS)
def test_the_blank_template_maps_by_itself(upload, pages, subject):
    book = load_workbook(BytesIO(pages("technician").get(reverse(f"{subject}-import") + "?template").content))
    heads = [cell.value for cell in book.active[1]]
    assert propose(FIELDS[subject], heads) == {field.key: at for at, field in enumerate(FIELDS[subject])}
    book.active.append(["0042", "gauge"])
    started = upload(subject, saved(book), "filled.xlsx")
    assert [each.value() for each in started.page.context["form"].columns()] == [
        f.key for f in FIELDS[subject]
    ]
    assert "0042" in started.finish().new[0].name


def test_columns_are_chosen_once_and_the_needed_ones_at_all(upload):
    started = upload("instrument", "Kind,Tag\ngauge,01\n")
    assert started.post(**{"column-1": "kind"}) is None
    assert "Choose the column for “Serial number”" in text_of(started.page)
    assert "Another column fills" in text_of(started.page)
    started.finish(**{"column-1": "serial"})


def test_an_import_is_bounded_in_rows_and_in_time(upload, monkeypatch):
    long = "Name,Address\n" + "".join(f"Lab {at},Quay\n" for at in range(MOST_ROWS + 1))
    assert f"at most {MOST_ROWS}" in text_of(upload("customer", long).page)
    monkeypatch.setattr(loading, "LONGEST_SECONDS", -1)
    line = "thermometer,1,A,Institute,2024-01-10,2025-01-10,temperature,°C,0,,0.01,2\n"
    for rows, refusal in ((1, "Split the file"), (301, "at most 300 such rows")):
        started = upload("standard", CERTIFIED + line * rows)
        started.post()
        assert refusal in text_of(started.page)
    assert not Instrument.objects.exists()


def test_only_those_who_may_record_see_the_button(pages):
    for subject in FIELDS:
        address = reverse(f"{subject}-import")
        assert address in text_of(pages("technician").get(reverse(f"{subject}s")))
        assert address not in text_of(pages("reader").get(reverse(f"{subject}s")))


def test_customers_bring_the_language_of_their_certificates(upload):
    upload("customer", "Name,Language,Bilingual\nA,Русский,да\nB,zh-Hans,no\nC,,\n").finish()
    assert list(Customer.objects.order_by("name").values_list("language", "beside_english")) == [
        ("ru", True),
        ("zh-hans", False),
        ("", False),
    ]
    faults = upload("customer", "Name,Language,Bilingual\nD,French,maybe\n").post().faults
    assert [fault.reason for fault in faults] == [
        "“maybe” is none of: yes, no.",
        "“French” is none of: English, 简体中文, Русский.",
    ]
