"""What becomes of a message when the server refuses, hangs or goes away, and what a manager can do."""

import socket
from ipaddress import ip_address

import pytest
from aiosmtpd.smtp import AuthResult
from cryptography import x509

from labcal.core.accounts.people import save_person
from labcal.mail import transport
from labcal.mail.models import Kind, Message
from labcal.mail.sending import due_servers, failed_mail
from labcal.mail.services import send_test
from labcal.notifications.writers import WRITERS
from labcal.operations import status
from tests.lab import text_of
from tests.mail_server import receiving_mail, use_mail_server
from tests.tls import server_context

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data is deprecated")
MANAGER, REVIEWER = "manager@example.org", "reviewer@example.org"


def to(address):
    return Message.objects.get(address=address)


@pytest.fixture
def trial(manager, send):
    """Sends a test message, and gives the cause of its failure."""

    def cause():
        message = send_test(actor=manager, address="trial@example.org")
        send()
        message.refresh_from_db()
        assert message.state == ("failed" if message.cause else "delivered")
        return message.cause

    return cause


def test_a_server_that_was_down_gets_everything_when_it_is_back(submitted, port, send, clock):
    send()
    assert to(MANAGER).cause == "The connection failed: Connection refused"
    assert status.mail().verdict.endswith("tried again. The connection failed: Connection refused")
    with receiving_mail(port) as inbox:
        assert due_servers() == []
        clock(5)
        assert due_servers()
        send()
    assert inbox.recipients() == [MANAGER, REVIEWER]
    assert (status.mail().level, to(MANAGER).state) == ("success", "delivered")


def test_pauses_grow_under_one_message_id_and_the_tenth_attempt_is_the_last(submitted, inbox, send, clock):
    inbox.answer = "451 Try later"
    send()
    for tries, pause in enumerate([5, 60, 300, 1800, 7200, 18000, 36000, 86400, 172800], 1):
        clock(pause - 1)
        send()
        assert (to(MANAGER).tries, to(MANAGER).state) == (tries, "waiting")
        clock(1)
        send()
    assert [message.cause for message in failed_mail()] == [
        "The mail server refused the message: 451 Try later"
    ] * 2
    assert (len(inbox.offered), len({mail["Message-ID"] for mail in inbox.offered})) == (20, 2)
    assert (status.mail().level, status.mail().detail) == ("warning", "Messages waiting: 0. Given up: 2.")


@pytest.mark.parametrize(
    ("reply", "state"),
    [("550 No such user", "failed"), ("450 Greylisted", "waiting"), ("530 Who?", "waiting")],
)
def test_a_refused_recipient_does_not_block_the_next(submitted, inbox, send, reply, state):
    inbox.refusals[MANAGER] = reply
    send()
    assert inbox.recipients() == [REVIEWER]
    assert (to(MANAGER).state, to(MANAGER).cause) == (
        state,
        f"The mail server refused the recipient: {reply}",
    )


def test_a_letter_that_cannot_be_worded_does_not_block_the_next(submitted, inbox, trial, monkeypatch):
    monkeypatch.setitem(WRITERS, Kind.REVIEW, lambda message, lab: {}["word"])
    assert trial() == ""
    assert (to(MANAGER).state, to(MANAGER).cause) == ("waiting", "The message could not be made: 'word'")


def test_a_second_worker_leaves_a_claimed_message_alone(submitted, inbox, send, monkeypatch):
    def with_a_rival(*message, hand_over=transport.hand_over):
        send()
        hand_over(*message)

    monkeypatch.setattr(transport, "hand_over", with_a_rival)
    send()
    assert inbox.recipients() == [MANAGER, REVIEWER]


def test_a_killed_workers_message_goes_again_under_its_id(submitted, inbox, send, clock, monkeypatch):
    def die(*message, hand_over=transport.hand_over):
        hand_over(*message)
        raise SystemExit

    with monkeypatch.context() as dying:
        dying.setattr(transport, "hand_over", die)
        with pytest.raises(SystemExit):
            send()
    clock(45)
    send()
    assert [mail["To"] for mail in inbox] == [MANAGER, REVIEWER, MANAGER]
    assert inbox[0]["Message-ID"] == inbox[2]["Message-ID"] != inbox[1]["Message-ID"]


def test_a_silent_server_is_cut_off(port, trial, monkeypatch):
    monkeypatch.setattr(transport, "TOTAL_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", port)):
        assert trial() == "The mail server did not answer in time."


def test_a_message_that_was_taken_counts_without_a_goodbye(inbox, trial, monkeypatch):
    monkeypatch.setattr(transport, "TOTAL_SECONDS", 3)
    inbox.hangs_at_goodbye = True
    assert (trial(), len(inbox)) == ("", 1)


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")
@pytest.mark.parametrize("scheme", ["smtp+tls", "smtp+ssl"])
def test_tls_is_checked_and_then_the_password(scheme, port, trial, settings, tmp_path, monkeypatch):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"lab", b"p#ss"), handled=False)

    pem = tmp_path / "mail.pem"
    tls = server_context(pem, x509.IPAddress(ip_address("127.0.0.1")))
    options = {"tls_context": tls, "require_starttls": True}
    if scheme == "smtp+ssl":
        options = {"ssl_context": tls, "auth_require_tls": False}
    with receiving_mail(port, authenticator=check, auth_required=True, **options) as inbox:
        use_mail_server(settings, f"{scheme}://lab:p%23ss@127.0.0.1:{port}")
        assert trial().startswith("The mail server's TLS certificate was refused: self")
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        assert trial() == ""
        for user, cause in [
            ("lab:wrong@", "password: 535"),
            ("lab:p%C3%A4ss@", "ASCII"),
            ("", "sender: 530"),
        ]:
            use_mail_server(settings, f"{scheme}://{user}127.0.0.1:{port}")
            assert cause in trial()
    assert len(inbox) == 1
    assert not failed_mail().exists()


def test_nothing_is_sent_in_the_clear_to_a_server_without_starttls(inbox, port, trial, settings):
    use_mail_server(settings, f"smtp+tls://lab:secret@127.0.0.1:{port}")
    assert "lacks what EMAIL_URL asks for: STARTTLS" in trial()
    assert not inbox.offered


def test_a_manager_mends_the_address_and_sends_the_failed_again(
    submitted, manager, reviewer, inbox, send, pages
):
    client, inbox.refusals[REVIEWER] = pages("manager"), "550 <b>No</b> such user"
    send()
    log = client.get("/mail/?state=failed").content.decode()
    assert "1 message could not be sent." in log
    assert "550 &lt;b&gt;No&lt;/b&gt; such user" in log
    save_person(actor=manager, person=reviewer, values={"email": "qa@example.org"})
    assert "Messages queued again: 1." in text_of(client.post("/mail/again/", follow=True))
    send()
    assert inbox.recipients() == [MANAGER, "qa@example.org"]
    assert "which you may approve" in text_of(client.get(to("qa@example.org").get_absolute_url()))


def test_a_delivered_message_goes_again_as_a_new_one_and_a_failed_one_can_be_cancelled(
    submitted, inbox, send, pages
):
    client, inbox.refusals[REVIEWER] = pages("manager"), "550 No such user"
    send()
    assert "Only a message that" in text_of(client.post(f"/mail/{to(MANAGER).pk}/cancel/", follow=True))
    client.post(f"/mail/{to(MANAGER).pk}/again/")
    client.post(f"/mail/{to(REVIEWER).pk}/cancel/")
    send()
    assert inbox.recipients() == [MANAGER, MANAGER]
    assert inbox[0]["Message-ID"] != inbox[1]["Message-ID"]
    assert not failed_mail().exists()


def test_a_test_message_needs_an_address_and_a_server(pages, settings):
    client = pages("manager")
    assert "Enter a valid email address." in text_of(
        client.post("/mail/test/", {"address": "a@b.org\nBcc: c"})
    )
    settings.LABCAL_MAIL_IS_SET = False
    assert "No mail server is set." in text_of(client.post("/mail/test/", {"address": MANAGER}))
    assert not Message.objects.exists()
    assert status.mail().level == "success"


def test_the_status_page_notices_that_nobody_sends(submitted, clock):
    assert status.mail().level == "success"
    clock(121)
    assert "has EMAIL_URL too" in status.mail().verdict


def test_each_person_turns_each_kind_off_and_on(pages):
    def ticked(client):
        return {field.name: field.value() for field in client.get("/mail/choices/").context["form"]}

    client = pages("reviewer")
    client.post("/mail/choices/", {"returned": "on"})
    assert ticked(client) == {"review": False, "returned": True, "issued": False, "digest": False}
    assert ticked(pages("technician")) == {"returned": True, "issued": True, "digest": True}
    client.post("/mail/choices/", {"review": "on"})
    assert ticked(client) == {"review": True, "returned": False, "issued": False, "digest": False}
