"""Signatures, judged by poppler's pdfsig, which shares no code with pyHanko."""

import io
import os
import stat
from datetime import timedelta

import pytest
from cryptography import x509
from pypdf import PdfReader

from certificates.signing import pades
from certificates.signing.pades import KEY_FILE, SigningError, ensure_key, sign


def test_the_whole_document_gets_a_valid_pades_signature(pdf, keys, pdfsig):
    report = pdfsig(sign(pdf, keys_folder=keys, reason="Approved"))
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    assert "ETSI.CAdES.detached" in report
    assert "Common Name: Example Laboratory" in report


def test_a_flipped_byte_breaks_the_signature(pdf, keys, pdfsig):
    signed = bytearray(sign(pdf, keys_folder=keys, reason="Approved"))
    signed[signed.index(b"0042")] ^= 1
    report = pdfsig(signed)
    assert "Digest Mismatch" in report
    assert "Signature is Valid" not in report


def test_appended_bytes_are_not_covered(pdf, keys, pdfsig):
    assert "Not total document signed" in pdfsig(sign(pdf, keys_folder=keys, reason="Approved") + b"% more\n")


def test_the_signature_carries_its_reason(pdf, keys):
    signed = PdfReader(io.BytesIO(sign(pdf, keys_folder=keys, reason="批准 (LC-1)")))
    assert signed.get_fields()["Laboratory"]["/V"]["/Reason"] == "批准 (LC-1)"


@pytest.mark.parametrize(
    "name",
    [
        "Laboratory " * 30,
        "海洋计量检定中心" * 9,
        "Лаборатория, «А+Б»\n№ 1",
        "Reef 🐠",
        "מעבדה Lab 1",
        "",
        " ",
    ],
)
def test_any_lab_name_works(name, pdf, tmp_path, pdfsig):
    ensure_key(tmp_path, name)
    assert "Signature is Valid" in pdfsig(sign(pdf, keys_folder=tmp_path, reason="Approved"))


def test_the_key_is_p256_and_made_once(keys):
    first = (keys / KEY_FILE).read_bytes()
    ensure_key(keys, "Another name")
    assert (keys / KEY_FILE).read_bytes() == first
    assert x509.load_pem_x509_certificate(first).public_key().curve.name == "secp256r1"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no permission bits")
def test_only_its_owner_can_read_the_key(keys):
    assert {path.name: stat.S_IMODE(path.stat().st_mode) for path in keys.iterdir()} == {KEY_FILE: 0o600}


def test_a_missing_key_is_named(pdf, tmp_path):
    with pytest.raises(SigningError, match=f"{KEY_FILE} cannot be read"):
        sign(pdf, keys_folder=tmp_path, reason="Approved")


def test_a_damaged_key_is_named(pdf, keys):
    (keys / KEY_FILE).write_bytes((keys / KEY_FILE).read_bytes()[:100])
    with pytest.raises(SigningError, match="is damaged"):
        sign(pdf, keys_folder=keys, reason="Approved")


def test_a_key_with_the_certificate_of_another_is_refused(pdf, keys, tmp_path):
    ensure_key(tmp_path, "Another laboratory")
    begin = b"-----BEGIN CERTIFICATE-----"
    key = (keys / KEY_FILE).read_bytes().partition(begin)[0]
    certificate = (tmp_path / KEY_FILE).read_bytes().partition(begin)[2]
    (keys / KEY_FILE).write_bytes(key + begin + certificate)
    with pytest.raises(SigningError, match="does not match"):
        sign(pdf, keys_folder=keys, reason="Approved")


def test_an_expired_key_is_refused(pdf, tmp_path, monkeypatch):
    monkeypatch.setattr(pades, "VALIDITY", timedelta(hours=-1))
    ensure_key(tmp_path, "Example Laboratory")
    with pytest.raises(SigningError, match="is valid only from"):
        sign(pdf, keys_folder=tmp_path, reason="Approved")


def test_what_is_not_a_pdf_is_refused(keys):
    with pytest.raises(SigningError, match="The PDF could not be signed"):
        sign(b"plain text", keys_folder=keys, reason="Approved")
