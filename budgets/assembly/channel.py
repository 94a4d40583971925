"""The coefficients that an item finds on the instrument's record."""

from collections.abc import Mapping

from budgets.assembly.procedure import Item
from budgets.assembly.session_data import Bench, Calibration, Lacking
from budgets.engine.messages import _


class Channel:
    def __init__(self, item: Item, bench: Bench) -> None:
        self.item, self.bench = item, bench
        self.name = item.coefficients.channel if item.coefficients else ""
        forms = item.coefficients.forms if item.coefficients else {}
        past = list((bench.calibrations or {}).get(self.name, ()))
        self.form = past[-1].form if past else next(iter(forms), "") if bench.calibrations is None else ""
        if forms and self.form not in forms:
            raise Lacking(
                _(
                    "On the instrument's page, record its coefficients of %(channel)s, "
                    "in one of the forms: %(forms)s."
                )
                % {"channel": self.name, "forms": ", ".join(forms)}
            )
        self.fixed = dict(forms.get(self.form, {}))
        self.written: Mapping[str, str] = past[-1].values if past else {}
        self.current = self.numbers(self.written)
        renewed = {item.inputs[name].coefficient for name in item.fit.coefficients} if item.fit else set()
        self.was_calibrated = renewed <= self.current.keys()
        self.history: list[Calibration] = [
            each for each in past if each.form == self.form and renewed <= each.values.keys()
        ]

    def numbers(self, written: Mapping[str, str]) -> dict[str, float]:
        return {
            **self.bench.coefficients,
            **{name: float(text) for name, text in written.items()},
            **self.fixed,
        }
