"""`labcal verify`: needs no database, no data folder and no network."""

import argparse
import logging
import warnings
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.commands.terminal import printable

if TYPE_CHECKING:
    from certificates.verification.verifying import Verified


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.pdf", type=Path, help=_("a certificate that LabCal issued"))
    parser.add_argument(
        "--trust",
        metavar="CERT",
        type=Path,
        action="append",
        default=[],
        help=_("trust the keys in this PEM or DER file instead of this lab's; may be repeated"),
    )


def run(arguments: argparse.Namespace) -> int:
    if not settings.configured:
        settings.configure(USE_I18N=False)
    from certificates.verification import verifying

    # pyHanko logs a traceback for what the refusal says in a line.
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            named = [each for path in arguments.trust for each in verifying.certificates_in(path)]
            pdf = verifying.read_file(arguments.file)
            verified = verifying.verify(pdf, named or verifying.own_certificates())
    except Refusal as refusal:
        # A reason may quote the file, which must not be able to write to the terminal.
        raise Refusal(printable(" ".join(str(refusal).split()))) from None
    finally:
        logging.disable(logging.NOTSET)
    print("\n".join(map(printable, _report(verified))))
    return 0


def _report(verified: "Verified") -> Iterator[str]:
    content, key, stamp = verified.content, verified.signature.key, verified.signature.stamp
    yield _("Certificate %(number)s of %(lab)s verifies.") % {
        "number": content.number,
        "lab": content.lab.name,
    }
    if content.lab.specimen:
        yield _("It is a specimen from a demo, and certifies nothing.")
    yield _("Unchanged since it was signed by %(name)s.") % {"name": key.subject}
    yield _("Key: SHA-256 %(print)s, issued by %(issuer)s.") % {
        "print": key.fingerprint,
        "issuer": _("itself") if key.self_made else key.issuer,
    }
    yield _("Signed at %(at)s, by the signer's own clock.") % {"at": _moment(verified.signature.at)}
    if stamp:
        line = (
            _("Time stamp: %(at)s, from %(by)s, which you trust.")
            if stamp.trusted
            else _(
                "Time stamp: %(at)s, from %(by)s. It is intact, but its service is not among those trusted."
            )
        )
        yield line % {"at": _moment(stamp.at), "by": stamp.by}
    yield _("Recomputed and found as reported: results %(results)d, fits %(fits)d. The DCC agrees.") % {
        "results": verified.results,
        "fits": verified.fits,
    }
    yield _("This check cannot know whether the certificate was later withdrawn or replaced.")
    if content.verification_url:
        yield _("Its present status is at %(url)s") % {"url": content.verification_url}
    else:
        yield _("Ask the laboratory for its present status.")


def _moment(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
