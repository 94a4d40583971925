"""One message to the lab's mail server. Django's own backend would wait for a slow server without end."""

import smtplib
import socket
import ssl
import time
from contextlib import closing

from django.conf import settings
from django.core.mail.utils import DNS_NAME
from django.utils.translation import gettext as _

from labcal.core.sockets import connected, look_up
from labcal.mail.message import bare, one_line

TOTAL_SECONDS = 35.0
LONGEST_REPLY = 500


class Undelivered(Exception):
    """`final`: the server will never take this message, so that there is no use in trying again."""

    def __init__(self, cause: str, *, final: bool = False) -> None:
        super().__init__(cause)
        self.final = final


class _Client(smtplib.SMTP):
    """SMTP over a line that is already open."""

    def __init__(self, line: socket.socket) -> None:
        self._line = line
        super().__init__(settings.EMAIL_HOST, settings.EMAIL_PORT, DNS_NAME.get_fqdn())

    def _get_socket(self, host: str, _port: int, _timeout: float) -> socket.socket:
        if settings.EMAIL_USE_SSL:
            return ssl.create_default_context().wrap_socket(self._line, server_hostname=host)
        return self._line


def _exchange(address: str, content: bytes) -> None:
    deadline, taken = time.monotonic() + TOTAL_SECONDS, False
    try:
        with (
            connected(look_up(settings.EMAIL_HOST), settings.EMAIL_PORT, deadline) as line,
            closing(_Client(line)) as client,
        ):
            if settings.EMAIL_USE_TLS:
                client.starttls(context=ssl.create_default_context())
            if settings.EMAIL_HOST_USER and settings.EMAIL_HOST_PASSWORD:
                client.login(settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD)
            client.sendmail(bare(settings.DEFAULT_FROM_EMAIL), [bare(address)], content)
            taken = True
            client.quit()
    except OSError:
        # A server that takes the message and then says no goodbye must not be sent it again.
        if not taken:
            raise


def _refusal(words: str, code: int, reply: bytes | str, *, can_be_final: bool = False) -> Undelivered:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    cause = words % {"reply": f"{code} {one_line(text)[:LONGEST_REPLY]}"}
    # RFC 5321, 4.2.1: 5yz is permanent. 530 asks for a sign-in, which is no fault of the message.
    return Undelivered(cause, final=can_be_final and code >= 500 and code != 530)


def _explained(fault: OSError) -> Undelivered:
    match fault:
        case smtplib.SMTPRecipientsRefused():
            [(code, reply)] = fault.recipients.values()
            words = _("The mail server refused the recipient: %(reply)s")
            return _refusal(words, code, reply, can_be_final=True)
        case smtplib.SMTPDataError():
            words = _("The mail server refused the message: %(reply)s")
            return _refusal(words, fault.smtp_code, fault.smtp_error, can_be_final=True)
        case smtplib.SMTPAuthenticationError():
            words = _("The mail server refused the user name or the password: %(reply)s")
            return _refusal(words, fault.smtp_code, fault.smtp_error)
        case smtplib.SMTPSenderRefused():
            words = _("The mail server refused the sender: %(reply)s")
            return _refusal(words, fault.smtp_code, fault.smtp_error)
        case smtplib.SMTPResponseException():
            return _refusal(_("The mail server answered: %(reply)s"), fault.smtp_code, fault.smtp_error)
        case smtplib.SMTPNotSupportedError():
            return Undelivered(_("The mail server lacks what EMAIL_URL asks for: %(why)s") % {"why": fault})
        case TimeoutError():
            return Undelivered(_("The mail server did not answer in time."))
        case ssl.SSLCertVerificationError():
            words = _("The mail server's TLS certificate was refused: %(why)s")
            return Undelivered(words % {"why": fault.verify_message})
    return Undelivered(_("The connection failed: %(why)s") % {"why": fault.strerror or fault})


def hand_over(address: str, content: bytes) -> None:
    """Raises Undelivered unless the server took it."""
    if not f"{settings.EMAIL_HOST_USER}{settings.EMAIL_HOST_PASSWORD}".isascii():
        raise Undelivered(_("The user name and the password in EMAIL_URL must be ASCII."))
    try:
        _exchange(address, content)
    except OSError as fault:
        raise _explained(fault) from None
