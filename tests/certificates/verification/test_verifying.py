"""`labcal verify`, on certificates as they are issued."""

import io
import json
import os
import subprocess
import sys

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers

from budgets.engine import Refusal
from certificates import issuing
from certificates.pdf import render
from certificates.signing import pades, ring
from certificates.signing.attachments import CONTENT_NAME, DCC_NAME, attach, attached
from certificates.verification.verifying import verify
from labcal.cli import main


@pytest.fixture
def signed(certificate):
    return issuing.issued_pdf(certificate)


@pytest.fixture
def trusted(certificate):
    return [ring.present(issuing.keys_folder()).certificate]


def test_a_customer_verifies_with_no_lab(certificate, trusted, tmp_path):
    (tmp_path / "lab.der").write_bytes(trusted[0].public_bytes(Encoding.DER))

    def run(*words):
        command = [sys.executable, "-m", "labcal", "verify", certificate.pdf_path, *words]
        environment = {**os.environ, "LABCAL_HOME": str(tmp_path / "none")}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    good, stranger = run("--trust", tmp_path / "lab.der"), run()
    assert (good.returncode, good.stderr) == (0, "")
    assert "results 1, fits 0" in good.stdout
    assert "withdrawn" in good.stdout
    assert (stranger.returncode, stranger.stderr.count("\n")) == (1, 1)
    assert "not trusted" in stranger.stderr
    assert not (tmp_path / "none").exists()


def test_the_lab_trusts_its_former_keys(certificate, settings, monkeypatch):
    monkeypatch.setenv("LABCAL_HOME", str(settings.LABCAL_HOME))
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", os.environ["DJANGO_SETTINGS_MODULE"])
    ring.rotate(issuing.keys_folder(), pades.new_key("Renamed"))
    assert main(["verify", str(certificate.pdf_path)]) == 0


def test_the_attachments_stand_alone(certificate, signed, tmp_path, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", os.environ["DJANGO_SETTINGS_MODULE"])
    files = attached(signed)
    assert json.loads(files.pop(CONTENT_NAME)) == certificate.frozen
    assert certificate.number.encode() in files.pop(DCC_NAME)
    (budget,) = files.values()
    (tmp_path / "budget.json").write_bytes(budget)
    assert main(["budget", str(tmp_path / "budget.json")]) == 0


def test_each_harm_is_refused_with_its_reason(certificate, signed, trusted):
    twice = signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(signed)),
        signers.PdfSignatureMetadata(field_name="Second"),
        pades._signer(issuing.keys_folder() / ring.KEY_FILE),
    )
    for reason, harmed in {
        "changed after": signed.replace(b"ReportLab", b"ReportLac", 1),
        "appended": signed + b"\n",
        "later revision": attach(signed, {"z.json": b"{}"}),
        "2 signatures": twice.getvalue(),
        "not signed": render(certificate.content),
        "not a PDF": b"junk",
        "damaged": signed[:2000],
    }.items():
        with pytest.raises(Refusal, match=reason):
            verify(harmed, trusted)
    for at in range(0, len(signed), len(signed) // 60):
        with pytest.raises(Refusal):
            verify(signed[:at] + bytes([signed[at] ^ 1]) + signed[at + 1 :], trusted)


def test_a_good_signature_does_not_excuse_wrong_figures(certificate, signed, trusted):
    files = attached(signed)
    for reason, changed in {
        "does not agree": {**files, min(files): b"{}"},
        "figures do not": {**files, CONTENT_NAME: files[CONTENT_NAME].replace(b'"0.057"', b'"0.047"')},
        "cannot read": {**files, CONTENT_NAME: b"[]"},
        "not attached": {},
    }.items():
        pdf = attach(render(certificate.content), changed)
        with pytest.raises(Refusal, match=reason):
            verify(pades.sign(pdf, keys_folder=issuing.keys_folder(), reason=""), trusted)
