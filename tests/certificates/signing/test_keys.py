"""Installing and rotating keys, and time stamps from a mock service on loopback."""

import os
import stat
import threading
import time
from contextlib import nullcontext, suppress
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import asn1crypto.keys
import asn1crypto.x509
import pytest
from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template import Context, Template
from pyhanko.sign.timestamps import DummyTimeStamper

from budgets.engine import Refusal
from certificates import issuing
from certificates.signing import bundles, pades, ring, timestamps
from certificates.signing.attachments import attach
from certificates.signing.checking import check_signature
from labcal.core import audit
from tests.lab import text_of


def made(name, *, issuer=None, key=None, days=(-1, 365), signs=True, ca=False, use=None):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=each) for each in days)
    by = issuer.certificate.subject if issuer else subject
    builder = x509.CertificateBuilder(by, subject, key.public_key(), x509.random_serial_number(), start, end)
    builder = builder.add_extension(x509.BasicConstraints(ca, None), True)
    builder = builder.add_extension(
        x509.KeyUsage(signs, False, True, False, False, ca, ca, False, False), True
    )
    if use:
        builder = builder.add_extension(x509.ExtendedKeyUsage([use]), True)
    certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
    chain = [issuer.certificate] if issuer else None
    locked = serialization.BestAvailableEncryption(b"secret")
    bundle = pkcs12.serialize_key_and_certificates(b"lab", key, certificate, chain, locked)
    return SimpleNamespace(key=key, certificate=certificate, bundle=bundle)


def install(client, bundle, password="secret"):
    posted = {"action": "install", "bundle": SimpleUploadedFile("lab.p12", bundle), "password": password}
    return text_of(client.post("/signing/", posted, follow=True))


@pytest.fixture
def service(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    root = made("Clock Root", ca=True)
    own = made(
        "Clock", issuer=root, key=rsa.generate_private_key(65537, 2048), use=bundles.USES.TIME_STAMPING
    )
    private = own.key.private_bytes(
        Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    first, second = (
        asn1crypto.x509.Certificate.load(e.certificate.public_bytes(Encoding.DER)) for e in (own, root)
    )
    stamper = DummyTimeStamper(first, asn1crypto.keys.PrivateKeyInfo.load(private), [second])

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            query = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            if self.path == "/slow":
                time.sleep(1)
                return
            self.send_response({"/down": 503, "/found": 302, "/moved": 307}.get(self.path, 200))
            self.send_header("Location", "/")
            self.end_headers()
            self.wfile.write(stamper.request_tsa_response(query).dump() if self.path == "/" else b"<html>")

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}/", root=root.certificate)
        server.shutdown()


def test_rotation_keeps_the_certificate_and_destroys_the_private_key(pages, lab, pdf):
    client, folder = pages("manager"), issuing.keys_folder()
    assert "does not prove who" in text_of(client.get("/signing/"))
    secret = (folder / ring.KEY_FILE).read_bytes().splitlines()[2]
    old = pades.sign(pdf, keys_folder=folder, reason="")
    authority = made("Authority", ca=True)
    assert "CN=Authority" in install(client, made("Harbour", issuer=authority).bundle)
    new = pades.sign(pdf, keys_folder=folder, reason="")
    client.post("/signing/", {"action": "renew", "sure": "on"})
    public = client.get("/signing/laboratory.pem").content
    trusted = x509.load_pem_x509_certificates(public)
    assert (len(trusted), b"PRIVATE" in public, authority.certificate in trusted) == (3, False, False)
    assert check_signature(old, trusted).key.self_made
    assert check_signature(new, trusted) == check_signature(new, [authority.certificate])
    assert not any(secret in path.read_bytes() for path in folder.rglob("*.pem"))
    assert os.name == "nt" or stat.S_IMODE((folder / ring.KEY_FILE).stat().st_mode) == 0o600
    assert audit.history(lab).filter(action__startswith="signing key").count() == 2


def test_an_unusable_key_is_refused_by_name(pages):
    client = pages("manager")
    client.get("/signing/")
    before = ring.every_key(issuing.keys_folder())
    assert "password is wrong" in install(client, made("A").bundle, "other")
    assert "not a PKCS#12 file" in install(client, b"junk")
    assert "expired on" in install(client, made("A", days=(-9, -1)).bundle)
    assert "not valid until" in install(client, made("A", days=(1, 9)).bundle)
    assert "unfit for signing" in install(client, made("A", signs=False).bundle)
    assert "unfit for signing" in install(client, made("A", use=bundles.USES.SERVER_AUTH).bundle)
    assert "unfit for signing" in install(
        client, made("A", key=ec.generate_private_key(ec.SECP224R1())).bundle
    )
    assert ring.every_key(issuing.keys_folder()) == before


def test_only_a_manager_changes_signing(pages, lab):
    assert pages("reviewer").post("/signing/", {"action": "renew", "sure": "on"}).status_code == 403
    for url, status in [("ftp://127.0.0.1/", 200), ("http://127.0.0.1/", 302)]:
        assert (
            pages("manager").post("/signing/", {"action": "stamp", "timestamp_url": url}).status_code
            == status
        )
    lab.refresh_from_db()
    assert lab.timestamp_url == "http://127.0.0.1/"


@pytest.mark.parametrize(("days", "warned"), [(61, False), (59, True)])
def test_managers_and_reviewers_are_warned_of_expiry(days, warned, pages, manager, reviewer, technician):
    install(pages("manager"), made("A", days=(-1, days)).bundle)
    page = Template("{% load keys %}{% key_warning %}")
    shown = ["expires on" in page.render(Context({"user": who})) for who in (manager, reviewer, technician)]
    assert shown == [warned, warned, False]


def test_a_time_stamp_is_reported_for_what_it_is(pdf, keys, service, pdfsig):
    signed = pades.sign(
        attach(pdf, {"a.json": b"{}"}), keys_folder=keys, reason="", timestamp_url=service.url
    )
    assert "Signature is Valid" in pdfsig(signed)
    assert "Total document signed" in pdfsig(signed)
    own = ring.present(keys).certificate
    assert not check_signature(signed, [own]).stamp.trusted
    assert check_signature(signed, [own, service.root]).stamp.trusted


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("down", "HTTP 503"),
        ("junk", "not a time stamp"),
        ("slow", "in time"),
        ("found", "HTTP 302"),
        ("moved", "HTTP 307"),
    ],
)
def test_a_failing_service_is_named(path, cause, pdf, keys, service, monkeypatch):
    monkeypatch.setattr(timestamps, "TIMEOUT_SECONDS", 0.5)
    with pytest.raises(pades.SigningError, match=f"time-stamp service.*{cause}"):
        pades.sign(pdf, keys_folder=keys, reason="", timestamp_url=service.url + path)


def test_a_changed_digit_anywhere_in_the_signature_is_refused(pdf, tmp_path, service):
    own = made("Lab", issuer=made("Authority", ca=True), key=rsa.generate_private_key(65537, 2048))
    ring.rotate(tmp_path, bundles.unpack(own.bundle, "secret"))
    signed = pades.sign(pdf, keys_folder=tmp_path, reason="", timestamp_url=service.url)
    check_signature(signed, [own.certificate])
    start = signed.rindex(b"/Contents <") + len(b"/Contents <")
    digits = signed[start : signed.index(b">", start)]
    accepted = []
    for at in [*range(1, len(digits.rstrip(b"0")), int(os.environ.get("FLIP_STEP", 53))), len(digits) - 1]:
        changed = bytearray(signed)
        changed[start + at] = ord(f"{int(chr(digits[at]), 16) ^ 1:X}")
        with suppress(Refusal):
            check_signature(bytes(changed), [own.certificate])
            accepted.append((at, digits[at - 21 : at + 9]))
    assert accepted == []


@pytest.mark.parametrize(("signed_days_ago", "holds"), [(20, True), (5, False)])
def test_a_key_is_judged_at_the_time_of_signing(signed_days_ago, holds, pdf, tmp_path, monkeypatch):
    authority = made("Authority", ca=True, days=(-40, -8))
    own = made("Lab", issuer=authority, days=(-30, -10))

    def clock(days_ago):
        return SimpleNamespace(now=lambda tz: datetime.now(tz) - timedelta(days=days_ago))

    with monkeypatch.context() as past:
        past.setattr(bundles, "datetime", clock(20))
        past.setattr(pades, "datetime", clock(20))
        past.setattr("pyhanko.sign.signers.pdf_signer.datetime", clock(signed_days_ago))
        ring.rotate(tmp_path, bundles.unpack(own.bundle, "secret"))
        signed = pades.sign(pdf, keys_folder=tmp_path, reason="")
    for trusted in (own, authority):
        with nullcontext() if holds else pytest.raises(Refusal, match="valid only from"):
            check_signature(signed, [trusted.certificate])
