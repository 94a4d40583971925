"""An import is checked and made ready first, and then saved in one short transaction."""

import csv

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from instruments.equipment.services import change_status, save_customer, save_instrument
from instruments.equipment.spreadsheet_import import progress, views
from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.equipment.spreadsheet_import.loading import move_in, prepare_import
from instruments.equipment.spreadsheet_import.sheet import heads_of, read_sheet
from instruments.models import Customer, Instrument
from labcal.core import audit
from labcal.core.audit import chain
from labcal.core.models import AuditEntry, StoredFile
from labcal.operations.trail_check import TrailCheck
from tests.instruments.equipment.test_spreadsheet_import import Import
from tests.lab import text_of


def register(count):
    rows = (f"S-{n},манометр,Owner {n % 3},suspended,pressure,bar,10\n" for n in range(count))
    return "Serial,Kind,Owner,Status,Quantity,Unit,To\n" + "".join(rows)


def prepared(actor, count, **more):
    table = read_sheet(register(count).encode(), "list.csv")
    given = {"actor": actor, "subject": "instrument", "table": table, "create_owners": True}
    given["mapping"] = propose(FIELDS["instrument"], heads_of(table))
    return prepare_import(**given, seal=move_in(**given).seal, **more)


def test_every_record_is_on_the_chain_and_the_transaction_is_a_few_statements(manager):
    before, steps = AuditEntry.objects.count(), {}
    chain.catch_up()
    ready = prepared(manager, 600, progress=lambda step, done, total: steps.update({step: total}))
    typed = save_instrument(actor=manager, values={"kind": "gauge", "serial": "meanwhile"})
    with CaptureQueriesContext(connection) as queries:
        assert ready.finish().saved
    assert len(queries) < 30
    assert steps == {"checking": 600, "preparing": 603, "saving": 3 + 600 * 3 + 1203}
    save_customer(actor=manager, values={"name": "Afterwards"})
    chain.catch_up()
    check = TrailCheck()
    assert list(check.faults()) == []
    assert check.head.position == check.entries == before + 1203 + 2
    assert Instrument.objects.exclude(pk=typed.pk).filter(ranges__high="10").count() == 600


def test_the_records_and_entries_are_those_of_typing(manager, lab):
    def state(instrument):
        row = Instrument.objects.values().get(pk=instrument.pk)
        entries = audit.history(instrument).values_list("actor", "action", "record_name", "before", "after")
        return {**row, "id": 0}, list(entries), list(instrument.status_changes.values_list("since", "status"))

    prepared(manager, 1).finish()
    imported = Instrument.objects.get()
    expected = state(imported)
    save_instrument(actor=manager, instrument=imported, values={"serial": "out of the way"})
    values = {"serial": "S-0", "kind": "манометр", "customer": Customer.objects.get()}
    typed = save_instrument(
        actor=manager, values=values, ranges=[{"quantity": "pressure", "unit": "bar", "high": "10"}]
    )
    change_status(actor=manager, instrument=typed, status="suspended", since=lab.today(), reason="Why")
    assert state(typed) == expected


@pytest.mark.parametrize("meanwhile", ["customer", "instrument", "import"])
def test_nothing_is_saved_if_a_record_of_the_file_arrives_meanwhile(manager, meanwhile):
    ready = prepared(manager, 5)
    if meanwhile == "customer":
        save_customer(actor=manager, values={"name": "OWNER 2"})
    elif meanwhile == "instrument":
        save_instrument(actor=manager, values={"kind": "манометр", "serial": "s-4"})
    else:
        prepared(manager, 5).finish()
    counts = [model.objects.count() for model in (Customer, Instrument, AuditEntry)]
    with pytest.raises(ValidationError, match="has just changed"):
        ready.finish()
    assert [model.objects.count() for model in (Customer, Instrument, AuditEntry)] == counts


def test_a_failure_at_the_last_row_saves_nothing(manager):
    def fail(step, done, total):
        if step == "saving" and done == total:
            raise OSError

    with pytest.raises(OSError):  # noqa: PT011
        prepared(manager, 5, progress=fail).finish()
    assert not Instrument.objects.exists()
    assert not AuditEntry.objects.filter(record_type__startswith="instruments").exists()


def test_a_long_dry_run_is_shown_in_parts_and_downloaded_whole(pages, manager, monkeypatch):
    monkeypatch.setattr(views, "SHOWN_AT_ONCE", 5)
    started = Import(pages("manager"), "instrument", register(20))
    address = started.page.wsgi_request.get_full_path()
    started.post(create_owners="on", from_line=12)
    shown = [n for n in range(20) if f"no. S-{n}<" in text_of(started.page)]
    assert shown == [10, 11, 12, 13, 14]
    form = started.page.context["form"]
    typed = {field.name: field.value() or "" for field in form} | {"layout": form.layout, "download": ""}
    _heads, *rows = csv.reader(started.client.post(address, typed).text.splitlines())
    assert {int(row[0]) for row in rows} == set(range(2, 22))
    with progress.watched(manager, StoredFile.objects.get()) as note:
        note("saving", 3, 9)
        assert started.client.get(f"{address}&progress").json() == {"step": "Saving", "done": 3, "total": 9}
    assert started.client.get(f"{address}&progress").json() == {}
