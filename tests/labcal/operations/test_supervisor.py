"""The worker's pipes, its pulse, and the server's watch on it."""

import subprocess
import sys
import threading
import time

import pytest

from labcal.operations import state, status, supervisor
from labcal.operations.pulse import Pulse
from labcal.operations.supervisor import Supervisor
from tests.journeys.server import ROOT, wait_for

REPORTS_ON_DESCRIPTOR_0 = """
import os, time
from labcal.operations.pulse import end_when_stdin_closes
end_when_stdin_closes()
print(os.path.samestat(os.fstat(0), os.stat(os.devnull)), flush=True)
time.sleep(120)
raise SystemExit(1)
"""
HANGS = [sys.executable, "-c", "import time; time.sleep(120)"]


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.LABCAL_HOME = tmp_path


def test_descriptor_0_is_the_null_device_and_the_pipe_still_ends_the_worker():
    command, pipe = [sys.executable, "-c", REPORTS_ON_DESCRIPTOR_0], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, cwd=ROOT) as worker:
        assert worker.stdout.readline() == "True\n"
        assert worker.poll() is None
        worker.stdin.close()
        assert worker.wait(60) == 0


def test_the_pulse_beats_through_a_long_task_and_stops_while_any_thread_hangs():
    done, freed, pulse = threading.Event(), threading.Event(), Pulse()

    def work():
        while not done.wait(0.001):
            pass

    busy, stuck = (threading.Thread(target=each, daemon=True) for each in (work, freed.wait))
    busy.start()
    pulse.watched.add(busy)
    for _ in range(3):
        wait_for(pulse.beats, "a beat")
    stuck.start()
    pulse.watched.add(stuck)
    wait_for(lambda: not any(time.sleep(0.01) or pulse.beats() for _ in range(20)), "the pulse to stop")
    freed.set()
    stuck.join()
    assert not pulse.beats(), "a thread that has died does nothing either"
    pulse.watched.remove(stuck)
    wait_for(pulse.beats, "a beat")
    done.set()


def test_a_worker_that_does_nothing_is_replaced_by_one_that_gets_longer(caplog, monkeypatch):
    monkeypatch.setattr(supervisor, "PATIENCE_SECONDS", 0.2)
    watch = Supervisor(HANGS)
    with watch.running():
        wait_for(lambda: watch.patience >= 0.8, "two restarts")
    assert caplog.text.count("The worker has done nothing for") >= 2
    assert state.last("worker-stalled")


def test_a_worker_that_ends_is_replaced_and_its_status_is_logged(caplog):
    with Supervisor([sys.executable, "-c", "raise SystemExit(7)"]).running():
        wait_for(lambda: caplog.text.count("The worker ended with status 7") >= 2, "two workers")
    assert not state.last("worker-stalled")


def test_a_worker_that_cannot_be_started_is_tried_again(caplog, tmp_path):
    with Supervisor([str(tmp_path / "absent")]).running():
        wait_for(lambda: caplog.text.count("could not be started") >= 2, "two attempts")


@pytest.mark.parametrize(("looks_between_beats", "is_replaced"), [(299, False), (302, True)])
def test_silence_is_counted_in_looks_and_starts_afresh_with_each_beat(
    monkeypatch, looks_between_beats, is_replaced
):
    """A minute is 300 looks. Between two of them the computer sleeps for a night."""
    watch, beat, looks = Supervisor(), threading.Event(), iter(range(1, 2000))
    clock = iter(range(0, 10**9, 8 * 3600))

    def look(_seconds):
        number = next(looks, None)
        if number and number % looks_between_beats == 0:
            beat.set()
        return number is None

    with subprocess.Popen(HANGS) as worker, monkeypatch.context() as patch:
        patch.setattr(watch._stopping, "wait", look)
        patch.setattr(time, "monotonic", lambda: next(clock))
        try:
            watch._watch(worker, beat)
        finally:
            worker.kill()
    assert bool(state.last("worker-stalled")) == is_replaced
    assert watch.patience == supervisor.PATIENCE_SECONDS * (1 + is_replaced)


def test_the_status_page_tells_of_a_restart_for_a_day(monkeypatch):
    state.note("worker-stalled")
    state.note("heartbeat")
    assert status.worker().level == "warning"
    assert "stopped responding, and was restarted" in status.worker().verdict
    monkeypatch.setattr(status, "RECENT_STALL", -status.RECENT_STALL)
    assert status.worker().level == "success"
