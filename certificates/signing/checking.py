"""Whether a PDF is, byte for byte, what a trusted key signed. Nothing here uses the network."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import asn1crypto.x509
from asn1crypto import cms
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from budgets.engine import Refusal
from certificates.signing.envelope import CARRIED, rebuilt
from certificates.signing.ring import PublicKey


@dataclass(frozen=True)
class Stamp:
    at: datetime
    by: str
    trusted: bool


@dataclass(frozen=True)
class Signature:
    key: PublicKey
    at: datetime  # by the signer's own clock
    stamp: Stamp | None


def check_signature(pdf: bytes, trusted: Sequence[x509.Certificate]) -> Signature:
    if not pdf.startswith(b"%PDF-"):
        raise Refusal(_("This is not a PDF."))
    try:
        return _checked(pdf, trusted)
    except Refusal:
        raise
    except Exception as error:  # a damaged file fails in pyHanko and asn1crypto in any number of ways
        raise Refusal(_("The file is damaged or was changed: it or its signature cannot be read.")) from error


def _checked(pdf: bytes, trusted: Sequence[x509.Certificate]) -> Signature:
    signature = _only_signature(pdf)
    at = signature.self_reported_timestamp
    anchors = [asn1crypto.x509.Certificate.load(each.public_bytes(Encoding.DER)) for each in trusted]
    # Only a certificate authority may certify other keys. Any other trusted certificate covers itself alone.
    authorities = [each for each in anchors if each.ca]
    status = validate_pdf_signature(
        signature,
        ValidationContext(trust_roots=authorities, moment=at, allow_fetching=False),
        ValidationContext(trust_roots=anchors, moment=at, allow_fetching=False),
        key_usage_settings=KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"}),
        skip_diff=True,
    )
    if not status.intact or status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
        raise Refusal(_("The file was changed after it was signed."))
    stamp = status.timestamp_validity
    if not status.valid or not _in_its_one_form(pdf, signature):
        raise Refusal(_("The signature itself was changed, or was not made by LabCal."))
    if stamp and not (stamp.intact and stamp.valid):
        raise Refusal(_("The signature's time stamp was changed."))
    key = PublicKey(x509.load_der_x509_certificate(status.signing_cert.dump()))
    start = key.certificate.not_valid_before_utc
    for moment in [at, stamp.timestamp] if stamp else [at]:
        if not start <= moment <= key.expires:
            raise Refusal(
                _("It was signed on %(day)s, but the key was valid only from %(start)s to %(end)s.")
                % {"day": moment.date(), "start": start.date(), "end": key.expires.date()}
            )
    if key.certificate not in trusted and not status.trusted:
        raise Refusal(
            _("It is signed by a key that is not trusted: %(name)s, SHA-256 %(print)s. See --trust.")
            % {"name": key.subject, "print": key.fingerprint}
        )
    if not stamp:
        return Signature(key, at, None)
    return Signature(
        key, at, Stamp(stamp.timestamp, stamp.signing_cert.subject.human_friendly, stamp.trusted)
    )


def _only_signature(pdf: bytes) -> Any:
    signatures = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    if not signatures:
        raise Refusal(_("The PDF is not signed."))
    if len(signatures) > 1:
        raise Refusal(
            _("The PDF has %(count)d signatures; a certificate has one.") % {"count": len(signatures)}
        )
    *_earlier, start, length = signatures[0].byte_range
    if added := pdf[start + length :]:
        if b"startxref" in added:
            raise Refusal(_("A later revision was added to the PDF after it was signed."))
        raise Refusal(_("Bytes were appended to the PDF, or its length changed, after it was signed."))
    return signatures[0]


def _in_its_one_form(pdf: bytes, signature: Any) -> bool:
    _zero, start, end, _length = signature.byte_range
    carried = [str(each) for each in signature.reader.root.get(CARRIED, [])]
    envelope = rebuilt(cms.ContentInfo.load(bytes(signature.pkcs7_content)), carried)
    digits = envelope.dump().hex().upper().encode()
    return bool(pdf[start:end] == b"<" + digits.ljust(end - start - 2, b"0") + b">")
