"""Twenty technicians typing, and programs reading, at once: `python -m benchmarks.crowd [--postgres]`."""

import argparse
import http.client
import json
import secrets
import statistics
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

from benchmarks.lab import filled_session, one_certificate, running_server, signed_in, temporary_lab
from benchmarks.postgres import temporary_database
from benchmarks.report import hardware, table
from benchmarks.timing import p95

TECHNICIANS, READERS, SECONDS = 20, 4, 60
SAVE_EVERY, READ_EVERY = 2.0, 1.0
Outcome = tuple[float, bool]  # seconds, and whether it went well


def _ask(port: int, address: str, headers: Mapping[str, str], body: str | None = None) -> Outcome:
    connection, start = http.client.HTTPConnection("127.0.0.1", port, timeout=30), time.perf_counter()
    try:
        connection.request("POST" if body else "GET", address, body, headers)
        reply = connection.getresponse()
        reply.read()
    except OSError:
        return time.perf_counter() - start, False
    finally:
        connection.close()
    return time.perf_counter() - start, reply.status == 200


def _wait_until(moment: float) -> None:
    time.sleep(max(0, moment - time.monotonic()))


def type_cells(
    port: int, headers: Mapping[str, str], session: int, cells: list[Any], start: float
) -> list[Outcome]:
    """Each cell is left holding, in memory, the text that the server should now have."""
    outcomes = []
    for turn in range(int(SECONDS / SAVE_EVERY)):
        _wait_until(start + turn * SAVE_EVERY)
        cell = cells[turn % len(cells)]
        was, cell.text = cell.text, f"{float(cell.text) + 0.001:.3f}"
        entry = {"operation": secrets.token_hex(8), "point": cell.point_id, "column": cell.column}
        body = {
            "point": cell.point_id,
            "entries": [{**entry, "row": cell.row, "text": cell.text, "was": was}],
        }
        outcomes.append(_ask(port, f"/sessions/{session}/cells/", headers, json.dumps(body)))
    return outcomes


def read(port: int, headers: Mapping[str, str], addresses: list[str], start: float) -> list[Outcome]:
    outcomes = []
    for turn in range(int(SECONDS / READ_EVERY)):
        _wait_until(start + turn * READ_EVERY)
        outcomes.append(_ask(port, f"/api/v1/{addresses[turn % len(addresses)]}", headers))
    return outcomes


def _row(name: str, outcomes: list[Outcome]) -> list[str]:
    times = [seconds for seconds, _well in outcomes]
    figures = [f"{seconds * 1000:.0f} ms" for seconds in (statistics.median(times), p95(times))]
    return [name, str(len(outcomes)), str(sum(not well for _seconds, well in outcomes)), *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true")
    with ExitStack() as stack:
        servers = (
            {"DATABASE_URL": stack.enter_context(temporary_database())}
            if parser.parse_args().postgres
            else {}
        )
        stack.enter_context(temporary_lab(**servers))
        from instruments.models import Reading
        from labcal.core.accounts.tokens import create_token
        from labcal.core.models import User

        manager = User.objects.get()
        certificate, _standard = one_certificate(manager)
        program = {"Authorization": f"Token {create_token(actor=manager, name='reader', read_only=True)}"}
        benches = []
        for number in range(TECHNICIANS):
            person = User.objects.create(username=f"technician{number}", name=f"Technician {number}")
            session = filled_session("conductivity-meter", 10)
            cells = list(Reading.objects.filter(point__session=session, column="C")[:10])
            benches.append((signed_in(person), session.pk, cells))
        addresses = ["certificates/", "changes/", f"certificates/{certificate.pk}/", "sessions/"]
        addresses.append(f"sessions/{benches[0][1]}/")
        port, start = stack.enter_context(running_server()), time.monotonic()
        with ThreadPoolExecutor(TECHNICIANS + READERS) as pool:
            typing = [
                pool.submit(type_cells, port, *bench, start + number * SAVE_EVERY / TECHNICIANS)
                for number, bench in enumerate(benches)
            ]
            reading = [
                pool.submit(read, port, program, addresses, start + number * READ_EVERY / READERS)
                for number in range(READERS)
            ]
        rows = [
            _row(name, [outcome for job in jobs for outcome in job.result()])
            for name, jobs in [("Cells saved", typing), ("API reads", reading)]
        ]
        typed = [cell for *_bench, cells in benches for cell in cells]
        lost = sum(Reading.objects.get(pk=cell.pk).text != cell.text for cell in typed)
    print(table(["Work", "Requests", "Errors", "Median", "p95"], rows))
    print(f"\n{lost} of {len(typed)} cells lack their last entry. {hardware('django', 'waitress')}")


if __name__ == "__main__":
    main()
