"""The calibration certificate: what it says, and in which order."""

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable

from certificates.content import Content
from certificates.pdf.annex import annex
from certificates.pdf.closing import authorisation, end_mark
from certificates.pdf.conformity import conformity
from certificates.pdf.layout.bilingual import SAID_ALREADY, Both, Sayable, Words, in_both, printed_in, say
from certificates.pdf.layout.blocks import fields, lead_in, paragraph, prose, section
from certificates.pdf.layout.document import Document
from certificates.pdf.layout.fonts import UndrawableError
from certificates.pdf.layout.grid import GridRow, RowStyle
from certificates.pdf.layout.pages import Together
from certificates.pdf.layout.styles import BODY, PROSE, STRONG
from certificates.pdf.layout.tables import text_table
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.letterhead import letterhead, number_of, title_of
from certificates.pdf.model import models
from certificates.pdf.notation import typeset, with_minus_signs, with_symbols
from certificates.pdf.printed import as_printed, undrawable_among
from certificates.pdf.results import results_table
from certificates.wording.coverage import coverage_statement
from certificates.wording.punctuation import listed, run_on
from instruments.snapshot.schema import Deviation, capitalised


def render(content: Content) -> bytes:
    """The unsigned certificate, in its own language. Raises UndrawableError rather than lose a character."""
    both = as_printed(content)
    if missing := undrawable_among(both):
        raise UndrawableError(missing)
    with printed_in(content.language, content.beside_english):
        return _certificate(both)


def signature_reason(content: Content) -> str:
    with printed_in(content.language, content.beside_english):
        reason = in_both(lambda: _("Calibration certificate %(number)s") % {"number": content.number})
    return str(reason.without(Words(content.number))).replace("\xa0", " ")


def _certificate(both: Both[Content]) -> bytes:
    content = both.lead
    preview = _("PREVIEW  ·  This is not a certificate. It is neither approved nor signed.")
    document = Document(
        title=title_of(content),
        number=number_of(content),
        author=content.lab.name,
        paper=content.lab.paper,
        specimen=content.lab.specimen,
        warning=preview if content.preview else "",
    )
    width = document.width
    results = [part for table in both.parts(lambda each: each.tables) for part in results_table(table, width)]
    closing, budgets = authorisation(both, width), annex(both, width)
    return document.build(
        [
            *letterhead(both, width),
            *section(_("Customer"), _customer(content, width)),
            *section(_("Item calibrated"), _instrument(both, width)),
            *section(_("Calibration"), _calibration(both, width)),
            *section(_("Standards and traceability"), _standards(both, width)),
            *section(_("Results"), results),
            *section(_("Measurement uncertainty"), _uncertainty(both)),
            *section(_("Statement of conformity"), conformity(both, width)),
            *section(
                _("Deviations from the method"),
                [_deviation(each) for each in both.parts(lambda each: each.deviations)],
            ),
            *section(_("Remarks"), prose(content.remarks)),
            *([Together(closing), *budgets, end_mark()] if budgets else [Together([*closing, end_mark()])]),
        ]
    )


def _customer(content: Content, width: float) -> list[Flowable]:
    customer = content.customer
    return fields(
        [
            (_("Name"), Text(customer.name, STRONG)),
            (_("Address"), customer.address.strip()),
            (_("Contact"), customer.contact),
            (_("Order number"), content.receipt.order_number if content.receipt else ""),
        ],
        width,
    )


def _instrument(both: Both[Content], width: float) -> list[Flowable]:
    instrument, ranges = both.lead.instrument, both.lines(lambda each: each.instrument.ranges)
    receipt = both.lead.receipt
    return fields(
        [
            (
                _("Instrument"),
                Text(both.words(lambda each: capitalised(each.instrument.kind)).inline(), STRONG),
            ),
            (_("Manufacturer"), instrument.maker),
            (_("Model"), instrument.model),
            (_("Serial number"), instrument.serial),
            (_("Range"), [paragraph(each.changed(with_minus_signs), BODY) for each in ranges]),
            (_("Date of receipt"), receipt.received_on.isoformat() if receipt else ""),
            (_("Condition on receipt"), receipt.condition if receipt else ""),
        ],
        width,
    )


def _calibration(both: Both[Content], width: float) -> list[Flowable]:
    content, name = both.lead, both.words(lambda each: each.method.title)
    title = say(_("%(title)s, version %(version)d"), title=name, version=content.method.version)
    place = say(_("On site: %(site)s"), site=content.site) if content.site else say(_("At the laboratory"))
    return fields(
        [
            (_("Date of calibration"), content.performed_on.isoformat()),
            (_("Date of issue"), "" if content.preview else content.issued_on.isoformat()),
            (_("Next calibration"), _due(content)),
            (_("Place"), Text(place.inline())),
            (_("Room temperature"), _room_condition(content.room.temperature, "°C")),
            (_("Relative humidity"), _room_condition(content.room.humidity, "%RH")),
            (_("Method"), title),
            ("", both.words(lambda each: each.method.description)),
            *models(both),
            (_("Adjustment"), _adjustment(content)),
        ],
        width,
    )


def _due(content: Content) -> Sayable:
    due = _("Due on %(date)s, as agreed with the customer")
    return in_both(lambda: due % {"date": content.due_on}) if content.due_on else ""


def _adjustment(content: Content) -> Sayable:
    if not any(table.stage == "as_left" for table in content.tables):
        return ""
    return _("“As found” is before adjustment or repair, and “as left” is after it.")


def _room_condition(values: list[str], unit: str) -> Text:
    stated = [f"{typeset(value)}\xa0{unit}" for value in values]
    if len(stated) == 2:
        words = say(_("%(start)s at the start, %(end)s at the end"), start=stated[0], end=stated[1])
        return Text(words.changed(lambda text: text.replace(f"{SAID_ALREADY} ", "")).inline())
    return Text(say(listed(stated) or _("Not recorded")).inline())


def _standards(both: Both[Content], width: float) -> list[Flowable]:
    if not both.lead.standards:
        return []
    heads = [
        _("Used as"),
        _("Standard"),
        _("Serial number"),
        _("Certificate"),
        _("Issued by"),
        _("Valid until"),
    ]
    rows: list[list[Sayable]] = [
        [
            standard.words(lambda each: each.role),
            standard.words(lambda each: each.name),
            standard.lead.serial,
            standard.words(lambda each: each.certificate_number),
            standard.lead.issuer,
            standard.lead.valid_until.isoformat(),
        ]
        for standard in both.parts(lambda each: each.standards)
    ]
    traceability = _(
        "The results are metrologically traceable, through these standards and their certificates, to the "
        "International System of Units (SI) or, where it does not apply, to the references that those "
        "certificates name."
    )
    shares = (0.16, 0.22, 0.14, 0.16, 0.195, 0.125)
    table = text_table(heads, rows, [share * width for share in shares])
    table.foot = [GridRow([prose(traceability)], [width], RowStyle(above=6))]
    return [table]


def _uncertainty(both: Both[Content]) -> list[Flowable]:
    statement = both.words(lambda each: each.coverage or coverage_statement(each.tables))
    quantities = {"U", "k", "t"}
    english = (with_symbols(line, quantities) for line in statement.english.splitlines())
    lines = [
        *(Text(with_symbols(run_on([line]), quantities), PROSE) for line in statement.lead.splitlines()),
        *(Text([span.quietly() for span in line], PROSE) for line in english),
    ]
    return [Together(lines)] if lines else []


def _deviation(deviation: Both[Deviation]) -> Text:
    text = deviation.words(lambda each: each.text).stacked(lambda words: [Span(words, "bold")])
    return Text([*text, Span("\n"), *lead_in(_("Reason:")), Span(deviation.lead.reason)], PROSE)
