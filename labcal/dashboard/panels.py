"""A short list of records under a heading that leads to the full list: for the dashboard and for search."""

from collections.abc import Sequence
from dataclasses import dataclass

from certificates.models import Certificate

SHOWN = 8


@dataclass(frozen=True)
class Entry:
    name: str
    address: str
    detail: str = ""
    status: str = ""  # picks the badge's colour
    status_text: str = ""
    note: str = ""  # on a line of its own


@dataclass(frozen=True)
class Panel:
    """Give it one entry more than is shown, and it knows that the list goes on."""

    title: str
    address: str
    entries: Sequence[Entry]
    alarming: bool = False

    @property
    def shown(self) -> Sequence[Entry]:
        return self.entries[:SHOWN]

    @property
    def goes_on(self) -> bool:
        return len(self.entries) > SHOWN


def joined(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def certificate_entry(certificate: Certificate) -> Entry:
    return Entry(
        certificate.number,
        certificate.get_absolute_url(),
        joined(certificate.instrument_name, certificate.serial, certificate.customer_name),
        certificate.standing,
        certificate.standing_text,
    )
