"""Who is told by mail of a reviewer's return, and of a certificate."""

from certificates.models import Certificate, Review
from instruments.sessions.notices import instrument_line
from labcal.mail.models import Kind
from labcal.mail.queueing import queue_for_outsider, queue_for_people


def tell_of_return(review: Review) -> None:
    submission = review.submission
    people = [submission.by, submission.session.operator]
    queue_for_people(Kind.RETURNED, review.pk, instrument_line(submission.snapshot), people)


def customers_address(certificate: Certificate) -> str:
    """Empty unless the lab has chosen to mail this customer their certificates."""
    customer = certificate.addressee
    return customer.email if customer and customer.mail_certificates else ""


def tell_of_issue(certificate: Certificate) -> None:
    queue_for_people(Kind.ISSUED, certificate.pk, certificate.number, [certificate.session.operator])
    queue_for_outsider(Kind.CUSTOMER, certificate.pk, certificate.number, customers_address(certificate))
