from budgets.models import procedures_in_use
from budgets.procedure_versions import install_shipped_procedures
from certificates.models import Certificate
from instruments.equipment.due_dates import instruments_due, standards_due
from instruments.equipment.visits import staged
from instruments.intervals.loading import proposal_for
from instruments.models import Instrument, Session, StandardCertificate, Visit
from labcal.core.models import AuditEntry, Lab, User
from labcal.demo import ACCOUNTS, ensure_demo
from tests.journeys.steps import printed

# The reported U of the methods' worked examples.
WORKED = {
    "conductivity-meter": {"0.057"},
    "salinity-sensor": {"0.17"},
    "humidity-rig": {"2.5"},
    "ctd-conductivity": {"0.0022", "0.0019", "0.0016", "0.0013", "0.0010", "0.0011"},
    "sediment-portable": {"0.04", "1.3"},
    "sediment-installed": {"0.29", "0.8"},
}


def test_the_demo_has_every_state_and_a_specimen_and_a_draft_by_each_procedure(db):
    install_shipped_procedures()
    password = ensure_demo()
    assert all(User.objects.get(username=account).check_password(password) for account in ACCOUNTS)
    assert set(Session.objects.values_list("state", flat=True)) == set(Session.State.values)
    assert StandardCertificate.objects.exclude(source=None).exists()
    for procedure in procedures_in_use():
        assert procedure.sessions.filter(state="draft").exists(), procedure.key
        certificate = Certificate.objects.filter(session__procedure=procedure).earliest("id")
        text = printed("pdftotext", "-layout", certificate.pdf_path, "-")
        assert "SPECIMEN" in text
        points = [point for table in certificate.content.tables for point in table.points if point.result]
        reported = {point.result["reported"]["U"] for point in points}
        assert WORKED.get(procedure.key, set()) <= reported <= set(text.split())
    at_twenty = {
        (each.content.method.key, *point.cells[-3:-1])
        for each in Certificate.objects.all()
        for point in each.content.tables[0].points
        if point.nominal == "20"
    }
    assert {("conductivity-meter", "0.165", "0.057"), ("salinity-sensor", "0.00", "0.17")} <= at_twenty
    assert set(staged(Visit.objects.all()).values_list("stage", flat=True)) == set(Visit.Stage.values)
    today = Lab.objects.get().today()
    assert [each.serial for each in (*instruments_due(today), *standards_due(today))] == ["G-3980", "S-0203"]
    proposals = [proposal_for(Instrument.objects.get(serial=serial)) for serial in ("G-3980", "G-4105")]
    assert [(each.change, each.months) for each in proposals] == [("longer", 15), ("shorter", 9)]
    languages = {
        (each.content.language, each.content.beside_english)
        for each in Certificate.objects.filter(status="issued")
    }
    assert languages == {("en", False), ("ru", False), ("zh-hans", True)}
    entries = AuditEntry.objects.count()
    assert (ensure_demo(), AuditEntry.objects.count()) == (password, entries)
