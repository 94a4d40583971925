"""The chain behind a result: its standards, their certificates, and so on to an outside issuer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from certificates.models import Certificate
from instruments.models import StandardCertificate
from instruments.snapshot.schema import Snapshot, StandardCopy
from instruments.standards.own_certificates import typed_from


@dataclass(frozen=True)
class Link:
    standard: StandardCopy
    revised: bool  # the certificate has been corrected since it was used
    issued_here: Certificate | None
    behind: list["Link"]
    voided: bool = False  # the certificate or the standard, since it was used


def chain_behind(standards: Sequence[StandardCopy]) -> list[Link]:
    """It ends, since a certificate issued here can only rest on certificates older than itself."""
    found = StandardCertificate.objects.select_related("source__certificate", "revised_by", "standard")
    by_id = found.in_bulk([standard.certificate_id for standard in standards])
    typed = dict(typed_from(by_id.values()))
    links = []
    for standard in standards:
        certificate = by_id[standard.certificate_id]
        source = certificate.source or typed.get(certificate)
        here = source.certificate if source else None
        behind, latest = chain_of(here.content.as_read()) if here else [], certificate
        while latest.is_revised:
            latest = latest.revised_by
        voided = bool(latest.void_reason or certificate.standard.void_reason)
        links.append(Link(standard, certificate.is_revised, here, behind, voided))
    return links


def chain_of(snapshot: Snapshot) -> list[Link]:
    return chain_behind(snapshot.standards)


def flattened(links: Sequence[Link]) -> Iterator[Link]:
    for link in links:
        yield link
        yield from flattened(link.behind)
