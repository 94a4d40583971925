"""A reference thermometer with a history, a working one that it calibrates, and one that is nearly due."""

from dataclasses import dataclass

from certificates.issuing import issue
from certificates.standards.adoption import adopt_certificate, proposed_validity
from instruments.equipment.services import record_check
from instruments.models import Instrument, Session
from labcal.demo.workshop import Workshop

TEMPERATURE = {"quantity": "temperature", "unit": "°C"}
POINTS = ["0", "10", "20", "30", "35"]


@dataclass(frozen=True)
class Thermometry:
    reference: Instrument
    fine_bath: Instrument
    working: Instrument


def bath(shop: Workshop, model: str, serial: str, limit: str) -> Instrument:
    span = {"unit": "°C", "low": "-2", "high": "40", "kind": "limit", "absolute": limit}
    return shop.standard(
        "bath", model, serial, {"quantity": "uniformity", **span}, {"quantity": "stability", **span}
    )


def _reference(shop: Workshop) -> Instrument:
    span = {**TEMPERATURE, "low": "-5", "high": "40", "resolution": "0.0001", "error_limit": "0.005"}
    reference = shop.instrument(None, "reference thermometer", "SP-1", "T-0007", span)
    for years_ago in range(5, -1, -1):
        drift = 0.0005 * (5 - years_ago)
        lines = [
            {
                **TEMPERATURE,
                "low": str(t),
                "deviation": shop.scatter(drift + t * 2e-5, 0.0001, 1, 4)[0],
                "absolute": "0.0010",
                "k": "2",
            }
            for t in (-5, 0, 15, 30, 40)
        ]
        shop.certify(reference, lines, age=150 + 365 * years_ago)
    for age, reading in zip(range(140, 0, -20), shop.scatter(0.0075, 0.0003, 7, 4), strict=True):
        check = {
            **TEMPERATURE,
            "day": shop.days_ago(age),
            "note": "Triple point of water",
            "reference": "0.0100",
        }
        record_check(
            actor=shop.technician, standard=reference, values={**check, "reading": reading, "limit": "0.005"}
        )
    return reference


def compare(
    shop: Workshop, thermometer: Instrument, roles: dict[str, Instrument], age: int, points: int = 5
) -> Session:
    session = shop.open(thermometer, "thermometer", roles, age=age)
    for nominal in POINTS[:points]:
        t = float(nominal)
        t_ind, t_ref = (
            shop.scatter(t + 0.012 + 0.0004 * t, 0.001, 4, 3),
            shop.scatter(t - 0.003, 0.0003, 4, 4),
        )
        shop.enter(session, "temperature", nominal, t_ind=t_ind, t_ref=t_ref)
    return session


def fill(shop: Workshop) -> Thermometry:
    span = {**TEMPERATURE, "low": "-5", "high": "40", "resolution": "0.001", "error_limit": "0.05"}
    roles = {"reference": _reference(shop), "bath": bath(shop, "PB-5", "B-0011", "0.0002")}
    working = shop.instrument(None, "thermometer", "PT-100", "T-2040", span)
    certificate = shop.approve(compare(shop, working, roles, 60))
    issue(certificate.pk)
    adopt_certificate(
        actor=shop.technician, certificate=certificate, valid_until=proposed_validity(certificate)
    )
    compare(shop, shop.instrument(shop.station, "thermometer", "PT-100", "T-5512", span), roles, 0, points=2)

    nearly_due = shop.instrument(None, "salinometer", "LS-1", "S-0203")
    limit = {"quantity": "salinity", "low": "2", "high": "42", "kind": "limit", "absolute": "0.02"}
    shop.certify(nearly_due, [limit], age=350, lasts=365)
    return Thermometry(roles["reference"], roles["bath"], working)
