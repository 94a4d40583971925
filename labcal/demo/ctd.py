"""A CTD with a history of coefficients, whose cell and thermistors are calibrated to new ones."""

import math

from budgets.engine import seabird
from instruments.coefficients.services import save_coefficients
from instruments.models import Instrument, Session
from labcal.demo.seawater import seawater_conductivity
from labcal.demo.standards import Thermometry
from labcal.demo.workshop import Workshop

# The method's reference cell: standard uncertainties in 10⁻⁴ mS/cm, by conductivity.
REFERENCE_CELL = {53: 11.1, 48: 9.3, 43: 8.1, 38: 6.3, 33: 5.1, 29: 5.2, 27: 5.4}
CELL = {"g": -0.98, "h": 0.137, "i": -0.00025, "j": 0.000037}
THERMISTOR = {"g": 0.00415, "h": 0.000628, "i": 0.000021, "j": 0.0000022}
COUNTED = {"a0": 0.00128, "a1": 0.000267, "a2": -0.00000034, "a3": 0.00000015}
CONDUCTIVITY = {"quantity": "conductivity", "unit": "mS/cm"}
TEMPERATURE_RANGE = {
    "quantity": "temperature",
    "unit": "°C",
    "low": "-5",
    "high": "35",
    "error_limit": "0.005",
}


def _record(
    shop: Workshop, ctd: Instrument, channel: str, form: str, values: dict[str, float], age: int
) -> None:
    written = {name: f"{number:.6e}" for name, number in values.items()}
    fields = {"channel": channel, "form": form, "day": shop.days_ago(age), "values": written}
    save_coefficients(actor=shop.technician, instrument=ctd, values=fields)


def _read_cell(shop: Workshop, session: Session, points: int) -> Session:
    for index, point in enumerate(session.points.all()[:points]):
        t = float(point.nominal)
        bath = seawater_conductivity(35, t)
        frequency = seabird.frequency_for("sbe16", CELL, bath / 10, t)
        dry = (
            {}
            if index
            else {"f_dry": [f"{seabird.frequency_for('sbe16', CELL, 0, 22):.2f}"], "t_dry": ["22.0"]}
        )
        readings = {"f": shop.scatter(frequency, 0.004, 20, 3), "C_ref": shop.scatter(bath, 0.00002, 20, 4)}
        shop.enter(session, "conductivity", point.nominal, t=[f"{t:.4f}"], **readings, **dry)
    return session


def _x_for(cubic: dict[str, float], t: float) -> float:
    """Where the thermistor's cubic gives this temperature, by fixed-point iteration."""
    a, b, c, d = cubic.values()
    x = 0.0
    for _step in range(60):
        x = (1 / (t + 273.15) - a - c * x**2 - d * x**3) / b
    return x


def _counts(t: float) -> float:
    resistance = math.exp(_x_for(COUNTED, t))
    return 524288 + 1.6e7 * (2.048e4 * resistance - 1.024e8) / (2.9e9 + 2.0e5 * resistance)


def _read_thermistor(shop: Workshop, session: Session, points: int) -> Session:
    for point in session.points.all()[:points]:
        t = float(point.nominal)
        signal = {"f": shop.scatter(1000 / math.exp(_x_for(THERMISTOR, t + 0.001)), 0.004, 10, 3)}
        if "n" in point.definition.columns:
            signal = {"n": shop.scatter(_counts(t + 0.001), 1.5, 10, 0)}
        shop.enter(
            session, "temperature", point.nominal, t_ref=shop.scatter(t - 0.0028, 0.0001, 10, 4), **signal
        )
    return session


def fill(shop: Workshop, thermometry: Thermometry) -> None:
    lines = [
        {**CONDUCTIVITY, "low": str(at), "absolute": f"{2e-4 * u:.5f}", "k": "2"}
        for at, u in reversed(REFERENCE_CELL.items())
    ]
    cell_roles = {
        "reference": shop.standard("reference cell", "RC-4", "C-0301", *lines),
        "bath": thermometry.fine_bath,
    }
    roles = {"reference": thermometry.reference, "bath": thermometry.fine_bath}
    span = {**CONDUCTIVITY, "low": "0", "high": "70", "error_limit": "0.005"}
    for serial, finished in (("50117", True), ("50242", False)):
        ctd = shop.instrument(shop.institute, "CTD", "CT-16", serial, span, TEMPERATURE_RANGE)
        for years in (3, 2, 1):
            gain = 1 + (0.00007 if finished else -0.00004) * years
            _record(
                shop,
                ctd,
                "conductivity",
                "sbe16",
                {name: x * gain for name, x in CELL.items()},
                365 * years + 30,
            )
        _record(shop, ctd, "temperature", "sbe16", COUNTED, 395)
        probe = shop.instrument(shop.institute, "temperature sensor", "TS-3", f"T{serial}", TEMPERATURE_RANGE)
        _record(shop, probe, "temperature", "sbe3", {**THERMISTOR, "f0": 1000}, 395)
        age = 8 if finished else 0
        sessions = [
            _read_cell(shop, shop.open(ctd, "ctd-conductivity", cell_roles, age=age), 7 if finished else 5),
            _read_thermistor(
                shop, shop.open(ctd, "ctd-temperature-counts", roles, age=age), 7 if finished else 2
            ),
            _read_thermistor(
                shop, shop.open(probe, "ctd-temperature-frequency", roles, age=age), 11 if finished else 2
            ),
        ]
        for session in sessions if finished else ():
            shop.approve(session)
