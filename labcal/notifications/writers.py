from labcal.mail.message import Writer
from labcal.mail.models import Kind
from labcal.mail.sending import trial_letter
from labcal.notifications.certificates import certificate_for_customer, certificate_issued
from labcal.notifications.digest import digest
from labcal.notifications.sessions import review_waiting, session_returned

WRITERS: dict[str, Writer] = {
    Kind.REVIEW: review_waiting,
    Kind.RETURNED: session_returned,
    Kind.ISSUED: certificate_issued,
    Kind.CUSTOMER: certificate_for_customer,
    Kind.DIGEST: digest,
    Kind.TEST: trial_letter,
}
