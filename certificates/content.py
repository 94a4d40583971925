"""All that one certificate prints: the submitted session, and what approval adds to it."""

from datetime import date, datetime

from instruments.snapshot.schema import Snapshot


class Content(Snapshot):
    number: str
    issued_on: date
    approved_by: str
    approved_at: datetime  # in the lab's time zone
    self_approved: bool = False  # a one-person lab let the approver enter readings too
    approval_meaning: str = ""
    coverage: str = ""  # the statement, as it was worded at approval
    verification_url: str = ""
    preview: bool = False  # shown to the reviewer; never signed
