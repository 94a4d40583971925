"""A session's results, copied into the shape that is frozen and printed."""

from collections.abc import Sequence
from copy import copy
from dataclasses import asdict

from django.utils.translation import gettext as _

from budgets import engine
from budgets.assembly.figures import Heading, known_units
from budgets.assembly.fitting import Fitted
from budgets.assembly.outcomes import ItemOutcome
from budgets.assembly.procedure import Item, ProcedureFile
from budgets.assembly.ranges import described
from budgets.assembly.vocabulary import is_known, word
from budgets.engine.messages import ENGLISH, figure, language
from instruments.conformity import judged, rule_of
from instruments.models import Customer, MeasuringRange, Session, Visit
from instruments.sessions.calculation import Results
from instruments.sessions.particulars import particulars
from instruments.snapshot import schema as copies
from labcal.core.models import Lab


def _headings(headings: Sequence[Heading]) -> list[copies.Heading]:
    return [copies.Heading(**asdict(heading)) for heading in headings]


def _figures(figures: Sequence[tuple[Heading, str]]) -> list[copies.Figure]:
    return [copies.Figure(**asdict(heading), text=text) for heading, text in figures]


def _fit(results: Results, item: Item, fitted: Fitted) -> copies.FitCopy:
    assert item.fit
    rows = []
    for row in fitted.rows:
        label, reason = row.label, ""
        if row.point is not None:
            point = results.points[row.point]
            label, reason = f"{figure(point.nominal)} {item.points.unit}".strip(), point.unfitted_because
        rows.append(copies.FitRowCopy(point=row.point, label=label, cells=row.cells, left_out_because=reason))
    return copies.FitCopy(
        channel=fitted.channel,
        form=fitted.form,
        equation=item.fit.equation.get(fitted.form, []),
        coefficients=fitted.written,
        starts_history=results.session.repaired,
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


def _table(results: Results, outcome: ItemOutcome) -> copies.TableCopy:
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
                nominal=results.points[point.id].nominal,
                skipped_because=results.points[point.id].skipped_because,
                unreported=results.is_unreported(results.points[point.id]),
                cells=point.cells,
                readings=results.readings[point.id],
                budget=point.document,
                result=point.result,
                uses=[copies.UseCopy(**use) for use in point.uses],
                from_items={name: source.item for name, source in item.inputs.items() if source.item},
                range="" if point.range is None else described(results.bench.ranges[point.range]),
                indication=point.indication,
                error_limit=point.error_limit,
            )
            for point in outcome.points
        ],
        summary=_figures(outcome.summary),
        fit=_fit(results, item, outcome.fit) if outcome.fit else None,
        note=item.note,
        calibrates=_calibrates(item),
    )


def tables(results: Results) -> list[copies.TableCopy]:
    return [judged(results.session, _table(results, outcome)) for outcome in results.items]


def standards(results: Results) -> list[copies.StandardCopy]:
    return [
        copies.StandardCopy(
            id=role.standard.pk,
            role=role.label,
            name=role.standard.name,
            serial=role.standard.serial,
            certificate_id=role.certificate.pk,
            certificate_number=str(role.certificate),
            issuer=role.certificate.issuer,
            valid_until=role.certificate.valid_until,
        )
        for role in results.roles
        if role.standard and role.certificate
    ]


def _contact(customer: Customer | None) -> str:
    return ", ".join(filter(None, [customer.contact, customer.email])) if customer else ""


def _receipt(visit: Visit | None) -> copies.ReceiptCopy | None:
    return copies.ReceiptCopy.model_validate(visit, from_attributes=True) if visit else None


def _range(span: MeasuringRange, file: ProcedureFile) -> str:
    shown = copy(span)
    shown.quantity = _word(span.quantity, file)
    shown.low, shown.high, shown.resolution = map(figure, (span.low, span.high, span.resolution))
    return str(shown)


def _word(typed: str, file: ProcedureFile) -> str:
    """In the active language, if the procedure or a shipped one knows it."""
    return (
        word(typed)
        if is_known(typed)
        else file.translations_of(file.as_written(typed)).get(language(), typed)
    )


def _amendment(session: Session) -> copies.AmendmentCopy | None:
    """Its changes can be listed only once the copy is whole."""
    if not session.amends:
        return None
    replaces = session.amends.certificate.number
    return copies.AmendmentCopy(replaces=replaces, reason=session.amendment_reason, changes=[])


def take_snapshot(results: Results, deviations: Sequence[copies.Deviation]) -> copies.Snapshot:
    """In the active language alone, which must be that of the results."""
    session, lab = results.session, Lab.objects.get()
    instrument, procedure = session.instrument, session.procedure
    customer, own = session.customer, particulars(session)
    owner = customer or lab
    printed_in = owner.language or lab.language
    return copies.Snapshot(
        engine_version=engine.VERSION,
        lab=copies.LabCopy.model_validate(
            {"name": lab.name, "address": lab.address, "accreditation": lab.accreditation}
            | {
                "paper": lab.paper,
                "specimen": lab.is_demo,
                "logo_sha256": lab.logo.sha256 if lab.logo else "",
            }
        ),
        customer=copies.CustomerCopy(
            id=session.customer_id,
            name=owner.name,
            address=owner.address,
            contact=_contact(customer),
        ),
        instrument=copies.InstrumentCopy(
            id=instrument.pk,
            kind=_word(instrument.kind, procedure.file),
            maker=instrument.maker,
            model=instrument.model,
            serial=instrument.serial,
            ranges=[_range(span, procedure.file) for span in instrument.ranges.all()],
        ),
        method=copies.MethodCopy(
            id=procedure.pk,
            key=procedure.key,
            version=procedure.version,
            title=procedure.file.title,
            description=procedure.file.description,
        ),
        receipt=_receipt(own.visit),
        performed_on=session.performed_on,
        site=own.site,
        room=copies.RoomCopy(temperature=session.temperatures, humidity=session.humidities),
        standards=standards(results),
        tables=tables(results),
        deviations=list(deviations),
        remarks=own.remarks,
        measured_by=[person.name for person in session.contributors()],
        decision_rule=rule_of(session),
        due_on=own.due_on,
        annex=session.annex,
        amendment=_amendment(session),
        language=printed_in,
        beside_english=printed_in != ENGLISH and bool(customer and customer.beside_english),
    )
