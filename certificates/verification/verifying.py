"""A certificate checked from its PDF alone: the signature, the attachments, and every result."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cryptography import x509
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from certificates.content import Content
from certificates.dcc.comparison import dcc_matches
from certificates.signing import ring
from certificates.signing.attachments import CONTENT_NAME, DCC_NAME, attached, documents
from certificates.signing.checking import Signature, check_signature
from certificates.verification.recomputation import recompute
from labcal import home


@dataclass(frozen=True)
class Verified:
    content: Content
    signature: Signature
    results: int
    fits: int


def own_certificates() -> list[x509.Certificate]:
    homes = [home.data_folder()] if os.environ.get("LABCAL_HOME") else [home.REAL_HOME, home.DEMO_HOME]
    return [key.certificate for each in homes for key in ring.every_key(each / "keys")]


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as fault:
        raise Refusal(_("Cannot read %(path)s: %(why)s.") % {"path": path, "why": fault.strerror}) from None


def certificates_in(path: Path) -> list[x509.Certificate]:
    data = read_file(path)
    try:
        if b"-----BEGIN" in data:
            return x509.load_pem_x509_certificates(data)
        return [x509.load_der_x509_certificate(data)]
    except (ValueError, x509.InvalidVersion):
        raise Refusal(_("%(path)s is not a key's certificate in PEM or DER.") % {"path": path}) from None


def verify(pdf: bytes, trusted: Sequence[x509.Certificate]) -> Verified:
    """Raises a Refusal with the reason unless all holds."""
    signature = check_signature(pdf, trusted)
    files = attached(pdf)
    for name in (CONTENT_NAME, DCC_NAME):
        if name not in files:
            raise Refusal(_("The signature holds, but %(name)s is not attached.") % {"name": name})
    try:
        content = Content.model_validate(json.loads(files.pop(CONTENT_NAME)))
    except ValueError:
        message = _("The signature holds, but this version of LabCal cannot read %(name)s.")
        raise Refusal(message % {"name": CONTENT_NAME}) from None
    dcc, expected = files.pop(DCC_NAME), documents(content)
    for name in sorted(files.keys() | expected.keys()):
        if name not in files or name not in expected or not _holds(files[name], expected[name]):
            message = _("The attachment %(name)s does not agree with %(whole)s.")
            raise Refusal(message % {"name": name, "whole": CONTENT_NAME})
    recomputed = recompute(content)
    if faults := [*recomputed.faults, *dcc_matches(content, dcc)]:
        raise Refusal(
            _("The signature holds, but the figures do not: %(faults)s") % {"faults": " ".join(faults)}
        )
    return Verified(content, signature, recomputed.results, recomputed.fits)


def _holds(file: bytes, document: object) -> bool:
    try:
        return bool(json.loads(file) == document)
    except ValueError:
        return False
