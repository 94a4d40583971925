"""A large upload passes through the temporary folder twice: for waitress, then for Django. It may be full."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser


class NotSpooled(Exception):
    """No OSError, which Django would take for a client that has gone."""

    def __init__(self, fault: OSError) -> None:
        super().__init__(fault.strerror or str(fault))


class LostBody(io.BytesIO):
    """Stands in `wsgi.input` for a body that could not be kept."""

    def __init__(self, refusal: NotSpooled) -> None:
        super().__init__()
        self.refusal = refusal


class _Spool(OverflowableBuffer):
    """Takes in the rest of the body after a fault. waitress would hang up, and the browser show no reason."""

    lost: LostBody | None = None

    def append(self, chunk: bytes) -> None:
        if self.lost is None:
            try:
                super().append(chunk)
            except OSError as fault:
                self.lost = LostBody(NotSpooled(fault))
                self.close()

    def getfile(self) -> Any:
        return self.lost or super().getfile()

    def close(self) -> None:
        # Closing writes what is still buffered, and so fails once more.
        with suppress(OSError):
            super().close()


class _Parser(HTTPRequestParser):
    def parse_header(self, header: bytes) -> None:
        super().parse_header(header)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow)


class Channel(HTTPChannel):
    parser_class = _Parser


class UploadHandler(TemporaryFileUploadHandler):
    @contextmanager
    def _spooling(self) -> Iterator[None]:
        try:
            yield
        except OSError as fault:
            with suppress(OSError):
                self.upload_interrupted()
            raise NotSpooled(fault) from fault

    def new_file(self, *arguments: Any, **options: Any) -> None:
        with self._spooling():
            super().new_file(*arguments, **options)

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        with self._spooling():
            super().receive_data_chunk(raw_data, start)

    def file_complete(self, file_size: int) -> Any:
        with self._spooling():
            return super().file_complete(file_size)
