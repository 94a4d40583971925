"""Filling an instrument's coefficients from a file that describes sensors."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.engine.families import CONDUCTIVITY, FAMILIES
from instruments.coefficients.services import save_coefficients
from instruments.models import CoefficientSet, Instrument
from instruments.readers.makers.sensors import plain_names
from instruments.readers.table import Sensor
from instruments.reading_import.uploads import described
from labcal.core import audit
from labcal.core.models import StoredFile, User

# Values at which a coefficient that the equation lacks changes nothing.
NEUTRAL = {"slope": 1, "offset": 0, "wbotc": 0}


def _bare(serial: str) -> str:
    return serial.strip().casefold().lstrip("0")


@dataclass(frozen=True)
class Offer:
    sensor: Sensor
    instrument: Instrument

    @property
    def channel(self) -> str:
        return self.sensor.kind.lower()

    @property
    def serial_differs(self) -> bool:
        return bool(self.sensor.serial) and _bare(self.sensor.serial) != _bare(self.instrument.serial)

    @property
    def _given(self) -> dict[str, float]:
        return plain_names(self.sensor)

    @property
    def taken(self) -> dict[str, str]:
        """Those of the sensor's equation. The user may name a cell's form, where the file does not."""
        if not self.sensor.form and self.channel != CONDUCTIVITY:
            return {}  # an SBE 37's thermistor has the names a0 to a3 too, for another equation
        names = {
            name
            for (channel, form), family in FAMILIES.items()
            if channel == self.channel and self.sensor.form in ("", form)
            for name in family.names
        }
        taken = {name: repr(value) for name, value in self._given.items() if name in names}
        return taken if set("ghij") <= set(taken) or self.sensor.form else {}

    @property
    def left(self) -> list[str]:
        rest = {name: value for name, value in self._given.items() if name not in self.taken}
        return [f"{name} = {value!r}" for name, value in rest.items() if NEUTRAL.get(name) != value]

    @property
    def initial(self) -> dict[str, str]:
        return {
            "channel": self.channel,
            "form": self.sensor.form,
            "day": self.sensor.date,
            "values": "\n".join(f"{name} = {text}" for name, text in self.taken.items()),
        }


@transaction.atomic
def import_coefficients(
    *, actor: User, offer: Offer, file: StoredFile, values: audit.Values, despite_serial: bool = False
) -> CoefficientSet:
    record = save_coefficients(actor=actor, instrument=offer.instrument, values=values)
    if offer.serial_differs and not despite_serial:
        raise ValidationError({"despite_serial": _("The serial numbers differ. Say that this is meant.")})
    after = {**described(file), "channel": record.channel, "serial in the file": offer.sensor.serial}
    audit.log(actor, gettext_noop("coefficients imported"), offer.instrument, after=after)
    return record
