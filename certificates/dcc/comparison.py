"""A DCC's figures against a content's. The file is parsed, so that its wording and layout may differ."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from budgets.assembly.figures import NO_FIGURE
from budgets.engine import Refusal
from budgets.engine.messages import _
from certificates.content import Content
from certificates.dcc.columns import indication_column, measured, result_of, result_type, rounded_indications
from certificates.dcc.elements import NOT_A_NUMBER, token, writable
from certificates.dcc.tables import OUTCOMES, coverage_probability
from certificates.dcc.units import dsi_unit, own_unit
from certificates.verification.faults import ODD_CONTENT, place
from instruments.readers.dcc import parse_dcc
from instruments.readers.dsi import Element, text_of
from instruments.snapshot.schema import FitCopy, Heading, TableCopy

_PROBABILITY_STEP = 1.5e-4  # another library may round the fourth decimal the other way


def dcc_matches(content: Content, xml: bytes) -> list[str]:
    """Every way in which the file's figures differ from the content's. Empty if they agree."""
    faults: list[str] = []
    try:
        for fault in _differences(content, parse_dcc(xml)):
            faults.append(fault)
    except (Refusal, *ODD_CONTENT) as error:
        faults.append(_("The DCC cannot be compared with the certificate: %(why)s") % {"why": error})
    return faults


def _compare(
    places: Sequence[str], what: str, expected: Sequence[str], found: Sequence[str]
) -> Iterator[str]:
    for index, (ours, theirs) in enumerate(zip_longest(expected, found, fillvalue=_("nothing"))):
        if writable(ours) != theirs:
            yield _("%(place)s: %(what)s is %(ours)s in the certificate, but %(theirs)s in the DCC.") % {
                "place": places[min(index, len(places) - 1)],
                "what": what,
                "ours": ours,
                "theirs": theirs,
            }


def _list(elements: Sequence[Element], path: str) -> list[str]:
    texts = [
        text for each in elements for found in each.iterfind(path) for text in (found.text or "").split()
    ]
    return [NO_FIGURE if text == NOT_A_NUMBER else text for text in texts]


def _values(quantities: Sequence[Element]) -> list[str]:
    values = []
    for each in quantities:
        values += _list([each], "{*}realListXMLList/{*}valueXMLList")
        values += [content.text or "" for content in each.iterfind("{*}noQuantity/{*}content")]
    return values


def _column(
    places: Sequence[str], heading: Heading, texts: Sequence[str], quantities: Sequence[Element]
) -> Iterator[str]:
    yield from _compare(places, heading.label, [text or NO_FIGURE for text in texts], _values(quantities))
    for quantity in quantities:
        for numbers in quantity.iterfind("{*}realListXMLList"):
            unit = text_of(numbers, "unitXMLList")
            # A later release may know how to say a unit that this file gives as typed.
            if unit != writable(own_unit(heading.unit)):
                what = _("the unit of %(label)s") % {"label": heading.label}
                yield from _compare(places, what, [dsi_unit(heading.unit)], [unit])


def _with_id(holder: Element, key: str) -> list[Element]:
    return list(holder.findall(f".//{{*}}quantity[@id='{key}']"))


def _of_type(holder: Element, kind: str) -> list[Element]:
    return list(holder.findall(f".//*[@refType='{kind}']"))


def _differences(content: Content, root: Element) -> Iterator[str]:
    whole, core = [_("The certificate")], "administrativeData/coreData"
    replaced = content.amendment.replaces if content.amendment else ""
    for what, expected, path in [
        (_("the number"), content.number, f"{core}/uniqueIdentifier"),
        (_("the date of calibration"), content.performed_on.isoformat(), f"{core}/endPerformanceDate"),
        (_("the date of issue"), content.issued_on.isoformat(), f"{core}/issueDate"),
        (_("the number replaced"), replaced, f"{core}/reportAmendedSubstituted/replacedUniqueIdentifier"),
        (
            _("the serial number"),
            content.instrument.serial,
            "administrativeData/items/item/identifications/identification/value",
        ),
    ]:
        yield from _compare(whole, what, [" ".join(token(expected).split())], [token(text_of(root, path))])
    due = [text_of(each, "date") for each in _of_type(root, "basic_recalibration")]
    yield from _compare(whole, _("the due date"), [content.due_on.isoformat()] if content.due_on else [], due)
    results = root.findall("{*}measurementResults/{*}measurementResult")
    yield from _compare(whole, _("the number of tables"), [str(len(content.tables))], [str(len(results))])
    for number, (table, result) in enumerate(zip(content.tables, results, strict=False), 1):
        key = f"table{number}"
        for name, label, unit, values in [
            ("temperature", _("the room's temperature"), "°C", content.room.temperature),
            ("humidity", _("the room's humidity"), "%RH", content.room.humidity),
        ]:
            heading = Heading(name=name, label=label, unit=unit)
            yield from _column([place(table)], heading, values, _with_id(result, f"{key}.room.{name}"))
        yield from _table(table, result, key)


def _table(table: TableCopy, result: Element, key: str) -> Iterator[str]:
    points, whole = measured(table), [place(table)]
    places = [place(table, point) for point in points] or whole
    stage = {"": [], "as_found": ["beforeAdjustment"], "as_left": ["afterAdjustment"]}[table.stage]
    yield from _compare(whole, _("the stage"), stage, _list([result], ".//{*}status"))
    skipped = [token(table.setpoint(each).label) for each in table.points if not each.result]
    found = [each.findtext("{*}name/{*}content") for each in _of_type(result, "labcal_skipped")]
    yield from _compare(whole, _("a skipped point"), skipped, found)
    settings = [point.nominal for point in points]
    yield from _column(places, table.setting, settings, _with_id(result, f"{key}.setting"))
    for index, heading in enumerate(table.report_headings):
        cells = [point.cells[index] for point in points]
        yield from _column(places, heading, cells, _with_id(result, f"{key}.column{index + 1}"))
    if table.calibrates and (added := _with_id(result, f"{key}.indication")):
        heading = Heading(name="", label=_("the indication"), unit=table.calibrates.unit)
        yield from _column(places, heading, rounded_indications(table), added)
    if points:
        column = indication_column(table)
        typed = [each.get("id") for each in _of_type(result, "basic_measuredValue")]
        name = f"{key}.indication" if column is None else f"{key}.column{column + 1}"
        yield from _compare(
            whole, _("the column of indications"), [name] if _with_id(result, name) else [], typed
        )
    yield from _reported(table, places, result, key)
    yield from _conformity(table, result)
    for number, figure in enumerate(table.summary, 1):
        yield from _column(whole, figure, [figure.text], _with_id(result, f"{key}.summary{number}"))
    if table.fit:
        yield from _fit(place(table), table.fit, result, f"{key}.fit")


def _reported(table: TableCopy, places: Sequence[str], result: Element, key: str) -> Iterator[str]:
    points = measured(table)
    reported = [result_of(point)["reported"] for point in points]
    stated = [each for each in result.iter("{*}quantity") if each.find(".//{*}expandedMUXMLList") is not None]
    heading = Heading(name="", label=_("the reported value"), unit=table.result_unit)
    yield from _column(places, heading, [each["value"] for each in reported], stated)
    for quantity in stated:
        yield from _compare(places, _("the kind of result"), [result_type(table)], [quantity.get("refType")])
    sizes = _list(stated, ".//{*}valueExpandedMUXMLList")
    yield from _compare(places, "U", [each["U"] for each in reported], sizes)
    factors, apart = _list(stated, ".//{*}coverageFactorXMLList"), _values(_with_id(result, f"{key}.k"))
    factors = [apart[at] if k == NO_FIGURE and at < len(apart) else k for at, k in enumerate(factors)]
    yield from _compare(places, "k", [each["k"] for each in reported], factors)
    expected = [coverage_probability(point) for point in points]
    found = _list(stated, ".//{*}coverageProbabilityXMLList")
    for index, (ours, theirs) in enumerate(zip(expected, found, strict=False)):
        if theirs != NO_FIGURE and abs(float(ours) - float(theirs)) < _PROBABILITY_STEP:
            expected[index] = theirs
    yield from _compare(places, _("the coverage probability"), expected, found)


def _conformity(table: TableCopy, result: Element) -> Iterator[str]:
    whole, unit = [place(table)], table.result_unit
    overall = [OUTCOMES[table.conformity]] if table.conformity else []
    yield from _compare(whole, _("the conformity"), overall, _list([result], ".//{*}conformity"))
    verdicts = [point.conformity for point in measured(table) if point.conformity]
    places = [place(table, point) for point in measured(table) if point.conformity] or whole
    outcomes = [OUTCOMES[each.outcome] for each in verdicts]
    yield from _compare(places, _("the conformity"), outcomes, _list([result], ".//{*}conformityXMLList"))
    statements = result.findall(".//{*}metaData[{*}conformityXMLList]")
    columns: list[tuple[str, str, Sequence[str | None], str]] = [
        (_("the lower limit"), "basic_toleranceLimitLower", [each.lower for each in verdicts], unit),
        (_("the upper limit"), "basic_toleranceLimitUpper", [each.upper for each in verdicts], unit),
        (_("the probability"), "labcal_probability", [each.probability for each in verdicts], "%"),
        (_("the ratio of limit to U"), "labcal_ratio", [each.ratio for each in verdicts], ""),
    ]
    for label, kind, texts, own in columns:
        start = 0
        for statement in statements:
            end = start + len(_list([statement], "{*}conformityXMLList"))
            if (found := _of_type(statement, kind)) or any(texts[start:end]):
                heading, part = Heading(name="", label=label, unit=own), texts[start:end]
                yield from _column(places[start:end] or whole, heading, [each or "" for each in part], found)
            start = end


def _fit(where: str, fit: FitCopy, result: Element, key: str) -> Iterator[str]:
    found = [
        f"{each.findtext('{*}name/{*}content')} = {text_of(each, 'charsXMLList')}"
        for each in _of_type(result, "labcal_coefficient")
    ]
    expected = [f"{name} = {text}" for name, text in fit.coefficients.items()]
    yield from _compare([where], _("a coefficient"), sorted(expected), sorted(found))
    for number, figure in enumerate(fit.figures, 1):
        yield from _column([where], figure, [figure.text], _with_id(result, f"{key}.figure{number}"))
    places = [f"{where}, {row.label}" for row in fit.rows] or [where]
    for index, heading in enumerate(fit.headings):
        cells = [row.cells[index] for row in fit.rows]
        yield from _column(places, heading, cells, _with_id(result, f"{key}.column{index + 1}"))
