"""Thermometers calibrated against a reference, with four equal readings at each point.

U = 2 √(0.005² + 2 × 0.03²/3 + 0.001²/12) = 0.0500 °C against the standing reference.
"""

from instruments.conformity.services import set_conformity
from instruments.equipment.services import save_instrument
from instruments.sessions.copying import measure_as_left
from tests import lab as work

RANGE = {"quantity": "temperature", "unit": "°C", "resolution": "0.001", "error_limit": "0.5"}


class Bench:
    def __init__(self, technician, reviewer, procedure, standards):
        self.technician, self.reviewer, self.procedure = technician, reviewer, procedure
        self.reference, self.bath = standards["thermometer"], standards["bath"]

    def thermometer(self, serial, customer=None):
        """With no customer it is a standard."""
        values = {"kind": "thermometer", "serial": serial, "customer": customer}
        return save_instrument(actor=self.technician, values=values, ranges=[RANGE], is_standard=not customer)

    def calibrate(self, instrument, shown, *, reference=None, left=None, limits=None, **rule):
        """The reference reads 20 °C. `left` is the indication after an adjustment."""
        actor, roles = self.technician, {"reference": reference or self.reference, "bath": self.bath}
        session = work.open_for(actor, instrument, self.procedure, roles)
        work.enter(actor, session, "20", t_ind=[shown] * 4, t_ref=["20"] * 4)
        item = self.procedure.file.items[0].key
        if left:
            measure_as_left(actor=actor, session=session, item=item)
            point = session.points.get(nominal="20", as_left=True).pk
            entries = [
                work.Entry(point=point, column=column, row=row, text=text)
                for column, text in (("t_ind", left), ("t_ref", "20"))
                for row in range(1, 5)
            ]
            work.save_readings(actor=actor, session=session, entries=entries)
        if limits:
            set_conformity(
                actor=actor, session=session, statement={"rule": "simple", **rule, "items": {item: limits}}
            )
        work.submit(actor, session)
        return work.issued(work.approve(self.reviewer, session))
