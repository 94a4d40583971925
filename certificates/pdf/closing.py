"""Who answers for the certificate, on what terms it holds, and where to verify it."""

from dataclasses import replace
from datetime import datetime

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable, Spacer

from certificates.content import Content
from certificates.pdf.layout.bilingual import Both, Sayable, say
from certificates.pdf.layout.blocks import paragraph, prose, section, side_by_side
from certificates.pdf.layout.qr import SIDE, QrCode
from certificates.pdf.layout.styles import INK, LABEL, SMALL, STRONG
from certificates.pdf.layout.text import Text

QUIET_ZONE = 14


def authorisation(both: Both[Content], width: float) -> list[Flowable]:
    content = both.lead
    # A preview must not show an approval that nobody has given.
    approver = _("Not yet approved") if content.preview else content.approved_by
    moment = "—" if content.preview else with_offset(content.approved_at)
    people = [
        [_label(_("Measured by")), Text("\n".join(content.measured_by), STRONG)],
        [_label(_("Approved by")), paragraph(approver, STRONG)],
        [_label(_("Approved on")), Text(moment)],
    ]
    body = [side_by_side(people, [0.35 * width, 0.35 * width, 0.3 * width]), Spacer(0, 9)]
    if content.approval_meaning and not content.preview:
        meaning = both.words(lambda each: each.approval_meaning)
        body += prose(say(_("Meaning of the approval: %(meaning)s"), meaning=meaning))
    if content.self_approved:
        body += prose(
            _(
                "The person who approved this certificate also took part in the measurements: "
                "the results were not reviewed by a second person."
            )
        )
    return section(_("Authorisation"), [*body, *_terms(content.verification_url, width)], room=0)


def _label(message: Sayable) -> Text:
    return Text(say(message).inline(), LABEL)


def end_mark() -> Flowable:
    return paragraph(_("— End of certificate —"), replace(LABEL, align="centre", space_before=12))


def _terms(address: str, width: float) -> list[Flowable]:
    conditions = _(
        "The results relate only to the item calibrated, at the time and under the conditions stated. "
        "This certificate may be reproduced only in full, unless the laboratory agrees otherwise in writing. "
        "The original is the digitally signed PDF file."
    )
    if not address:
        return [paragraph(conditions, SMALL)]
    words = [
        paragraph(conditions, replace(SMALL, space_after=6)),
        paragraph(_("To see whether this certificate is still valid, scan the code or open:"), SMALL),
        Text(address, replace(SMALL, colour=INK)),
    ]
    return [Spacer(0, 5), side_by_side([words, QrCode(address)], [width - SIDE, SIDE], QUIET_ZONE)]


def with_offset(moment: datetime) -> str:
    # An offset, since a zone's abbreviation is ambiguous: CST is both Chicago and Beijing.
    offset = moment.isoformat(timespec="minutes")[len("0000-00-00T00:00") :]
    zone = offset and "UTC" + offset.replace("+00:00", "").replace("-", "−")
    return f"{moment:%Y-%m-%d %H:%M} {zone}"
