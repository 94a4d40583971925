"""A note from the records reaches the checks and the frozen copy, and the certificate still recomputes."""

from certificates.verification.recomputation import recompute
from instruments.sessions.calculation import calculate
from instruments.sessions.checks import findings
from tests import lab as work


def test_a_point_outside_the_only_range(technician, reviewer, salinity_session):
    salinity_session.instrument.ranges.create(quantity="salinity", low="0", high="30", resolution="0.1")
    work.enter(technician, salinity_session, "20", **work.SALINITY)
    note = "35 is outside the instrument's range (0 to 30)"
    assert any(note in finding.text for finding in findings(calculate(salinity_session)))
    work.submit(technician, salinity_session)
    content = work.approve(reviewer, salinity_session).content
    [result] = [point.result for point in content.tables[0].points if point.result]
    assert note in result["warnings"][0]["message"]
    assert recompute(content).faults == []
