"""What the verification page and the portal say of a changed file, and of a chain of replacements."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.issuing import issued_pdf
from instruments.equipment.services import save_customer, save_instrument
from tests import lab as work


@pytest.fixture
def amend(technician, reviewer):
    def amended(certificate):
        session = begin_amendment(actor=technician, certificate=certificate, reason="A slip")
        work.submit(technician, session)
        return work.issued(work.approve(reviewer, session))

    return amended


@pytest.fixture
def told(client, pages, certificate):
    """The first certificate's verification page, and its page in the portal."""
    return lambda: [
        work.text_of(client.get(f"/verify/{certificate.code}/")),
        work.text_of(pages("owner").get(f"/portal/certificates/{certificate.pk}/")),
    ]


def test_a_changed_file_is_not_shown_beside_valid(certificate, client):
    def checked(content):
        upload = {"pdf": SimpleUploadedFile("copy.pdf", content)}
        return work.text_of(client.post(f"/verify/{certificate.code}/", upload))

    assert ">Valid<" in checked(issued_pdf(certificate))
    changed = checked(issued_pdf(certificate) + b"\n")
    assert "Your file does not match" in changed
    assert "Valid" not in changed
    assert "badge issued" not in changed


def test_the_last_of_a_chain_is_named_until_it_is_withdrawn(certificate, amend, reviewer, told, pages):
    last = amend(amend(certificate))
    for page in told():
        assert f"Use {last.number} instead." in page
        assert "Use that one" not in page
    withdraw_certificate(actor=reviewer, certificate=last, reason="Wrong bath.")
    for page in [*told(), work.text_of(pages("reader").get(certificate.get_absolute_url()))]:
        assert f"{last.number} was withdrawn on" in page
        assert "instead" not in page


@pytest.mark.parametrize("amendments_before", [0, 1])
def test_another_customers_certificate_is_never_named(
    certificate, amend, technician, told, amendments_before
):
    last = amend(certificate) if amendments_before else certificate
    buyer = save_customer(actor=technician, values={"name": "Fjord Survey"})
    save_instrument(actor=technician, instrument=certificate.instrument, values={"customer": buyer})
    theirs = amend(last)
    assert theirs.customer == buyer
    for page in told():
        assert "Do not rely on" in page
        assert not any(words in page for words in (theirs.number, "Fjord", "instead"))
