"""The lab's signing key, and PAdES signatures made with it.

The first key is self-made: its signature shows that a file is unchanged since this installation signed it,
but no third party vouches for whose installation that is.
"""

import asyncio
import io
import stringprep
from datetime import UTC, datetime, timedelta
from pathlib import Path

import asn1crypto.keys
import asn1crypto.x509
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
)
from django.utils.timezone import localdate
from django.utils.translation import gettext
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certificates.signing.envelope import CARRIED
from certificates.signing.ring import KEY_FILE
from certificates.signing.timestamps import NoTimeStamp, Service
from labcal.home import keep_secret

VALIDITY = timedelta(days=20 * 365)
# A reader whose clock is behind must not find the key's certificate dated in the future.
CLOCK_ALLOWANCE = timedelta(days=1)
# RFC 5280 bounds a common name at 64 characters; `cryptography` counts them as UTF-8 bytes.
COMMON_NAME_BYTES = 64


class SigningError(Exception):
    """A PDF could not be signed. The message gives the cause."""


def ensure_key(keys_folder: Path, lab_name: str) -> None:
    """Make the lab's key and its certificate, unless they are there."""
    keep_secret(keys_folder / KEY_FILE, lambda: new_key(lab_name))


def sign(pdf: bytes, *, keys_folder: Path, reason: str, timestamp_url: str = "") -> bytes:
    """The PDF with a PAdES signature over the whole file."""
    signer = _signer(keys_folder / KEY_FILE)
    signature = signers.PdfSignatureMetadata(
        field_name="Laboratory", md_algorithm="sha256", reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    signed = io.BytesIO()
    try:
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        carried = [each.sha256.hex() for each in signer.cert_registry]
        service = Service(timestamp_url) if timestamp_url else None
        if service:
            # pyHanko needs a trial stamp to size the signature. It also shows the service's certificates.
            asyncio.run(service.async_dummy_response("sha256"))
            carried += [each.sha256.hex() for each in service.cert_registry]
            service.carried = carried
        writer.root[CARRIED] = generic.ArrayObject(map(generic.TextStringObject, carried))
        writer.update_root()
        signers.sign_pdf(writer, signature, signer, timestamper=service, output=signed)
    except NoTimeStamp as error:
        message = gettext("The time-stamp service gave no time stamp: %(cause)s.")
        raise SigningError(message % {"cause": error}) from error
    except Exception as error:  # pyHanko's errors have no common base
        raise SigningError(gettext("The PDF could not be signed: %(cause)s") % {"cause": error}) from error
    return signed.getvalue()


def new_key(lab_name: str) -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, _common_name(lab_name))])
    only_signs_documents = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    now = datetime.now(UTC)
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_ALLOWANCE)
        .not_valid_after(now + VALIDITY)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(only_signs_documents, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return private + certificate.public_bytes(Encoding.PEM)


def _common_name(lab_name: str) -> str:
    # pyHanko compares names by RFC 4518, which refuses characters that Unicode 3.2 did not have.
    name = "".join(filter(_fits_in_a_name, " ".join(lab_name.split()))).strip() or "LabCal"
    if len(name.encode()) <= COMMON_NAME_BYTES:
        return name
    return name.encode()[: COMMON_NAME_BYTES - len("...")].decode(errors="ignore").rstrip() + "..."


def _fits_in_a_name(character: str) -> bool:
    return character.isprintable() and not stringprep.in_table_a1(character)


def _signer(path: Path) -> signers.SimpleSigner:
    try:
        pem = path.read_bytes()
        key = load_pem_private_key(pem, password=None)
        certificate, *chain = x509.load_pem_x509_certificates(pem)
    except OSError as error:
        message = gettext("The signing key %(path)s cannot be read: %(cause)s.")
        raise SigningError(message % {"path": path, "cause": error.strerror}) from error
    except (ValueError, TypeError, UnsupportedAlgorithm) as error:
        message = gettext("The signing key %(path)s is damaged. Restore it from a backup.")
        raise SigningError(message % {"path": path}) from error
    if key.public_key() != certificate.public_key():
        message = gettext("The signing key %(path)s does not match its certificate.")
        raise SigningError(message % {"path": path})
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not start <= datetime.now(UTC) <= end:
        message = gettext("The signing key %(path)s is valid only from %(start)s to %(end)s.")
        raise SigningError(message % {"path": path, "start": localdate(start), "end": localdate(end)})
    return signers.SimpleSigner(
        signing_cert=_as_asn1(certificate),
        signing_key=asn1crypto.keys.PrivateKeyInfo.load(
            key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
        ),
        cert_registry=SimpleCertificateStore.from_certs(map(_as_asn1, chain)),
    )


def _as_asn1(certificate: x509.Certificate) -> asn1crypto.x509.Certificate:
    return asn1crypto.x509.Certificate.load(certificate.public_bytes(Encoding.DER))
