"""The uncertainty evaluation for an assessor, read back from its PDF."""

import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from budgets import engine
from budgets.procedure_versions import approve_procedure, save_draft
from certificates.uncertainty_report import sources
from certificates.uncertainty_report.verdict import meets
from instruments.sessions.readings import leave_out
from labcal.core.models import Lab
from tests import lab as work

TEMPERATURE = {"quantity": "temperature", "unit": "°C", "low": "0", "high": "40", "resolution": "0.01"}
READINGS = {"t_ind": ["20.10", "20.12"] * 2, "t_ref": ["20.000"] * 4}


@pytest.fixture
def report(pages):
    def text(session, **query):
        reply = pages("reader").get(reverse("session-report", args=[session.pk]), query)
        assert reply["Content-Type"] == "application/pdf"
        return " ".join(
            " ".join(p.extract_text() for p in PdfReader(io.BytesIO(reply.content)).pages).split()
        )

    return text


@pytest.fixture
def comparison(manager, reviewer, technician, customer, procedures, standards):
    """By hand, u_c² = 0.01²/3 + 0.01²/12 + 0.005² + 2 × 0.03²/3, so u_c = 0.025820; t is 2.00209."""

    def session(keys=""):
        procedure = procedures["thermometer"]
        if keys:
            source = procedure.source.replace("    coverage:", f"    {keys}\n    coverage:")
            procedure = save_draft(actor=manager, source=source)
            approve_procedure(actor=reviewer, procedure=procedure, seen=procedure.digest)
            procedure.refresh_from_db()
        instrument = work.make_instrument(technician, customer, "thermometer", "T-1", TEMPERATURE)
        roles = {"reference": standards["thermometer"], "bath": standards["bath"]}
        opened = work.open_for(technician, instrument, procedure, roles)
        work.enter(technician, opened, "20", **READINGS)
        return opened

    return session


def test_a_draft_is_marked_and_sets_out_each_source(comparison, report):
    text = report(comparison())
    for expected in [
        "DRAFT",
        "20.10, 20.12, 20.10, 20.12",
        "certificate MI-thermometer",
        "tref: bath uniformity 0.03 1.732 0.0173 °C −1 0.0173 ∞ 45.0",
        "20 0.110 0.02582 1200 2.00 0.051694 0.052",
        "requires no particular U",
        "Not evaluated: 0 °C, 10 °C, 30 °C, 35 °C",
        "1000000, 1, 0.95",
    ]:
        assert expected in text
    assert "SPECIMEN" not in text


def test_an_approved_session_is_no_draft_and_the_demo_is_a_specimen(comparison, technician, reviewer, report):
    Lab.objects.update(is_demo=True)
    session = comparison()
    work.submit(technician, session)
    assert "not yet approved" in report(session)
    work.approve(reviewer, session)
    text = report(session)
    assert ("DRAFT" in text, "NOT APPROVED" in text, "SPECIMEN" in text) == (False, False, True)
    assert "0.051694 0.052" in text


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("required_U: 0.052", "Met: the reported U is within the required 0.052 °C"),
        ("required_U: 0.0517", "NOT MET: the reported U exceeds the required 0.0517 °C at 20 °C"),
        ("required_U: 0.05\n    rounding: {digits: 1}", "met only after rounding"),
        ("cmc: 0.06", "(CMC) is 0.06 °C"),
    ],
)
def test_the_verdict_is_on_the_reported_uncertainty(comparison, report, keys, expected):
    assert expected in report(comparison(keys))


def test_a_tie_is_met_whatever_its_binary_form():
    assert meets({"reported": {"U": "0.30"}}, 0.3)
    assert not meets({"reported": {"U": "0.31"}}, 0.3)


def test_one_point_can_be_chosen_and_the_overview_keeps_all(comparison, technician, pages, report):
    session = comparison()
    work.enter(technician, session, "30", t_ind=["30.20"] * 4, t_ref=["30.000"] * 4)
    page = pages("reader").get(
        reverse("procedure-report", args=[session.procedure_id]), {"session": session.pk}
    )
    assert f'value="{work.point_at(session).pk}" selected' in work.text_of(page)
    assert report(session).count("Sources of uncertainty") == 2
    text = report(session, point=work.point_at(session, "30").pk)
    assert ("Temperature: 30 °C" in text, "Temperature: 20 °C" in text, "0.051694" in text) == (
        True,
        False,
        True,
    )
    for point in ("x", "999999"):
        assert (
            pages("reader").get(reverse("session-report", args=[session.pk]), {"point": point}).status_code
            == 404
        )


def test_a_reading_left_out_is_named(comparison, technician, report):
    session = comparison()
    reading = work.point_at(session).readings.get(column="t_ind", row=2)
    leave_out(actor=technician, reading=reading, reason="The stirrer stopped")
    assert "Left out: 20.12, in row 2" in report(session)


def test_a_refused_simulation_is_printed(comparison, report, monkeypatch):
    def refuse(*_arguments, **_options):
        raise engine.Refusal("Too large.")

    monkeypatch.setattr("budgets.engine.monte_carlo.simulate", refuse)
    assert "The run was refused: Too large." in report(comparison())


def test_an_empty_session_gets_no_verdict(session, report):
    assert "there is no verdict" in report(session)


def test_a_long_run_is_summed_up():
    # s = √(32/31), and the mean is written to the third digit of s/√32 = 0.180.
    assert sources.readings([1.0, 3.0] * 16, "") == "n = 32, mean = 2.000, s = 1.02"
