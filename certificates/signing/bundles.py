"""A key that a lab brings as a PKCS#12 file."""

from datetime import UTC, datetime

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.core.exceptions import ValidationError
from django.utils.timezone import localdate
from django.utils.translation import gettext as _

LARGEST_BYTES = 200_000
CURVES = ("secp256r1", "secp384r1", "secp521r1")
USES = ExtendedKeyUsageOID
DOCUMENT_USES = {
    USES.ANY_EXTENDED_KEY_USAGE,
    USES.EMAIL_PROTECTION,
    USES.CLIENT_AUTH,
    x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36"),  # document signing, RFC 9336
    x509.ObjectIdentifier("1.3.6.1.4.1.311.10.3.12"),  # Microsoft's
    x509.ObjectIdentifier("1.2.840.113583.1.1.5"),  # Adobe's
}


def unpack(bundle: bytes, password: str) -> bytes:
    """The private key, its certificate and then the chain, as PEM."""
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(bundle, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm) as error:
        if "password" in str(error):
            raise ValidationError({"password": _("The password is wrong, or the file is damaged.")}) from None
        raise _refusal(_("This is not a PKCS#12 file (.p12 or .pfx).")) from None
    if key is None or certificate is None:
        raise _refusal(_("The file must hold a private key and its certificate."))
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if end < datetime.now(UTC):
        raise _refusal(_("This key expired on %(day)s.") % {"day": localdate(end)})
    if start > datetime.now(UTC):
        raise _refusal(_("This key is not valid until %(day)s.") % {"day": localdate(start)})
    if not _strong(key):
        raise _refusal(
            _("This key is unfit for signing: use RSA of 2048 bits or more, or P-256, P-384 or P-521.")
        )
    if not _may_sign(certificate):
        raise _refusal(_("This key is unfit for signing: its certificate is for other uses than documents."))
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return private + b"".join(
        each.public_bytes(Encoding.PEM) for each in dict.fromkeys([certificate, *chain])
    )


def _refusal(message: str) -> ValidationError:
    return ValidationError({"bundle": message})


def _strong(key: object) -> bool:
    if isinstance(key, rsa.RSAPrivateKey):
        return key.key_size >= 2048
    return isinstance(key, ec.EllipticCurvePrivateKey) and key.curve.name in CURVES


def _may_sign(certificate: x509.Certificate) -> bool:
    try:
        limits = [extension.value for extension in certificate.extensions]
    except (ValueError, x509.DuplicateExtension):
        return False
    for limit in limits:
        if isinstance(limit, x509.KeyUsage) and not (limit.digital_signature or limit.content_commitment):
            return False
        if isinstance(limit, x509.ExtendedKeyUsage) and DOCUMENT_USES.isdisjoint(limit):
            return False
    return True
