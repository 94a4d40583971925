"""10,000 instruments imported while someone else saves: `python -m benchmarks.moving_in`.

With `--postgres` it runs on the PostgreSQL of `.ci/servers.sh`, and otherwise on SQLite.
"""

import csv
import io
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.http.request import HttpHeaders
from django.test import Client
from openpyxl import Workbook

from benchmarks.lab import temporary_lab
from benchmarks.postgres import temporary_database
from benchmarks.report import hardware, table, verdict

RUNS = [(2500, "CSV"), (5000, "CSV"), (10_000, "CSV"), (10_000, "xlsx")]
HEADS = (
    "Serial,Kind,Maker,Model,Owner,Interval,Last calibration,Next due,Quantity,Unit,From,To,Resolution,MPE"
)
LONGEST_SECONDS, LONGEST_WAIT_SECONDS, MOST_GROWTH = 60, 5, 1.25


class Timed(NamedTuple):
    reply: Any
    wall: float
    processor: float


def rows(count: int, run: int) -> Iterator[list[object]]:
    """Each instrument has a range and two dates, and every twentieth a new owner."""
    yield [*HEADS.split(",")]
    for n in range(count):
        last = date(2024, 1, 1) + timedelta(n % 365)
        names = [
            f"{run}-{n:06d}",
            "pressure gauge",
            f"Maker {n % 40}",
            f"M{n % 300}",
            f"Works {run}-{n // 20}",
        ]
        yield [*names, 12, last, last + timedelta(365), "pressure", "bar", 0, 10 + n % 90, 0.01, 0.05]


def register(count: int, run: int, kind: str) -> bytes:
    if kind == "CSV":
        csv.writer(text := io.StringIO()).writerows(rows(count, run))
        return text.getvalue().encode()
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows(count, run):
        sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def timed(work: Callable[[], Any]) -> Timed:
    def processor() -> float:
        return time.thread_time() + os.times().children_user + os.times().children_system

    wall, used = time.perf_counter(), processor()
    return Timed(work(), time.perf_counter() - wall, processor() - used)


def longest_save(api: Client, stop: threading.Event) -> float:
    """Another person adds a customer five times a second, in a thread as the web server would run it."""
    longest = 0.0
    while not stop.wait(0.2):
        start, body = time.perf_counter(), {"name": f"Meanwhile {time.time_ns()}"}
        assert api.post("/api/v1/customers/", body, "application/json").status_code == 201
        longest = max(longest, time.perf_counter() - start)
    connections.close_all()
    return longest


def measure(api: Client, count: int, content: bytes) -> tuple[Timed, Timed, float]:
    file = api.post("/api/v1/files/", {"file": SimpleUploadedFile("register", content)}).json()["id"]

    def send(**more: str) -> Any:
        body = {"file": file, "create_owners": True, **more}
        return api.post("/api/v1/instruments/import/", body, "application/json").json()

    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(longest_save, Client(headers=dict(HttpHeaders(api.defaults))), stop)
        try:
            dry = timed(send)
            real = timed(lambda: send(seal=dry.reply["seal"]))
        finally:
            stop.set()
    assert real.reply["saved"]
    assert len(real.reply["new"]) == count + count // 20
    return dry._replace(reply=None), real._replace(reply=None), other.result()


def main() -> None:
    with ExitStack() as stack:
        servers = (
            {"DATABASE_URL": stack.enter_context(temporary_database())} if "--postgres" in sys.argv else {}
        )
        api = stack.enter_context(temporary_lab(**servers))
        from instruments.models import Instrument
        from labcal.operations.trail_check import TrailCheck

        measure(api, 20, register(20, len(RUNS), "CSV"))  # imports and caches are not what is timed
        results = [measure(api, count, register(count, run, kind)) for run, (count, kind) in enumerate(RUNS)]
        assert Instrument.objects.exclude(due_on=None).count() == 20 + sum(count for count, _kind in RUNS)
        check = TrailCheck()
        assert not list(check.faults())
        assert check.head.position == check.entries
    lines = [
        [
            f"{count:,}, {kind}",
            *(f"{t.wall:.1f} s ({t.processor:.1f} s)" for t in (dry, real)),
            f"{wait:.1f} s",
        ]
        for (count, kind), (dry, real, wait) in zip(RUNS, results, strict=True)
    ]
    print(table(["Instruments", "Dry run (CPU)", "Import (CPU)", "Another's longest save"], lines))
    growth = (results[2][1].processor / RUNS[2][0]) / (results[0][1].processor / RUNS[0][0])
    slowest, wait = max(real.wall for _dry, real, _wait in results), max(each[2] for each in results)
    print(f"\nImport under {LONGEST_SECONDS} s: {verdict(slowest < LONGEST_SECONDS)}.")
    print(f"Another's save under {LONGEST_WAIT_SECONDS} s: {verdict(wait < LONGEST_WAIT_SECONDS)}.")
    print(f"CPU a record, at 10,000, is {growth:.2f} times that at 2,500: {verdict(growth < MOST_GROWTH)}.")
    print(f"\n{'PostgreSQL' if servers else 'SQLite'}. {hardware('django')}")


if __name__ == "__main__":
    main()
