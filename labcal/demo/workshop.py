"""The demo's people, and short ways for them to do a day's work."""

import random
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from budgets.models import procedures_in_use
from certificates.models import Certificate
from certificates.review.services import approve_session, return_session
from instruments.equipment.services import save_customer, save_instrument
from instruments.models import Customer, Instrument, Session, StandardCertificate
from instruments.sessions.readings import Entry, save_readings
from instruments.sessions.services import open_session
from instruments.sessions.submission import submit_session
from instruments.standards.certificates import save_standard_certificate
from labcal.core.accounts.people import save_person, set_up_lab
from labcal.core.audit import Values
from labcal.core.models import Lab, Role

ACCOUNTS = ("technician", "reviewer", "manager")
MAKER = "Specimen Instruments"
ISSUER = "Specimen Metrology Institute"
SEED = 17025


class Workshop:
    def __init__(self, password: str, address: str = "") -> None:
        self.random = random.Random(SEED)
        self.manager = set_up_lab(
            lab={
                "name": "Demo Calibration Laboratory",
                "address": "1 Specimen Quay\nHarbour Town",
                "is_demo": True,
                "public_url": address,
            },
            manager={"username": "manager", "name": "Demo Manager"},
            password=password,
        )
        self.technician, self.reviewer = (
            save_person(
                actor=self.manager,
                values={"username": role, "name": f"Demo {role.title()}", "role": role},
                password=password,
            )
            for role in (Role.TECHNICIAN.value, Role.REVIEWER.value)
        )
        self.today = Lab.objects.get().today()
        self.institute = self.customer("Specimen Ocean Institute", "12 Breakwater Road\nHarbour Town")
        self.station = self.customer("Specimen Coastal Station", "North Pier\nLighthouse Point")
        self.survey = self.customer("Specimen River Survey", "3 Weir Lane\nUpstream")

    def days_ago(self, days: int) -> date:
        return self.today - timedelta(days)

    def customer(self, name: str, address: str, **more: object) -> Customer:
        return save_customer(actor=self.technician, values={"name": name, "address": address, **more})

    def instrument(
        self, owner: Customer | None, kind: str, model: str, serial: str, *ranges: Values
    ) -> Instrument:
        """With no owner, it is one of the lab's standards."""
        values = {"customer": owner, "kind": kind, "maker": MAKER, "model": model, "serial": serial}
        return save_instrument(
            actor=self.technician,
            values={**values, "interval_months": 12},
            ranges=ranges,
            is_standard=owner is None,
        )

    def certify(
        self, standard: Instrument, lines: Sequence[Values], *, age: int = 120, lasts: int = 730
    ) -> StandardCertificate:
        day = self.days_ago(age)
        values = {
            "issuer": ISSUER,
            "number": f"SMI-{day.year}-{100 + StandardCertificate.objects.count()}",
            "valid_from": day,
            "valid_until": day + timedelta(lasts),
            "sign": "correction" if any("deviation" in line for line in lines) else "",
        }
        return save_standard_certificate(actor=self.technician, standard=standard, values=values, lines=lines)

    def standard(self, kind: str, model: str, serial: str, *lines: Values) -> Instrument:
        standard = self.instrument(None, kind, model, serial)
        self.certify(standard, lines)
        return standard

    def open(
        self,
        instrument: Instrument,
        key: str,
        standards: Mapping[str, Instrument],
        *,
        age: int = 0,
        site: str = "",
    ) -> Session:
        room = {
            "temperature_start": "20.4",
            "temperature_end": "20.9",
            "humidity_start": "48",
            "humidity_end": "51",
        }
        return open_session(
            actor=self.technician,
            instrument=instrument,
            procedure=procedures_in_use().get(key=key),
            values={"performed_on": self.days_ago(age), "site": site, **room},
            standards=standards,
        )

    def scatter(self, centre: float, spread: float, count: int, decimals: int) -> list[str]:
        return [f"{self.random.gauss(centre, spread):.{decimals}f}" for _reading in range(count)]

    def enter(self, session: Session, item: str, nominal: str, **columns: Sequence[str]) -> None:
        """As left, once the item has such points."""
        point = session.points.filter(item=item, nominal=nominal).latest("id")
        entries = [
            Entry(point.pk, name, row, text) for name in columns for row, text in enumerate(columns[name], 1)
        ]
        if refused := save_readings(actor=self.technician, session=session, entries=entries):
            raise ValueError(refused)

    def submit(self, session: Session) -> int:
        return submit_session(actor=self.technician, session=session).pk

    def send_back(self, session: Session, comment: str) -> None:
        return_session(actor=self.reviewer, session=session, seen=self.submit(session), comment=comment)

    def approve(self, session: Session) -> Certificate:
        return approve_session(actor=self.reviewer, session=session, seen=self.submit(session))
