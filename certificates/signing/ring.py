"""The keys folder: the present key with its chain, and the certificate of every former key."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding

from labcal.core.storage import write_durably

# The key and its certificates share a file, so that no crash or race can leave one without the other.
KEY_FILE = "signing-key.pem"
FORMER = "former"
WARNING = timedelta(days=60)


@dataclass(frozen=True)
class PublicKey:
    certificate: x509.Certificate

    @property
    def subject(self) -> str:
        return self.certificate.subject.rfc4514_string()

    @property
    def issuer(self) -> str:
        return self.certificate.issuer.rfc4514_string()

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    @property
    def expires(self) -> datetime:
        return self.certificate.not_valid_after_utc

    @property
    def self_made(self) -> bool:
        return self.certificate.subject == self.certificate.issuer

    @property
    def expired(self) -> bool:
        return self.expires < datetime.now(UTC)

    @property
    def expires_soon(self) -> bool:
        return self.expires - WARNING <= datetime.now(UTC)

    @property
    def pem(self) -> bytes:
        return self.certificate.public_bytes(Encoding.PEM)


def present(folder: Path) -> PublicKey | None:
    return _read(folder / KEY_FILE)


def every_key(folder: Path) -> list[PublicKey]:
    """The present key, then the former ones. Issuers are excluded: they certify other people's keys too."""
    found = [present(folder), *map(_read, sorted((folder / FORMER).glob("*.pem")))]
    return list(dict.fromkeys(filter(None, found)))


def rotate(folder: Path, pem: bytes) -> None:
    """The old certificate is on the disk before one rename replaces the private key."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if old := present(folder):
        write_durably(folder / FORMER / f"{old.fingerprint}.pem", old.pem)
    write_durably(folder / KEY_FILE, pem)


def _read(path: Path) -> PublicKey | None:
    with suppress(OSError, ValueError):
        status = path.stat()
        return _parsed(path, status.st_ino, status.st_mtime_ns, status.st_size)
    return None


@lru_cache(maxsize=32)
def _parsed(path: Path, *_version: int) -> PublicKey:
    return PublicKey(x509.load_pem_x509_certificate(path.read_bytes()))
