"""How fast one worker signs, and how long an approval waits for its PDF: `python -m benchmarks.issuing`."""

import statistics
import time
from typing import Any

from benchmarks.lab import filled_session, running_server, temporary_lab
from benchmarks.report import hardware, table, verdict

BATCH, SINGLES = 40, 10


def _submitted() -> Any:
    from instruments.sessions.calculation import calculate
    from instruments.sessions.checks import findings
    from instruments.sessions.submission import submit_session

    session = filled_session("conductivity-meter", 6)
    reasons = {finding.key: "A benchmark" for finding in findings(calculate(session))}
    return submit_session(actor=session.operator, session=session, reasons=reasons)


def _seconds_to_issue(submissions: list[Any]) -> float:
    """From the commit of the approvals until the last PDF is on record."""
    from django.db import transaction

    from certificates.models import IssueJob
    from certificates.review.services import approve_session

    with transaction.atomic():
        for each in submissions:
            approve_session(actor=each.by, session=each.session, seen=each.pk)
    start = time.perf_counter()
    while IssueJob.objects.exists():
        if time.perf_counter() - start > 120:
            raise SystemExit("The worker did not finish.")
        time.sleep(0.02)
    return time.perf_counter() - start


def main() -> None:
    with temporary_lab():
        from budgets.procedure_versions import install_shipped_procedures
        from labcal.core.models import Lab

        install_shipped_procedures()
        Lab.objects.update(one_person=True, public_url="https://lab.example")
        submissions = [_submitted() for _each in range(BATCH + SINGLES)]
        with running_server():
            waits = []
            for each in submissions[:SINGLES]:
                waits.append(_seconds_to_issue([each]))
                time.sleep(1)
            rate = BATCH / _seconds_to_issue(submissions[SINGLES:])
    waited = f"median {statistics.median(waits):.2f} s, slowest {max(waits):.2f} s"
    rows = [
        [
            f"{BATCH} approvals at once, one worker",
            f"{rate:.1f} a second",
            f"at least 4: {verdict(rate >= 4)}",
        ],
        [f"Approval to PDF, {SINGLES} times", waited, f"under 2 s: {verdict(max(waits) < 2)}"],
    ]
    print(table(["Work", "Measured", "Target"], rows))
    print(f"\n{hardware('reportlab', 'pyhanko')}")


if __name__ == "__main__":
    main()
