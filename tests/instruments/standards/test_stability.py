"""Stability from a standard's history, through a session."""

from datetime import date

import pytest

from budgets.procedure_versions import approve_procedure, save_draft
from instruments.equipment.services import save_instrument
from tests import lab as work

SOURCE = """
key: stability
title: Stability
roles: {reference: {label: Reference}}
items:
  - key: humidity
    title: Humidity
    points: {label: Humidity, unit: "%RH", values: [20]}
    columns: {H: {label: Reading, unit: "%RH"}}
    model: y = H
    unit: "%RH"
    inputs:
      H: {column: H, components: [{name: stability, from: history, role: reference, quantity: humidity}]}
    report: [{label: Humidity, formula: y}]
"""
EIGHT = [1.0, 0.9, 0.8, 1.2, 0.7, 1.3, 0.6, 1.1]


def psychrometer(actor, serial, corrections, model="V-1"):
    standard = save_instrument(
        actor=actor, values={"kind": "psychrometer", "model": model, "serial": serial}, is_standard=True
    )
    for year, mean in enumerate(corrections, 2025 - len(corrections)):
        line = {"quantity": "humidity", "unit": "%RH", "absolute": "2.0", "k": "2"}
        lines = [
            {**line, "low": at, "deviation": f"{mean + off:.1f}"} for at, off in (("10", -0.2), ("90", 0.2))
        ]
        work.certify(actor, standard, *lines, sign="correction", valid_from=date(year, 1, 10))
    return standard


@pytest.fixture
def measure(manager, reviewer, technician, meter):
    draft = save_draft(actor=manager, source=SOURCE)
    procedure = approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)

    def with_standard(standard):
        session = work.open_for(technician, meter, procedure, {"reference": standard})
        work.enter(technician, session, "20", H=["50"])
        return session

    return with_standard


# By hand: s = √(0.42/7); the ranges 0.7 and 0.4 over C = 2.70 and 2.06.
@pytest.mark.parametrize(
    ("count", "u", "dof"), [(8, 0.244949, 7), (7, 0.7 / 2.70, 5.3), (4, 0.4 / 2.06, 2.7)]
)
def test_eight_certificates_give_s_and_fewer_the_range_method(technician, measure, count, u, dof):
    psychrometer(technician, "other", [5.0])
    result = work.stored_result(measure(psychrometer(technician, "own", EIGHT[:count])))
    assert (result["u_c"], result["dof_eff"]) == pytest.approx((u, dof), rel=1e-5)


def test_fewer_than_four_borrow_from_the_same_model_as_soon_as_there_is_one(technician, measure):
    session = measure(psychrometer(technician, "own", [1.0]))
    psychrometer(technician, "unlike", [9.0], model="V-2")
    assert "two certificates or more" in work.lacks(session)
    psychrometer(technician, "alike", [0.5, 0.7, 0.8], model="v-1")
    assert work.stored_result(session)["u_c"] == pytest.approx(0.5 / 2.06)
