from django.http import HttpResponse

from certificates.issuing import issued_pdf
from certificates.models import Certificate
from certificates.signing.attachments import DCC_NAME, attached
from labcal.core.exports import download


def file_response(certificate: Certificate, kind: str) -> HttpResponse:
    """The PDF, or the DCC that was signed inside it: no later software can write it differently."""
    pdf = issued_pdf(certificate)
    if kind == "dcc":
        return download(certificate.number, "xml", attached(pdf)[DCC_NAME], "application/xml")
    return download(certificate.number, "pdf", pdf, "application/pdf")
