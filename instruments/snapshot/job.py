"""A calibration as plain records, and its calculation. A stored session is read into a `Job` first."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from budgets.assembly.outcomes import ItemOutcome, Known, work_out
from budgets.assembly.procedure import ProcedureFile
from budgets.assembly.session_data import Bench, Measured
from instruments.conformity.statement import ConformityStatement
from instruments.snapshot.schema import ReadingCopy


@dataclass(frozen=True)
class JobPoint:
    """Its nominal value and its readings are decimal text."""

    id: int  # unique within the job
    item: str
    nominal: str
    readings: Sequence[ReadingCopy] = ()
    as_left: bool = False  # measured again, after an adjustment
    skipped_because: str = ""
    unfitted_because: str = ""


@dataclass(frozen=True)
class Job:
    file: ProcedureFile
    bench: Bench  # `budgets.assembly.entered_rows` makes its ranges and its standards' lines from text
    points: Sequence[JobPoint]  # in the order of the tables, which running totals follow
    conformity: ConformityStatement = field(default_factory=ConformityStatement)


def is_unreported(file: ProcedureFile, point: JobPoint) -> bool:
    """Whether it was measured, and then skipped. What is entered once, or only added up, does not count."""
    if not point.skipped_because:
        return False
    item = file.item(point.item)
    totals = {source.column for source in item.inputs.values() if source.total}
    columns = {reading.column for reading in point.readings}
    return any(not item.columns[name].once for name in columns - totals)


def _measured(point: JobPoint) -> Measured:
    kept: dict[str, dict[int, float]] = defaultdict(dict)
    left_out: dict[str, list[int]] = defaultdict(list)
    for reading in point.readings:
        if reading.left_out_because:
            left_out[reading.column].append(reading.row)
        else:
            kept[reading.column][reading.row] = float(reading.text)
    return Measured(
        point.id,
        float(point.nominal),
        dict(kept),
        dict(left_out),
        bool(point.skipped_because),
        bool(point.unfitted_because),
    )


def _in_terms_of(file: ProcedureFile, bench: Bench) -> Bench:
    """A certificate may name its quantities in another language than the procedure does."""
    standards = {
        role: each if isinstance(each, str) else each.renamed(file.as_written)
        for role, each in bench.standards.items()
    }
    histories = {role: history.renamed(file.as_written) for role, history in bench.histories.items()}
    return replace(bench, standards=standards, histories=histories)


def work_out_job(job: Job, known: Known | None = None) -> list[ItemOutcome]:
    """In the active language. `tables.judged_tables` makes the tables from this; `known` is `work_out`'s."""
    as_found: dict[str, list[Measured]] = defaultdict(list)
    as_left: dict[str, list[Measured]] = defaultdict(list)
    for point in job.points:
        (as_left if point.as_left else as_found)[point.item].append(_measured(point))
    return work_out(job.file, _in_terms_of(job.file, job.bench), as_found, as_left, known)
