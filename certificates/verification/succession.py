"""What has become of a replaced certificate, as far as its own customer may know."""

from dataclasses import dataclass

from certificates.models import Certificate
from instruments.models import Customer


@dataclass(frozen=True)
class Succession:
    """A field is None if there is no such certificate, or if it is addressed to another customer."""

    replacement: Certificate | None
    current: Certificate | None  # the last replacement, if it is still valid
    withdrawn: Certificate | None  # the last replacement, if it was withdrawn


def _replacement(certificate: Certificate) -> Certificate | None:
    return certificate.ending.replaced_by if hasattr(certificate, "ending") else None


def succession_of(certificate: Certificate) -> Succession | None:
    """None unless it was replaced."""
    first = last = _replacement(certificate)
    if not (first and last):
        return None
    while later := _replacement(last):
        last = later
    own = last if Customer.are_one(last.customer_id, certificate.customer_id) else None
    stands = last.standing == Certificate.Status.ISSUED
    return Succession(
        replacement=first if Customer.are_one(first.customer_id, certificate.customer_id) else None,
        current=own if stands else None,
        withdrawn=None if stands else own,
    )
