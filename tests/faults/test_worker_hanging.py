"""A worker that is alive and does nothing is replaced, and the approval still yields exactly one PDF."""

import os
import signal

import pytest

from tests.faults.sites import Site
from tests.faults.work import Calibration
from tests.journeys.server import wait_for

RESTART = "The worker has done nothing for"


@pytest.fixture
def impatient_site(tmp_path):
    site = Site(tmp_path, LABCAL_TEST_PATIENCE="5")
    try:
        site.start()
        yield site
    finally:
        site.stop()


def test_a_frozen_worker_and_then_a_task_that_hangs_are_both_noticed(impatient_site):
    site = impatient_site

    def restarts():
        return site.web.log.read_text().count(RESTART)

    with site.holding("while signing") as hold:
        calibration = Calibration(site).approve()
        frozen, before = hold.reached(), restarts()
        os.kill(frozen, signal.SIGSTOP)
        wait_for(lambda: restarts() > before, "the frozen worker to be noticed")
    # The sweep goes on meanwhile, and so does the status page's heartbeat.
    with site.holding("hanging before signing") as hold:
        site.end_leases()
        hanging, before = hold.reached(), restarts()
        wait_for(lambda: restarts() > before, "the task to be noticed")
    site.end_leases()
    calibration.assert_certified()
    for worker in (frozen, hanging):
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)
    assert "It had stopped responding, and was restarted" in site.manager.get("status/")
