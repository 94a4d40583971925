"""What a message says, and how that becomes MIME in which users' text stays text."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from email import policy
from email.charset import QP, Charset
from email.header import Header
from email.mime.application import MIMEApplication
from email.mime.base import MIMEBase
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.utils import formatdate, parseaddr
from typing import cast

from django.conf import settings
from django.core.mail.message import sanitize_address

from labcal.core.models import Lab
from labcal.mail.models import Message

LONGEST_SUBJECT = 200
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
# Seven bits and short lines, which every server takes.
UTF8 = Charset("utf-8")
UTF8.body_encoding = QP


class Stale(Exception):
    """The message is no longer true or wanted. Give the reason lazily: the log keeps it in English."""


@dataclass(frozen=True)
class Letter:
    title: str
    paragraphs: Sequence[str]  # an empty one is left out
    address: str = ""  # for someone who is not one of the lab's people
    pdfs: Mapping[str, bytes] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        line = one_line(self.title)
        return line if len(line) <= LONGEST_SUBJECT else line[: LONGEST_SUBJECT - 1] + "…"

    @property
    def body(self) -> str:
        text = "\n\n".join(filter(None, self.paragraphs))
        return "".join(CONTROL.sub(" ", line) + "\n" for line in text.splitlines())


Writer = Callable[[Message, Lab], Letter]


def one_line(text: str) -> str:
    return " ".join(CONTROL.sub(" ", text).split())


def link(lab: Lab, path: str, label: str = "") -> str:
    """Nothing while the lab has no public address. The link has a line of its own, to stay whole."""
    return f"{label}\n{lab.public_url.rstrip('/')}{path}".lstrip() if lab.public_url else ""


def bare(address: str) -> str:
    """As the envelope takes it: no name, and the domain in ASCII."""
    return parseaddr(sanitize_address(address, "utf-8"))[1]


def message_id(message: Message) -> str:
    return f"<{message.token}@{bare(settings.DEFAULT_FROM_EMAIL).rpartition('@')[2]}>"


def as_mime(message: Message, letter: Letter) -> bytes:
    mime: MIMEBase = MIMEText(letter.body, "plain", cast(str, UTF8))
    if letter.pdfs:
        mime = MIMEMultipart(_subparts=[mime])
    for name, content in letter.pdfs.items():
        part = MIMEApplication(content, "pdf")
        part.add_header("Content-Disposition", "attachment", filename=re.sub(r"[^\w.-]", "_", name))
        mime.attach(part)
    # Left as it is, text that looks like an encoded word would be decoded by whoever reads it.
    is_plain = letter.subject.isascii() and "=?" not in letter.subject
    subject = Header(letter.subject, "us-ascii" if is_plain else "utf-8", header_name="Subject")
    mime["Subject"] = cast(str, subject)
    mime["From"] = sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
    mime["To"] = bare(message.address)
    mime["Date"] = formatdate(usegmt=True)
    mime["Message-ID"] = message_id(message)
    mime["Auto-Submitted"] = "auto-generated"  # RFC 3834: no out-of-office reply
    return mime.as_bytes(policy=policy.compat32.clone(linesep="\r\n"))
