import threading
from types import SimpleNamespace

import pytest

from labcal import tasks
from labcal.outbox import Outbox

PARTS = ["certificates", "webhooks", "upkeep"]


@pytest.mark.parametrize("broken", PARTS)
def test_a_failing_part_stops_no_other_and_is_logged_once(monkeypatch, caplog, broken):
    ran = []

    def part(name):
        def run():
            ran.append(name)
            if name == broken:
                raise OSError("out of order")

        return run

    monkeypatch.setattr(tasks, "_failing", set())
    monkeypatch.setattr(tasks, "queue_due_certificates", part("certificates"))
    monkeypatch.setattr(tasks, "OUTBOXES", {"webhooks": SimpleNamespace(start_due=part("webhooks"))})
    monkeypatch.setattr(tasks, "keep_up", part("upkeep"))
    tasks.sweep()
    tasks.sweep()
    assert ran == PARTS * 2
    assert caplog.text.count(f"The sweep of {broken} failed") == 1


def test_slow_receivers_get_one_thread_each_and_take_turns():
    answered, called = threading.Event(), []

    def send(receiver):
        called.append(receiver)
        answered.wait(20)

    def finish():
        answered.set()
        for thread in outbox.threads.values():
            thread.join()

    outbox = Outbox(lambda: [1, 2, 3, 4, 5], send)
    outbox.start_due()
    outbox.start_due()
    finish()
    assert sorted(called) == [1, 2, 3, 4]
    outbox.start_due()
    finish()
    assert sorted(called[4:]) == [1, 2, 3, 5]
