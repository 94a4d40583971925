"""The letters about an issued certificate."""

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.issuing import Damaged, issued_pdf
from certificates.models import Certificate
from certificates.notices import customers_address
from instruments.models import Customer
from labcal.core.languages import ENGLISH
from labcal.core.models import Lab, User
from labcal.mail.message import Letter, Stale, link
from labcal.mail.models import Message
from labcal.mail.transport import Undelivered
from labcal.notifications.sessions import facts


def _standing(message: Message) -> Certificate:
    certificate = Certificate.objects.get(pk=message.record_id)
    if certificate.standing != Certificate.Status.ISSUED:
        raise Stale(gettext_lazy("The certificate has been withdrawn or replaced."))
    return certificate


def _replacing(certificate: Certificate) -> str:
    if not hasattr(certificate, "replaces"):
        return ""
    words = {"number": certificate.replaces.certificate.number}
    return _("It replaces certificate %(number)s, which must no longer be used.") % words


def certificate_issued(message: Message, lab: Lab) -> Letter:
    certificate = _standing(message)
    words = {"number": certificate.number, "person": certificate.content.approved_by}
    return Letter(
        _("Certificate %(number)s is issued") % words,
        [
            _("%(person)s approved your session, and certificate %(number)s is issued.") % words,
            _replacing(certificate),
            facts(certificate.submission),
            link(lab, certificate.get_absolute_url()),
        ],
    )


def _to_customer(certificate: Certificate, lab: Lab) -> list[str]:
    has_login = User.objects.filter(
        customer_id=Customer.present_id(certificate.customer_id), is_active=True
    ).exists()
    return [
        _("%(lab)s has issued calibration certificate %(number)s. The signed PDF is attached.")
        % {"lab": lab.name, "number": certificate.number},
        _replacing(certificate),
        facts(certificate.submission),
        link(
            lab, reverse("verification", args=[certificate.code]), _("Check that it is genuine and stands:")
        ),
        link(lab, reverse("portal"), _("Sign in for all your certificates:")) if has_login else "",
    ]


def certificate_for_customer(message: Message, lab: Lab) -> Letter:
    certificate = _standing(message)
    content, address = certificate.content, customers_address(certificate)
    if not address:
        raise Stale(gettext_lazy("The customer no longer gets certificates by email."))
    try:
        pdf = issued_pdf(certificate)
    except Damaged as damage:
        raise Undelivered(str(damage)) from None
    with translation.override(content.language):
        title = _("Calibration certificate %(number)s") % {"number": certificate.number}
        paragraphs = _to_customer(certificate, lab)
    if content.beside_english and content.language != ENGLISH:
        with translation.override(ENGLISH):
            paragraphs += ["* * *", *_to_customer(certificate, lab)]
    return Letter(title, paragraphs, address, {f"{certificate.number}.pdf": pdf})
