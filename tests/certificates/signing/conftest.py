import pytest

from certificates.pdf.layout.document import Document
from certificates.pdf.layout.text import Text
from certificates.signing.pades import ensure_key


@pytest.fixture
def pdf():
    return Document(title="Certificate 0042", author="Example Laboratory").build([Text("U = 0.057")])


@pytest.fixture
def keys(tmp_path):
    ensure_key(tmp_path / "keys", "Example Laboratory")
    return tmp_path / "keys"
