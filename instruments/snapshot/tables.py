"""A job's results as the tables that are shown, frozen and printed."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from budgets.assembly.figures import Heading, known_units
from budgets.assembly.fitting import Fitted
from budgets.assembly.outcomes import ItemOutcome
from budgets.assembly.procedure import Item
from budgets.assembly.ranges import described
from budgets.engine.messages import _
from instruments.conformity.judging import judged_table
from instruments.snapshot import schema as copies
from instruments.snapshot.job import Job, JobPoint, is_unreported


def _headings(headings: Sequence[Heading]) -> list[copies.Heading]:
    return [copies.Heading(**asdict(heading)) for heading in headings]


def _figures(figures: Sequence[tuple[Heading, str]]) -> list[copies.Figure]:
    return [copies.Figure(**asdict(heading), text=text) for heading, text in figures]


def _fit(job: Job, points: Mapping[int, JobPoint], item: Item, fitted: Fitted) -> copies.FitCopy:
    assert item.fit
    rows = []
    for row in fitted.rows:
        label, reason = row.label, ""
        if row.point is not None:
            point = points[row.point]
            label = copies.Setpoint(point.nominal, item.points.unit).as_read().label
            reason = point.unfitted_because
        rows.append(copies.FitRowCopy(point=row.point, label=label, cells=row.cells, left_out_because=reason))
    return copies.FitCopy(
        channel=fitted.channel,
        form=fitted.form,
        equation=item.fit.equation.get(fitted.form, []),
        coefficients=fitted.written,
        starts_history=job.bench.repaired,
        document=fitted.document,
        result=fitted.result,
        headings=_headings(fitted.headings),
        rows=rows,
        figures=_figures(fitted.figures),
        note=fitted.note,
        curves=fitted.curves,
    )


def _calibrates(item: Item) -> copies.CalibratesCopy | None:
    if not item.calibrates:
        return None
    unit = known_units(item)[item.calibrates.indication]
    return copies.CalibratesCopy(unit=unit, **item.calibrates.model_dump(exclude={"indication"}))


def _symbols(item: Item) -> list[copies.Figure]:
    symbols = []
    for name, source in item.inputs.items():
        label = source.label or (item.columns[source.column].label if source.column else "")
        label = label or (item.points.label if source.nominal else "")
        label = label or (_("Coefficients") if source.coefficient else "")
        is_exact = source.value is not None and not (source.components or source.coefficient or source.column)
        text, unit = (repr(source.value).removesuffix(".0"), source.unit) if is_exact else ("", "")
        symbols.append(copies.Figure(name=name, label=label, unit=unit, text=text))
    return symbols


def _table(job: Job, points: Mapping[int, JobPoint], outcome: ItemOutcome) -> copies.TableCopy:
    item = outcome.item
    return copies.TableCopy(
        item=item.key,
        title=item.title,
        model=item.model,
        symbols=_symbols(item),
        setting=copies.Heading(name="nominal", label=item.points.label, unit=item.points.unit),
        stage=outcome.stage,
        headings=_headings(outcome.headings),
        points=[
            copies.PointCopy(
                id=point.id,
                nominal=points[point.id].nominal,
                skipped_because=points[point.id].skipped_because,
                unreported=is_unreported(job.file, points[point.id]),
                cells=point.cells,
                readings=list(points[point.id].readings),
                budget=point.document,
                result=point.result,
                uses=[copies.UseCopy(**use) for use in point.uses],
                from_items={name: source.item for name, source in item.inputs.items() if source.item},
                range="" if point.range is None else described(job.bench.ranges[point.range]),
                indication=point.indication,
                error_limit=point.error_limit,
            )
            for point in outcome.points
        ],
        summary=_figures(outcome.summary),
        fit=_fit(job, points, item, outcome.fit) if outcome.fit else None,
        note=item.note,
        calibrates=_calibrates(item),
    )


def judged_tables(job: Job, outcomes: Sequence[ItemOutcome]) -> list[copies.TableCopy]:
    """A table for each outcome of `work_out_job`, with the verdicts that the job's statement asks for."""
    points = {point.id: point for point in job.points}
    return [judged_table(job.conformity, _table(job, points, outcome)) for outcome in outcomes]
