"""New coefficients from an item's points, and how they compare with the old."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, cast

from budgets.assembly import figures
from budgets.assembly.channel import Channel
from budgets.assembly.estimates import Estimates
from budgets.assembly.figures import Heading
from budgets.assembly.observations import first_created
from budgets.assembly.procedure import ExtraRow, Figure, Fit, Item
from budgets.assembly.session_data import Lacking, Measured
from budgets.engine import messages, rounding
from budgets.engine.messages import _
from budgets.engine.results import FitResult
from budgets.engine.specs import FitDocument
from budgets.engine.statistics import mean

DataKey = Literal["x", "y", "t", "frequency_hz", "conductivity"]
# For each curve, its data in order, with the unit that it demands.
DATA_KEYS: dict[str, dict[DataKey, str | None]] = {
    "polynomial": {"x": None, "y": None},
    "seabird_conductivity": {"t": "°C", "frequency_hz": "Hz", "conductivity": "S/m"},
}
FITTED_KEY = {"polynomial": "y", "seabird_conductivity": "conductivity"}
EARLIER_CURVES = 4


@dataclass(frozen=True)
class Row:
    point: int | None  # None for an extra row
    label: str
    cells: list[str]


@dataclass(frozen=True)
class Fitted:
    channel: str
    form: str
    document: FitDocument
    result: FitResult
    written: dict[str, str]  # the whole new set, as it is printed and recorded
    numbers: dict[str, float]
    headings: list[Heading]
    rows: list[Row]
    figures: list[tuple[Heading, str]]
    note: str
    curves: list[tuple[str, list[tuple[float, float]]]]


def in_full(number: float) -> str:
    """Every digit that the number has, so that the printed coefficient is the one that was used."""
    return f"{Decimal(repr(number)).normalize():e}"


def _extra(item: Item, row: ExtraRow, first: Measured) -> dict[str, float]:
    columns = [column for column in row.data.values() if isinstance(column, str)]
    if empty := [item.columns[column].label for column in columns if not first.series(column)]:
        raise Lacking(_("Still to enter at the first point: %(columns)s.") % {"columns": ", ".join(empty)})
    return {
        key: mean(first.series(given)) if isinstance(given, str) else given for key, given in row.data.items()
    }


def _document(channel: Channel, fit: Fit, measured: Sequence[Estimates], first: Measured) -> FitDocument:
    item = channel.item
    rows = [_extra(item, row, first) for row in fit.extra_rows]
    for each in measured:
        rows.append(
            {
                key: each.at_means(figure.formula, figure.unit, channel.current)
                for key, figure in fit.data.items()
            }
        )
    document: FitDocument = {"curve": fit.curve}
    if fit.degree is None:
        document["form"] = channel.form
    else:
        document["degree"] = fit.degree
    for key in DATA_KEYS[fit.curve]:
        document[key] = [row[key] for row in rows]
    # A constant that the form fixes is one that its curve does not have.
    constants = [name for name in fit.constants if item.inputs[name].coefficient not in channel.fixed]
    # The procedure names these keys, and the engine refuses any that it does not know.
    document |= cast(
        FitDocument, {name.lower(): measured[0].value(name, channel.current) for name in constants}
    )
    left_out = [index for index, each in enumerate(measured, len(fit.extra_rows)) if each.point.unfitted]
    return {**document, "exclude": left_out} if left_out else document


def _written(channel: Channel, fit: Fit, result: FitResult) -> dict[str, str]:
    inputs = channel.item.inputs
    new = {
        inputs[name].coefficient: in_full(x)
        for name, x in zip(fit.coefficients, result["coefficients"], strict=True)
    }
    usual = {
        source.coefficient: f"{source.value:.15g}"
        for source in inputs.values()
        if source.coefficient and source.value is not None and source.coefficient not in channel.fixed
    }
    return new | {name: text for name, text in {**usual, **channel.written}.items() if name not in new}


def _fitted_figure(item: Item, fit: Fit) -> tuple[Figure, str]:
    """The quantity that the curve gives, and its unit."""
    figure = fit.data[FITTED_KEY[fit.curve]]
    return figure, figures.heading(figure, figures.known_units(item)).unit


def _table(
    item: Item, fit: Fit, document: FitDocument, result: FitResult, measured: Sequence[Estimates]
) -> tuple[list[Heading], list[Row]]:
    keys, units = list(DATA_KEYS[fit.curve]), figures.known_units(item)
    headings = [figures.heading(fit.data[key], units) for key in keys]
    y, unit = _fitted_figure(item, fit)
    headings += [Heading("fitted", _("Fitted"), unit), Heading("residual", _("Residual"), unit)]
    places = [(None, row.label) for row in fit.extra_rows] + [(each.point.id, "") for each in measured]
    rows = []
    for index, (point, label) in enumerate(places):
        cells = [figures.written(fit.data[key], document[key][index], 0) for key in keys]
        cells += [figures.written(y, column[index], 0) for column in (result["fitted"], result["residuals"])]
        rows.append(Row(point, label, cells))
    return headings, rows


def _drift(
    channel: Channel, document: FitDocument, numbers: Mapping[str, float]
) -> tuple[list[tuple[Heading, str]], str]:
    from budgets.engine import cell_drift, seabird

    bench = channel.bench
    if bench.repaired:
        return [], _("The sensor was repaired or renewed, so this calibration starts a new history.")
    if document["curve"] != "seabird_conductivity" or not (
        channel.history and channel.was_calibrated and bench.day
    ):
        return [], ""
    last = channel.history[-1]
    months = seabird.months_between(last.day, bench.day)
    found = cell_drift.compare(
        channel.form, channel.current, numbers, old_rows=last.rows or None, new_rows=document, months=months
    )
    shown = [
        (Heading("since", _("Previous calibration"), ""), last.day.isoformat()),
        (
            Heading("drift", _("Mean drift, old coefficients less new"), "S/m"),
            rounding.significant(mean(found.differences), 3),
        ),
    ]
    if found.per_month is not None:
        label = _("Drift a month, over %(months)s months") % {
            "months": messages.figure(rounding.to_places(months, 1))
        }
        shown.append((Heading("drift_per_month", label, "S/m"), rounding.significant(found.per_month, 3)))
    shown.append((Heading("postslope", _("Postslope"), ""), rounding.to_places(found.postslope, 5)))
    note = _(
        "Conductivities worked out with the previous coefficients are to be divided by the postslope. "
        "For day b of the n days between the two calibrations, multiply them instead by "
        "1 + (b/n)·(1/postslope − 1)."
    )
    return shown, note


def _curves(
    channel: Channel, measured: Sequence[Estimates], numbers: Mapping[str, float]
) -> list[tuple[str, list[tuple[float, float]]]]:
    """The result at each point, by the new coefficients and by earlier ones."""
    item = channel.item
    earlier = [] if channel.bench.repaired else channel.history[-EARLIER_CURVES:]
    sets = [
        (_("this calibration"), numbers),
        *((each.day.isoformat(), channel.numbers(each.values)) for each in reversed(earlier)),
    ]
    xs = [
        each.at_means(item.calibrates.indication, None, numbers) if item.calibrates else each.point.nominal
        for each in measured
    ]
    return [
        (
            label,
            sorted(zip(xs, (each.at_means(item.result, item.unit, used) for each in measured), strict=True)),
        )
        for label, used in sets
    ]


def fit(channel: Channel, measured: Sequence[Estimates], points: Sequence[Measured]) -> Fitted:
    """Raises Lacking, or the engine's Refusal, while the points do not give a curve."""
    from budgets.engine.fits import evaluate_fit

    item = channel.item
    assert item.fit
    if not measured:
        raise Lacking(_("No point is complete."))
    document = _document(channel, item.fit, measured, first_created(points))
    result = evaluate_fit(document)
    written = _written(channel, item.fit, result)
    numbers = channel.numbers(written)
    headings, rows = _table(item, item.fit, document, result, measured)
    _figure, unit = _fitted_figure(item, item.fit)
    scatter = Heading("residual_sd", _("Standard deviation of the residuals"), unit)
    drift, note = _drift(channel, document, numbers)
    shown = [(scatter, rounding.significant(result["residual_sd"], 2)), *drift]
    curves = _curves(channel, measured, numbers)
    return Fitted(
        channel.name, channel.form, document, result, written, numbers, headings, rows, shown, note, curves
    )
