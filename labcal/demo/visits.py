"""Pressure gauges that come and go: a visit at each stage, histories, and customers abroad."""

from instruments.equipment.visits import receive_instrument, return_instrument
from instruments.models import Customer, Instrument, Session, Visit
from instruments.sessions.copying import measure_as_left
from labcal.demo.mechanical import GAUGE_RANGE, REFERENCE_LINE, read_gauge
from labcal.demo.workshop import Workshop


def _gauge(shop: Workshop, owner: Customer, serial: str) -> Instrument:
    return shop.instrument(owner, "pressure gauge", "DG-10", serial, GAUGE_RANGE)


def _receive(
    shop: Workshop, gauge: Instrument, age: int, condition: str = "Good", accessories: str = "Carrying case"
) -> Visit:
    day = shop.days_ago(age)
    order = f"PO-{day.year}-{410 + Visit.objects.count()}"
    values = {"received_on": day, "order_number": order, "condition": condition, "accessories": accessories}
    return receive_instrument(actor=shop.technician, instrument=gauge, values=values)


def _hand_back(shop: Workshop, visit: Visit, age: int) -> None:
    values = {"returned_on": shop.days_ago(age), "return_condition": "Good", "returned_to": "By courier"}
    return_instrument(actor=shop.technician, visit=visit, values=values)


def _calibration(shop: Workshop, gauge: Instrument, reference: Instrument, age: int, gain: float) -> Session:
    return read_gauge(shop, shop.open(gauge, "pressure-gauge", {"reference": reference}, age=age), gain)


def fill(shop: Workshop, reference: Instrument, on_the_bench: Instrument) -> None:
    for age in (1200, 840, 480):  # yearly, as its interval asks
        shop.certify(reference, [REFERENCE_LINE], age=age)
    _receive(shop, on_the_bench, 2)
    _receive(shop, _gauge(shop, shop.station, "G-4610"), 1, "Glass scratched", "Adapter, carrying case")

    # It drifts slowly and falls due in a fortnight, so a longer interval is proposed.
    steady = _gauge(shop, shop.survey, "G-3980")
    for age, gain in ((1081, 1.0003), (716, 1.0008), (351, 1.0012)):
        visit = _receive(shop, steady, age + 3)
        shop.approve(_calibration(shop, steady, reference, age, gain))
        _hand_back(shop, visit, age - 2)

    # Found outside its limit and adjusted, so a shorter one is proposed.
    russian = shop.customer("Образцовая гидрометслужба", "ул. Причальная, д. 5\nПриморск", language="ru")
    drifting = _gauge(shop, russian, "G-4105")
    shop.approve(_calibration(shop, drifting, reference, 370, 1.001))
    _receive(shop, drifting, 8, "Без повреждений", "Футляр")
    session = _calibration(shop, drifting, reference, 5, 1.0061)
    measure_as_left(actor=shop.technician, session=session, item="pressure")
    shop.approve(read_gauge(shop, session, 1.0002))

    chinese = shop.customer("示例海洋观测站", "海港路 8 号", language="zh-hans", beside_english=True)
    gauge = _gauge(shop, chinese, "G-4388")
    visit = _receive(shop, gauge, 11, "外观完好", "仪器箱")
    shop.approve(_calibration(shop, gauge, reference, 9, 0.9992))
    _hand_back(shop, visit, 7)
