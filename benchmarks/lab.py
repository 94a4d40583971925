"""A laboratory in a temporary folder, with the product's own settings."""

import os
import random
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import django
from django.core.management import call_command
from django.db import connections
from django.test import Client

TEMPERATURES = ["25", "20", "15", "10", "5", "1", "-1.6"]


@contextmanager
def temporary_lab(**servers: str) -> Iterator[Client]:
    """A client that holds the manager's API token. Django is set up here, so use it once in a process."""
    with tempfile.TemporaryDirectory(prefix="labcal-benchmark-") as home:
        # These could point at a real laboratory, or redirect the client.
        for name in ("DATABASE_URL", "REDIS_URL", "LABCAL_HTTPS"):
            os.environ.pop(name, None)
        os.environ.update(servers, LABCAL_HOME=home, DJANGO_SETTINGS_MODULE="labcal.settings")
        django.setup()
        from labcal.core.accounts.people import set_up_lab
        from labcal.core.accounts.tokens import create_token

        call_command("migrate", verbosity=0)
        manager = set_up_lab(
            lab={"name": "Benchmark Laboratory"},
            manager={"username": "manager", "name": "Manager"},
            password=secrets.token_urlsafe(),
        )
        token = create_token(actor=manager, name="benchmark")
        try:
            yield Client(headers={"Authorization": f"Token {token}", "Host": "localhost"})
        finally:
            connections.close_all()


def one_certificate(manager: Any) -> tuple[Any, Any]:
    """A conductivity meter's certificate, made as a user makes it, and the thermometer behind it."""
    from budgets.models import procedures_in_use
    from budgets.procedure_versions import install_shipped_procedures
    from certificates.review.services import approve_session
    from instruments.equipment.services import save_customer, save_instrument
    from instruments.equipment.visits import receive_instrument
    from instruments.models import Point
    from instruments.sessions.readings import Entry, save_readings
    from instruments.sessions.services import open_session
    from instruments.sessions.submission import submit_session
    from instruments.standards.certificates import save_standard_certificate
    from labcal.core.accounts.people import save_person

    person = {"username": "technician", "name": "Technician", "role": "technician"}
    actor = save_person(actor=manager, values=person, password="salt water at twenty")
    install_shipped_procedures()
    standards = {}
    for role, unit, quantities in [
        ("salinometer", "", ["salinity"]),
        ("thermometer", "°C", ["temperature"]),
        ("bath", "°C", ["uniformity", "stability"]),
    ]:
        standards[role] = save_instrument(actor=actor, values={"kind": role, "serial": "1"}, is_standard=True)
        validity = {"valid_from": date(2024, 1, 1), "valid_until": date(2025, 1, 1)}
        save_standard_certificate(
            actor=actor,
            standard=standards[role],
            values={"issuer": "Institute", "number": role, **validity},
            lines=[{"quantity": name, "unit": unit, "absolute": "0.01", "k": "2"} for name in quantities],
        )
    customer = save_customer(actor=actor, values={"name": "Customer"})
    meter = save_instrument(
        actor=actor,
        values={"customer": customer, "kind": "conductivity meter", "serial": "1"},
        ranges=[{"quantity": "conductivity", "unit": "mS/cm", "resolution": "0.001", "error_limit": "0.1"}],
    )
    receive_instrument(actor=actor, instrument=meter, values={"received_on": date(2024, 6, 1)})
    session = open_session(
        actor=actor,
        instrument=meter,
        procedure=next(each for each in procedures_in_use() if each.key == "conductivity-meter"),
        values={"performed_on": date(2024, 6, 3), "temperature_start": "20", "humidity_start": "50"},
        standards=standards,
    )
    Point.objects.create(session=session, item="conductivity", nominal="35")
    entries = []
    for point in session.points.all():
        near = 28 + float(point.nominal)
        columns = {"C": [f"{near + row / 1000:.3f}" for row in range(6)], "S": ["35"], "t": [point.nominal]}
        for column, texts in columns.items():
            entries += [Entry(point.pk, column, row, text) for row, text in enumerate(texts, 1)]
    save_readings(actor=actor, session=session, entries=entries)
    submission = submit_session(actor=actor, session=session, reasons={}, skip_empty_because="")
    return approve_session(actor=manager, session=session, seen=submission.pk), standards["thermometer"]


def filled_session(key: str, readings: int) -> Any:
    """Seven points, filled. The CTD's has two columns of that many readings, a fit and two stages."""
    from budgets.engine import seabird
    from budgets.models import procedures_in_use
    from instruments.coefficients.services import save_coefficients
    from instruments.equipment import services as registry
    from instruments.sessions import services as sessions
    from instruments.sessions.readings import Entry, save_readings
    from instruments.standards.certificates import save_standard_certificate
    from labcal.core.models import Lab, User
    from labcal.demo.ctd import CELL
    from labcal.demo.seawater import CONDUCTIVITY_RANGE, seawater_conductivity

    actor, today, noise = User.objects.get(username="manager"), Lab.objects.get().today(), random.Random(1)
    procedure, standards = procedures_in_use().get(key=key), {}
    for role in procedure.file.roles:
        standards[role] = registry.save_instrument(
            actor=actor, values={"kind": role, "serial": secrets.token_hex(4)}, is_standard=True
        )
        lines = [
            {"quantity": name, "unit": unit, "absolute": "0.002", "k": "2"}
            for name, unit in procedure.file.needs_of(role)
        ]
        dates = {"issuer": "Institute", "number": "1", "valid_from": today, "valid_until": today}
        save_standard_certificate(actor=actor, standard=standards[role], values=dates, lines=lines)
    meter = registry.save_instrument(
        actor=actor, values={"kind": key, "serial": secrets.token_hex(4)}, ranges=[CONDUCTIVITY_RANGE]
    )
    save_coefficients(
        actor=actor,
        instrument=meter,
        values={"channel": "conductivity", "form": "sbe16", "day": today, "values": CELL},
    )
    points = {"conductivity": TEMPERATURES}
    session = sessions.open_session(
        actor=actor, instrument=meter, procedure=procedure, values={}, standards=standards, points=points
    )
    for point in session.points.all():
        t = float(point.nominal)
        C, f = (
            seawater_conductivity(35, t),
            seabird.frequency_for("sbe16", CELL, seawater_conductivity(35, t) / 10, t),
        )
        means = {
            "C": C,
            "C_ref": C,
            "f": f,
            "S": 35,
            "t": t,
            "t_dry": 22,
            "f_dry": seabird.frequency_for("sbe16", CELL, 0, 22),
        }
        entries = [
            Entry(point.pk, name, row, f"{noise.gauss(means[name], 0.002):.3f}")
            for name, column in point.definition.columns.items()
            for row in range(1, 1 + (readings if column.readings > 1 else 1))
        ]
        save_readings(actor=actor, session=session, entries=entries)
    return session


@contextmanager
def running_server(**variables: str) -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "labcal", "serve", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | variables) as server:
        try:
            assert server.stdout
            server.stdout.readline()
            time.sleep(5)  # its worker starts too
            yield port
        finally:
            server.terminate()


def signed_in(person: Any) -> dict[str, str]:
    """The headers of a browser in which this person has signed in."""
    browser, csrf = Client(), secrets.token_hex(16)
    browser.force_login(person)
    cookies = f"sessionid={browser.cookies['sessionid'].value}; csrftoken={csrf}"
    return {"Cookie": cookies, "X-CSRFToken": csrf, "Content-Type": "application/json"}
