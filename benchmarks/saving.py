"""From a saved cell to its new budget, over HTTP: `python -m benchmarks.saving`."""

import http.client
import json
import secrets
import statistics
import time
from typing import Any

from benchmarks.lab import filled_session, running_server, signed_in, temporary_lab
from benchmarks.report import hardware, table, verdict
from benchmarks.timing import p95

SAVES = 100
TARGETS = {10: 0.100, 500: 0.200}


def _times(port: int, headers: dict[str, str], session: Any) -> list[float]:
    connection, times = http.client.HTTPConnection("127.0.0.1", port, timeout=30), []
    cells = list(session.points.all()[3].readings.filter(column__in=["C", "f"])[:10])
    for save in range(SAVES + 3):
        cell = cells[save % len(cells)]
        text = f"{float(cell.text) + (0.001 if save // len(cells) % 2 else -0.001):.3f}"
        entry = {
            "operation": secrets.token_hex(8),
            "point": cell.point_id,
            "column": cell.column,
            "row": cell.row,
        }
        body = json.dumps({"point": cell.point_id, "entries": [{**entry, "text": text, "was": cell.text}]})
        start = time.perf_counter()
        connection.request("POST", f"/sessions/{session.pk}/cells/", body, headers)
        reply = connection.getresponse()
        reply.read()
        times.append(time.perf_counter() - start)
        cell.refresh_from_db()
        if reply.status != 200 or cell.text != text or not cell.point.budget_id:
            raise SystemExit("The cell was not saved with a budget.")
    return sorted(times[3:])


def main() -> None:
    with temporary_lab():
        from budgets.procedure_versions import install_shipped_procedures
        from labcal.core.models import User

        install_shipped_procedures()
        headers = signed_in(User.objects.get())
        cases = [
            (filled_session(key, readings), readings)
            for key in ("conductivity-meter", "ctd-conductivity")
            for readings in TARGETS
        ]
        rows = []
        with running_server() as port:
            for session, readings in cases:
                times = _times(port, headers, session)
                slow, target = p95(times), TARGETS[readings]
                shown = [f"{seconds * 1000:.0f} ms" for seconds in (statistics.median(times), slow, target)]
                rows.append(
                    [
                        f"{session.procedure.title}, 7 × {readings}",
                        *shown[:2],
                        f"under {shown[2]}: {verdict(slow < target)}",
                    ]
                )
    print(table(["Session", "Median", "p95", "Target"], rows))
    print(f"\n{SAVES} saves each, on SQLite. {hardware('django', 'waitress')}")


if __name__ == "__main__":
    main()
