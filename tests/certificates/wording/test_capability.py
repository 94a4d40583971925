"""The reported U is never below the procedure's CMC."""

import pytest

from budgets.procedure_versions import approve_procedure, save_draft
from tests import lab as work
from tests.certificates.pdf.test_pdf import text
from tests.certificates.uncertainty_report.test_report import READINGS, TEMPERATURE


# By hand, U is 0.05169 °C. A CMC with more digits than are reported is rounded up, never to the nearest.
@pytest.mark.parametrize(("cmc", "U"), [("0.05", "0.052"), ("0.0521", "0.053"), ("0.08", "0.080")])
def test_the_printed_uncertainty(manager, reviewer, technician, customer, procedures, standards, cmc, U):
    source = procedures["thermometer"].source.replace("    coverage:", f"    cmc: {cmc}\n    coverage:")
    procedure = save_draft(actor=manager, source=source)
    approve_procedure(actor=reviewer, procedure=procedure, seen=procedure.digest)
    procedure.refresh_from_db()
    instrument = work.make_instrument(technician, customer, "thermometer", "T-1", TEMPERATURE)
    roles = {"reference": standards["thermometer"], "bath": standards["bath"]}
    session = work.open_for(technician, instrument, procedure, roles)
    work.enter(technician, session, "20", **READINGS)
    work.submit(technician, session)
    printed = text(work.approve(reviewer, session).content)
    assert f"0.110 {U} 2.00 " in printed
    assert ("U was raised to that capability" in printed) == (U != "0.052")
