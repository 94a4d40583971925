"""schemathesis makes requests from the description, valid and invalid, and judges the replies by it.

LABCAL_FUZZ_EXAMPLES makes a longer run, and LABCAL_FUZZ_SEED another one.
"""

import os
import re

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import strategies
from schemathesis import checks

from budgets.services import save_budget
from instruments.coefficients.services import save_coefficients
from labcal.core.accounts.tokens import create_token
from labcal.core.files import store_file
from tests import lab as work

EXAMPLES = int(os.environ.get("LABCAL_FUZZ_EXAMPLES", 5))
PARTS = 4  # which can run side by side
CELL = {"g": "-0.98", "h": "0.137", "i": "-2.6e-4", "j": "3.8e-5"}
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def application(db):
    """As Django's own test client does, it keeps the connection that holds the test's transaction."""
    ends = (signals.request_started, signals.request_finished)
    for signal in ends:
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in ends:
        signal.connect(close_old_connections)


@pytest.fixture
def known(certificate, technician, standards, meter):
    """Values that exist, by name: made-up ids would take few requests beyond a 404."""
    draft, standard = work.another_session(technician, certificate.session), standards["thermometer"]
    values = {"channel": "conductivity", "form": "sbe16", "day": "2019-01-23", "values": CELL}
    sets = [save_coefficients(actor=technician, instrument=each, values=values) for each in (meter, standard)]
    file = store_file(actor=technician, name="run.csv", content=b"Name,C (mS/cm)\nOne,49.792\nTwo,49.803\n")
    budget = save_budget(actor=technician, title="Rig", document=work.example("salinity-sensor")["budget"])
    records = {"customer": meter.customer, "instrument": meter, "standard": standard, "session": draft}
    records |= {"procedure": draft.procedure, "budget": budget, "certificate": certificate, "file": file}
    records |= {"point": work.point_at(draft), "coefficients": sets[0]}
    return {name: record.pk for name, record in records.items()} | {
        "item": "conductivity",
        "column": "C",
        "row": 1,
        **{name: values[name] for name in ("channel", "form")},
    }


def made_real(value, known):
    if isinstance(value, list):
        return [made_real(each, known) for each in value]
    if isinstance(value, dict):
        return {key: known[key] if key in known else made_real(each, known) for key, each in value.items()}
    return value


def fuzz(operation, known, secret):
    cases = strategies.one_of(
        operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
    )
    own = known | {"id": known.get(re.match(r"/api/v1/(\w+)s/", operation.path)[1])}

    @hypothesis.seed(int(os.environ.get("LABCAL_FUZZ_SEED", 1)))
    @hypothesis.settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(cases, strategies.integers(0, 4))
    def run(case, draw):
        if draw < 4:
            case.path_parameters, case.body = (
                made_real(case.path_parameters, own),
                made_real(case.body, known),
            )
        with transaction.atomic():
            case.call_and_validate(headers={"Authorization": f"Token {secret}"}, checks=CHECKS)
            transaction.set_rollback(True)

    run()


@pytest.mark.parametrize("part", range(PARTS))
def test_no_request_meets_a_500_or_a_reply_outside_the_description(part, application, known, manager):
    secret = create_token(actor=manager, name="Fuzzing")
    schema = schemathesis.openapi.from_wsgi(
        "/api/v1/schema/", application, headers={"Authorization": f"Token {secret}"}
    )
    operations, faults = [each.ok() for each in schema.get_all_operations()], []
    assert len(operations) > 80
    for operation in operations[part::PARTS]:
        try:
            fuzz(operation, known, secret)
        except BaseExceptionGroup as found:
            faults.append(f"{operation.label}: {found} {found.exceptions}")
    assert not faults, "\n\n".join(faults)
