"""Time stamps from an RFC 3161 service."""

import urllib.request
from concurrent.futures import Future
from threading import Thread
from typing import Any
from urllib.parse import urlsplit

from asn1crypto import cms, tsp
from django.utils.translation import gettext as _
from pyhanko.sign.timestamps import TimeStamper

from certificates.signing.envelope import rebuilt

# A signature takes two requests, and both must end well within the worker's lease.
TIMEOUT_SECONDS = 4.0
LONGEST_REPLY = 100_000


class NoTimeStamp(Exception):
    """The message gives the cause."""


class Service(TimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url = url
        # The certificates that a stamp may bring along; None until the first reply has shown them.
        self.carried: list[str] | None = None

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            stamp = await super().async_timestamp(message_digest, md_algorithm)
            stamped = stamp["content"]["encap_content_info"]["content"].parsed
            if stamped["message_imprint"]["hashed_message"].native != message_digest:
                raise ValueError("a stamp of something else")
            return stamp if self.carried is None else rebuilt(stamp, self.carried, is_stamp=True)
        except TimeoutError as error:
            raise NoTimeStamp(_("it did not answer in time")) from error
        except (ValueError, TypeError, KeyError) as error:
            raise NoTimeStamp(_("its reply is not a time stamp of this document")) from error
        except OSError as error:
            raise NoTimeStamp(str(getattr(error, "reason", error))) from error

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> Any:
        if urlsplit(self.url).scheme.lower() not in ("http", "https"):
            raise NoTimeStamp(_("its address must begin with http:// or https://"))
        # A socket's timeout bounds neither a name's look-up nor a reply that trickles in.
        reply: Future[bytes] = Future()
        Thread(target=self._post, args=(req.dump(), reply), daemon=True).start()
        return tsp.TimeStampResp.load(reply.result(TIMEOUT_SECONDS))

    def _post(self, query: bytes, reply: Future[bytes]) -> None:
        # Without a handler for redirects, only the address that the manager named is called.
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.ProxyHandler())
        opener.add_handler(urllib.request.HTTPHandler())
        opener.add_handler(urllib.request.HTTPSHandler())
        try:
            headers = {"Content-Type": "application/timestamp-query"}
            request = urllib.request.Request(self.url, query, headers)
            with opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                if response.status != 200:
                    raise OSError(f"HTTP {response.status}")
                reply.set_result(response.read(LONGEST_REPLY))
        except Exception as error:
            reply.set_exception(error if isinstance(error, OSError) else OSError(repr(error)))
