"""The standing cast: a lab, its people, standards, instruments and a session at each stage."""

import os
import shutil
import tempfile

import pytest
from django.db import connections
from django.db.utils import ConnectionHandler
from django.test import Client
from drf_spectacular.generators import SchemaGenerator
from rest_framework.test import APIClient

from budgets.models import procedures_in_use
from budgets.procedure_versions import install_shipped_procedures
from instruments.equipment.services import save_customer
from labcal.core.accounts.people import set_up_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.models import Lab, Role, User
from tests import lab as work
from tests import once
from tests.api.program import Program
from tests.customers import add_login
from tests.demo import copy_demo, drop_template


def pytest_configure(config):
    if not hasattr(config, "workerinput"):  # xdist's workers inherit the variable
        os.environ[once.VARIABLE] = folder = tempfile.mkdtemp(prefix="labcal-run-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
        config.add_cleanup(drop_template)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """CI runs `-m django_db` again on PostgreSQL, so every test that uses the database bears the mark."""
    for item in items:
        if "db" in item.fixturenames and not item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.django_db)


@pytest.fixture(autouse=True)
def _own_data_folder(request):
    """Ids repeat from test to test, and a PDF is stored under its certificate's id."""
    if request.node.get_closest_marker("django_db"):
        request.getfixturevalue("settings").LABCAL_HOME = request.getfixturevalue("tmp_path") / "home"


@pytest.fixture
def demo_lab(tmp_path, settings, django_db_blocker):
    """In place of `db`: this process works on a copy of the demo, which is always on SQLite."""
    settings.LABCAL_HOME = copy_demo(tmp_path / "demo")
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": settings.LABCAL_HOME / "labcal.sqlite3"}
    usual, connections["default"] = (
        connections["default"],
        ConnectionHandler({"default": database})["default"],
    )
    with django_db_blocker.unblock():
        yield
        connections["default"].close()
    connections["default"] = usual


@pytest.fixture
def lab(db):
    set_up_lab(
        lab={"name": "Harbour Laboratory", "address": "1 Quay"},
        manager={"username": "manager", "name": "The Manager"},
        password=work.PASSWORD,
    )
    return Lab.objects.get()


@pytest.fixture
def manager(lab):
    return User.objects.get(username="manager")


@pytest.fixture
def technician(manager):
    return work.add_person(manager, "technician", Role.TECHNICIAN)


@pytest.fixture
def reviewer(manager):
    return work.add_person(manager, "reviewer", Role.REVIEWER)


@pytest.fixture
def reader(manager):
    return work.add_person(manager, "reader", Role.READ_ONLY)


@pytest.fixture
def pages(request, lab):
    """`pages("reviewer")` is a client signed in as that member of the cast."""

    def signed_in(who):
        client = Client()
        client.force_login(request.getfixturevalue(who))
        return client

    return signed_in


@pytest.fixture
def api(request, lab):
    """`api("reader")` is a client that sends JSON with that person's token."""

    def with_token(who):
        secret = create_token(actor=request.getfixturevalue(who), name="Tests")
        client = APIClient(headers={"Authorization": f"Token {secret}"})
        client.default_format = "json"
        return client

    return with_token


@pytest.fixture(scope="session")
def description():
    return SchemaGenerator().get_schema(public=True)


@pytest.fixture
def program(api, description):
    """`program("technician")` is a client whose every JSON reply must fit the OpenAPI description."""
    return lambda who: Program(api(who), description)


@pytest.fixture
def procedures(lab):
    install_shipped_procedures()
    return {procedure.key: procedure for procedure in procedures_in_use()}


@pytest.fixture
def customer(technician):
    return save_customer(actor=technician, values={"name": "Ocean Institute", "address": "12 Breakwater"})


@pytest.fixture
def owner(manager, customer):
    """The customer's own login."""
    return add_login(manager, "owner", customer)


@pytest.fixture
def standards(technician):
    """The conductivity procedure's standards, by role."""
    return {role: work.make_standard(technician, role, *lines) for role, lines in work.LINES.items()}


@pytest.fixture
def meter(technician, customer):
    return work.make_instrument(technician, customer, "conductivity meter", "CM-1", work.CONDUCTIVITY_RANGE)


@pytest.fixture
def session(technician, meter, procedures, standards):
    """A conductivity session with no readings."""
    return work.open_for(technician, meter, procedures["conductivity-meter"], standards)


@pytest.fixture
def measured(technician, session):
    """The session, with the worked example at 20 °C."""
    work.enter(technician, session, "20", **work.CONDUCTIVITY)
    return session


@pytest.fixture
def submitted(technician, measured):
    work.submit(technician, measured)
    return measured


@pytest.fixture
def pending(reviewer, submitted):
    """The session's certificate, numbered but not yet signed."""
    return work.approve(reviewer, submitted)


@pytest.fixture
def certificate(pending):
    return work.issued(pending)


@pytest.fixture
def thermometry(technician, customer, procedures, standards):
    """A thermometer's session, at 0, 10, 20, 30 and 35 °C, with no readings."""
    span = {"quantity": "temperature", "unit": "°C", "low": "0", "high": "40", "resolution": "0.01"}
    thermometer = work.make_instrument(technician, customer, "thermometer", "T-1", span)
    roles = {"reference": standards["thermometer"], "bath": standards["bath"]}
    return work.open_for(technician, thermometer, procedures["thermometer"], roles)


@pytest.fixture
def salinity_session(technician, customer, procedures):
    reference = work.make_standard(technician, "reference salinometer", *work.REFERENCE_SALINOMETER_LINES)
    sensor = work.make_instrument(technician, customer, "salinity sensor", "SS-1")
    return work.open_for(technician, sensor, procedures["salinity-sensor"], {"salinometer": reference})
