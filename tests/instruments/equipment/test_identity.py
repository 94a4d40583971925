"""One instrument has one record, however it is spelt and however many register it at once."""

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from threading import Barrier
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction

from instruments.equipment.identity import identity_of
from instruments.equipment.services import save_instrument
from instruments.models import Instrument

GAUGE = {"kind": "gauge", "maker": "ACME", "model": "P 1", "serial": "AB 100"}
REFUSAL = {"serial": ["This instrument is already registered."]}


@pytest.mark.parametrize(
    ("spelling", "same"),
    [
        ({"serial": "ab 100"}, True),
        ({"maker": "Acme", "kind": "Gauge"}, True),
        ({"serial": " AB\u00a0 100\u200b"}, True),
        ({"serial": "ＡＢ １００"}, True),
        ({"serial": "AB 0100"}, False),
        ({"serial": "AB-100"}, False),
        ({"model": "P", "serial": "1 AB 100"}, False),
    ],
)
def test_case_and_spacing_make_no_other_instrument(spelling, same):
    assert (identity_of(**GAUGE | spelling) == identity_of(**GAUGE)) is same


@pytest.mark.parametrize("own", [True, False])
def test_a_second_spelling_is_refused_by_the_write_and_by_the_database(technician, customer, own):
    owner = {"customer": None if own else customer}
    Instrument.objects.bulk_create([Instrument(**GAUGE, **owner)])
    again = GAUGE | owner | {"serial": "ab 100"}
    with pytest.raises(ValidationError) as refusal:
        save_instrument(actor=technician, values=again)
    assert refusal.value.message_dict == REFUSAL
    with pytest.raises(IntegrityError), transaction.atomic():
        Instrument.objects.create(**again)
    save_instrument(actor=technician, values=GAUGE | {"customer": customer if own else None})
    assert Instrument.objects.count() == 2


@pytest.fixture
def twins(customer):
    """Three records of one instrument, as the migration leaves them."""
    for serial in "123":
        Instrument.objects.create(**GAUGE | {"serial": serial}, customer=customer)
    Instrument.objects.filter(serial="2").update(serial="ab 100")
    Instrument.objects.exclude(serial="ab 100").update(serial="AB 100")
    migration = import_module("instruments.migrations.0005_instrument_identity")
    migration.identify(apps, SimpleNamespace(connection=connection))
    return list(Instrument.objects.order_by("pk"))


def test_twins_from_before_can_be_edited_but_get_no_further_twin(technician, customer, twins):
    assert [each.serial for each in twins[0].records().order_by("pk")] == ["AB 100", "ab 100", "AB 100"]
    for each in twins:
        save_instrument(actor=technician, instrument=each, values={"notes": "Seen", "maker": "Acme"})
    assert Instrument.objects.filter(notes="Seen").count() == 3
    for each, serial in zip(twins, ["AB 101", "AB 102"], strict=False):
        assert save_instrument(actor=technician, instrument=each, values={"serial": serial}).twin == 0
    for record in (None, twins[1]):
        with pytest.raises(ValidationError, match="already registered"):
            save_instrument(actor=technician, instrument=record, values=GAUGE | {"customer": customer})


@pytest.mark.django_db
@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time.")
def test_of_two_requests_at_once_one_registers_it_and_the_other_is_refused(lab, technician, monkeypatch):
    """Each thread has its own connection. They see nothing of this test's transaction, and commit."""
    for name in ("audit.log_difference", "require_recorder"):
        monkeypatch.setattr(f"instruments.equipment.services.{name}", lambda *arguments: None)
    monkeypatch.setattr("instruments.equipment.services.Lab", Mock(**{"objects.get.return_value": lab}))
    both_checked, save = Barrier(2, timeout=20), Instrument.save

    def save_together(instrument):
        both_checked.wait()
        save(instrument)

    def register(serial):
        try:
            return save_instrument(actor=technician, values=GAUGE | {"serial": serial}).pk
        except ValidationError as refusal:
            return refusal.message_dict
        finally:
            connection.close()

    def tidy():
        Instrument.objects.all().delete()
        connection.close()

    monkeypatch.setattr(Instrument, "save", save_together)
    with ThreadPoolExecutor(2) as pool:
        try:
            outcomes = list(pool.map(register, ["AB 100", "ab 100"]))
            stored = Instrument.objects.get().pk
        finally:
            pool.submit(tidy).result()
    assert outcomes in ([stored, REFUSAL], [REFUSAL, stored])
