"""A day's work in the lab, done through the write functions. The figures are the worked examples'."""

import html
import json
from datetime import date
from importlib.resources import files

from budgets.procedure_versions import approve_procedure, save_draft
from certificates.issuing import issue
from certificates.review.services import approve_session, return_session
from instruments.equipment.services import save_instrument
from instruments.sessions.readings import Entry, save_readings
from instruments.sessions.services import open_session
from instruments.sessions.submission import submit_session
from instruments.sessions.worksheet import worksheet
from instruments.standards.certificates import save_standard_certificate
from labcal.core.accounts.people import save_person
from labcal.core.models import Role, User

PASSWORD = "salt water at twenty"
DAY = date(2024, 6, 3)
VALIDITY = {"valid_from": date(2024, 1, 10), "valid_until": date(2025, 1, 10)}
ROOM = {"temperature_start": "20.4", "humidity_start": "48"}
EXAMPLES = files("budgets").joinpath("examples", "methods")

CONDUCTIVITY = {
    "C": ["49.792", "49.803", "49.770", "49.821", "49.775", "49.817"],
    "S": ["36.409"],
    "t": ["20.000"],
}
SALINITY = {
    "S_ind": ["35.02", "35.01", "35.01", "35.02", "35.04", "35.01", "34.98", "34.97", "34.98", "34.98"],
    "S_ref": ["35.00"],
}
CONDUCTIVITY_RANGE = {
    "quantity": "conductivity",
    "unit": "mS/cm",
    "low": "0",
    "high": "70",
    "resolution": "0.001",
}
_TEMPERATURES = {"unit": "°C", "low": "0", "high": "40"}
_SALINITIES = {"quantity": "salinity", "low": "2", "high": "42"}
THERMOMETER_LINE = {"quantity": "temperature", **_TEMPERATURES, "absolute": "0.010", "k": "2"}
LINES = {
    "salinometer": [{**_SALINITIES, "kind": "limit", "absolute": "0.01"}],
    "thermometer": [THERMOMETER_LINE],
    "bath": [
        {"quantity": quantity, **_TEMPERATURES, "kind": "limit", "absolute": "0.030"}
        for quantity in ("uniformity", "stability")
    ],
}
REFERENCE_SALINOMETER_LINES = [
    {**_SALINITIES, "part": "electronics", "percent": "0.1", "k": "3"},
    {**_SALINITIES, "part": "reference material", "percent": "0.4", "k": "2"},
]


def example(name):
    return json.loads(EXAMPLES.joinpath(f"{name}.json").read_text(encoding="utf-8"))


def add_person(manager, username, role):
    values = {"username": username, "name": f"The {username.title()}", "role": role}
    return save_person(actor=manager, values=values, password=PASSWORD)


def make_instrument(actor, customer, kind, serial, *ranges):
    return save_instrument(
        actor=actor, values={"customer": customer, "kind": kind, "serial": serial}, ranges=ranges
    )


def make_standard(actor, kind, *lines, serial="1", **certificate):
    """With lines, it gets a certificate that is valid on DAY unless `certificate` says otherwise."""
    standard = save_instrument(actor=actor, values={"kind": kind, "serial": serial}, is_standard=True)
    if lines:
        certify(actor, standard, *lines, **certificate)
    return standard


def certify(actor, standard, *lines, certificate=None, reason="", **values):
    """Add a certificate, or correct the one given."""
    values = {"issuer": "Metrology Institute", "number": f"MI-{standard.kind}", **VALIDITY, **values}
    return save_standard_certificate(
        actor=actor, standard=standard, values=values, lines=lines, certificate=certificate, reason=reason
    )


def open_for(actor, instrument, procedure, standards, **values):
    values = {"performed_on": DAY, **ROOM, **values}
    return open_session(
        actor=actor, instrument=instrument, procedure=procedure, values=values, standards=standards
    )


def another_session(actor, like):
    """A new conductivity session on the same bench, with the worked example entered."""
    standards = {use.role: use.standard for use in like.roles.all()}
    session = open_for(actor, like.instrument, like.procedure, standards)
    enter(actor, session, "20", **CONDUCTIVITY)
    return session


def point_at(session, nominal="20"):
    return session.points.get(nominal=nominal)


def cells(session, nominal, **columns):
    """Columns of readings, as the API takes them."""
    point = point_at(session, nominal).pk
    return [
        {"point": point, "column": column, "row": row, "text": text}
        for column, texts in columns.items()
        for row, text in enumerate(texts, 1)
    ]


def enter(actor, session, nominal, **columns):
    entries = [Entry(**cell) for cell in cells(session, nominal, **columns)]
    assert save_readings(actor=actor, session=session, entries=entries) == {}


def typed(**columns):
    """Columns of readings, as the bench's form posts them."""
    return {f"cell:{row}:{name}": text for name in columns for row, text in enumerate(columns[name], 1)}


def table(prefix, *rows):
    """Rows, as a form's table posts them."""
    posted = {f"{prefix}-{at}-{name}": text for at, row in enumerate(rows) for name, text in row.items()}
    return {f"{prefix}-TOTAL_FORMS": len(rows), f"{prefix}-INITIAL_FORMS": 0, **posted}


def stored_texts(session, column, nominal="20"):
    return [reading.text for reading in point_at(session, nominal).readings.filter(column=column)]


def stored_result(session, nominal="20"):
    budget = point_at(session, nominal).budget
    return budget and budget.result


def sheet(session):
    session.refresh_from_db()
    return worksheet(session)


def lacks(session, nominal="20"):
    return " ".join(sheet(session).lacks[point_at(session, nominal).pk])


def submit(actor, session, **reasons):
    submission = submit_session(
        actor=actor, session=session, reasons=reasons, skip_empty_because="Not ordered"
    )
    session.refresh_from_db()
    return submission


def send_back(actor, session, comment="Check the bath log."):
    return_session(actor=actor, session=session, seen=session.last_submission().pk, comment=comment)
    session.refresh_from_db()


def approve(actor, session, *acknowledged):
    seen = session.last_submission().pk
    certificate = approve_session(actor=actor, session=session, seen=seen, acknowledged=acknowledged)
    session.refresh_from_db()
    return certificate


def far_points(session):
    """What a reviewer ticks to accept readings that are far from their nominal values."""
    return [f"far:{point.pk}" for point in session.points.all()]


def issued(certificate):
    issue(certificate.pk)
    certificate.refresh_from_db()
    assert certificate.is_issued
    return certificate


def text_of(response):
    return html.unescape(response.content.decode())


def pdf_text(certificate):
    from pypdf import PdfReader  # the fault tests load this module under Wine, which has no test tools

    pages = PdfReader(certificate.pdf_path).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split()).replace("−", "-")


def checks(session, level=None):
    return " ".join(each.text for each in sheet(session).findings if level in (None, each.level))


def own_procedure(source):
    """A procedure of the laboratory's own, written by the manager and approved by a second person."""
    manager = User.objects.get(username="manager")
    second = User.objects.filter(username="second").first() or add_person(manager, "second", Role.REVIEWER)
    draft = save_draft(actor=manager, source=source)
    return approve_procedure(actor=second, procedure=draft, seen=draft.digest)
