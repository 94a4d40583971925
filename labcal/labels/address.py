"""The address in a label's QR code, and how it is known again when a scanner types it."""

import re
import unicodedata

from django.http import HttpRequest
from django.urls import reverse

from labcal.core.models import Lab

# A scanner presses the keys of an American keyboard. Another layout makes other characters of I and /:
# ш and a point in Russian, a hyphen in German, and 、 in a Chinese input method.
SCANNED = re.compile(r"(?P<slash>[/.\-、])[iш](?P=slash)(\d{6})(?P=slash)(\d{1,17})(?P=slash)?\Z")


def server_address(request: HttpRequest, lab: Lab) -> str:
    """The lab's own, unless only this machine could open that."""
    own = lab.public_url
    return (own if own and not lab.verifies_only_locally else request.build_absolute_uri("/")).rstrip("/")


def label_path(lab: Lab, instrument_id: int) -> str:
    return reverse("instrument-scan", args=[lab.label_mark, instrument_id])


def scanned_path(typed: str) -> str:
    """Empty if this is no label's address. The server's part is ignored: labels outlive it."""
    found = SCANNED.search(unicodedata.normalize("NFKC", typed).strip().lower())
    return reverse("instrument-scan", args=[int(found[2]), int(found[3])]) if found else ""
