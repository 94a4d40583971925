"""Who is told of what, in which words, and when not."""

import hashlib
import re

import pytest
from django.db import transaction

from budgets.authorisations import authorise
from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.issuing import issue
from certificates.notices import tell_of_issue
from certificates.review.services import return_session
from instruments.equipment.services import save_customer, save_instrument
from labcal.core.accounts.people import save_person, update_lab
from labcal.mail.models import Kind, Message
from labcal.mail.services import choose_mail
from tests import lab as work
from tests.mail_server import SENDER, text_in

HAN, CYRILLIC = re.compile("[一-鿿]"), re.compile("[а-я]")
HEADERS = {"Subject", "From", "To", "Date", "Message-ID", "Auto-Submitted"}
HEADERS |= {"MIME-Version", "Content-Type", "Content-Transfer-Encoding"}


def causes(kind):
    return set(Message.objects.filter(kind=kind).values_list("state", "cause"))


@pytest.fixture
def subscribed(technician, customer):
    values = {"email": "stores@ocean.example", "mail_certificates": True}
    return save_customer(actor=technician, customer=customer, values=values)


def test_a_submission_is_mailed_once_to_each_who_may_approve_it(submitted, inbox, send):
    send()
    send()
    assert inbox.recipients() == ["manager@example.org", "reviewer@example.org"]
    mail = inbox[0]
    assert mail["Subject"] == f"Session {submitted.pk} waits for review: Conductivity meter, CM-1"
    assert (mail["From"], mail.envelope.mail_from) == (SENDER, "lab@example.org")
    assert text_in(mail) == (
        f"The Technician submitted session {submitted.pk}, which you may approve.\n\n"
        "Instrument: Conductivity meter, CM-1\nCustomer: Ocean Institute\nDate of the work: 2024-06-03\n\n"
        f"https://cal.example.org/sessions/{submitted.pk}/review/\n\n"
        "-- \nHarbour Laboratory\nChoose which messages you get:\nhttps://cal.example.org/mail/choices/\n"
    )


HINDRANCES = {
    "deactivated": lambda boss, person, _session: save_person(
        actor=boss, person=person, values={"is_active": False}
    ),
    "no address": lambda boss, person, _session: save_person(actor=boss, person=person, values={"email": ""}),
    "demoted": lambda boss, person, _session: save_person(
        actor=boss, person=person, values={"role": "technician"}
    ),
    "turned off": lambda _boss, person, _session: choose_mail(actor=person, wanted=[Kind.DIGEST]),
    "not authorised": lambda boss, _person, session: authorise(
        actor=boss, procedure=session.procedure, perform=[], approve=[boss]
    ),
}


@pytest.mark.parametrize("hindrance", HINDRANCES)
def test_a_hindrance_counts_before_the_event_and_after(
    hindrance, submitted, manager, reviewer, technician, inbox, send
):
    HINDRANCES[hindrance](manager, reviewer, submitted)
    second = work.another_session(technician, submitted)
    work.submit(technician, second)
    send()
    assert inbox.recipients() == ["manager@example.org"] * 2
    assert [message.state for message in Message.objects.filter(person=reviewer)] == ["cancelled"]


def test_whoever_entered_a_reading_is_not_asked_to_review(measured, technician, reviewer, inbox, send):
    work.enter(reviewer, measured, "20", C=["49.793"])
    work.submit(technician, measured)
    send()
    assert inbox.recipients() == ["manager@example.org"]


def test_a_return_goes_with_its_comments_to_the_submitter_and_the_operator(
    measured, manager, reviewer, inbox, send
):
    seen, point = work.submit(manager, measured).pk, work.point_at(measured)
    return_session(
        actor=reviewer,
        session=measured,
        seen=seen,
        comment="Check the bath log.\r\n.\r\nAnd the room.",
        point_comments={point.pk: "Row 3 is low."},
    )
    send()
    assert inbox.recipients() == ["manager@example.org", "technician@example.org"]
    assert f"> Check the bath log.\n> .\n> And the room.\n\n{point}\n> Row 3 is low.\n" in text_in(inbox[0])
    assert causes(Kind.REVIEW) == {("cancelled", "The review is already done.")}


def test_of_a_session_submitted_again_only_the_latest_is_mailed(submitted, technician, reviewer, inbox, send):
    work.send_back(reviewer, submitted)
    assert Message.objects.filter(kind=Kind.RETURNED).count() == 1
    work.submit(technician, submitted)
    send()
    assert inbox.recipients() == ["manager@example.org", "reviewer@example.org"]
    assert causes(Kind.RETURNED) == {("cancelled", "The session has been submitted again, or cancelled.")}


def test_a_customer_with_an_address_gets_nothing_unless_the_lab_says_so(
    technician, customer, pending, inbox, send
):
    save_customer(actor=technician, customer=customer, values={"email": "stores@ocean.example"})
    certificate = work.issued(pending)
    send()
    assert inbox.recipients() == ["technician@example.org"]
    assert inbox[0]["Subject"] == f"Certificate {certificate.number} is issued"
    assert f"https://cal.example.org/certificates/{certificate.pk}/\n" in text_in(inbox[0])


def test_the_customer_gets_the_very_pdf_once_and_no_link_for_staff(subscribed, certificate, inbox, send):
    issue(certificate.pk)
    tell_of_issue(certificate)
    send()
    assert inbox.recipients() == ["stores@ocean.example", "technician@example.org"]
    [pdf] = inbox[1].iter_attachments()
    assert pdf.get_filename() == f"{certificate.number}.pdf"
    assert hashlib.sha256(pdf.get_content()).hexdigest() == certificate.sha256
    assert re.findall(r"https:\S+", text_in(inbox[1])) == [
        f"https://cal.example.org/verify/{certificate.code}/"
    ]


def test_an_amendment_names_what_it_replaces_and_the_old_one_is_not_sent(
    subscribed, certificate, technician, reviewer, inbox, send
):
    session = begin_amendment(actor=technician, certificate=certificate, reason="A digit was misread")
    work.enter(technician, session, "20", C=["49.732"])
    work.submit(technician, session)
    new = work.issued(work.approve(reviewer, session))
    send()
    assert [new.number in mail["Subject"] for mail in inbox] == [True, True]
    assert all(f"It replaces certificate {certificate.number}," in text_in(mail) for mail in inbox)


def test_a_withdrawn_certificate_is_not_sent(subscribed, certificate, reviewer, inbox, send):
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="Wrong bath.")
    send()
    assert not inbox
    assert causes(Kind.CUSTOMER) == {("cancelled", "The certificate has been withdrawn or replaced.")}


def test_an_altered_pdf_is_not_sent_and_switching_off_holds_for_what_waits(
    subscribed, certificate, technician, inbox, send, clock
):
    certificate.pdf_path.chmod(0o600)
    certificate.pdf_path.write_bytes(b"%PDF")
    send()
    assert "missing or altered" in Message.objects.get(kind=Kind.CUSTOMER).cause
    save_customer(actor=technician, customer=subscribed, values={"mail_certificates": False})
    clock(5)
    send()
    assert inbox.recipients() == ["technician@example.org"]
    assert causes(Kind.CUSTOMER) == {("cancelled", "The customer no longer gets certificates by email.")}


def test_each_reads_their_own_language_or_else_the_labs(submitted, manager, reviewer, inbox, send):
    update_lab(actor=manager, values={"language": "ru"})
    save_person(actor=manager, person=reviewer, values={"language": "zh-hans"})
    send()
    scripts = {
        mail["To"]: (bool(CYRILLIC.search(text_in(mail))), bool(HAN.search(text_in(mail)))) for mail in inbox
    }
    assert scripts == {"manager@example.org": (True, False), "reviewer@example.org": (False, True)}
    assert all(mail.envelope.content.isascii() for mail in inbox)


@pytest.mark.parametrize("beside_english", [False, True])
def test_the_customer_reads_the_certificates_language(
    beside_english, subscribed, measured, technician, reviewer, inbox, send
):
    values = {"language": "ru", "beside_english": beside_english}
    save_customer(actor=technician, customer=subscribed, values=values)
    work.submit(technician, measured)
    work.issued(work.approve(reviewer, measured))
    save_customer(actor=technician, customer=subscribed, values={"language": "zh-hans"})
    send()
    operators, customers = inbox
    assert text_in(operators).isascii()
    assert CYRILLIC.search(customers["Subject"])
    russian, _stars, english = text_in(customers).partition("* * *")
    assert "Кондуктометр" in russian
    assert ("Instrument: Conductivity meter" in english) == beside_english


@pytest.mark.parametrize(
    ("serial", "shown"),
    [
        ("7\r\nBcc: other@example.org\r\n\r\nx", "7 Bcc: other@example.org x"),
        ("7\u2028Bcc: a\x85b\x1bc", "7 Bcc: a b c"),
        ("=?utf-8?q?=0D=0ABcc:_other@example.org?=", "=?utf-8?q?=0D=0ABcc:_other@example.org?="),
        ("电导率仪 Ж" * 12, "电导率仪 Ж" * 12),
    ],
    ids=["line ends", "other controls", "an encoded word", "long"],
)
def test_users_text_stays_text_in_the_subject(serial, shown, measured, technician, inbox, send):
    save_instrument(actor=technician, instrument=measured.instrument, values={"serial": serial})
    work.submit(technician, measured)
    send()
    assert inbox.recipients() == ["manager@example.org", "reviewer@example.org"]
    assert sorted(inbox[0].keys()) == sorted(HEADERS)
    assert inbox[0]["Subject"] == f"Session {measured.pk} waits for review: Conductivity meter, {shown}"


def test_without_a_public_address_there_are_no_links(submitted, manager, inbox, send):
    update_lab(actor=manager, values={"public_url": ""})
    send()
    assert text_in(inbox[0]).endswith("Date of the work: 2024-06-03\n\n-- \nHarbour Laboratory\n")


def test_an_event_that_is_rolled_back_leaves_no_message(measured, technician):
    with transaction.atomic():
        work.submit(technician, measured)
        assert Message.objects.count() == 2
        transaction.set_rollback(True)
    assert not Message.objects.exists()


def test_nothing_piles_up_while_no_server_is_set(settings, subscribed, measured, technician, reviewer):
    settings.LABCAL_MAIL_IS_SET = False
    work.submit(technician, measured)
    work.send_back(reviewer, measured)
    work.submit(technician, measured)
    work.issued(work.approve(reviewer, measured))
    assert not Message.objects.exists()
