import subprocess

import pytest

from certificates.pdf.layout.document import Document
from certificates.pdf.layout.text import Text
from certificates.signing.pades import ensure_key
from tests.requirements import program


@pytest.fixture
def pdf():
    return Document(title="Certificate 0042", author="Example Laboratory").build([Text("U = 0.057")])


@pytest.fixture
def keys(tmp_path):
    ensure_key(tmp_path / "keys", "Example Laboratory")
    return tmp_path / "keys"


@pytest.fixture
def pdfsig(tmp_path):
    """What pdfsig prints. Its exit status is 0 even for a broken signature."""

    def report(signed):
        (tmp_path / "signed.pdf").write_bytes(signed)
        command = [program("pdfsig"), "-nocert", tmp_path / "signed.pdf"]
        return subprocess.run(command, capture_output=True, check=False).stdout.decode(errors="replace")

    return report
