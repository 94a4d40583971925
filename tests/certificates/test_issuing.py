import hashlib
import io
from datetime import timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader

from certificates import issuing, tasks
from certificates.models import IssueJob
from certificates.signing import pades
from labcal.core import audit
from tests.lab import issued, text_of


def test_page_and_api_serve_the_same_signed_bytes(certificate, pages, api):
    client = api("reader")
    (listed,) = client.get("/api/v1/certificates/", {"serial": "CM-1"}).json()["results"]
    pdf = client.get(listed["pdf"], headers={"Accept": "application/pdf"}).content
    assert hashlib.sha256(pdf).hexdigest() == listed["sha256"]
    assert pages("reader").get(f"/certificates/{certificate.pk}/pdf/").content == pdf
    document = PdfReader(io.BytesIO(pdf))
    assert document.get_fields()["Laboratory"]["/V"]["/SubFilter"] == "/ETSI.CAdES.detached"
    text = " ".join(page.extract_text() for page in document.pages)
    assert all(each in text for each in (listed["number"], "Ocean Institute", "0.165", "0.057"))
    point = client.get(listed["url"]).json()["results"][2]
    assert client.post("/api/v1/budgets/evaluate/", point["budget"]).json() == point["result"]


def test_nothing_is_served_before_it_is_signed(pending, pages, api):
    assert api("reader").get(f"/api/v1/certificates/{pending.pk}/").json()["pdf"] is None
    assert api("reader").get(f"/api/v1/certificates/{pending.pk}/pdf/").status_code == 404
    assert pages("reader").get(f"/certificates/{pending.pk}/pdf/").status_code == 404


def test_issuing_again_changes_nothing(certificate):
    first = certificate.pdf_path.read_bytes()
    assert issuing.issued_pdf(issued(certificate)) == first
    assert audit.history(certificate).filter(action="issued").count() == 1
    assert not IssueJob.objects.exists()


def test_of_two_workers_on_one_job_only_the_first_to_finish_stores(pending, monkeypatch):
    def overtaken(*args, **options):
        monkeypatch.setattr(pades, "sign", lambda *args, **options: b"first")
        IssueJob.objects.update(due_at=timezone.now())
        issuing.issue(pending.pk)
        return b"second"

    monkeypatch.setattr(pades, "sign", overtaken)
    assert issuing.issued_pdf(issued(pending)) == b"first"


def test_a_failure_is_shown_and_put_off_and_can_be_retried(pending, pages):
    key = issuing.keys_folder() / pades.KEY_FILE
    key.parent.mkdir(parents=True, exist_ok=True)
    key.write_text("damaged")
    issuing.issue(pending.pk)
    assert (IssueJob.objects.get().failures, issuing.due_jobs().count()) == (1, 0)
    assert "is damaged" in text_of(pages("reviewer").get(pending.get_absolute_url()))
    key.unlink()
    assert pages("technician").post(f"/certificates/{pending.pk}/retry/").status_code == 403
    pages("reviewer").post(f"/certificates/{pending.pk}/retry/")
    assert issuing.issued_pdf(issued(pending)).startswith(b"%PDF")


def test_the_sweep_finds_a_job_whose_worker_died_once_its_lease_is_over(pending, monkeypatch):
    def die(*args, **options):
        raise SystemExit

    with monkeypatch.context() as dying:
        dying.setattr(pades, "sign", die)
        with pytest.raises(SystemExit):
            issuing.issue(pending.pk)
    monkeypatch.setattr(tasks.issue_certificate, "delay", tasks.issue_certificate)
    assert tasks.queue_due_certificates() == 0
    later = timezone.now() + timedelta(minutes=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert [tasks.queue_due_certificates(), tasks.queue_due_certificates()] == [1, 0]
    pending.refresh_from_db()
    assert pending.is_issued


@pytest.mark.parametrize("harm", ["altered", "missing"])
def test_a_pdf_that_is_not_the_issued_one_is_not_served(certificate, pages, api, harm):
    if harm == "altered":
        certificate.pdf_path.write_bytes(certificate.pdf_path.read_bytes() + b"\n")
    else:
        certificate.pdf_path.unlink()
    page = pages("reader").get(f"/certificates/{certificate.pk}/pdf/", follow=True)
    assert "missing or altered" in text_of(page)
    reply = api("reader").get(f"/api/v1/certificates/{certificate.pk}/pdf/")
    assert (reply.status_code, reply.json()["code"]) == (500, "damaged")
