"""Conductivity meters and salinity sensors. At 20 °C their readings are the methods' worked examples."""

from budgets.assembly.scope import Value, value_of
from instruments.conformity.services import set_conformity
from instruments.models import Instrument, Session
from instruments.sessions.services import cancel_session
from labcal.demo.standards import bath
from labcal.demo.workshop import Workshop

CONDUCTIVITY_EXAMPLE = ["49.792", "49.803", "49.770", "49.821", "49.775", "49.817"]
SALINITY_EXAMPLE = ["35.02", "35.01", "35.01", "35.02", "35.04", "35.01", "34.98", "34.97", "34.98", "34.98"]
BATH_SALINITY = "36.409"
EXAMPLE_GAIN = 1.0033  # of the meter in the worked example
CONDUCTIVITY_RANGE = {
    "quantity": "conductivity",
    "unit": "mS/cm",
    "low": "0",
    "high": "70",
    "resolution": "0.001",
}
SALINITY_RANGE = {
    "quantity": "salinity",
    "low": "2",
    "high": "42",
    "resolution": "0.01",
    "error_limit": "0.4",
}


def seawater_conductivity(salinity: float, temperature: float) -> float:
    scope = {"S": Value(salinity, ""), "t": Value(temperature, "°C")}
    return value_of("conductivity(S, t, 0)", scope, "mS/cm")


def _conductivity_standards(shop: Workshop) -> dict[str, Instrument]:
    points = [
        {"quantity": "temperature", "unit": "°C", "low": str(t), "absolute": "0.010", "k": "2"}
        for t in range(0, 41, 10)
    ]
    limit = {"quantity": "salinity", "low": "2", "high": "42", "kind": "limit", "absolute": "0.01"}
    return {
        "salinometer": shop.standard("salinometer", "LS-2", "S-0417", limit),
        "thermometer": shop.standard("thermometer", "PT-25", "T-1182", *points),
        "bath": bath(shop, "SW-60", "B-0093", "0.030"),
    }


def _read_meter(shop: Workshop, session: Session, gain: float, points: int = 5) -> Session:
    for nominal in ["10", "15", "20", "25", "30"][:points]:
        readings = shop.scatter(
            seawater_conductivity(float(BATH_SALINITY), float(nominal)) * gain, 0.018, 6, 3
        )
        if nominal == "20" and gain == EXAMPLE_GAIN:
            readings = CONDUCTIVITY_EXAMPLE
        shop.enter(session, "conductivity", nominal, C=readings, S=[BATH_SALINITY], t=[f"{nominal}.000"])
    return session


def _conductivity_meters(shop: Workshop, working_thermometer: Instrument) -> None:
    standards = _conductivity_standards(shop)

    def session(serial: str, age: int, **others: Instrument) -> Session:
        span = {**CONDUCTIVITY_RANGE, "error_limit": "0.25"}
        meter = shop.instrument(
            shop.institute if age % 2 else shop.survey, "conductivity meter", "CM-70", serial, span
        )
        return shop.open(meter, "conductivity-meter", standards | others, age=age)

    shop.approve(_read_meter(shop, session("21-0458", 21), EXAMPLE_GAIN))
    judged = set_conformity(
        actor=shop.technician,
        session=session("22-0071", 14, thermometer=working_thermometer),
        statement={"rule": "ilac_g8", "items": {"conductivity": {"instrument": True}}},
    )
    shop.approve(_read_meter(shop, judged, 0.9991))
    shop.submit(_read_meter(shop, session("22-0313", 3), 1.0012))
    shop.send_back(
        _read_meter(shop, session("23-0106", 2), 1.0021),
        "Please check the bath temperature at 25 °C against the log.",
    )
    cancel_session(actor=shop.technician, session=session("19-0840", 5), reason="The cell arrived cracked.")
    _read_meter(shop, session("24-0027", 0), 1.0007, points=2)


def _salinity_sensors(shop: Workshop) -> None:
    span = {"quantity": "salinity", "low": "2", "high": "42"}
    reference = shop.standard(
        "reference salinometer",
        "FS-1",
        "S-0952",
        {**span, "part": "electronics", "percent": "0.1", "k": "3"},
        {**span, "part": "reference material", "percent": "0.4", "k": "2"},
    )

    def session(serial: str, age: int, points: int) -> Session:
        sensor = shop.instrument(shop.station, "salinity sensor", "SS-35", serial, SALINITY_RANGE)
        opened = shop.open(
            sensor, "salinity-sensor", {"salinometer": reference}, age=age, site="North Pier, sensor hut"
        )
        for nominal in ["5", "10", "15", "20", "25", "30"][:points]:
            readings = (
                SALINITY_EXAMPLE
                if nominal == "20"
                else shop.scatter(35 + (20 - int(nominal)) * 0.004, 0.02, 10, 2)
            )
            shop.enter(opened, "salinity", nominal, S_ind=readings, S_ref=["35.00"])
        return opened

    shop.approve(session("007731", 10, 6))
    session("007745", 0, 3)


def fill(shop: Workshop, working_thermometer: Instrument) -> None:
    _conductivity_meters(shop, working_thermometer)
    _salinity_sensors(shop)
