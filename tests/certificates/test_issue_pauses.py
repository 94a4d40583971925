"""The pauses of a certificate that cannot be signed."""

from datetime import timedelta

import pytest
from django.utils import timezone

from certificates.models import IssueJob


@pytest.mark.parametrize(("failures", "seconds"), [(1, 1), (2, 2), (3, 4), (6, 32), (7, 60), (500, 60)])
def test_the_pause_doubles_up_to_a_minute_and_then_repeats(failures, seconds, monkeypatch):
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    assert IssueJob().next_attempt(failures) == now + timedelta(seconds=seconds)
