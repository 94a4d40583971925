"""Two people with one form open: the later save undoes nothing."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets.engine.loading import dump_yaml, load
from budgets.procedure_versions import approve_procedure, save_draft
from budgets.services import save_budget
from budgets.views.editing import budget_examples
from certificates.webhooks.services import save_webhook
from instruments.coefficients.services import save_coefficients
from instruments.equipment.services import save_instrument
from instruments.equipment.visits import receive_instrument, return_instrument
from instruments.models import StandardCertificate
from tests import lab as work
from tests.browser_form import OpenForm
from tests.labcal.marked_up import addresses, mark_up, routes
from tests.labcal.test_every_route import TABLE

# A page with a form must carry the guard, unless its name ends in one of these or is listed below.
MAKES_A_RECORD = ("-add", "-import", "-copy", "-receive", "-start", "-open")
OVERWRITES_NOTHING = {
    *["set-up", "sign-in", "sign-in-code", "password-reset", "password-link", "verification", "validation"],
    *["instrument-labels", "standard-labels", "mail-test", "tokens", "signing"],
    *["password", "language", "two-step", "mail-choices"],  # nobody else can change these
    *["instrument-status-edit", "webhook-secret", "webhook-remove"],  # an event, with no earlier value shown
    *["visit-return", "session-submit", "session-cancel", "review"],  # refused by the record's state
    *["certificate-amend", "certificate-withdraw", "procedure-remove", "procedure-retire"],
    *["customer-remove", "instrument-remove", "standard-certificate-remove"],
    *["customer-merge", "instrument-merge"],  # the seal of what was shown guards these
    "session",  # each cell carries what it showed
}
DOCUMENT = {
    "model": "y = a * b",
    "inputs": {
        "a": {"value": 2, "components": [{"name": "scale", "kind": "standard", "u": 0.01, "relative": True}]},
        "b": {"value": 3, "components": [{"name": "gain", "kind": "rectangular", "half_width": 0.2}]},
    },
}


@pytest.fixture
def colleague(manager):
    return work.add_person(manager, "colleague", "manager")


@pytest.fixture
def both(pages):
    """My form and my colleague's, opened at the same time."""

    def opened(route, *records, query=""):
        address = reverse(route, args=[record.pk for record in records]) + query
        return OpenForm(pages("manager"), address), OpenForm(pages("colleague"), address)

    return opened


def test_every_form_that_edits_a_record_is_guarded_and_saves(
    measured, manager, technician, reviewer, customer, meter, standards, pages
):
    records = mark_up(measured, manager, technician, reviewer, customer, meter, standards)
    client, guarded = pages("manager"), set()
    for name, keys, _view in routes():
        has_form = {"GET", "POST"} <= set(TABLE[name]) and not name.startswith("api:")
        if has_form and name not in OVERWRITES_NOTHING and not name.endswith(MAKES_A_RECORD):
            for address in addresses(name, keys, records):
                if client.get(address).status_code == 200:
                    form = OpenForm(client, address)
                    assert form["opened_with"], address
                    guarded.add(name)
                    # A field that cannot be read stands for a form that is out of date in everything.
                    form.save({"opened_with": "unreadable"})
                    assert form.reply.status_code in (200, 302), address
            assert name in guarded
    assert {"lab", "procedure-people", "budget-edit", "standard-certificate-edit"} <= guarded


@pytest.fixture
def cases(manager, technician, customer, meter, standards, session, settings):
    """For each route: its record, what I type, what the colleague types, and how that change is shown."""
    settings.LABCAL_WEBHOOK_NETWORKS = ["127.0.0.0/8"]
    bath, thermometer = standards["bath"], standards["thermometer"]
    spare = work.make_standard(manager, "spare", work.THERMOMETER_LINE, serial="9")
    item = f"conformity.items.{session.procedure.file.items[0].key}"
    return {
        "lab": ([], {"address": "2 Pier"}, {"paper": "letter"}, ("A4", "Letter")),
        "customer-edit": (
            [customer],
            {"contact": "Ann"},
            {"mail_certificates": [], "address": "3 Dock"},
            ("12 Breakwater", "3 Dock"),
        ),
        "person-edit": ([technician], {"name": "Tess"}, {"role": "reviewer"}, ("Technician", "Reviewer")),
        "instrument-edit": (
            [meter],
            {"ranges-0-high": "80"},
            {"ranges-0-resolution": "0.01"},
            ("0.001", "0.01"),
        ),
        "standard-edit": ([bath], {"maker": "Acme"}, {"serial": "B-2"}, ("1", "B-2")),
        "standard-certificate-edit": (
            [bath.certificates.get()],
            {"lines-0-absolute": "0.02"},
            {"lines-1-absolute": "0.3"},
            ("0.030", "0.3"),
        ),
        "session-edit": (
            [session],
            {"site": "Quay"},
            {"standards.thermometer": str(spare.pk)},
            (str(thermometer), str(spare)),
        ),
        "session-conformity-edit": (
            [session],
            {"conformity.rule": "simple", f"{item}.lower": "-0.2"},
            {"conformity.rule": "simple", f"{item}.upper": "0.3"},
            ("—", "0.3"),
        ),
        "visit-edit": (
            [receive_instrument(actor=manager, instrument=meter, values={"received_on": work.DAY})],
            {"accessories": "Case"},
            {"order_number": "PO-7"},
            ("—", "PO-7"),
        ),
        "procedure-people": (
            [session.procedure],
            {"perform": str(manager.pk)},
            {"approve": str(manager.pk)},
            ("No", "Yes"),
        ),
        "webhook-edit": (
            [save_webhook(actor=manager, name="ERP", url="http://127.0.0.1:9/hook")],
            {"name": "Orders"},
            {"customer": str(customer.pk)},
            ("—", "Ocean Institute"),
        ),
        "budget-edit": (
            [save_budget(actor=manager, title="Gain", document=DOCUMENT)],
            {"input.0.value": "2.5"},
            {"input.1.value": "3.5", "digits": "1"},
            ("3", "3.5"),
        ),
    }


def test_a_stale_save_is_refused_and_the_next_keeps_both_peoples_changes(cases, both):
    for route, (records, typed, their_typed, (before, after)) in cases.items():
        mine, theirs = both(route, *records)
        assert theirs.save(their_typed), route
        saved = both(route, *records)[0].values
        assert not mine.save(typed), route
        shown = [change for change in mine.their_changes if before in change[1] and after in change[2]]
        assert [change[3] for change in shown] == ["The Colleague"], (route, mine.their_changes)
        assert len(mine.my_changes) == 1, (route, mine.my_changes)
        untouched = both(route, *records)[0]
        assert all(untouched.values.get(name) == saved.get(name) for name in typed), route
        assert mine.save(), route
        stored = both(route, *records)[0]
        for name, text in (their_typed | typed).items():
            assert stored[name] == (text or ""), (route, name)


def test_a_double_click_is_no_conflict_and_a_script_needs_no_version(cases, both):
    for route, (records, typed, their_typed, _shown) in cases.items():
        mine, script = both(route, *records)
        with_commas = {name: text.replace(".", ",") for name, text in typed.items()}
        assert mine.save(with_commas), route
        assert mine.save(), route
        assert script.save(their_typed | {"opened_with": []}), route


def test_other_work_on_the_record_is_no_conflict(session, technician, standards, both):
    bath = standards["bath"]
    details, standard = both("session-edit", session)[0], both("standard-edit", bath)[0]
    work.enter(technician, session, "20", **work.CONDUCTIVITY)
    work.certify(technician, bath, *work.LINES["bath"], number="2", valid_until=work.DAY.replace(year=2030))
    assert details.save({"site": "Quay"})
    assert standard.save({"maker": "Acme"})


def test_a_mistake_does_not_use_up_the_check_and_a_third_save_is_noticed(customer, both):
    mine, theirs = both("customer-edit", customer)
    assert not mine.save({"email": "no address", "contact": "Ann"})
    assert mine.their_changes == []
    assert theirs.save({"contact": "Bo"})
    assert not mine.save({"email": "ann@example.org"})
    assert mine.their_changes == [("Contact", "—", "Bo", "The Colleague")]
    assert ("Contact", "Bo", "Ann") in mine.my_changes
    assert both("customer-edit", customer)[1].save({"name": "<b>Fjord</b>"})
    assert not mine.save()
    assert [change[1:3] for change in mine.their_changes] == [("Ocean Institute", "<b>Fjord</b>")]
    assert mine.save()
    customer.refresh_from_db()
    assert (customer.name, customer.contact) == ("<b>Fjord</b>", "Ann")


def test_added_and_removed_ranges_are_merged(meter, technician, both):
    spans = [{**work.CONDUCTIVITY_RANGE, "high": high} for high in ("5", "10", "70")]
    save_instrument(actor=technician, instrument=meter, values={}, ranges=spans)
    mine, theirs = both("instrument-edit", meter)
    removed = {f"ranges-{at}-{name}": "" for at in (0, 2) for name in spans[0]}
    first = {name: "" for name in removed if "-0-" in name}
    assert theirs.save(first | {"ranges-1-error_limit": "0.05", "ranges-2-resolution": "0.1"})
    added = {f"ranges-3-{name}": text for name, text in (spans[0] | {"high": "90"}).items()}
    assert not mine.save(
        {name: "" for name in removed if "-2-" in name} | added | {"ranges-TOTAL_FORMS": "4"}
    )
    assert mine.save()
    assert list(meter.ranges.values_list("high", "resolution", "error_limit")) == [
        ("10", "0.001", "0.05"),
        ("90", "0.001", ""),
    ]


def test_a_colleagues_scan_stays_attached(standards, both):
    certificate = standards["bath"].certificates.get()
    assert both("standard-certificate-edit", certificate)[1].save(
        {"scan": SimpleUploadedFile("a.pdf", b"%PDF-1")}
    )
    mine, theirs = both("standard-certificate-edit", certificate)
    assert theirs.save({"scan": SimpleUploadedFile("b.pdf", b"%PDF-2")})
    assert not mine.save({"number": "MI-2"})
    assert mine.save()
    certificate.refresh_from_db()
    assert (certificate.number, certificate.file.name) == ("MI-2", "b.pdf")


@pytest.mark.parametrize("submitted_first", [True, False])
def test_a_revision_carries_the_colleagues_correction(measured, technician, standards, both, submitted_first):
    certificate = standards["thermometer"].certificates.get()
    mine, theirs = both("standard-certificate-edit", certificate)
    if submitted_first:
        work.submit(technician, measured)
    assert theirs.save({"lines-0-absolute": "0.10", "reason": "Misread"})
    if not submitted_first:
        work.submit(technician, measured)
    assert not mine.save({"issuer": "NMI", "reason": "Renamed"})
    assert [change[1:] for change in mine.their_changes] == [("0.010", "0.10", "The Colleague")]
    assert mine.save()
    latest = StandardCertificate.objects.get(standard=certificate.standard, revision=2)
    assert (latest.issuer, latest.lines.get().absolute) == ("NMI", "0.10")


def test_correcting_a_receipt_does_not_undo_the_return(meter, technician, both):
    visit = receive_instrument(actor=technician, instrument=meter, values={"received_on": work.DAY})
    mine = both("visit-edit", visit)[0]
    return_instrument(actor=technician, visit=visit, values={"returned_on": work.DAY})
    assert not mine.save({"order_number": "PO-1"})
    assert mine.save()
    visit.refresh_from_db()
    assert (visit.order_number, visit.returned_on) == ("PO-1", work.DAY)


@pytest.mark.parametrize("approved", [False, True])
@pytest.mark.parametrize("in_the_forms", [False, True])
def test_a_procedure_is_merged_entry_by_entry(procedures, manager, reviewer, both, in_the_forms, approved):
    source = "# A comment\n" + procedures["conductivity-meter"].source
    draft = save_draft(actor=manager, source=source)
    mine, theirs = both("procedure-edit", draft)
    old = load(source)["title"]
    assert theirs.save({"source": source.replace(f"title: {old}", "title: Cells", 1)})
    if approved:
        draft.refresh_from_db()
        approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)
    typed = source.replace("label: Bath salinity", "label: Salinity")
    assert typed != source
    assert not mine.save({"source": dump_yaml(load(typed)) if in_the_forms else typed})
    assert mine.their_changes == [("Procedure file: title", old, "Cells", "The Colleague")]
    assert mine.save()
    saved = type(draft).objects.filter(key=draft.key).latest("version").source
    assert load(saved) == load(typed) | {"title": "Cells"}
    assert saved.startswith("# A comment") != in_the_forms


def test_an_interval_and_a_set_of_coefficients_are_guarded(meter, technician, both):
    mine, theirs = both("instrument-interval-edit", meter)
    assert theirs.save({"months": "6", "reason": "Drifts"})
    assert not mine.save({"months": "18", "reason": "Stable"})
    assert [change[2:] for change in mine.their_changes] == [("6", "The Colleague")]
    assert (mine["months"], mine["reason"]) == ("18", "Stable")

    values = {
        "g": "-9.7e-1",
        "h": "1.3e-1",
        "i": "-2e-4",
        "j": "3e-5",
        "cpcor": "-9.57e-8",
        "ctcor": "3.25e-6",
    }
    first = save_coefficients(
        actor=technician,
        instrument=meter,
        values={"channel": "conductivity", "form": "sbe4", "day": work.DAY, "values": values},
    )
    mine, theirs = both("instrument-coefficients-add", meter, query=f"?set={first.pk}")
    assert theirs.save({"values": theirs["values"].replace("1.3e-1", "1.4e-1")})
    assert not mine.save({"values": mine["values"].replace("-9.7e-1", "-9.8e-1")})
    assert mine.save()
    assert meter.coefficient_sets.latest("id").values == first.values | {"g": "-9.8e-1", "h": "1.4e-1"}


def test_no_part_of_a_budget_counts_as_typed_unless_it_was(manager, both):
    for name, example in budget_examples().items():
        document = {key: part for key, part in example["budget"].items() if key != "monte_carlo"}
        if document.get("coverage", {}).get("method") == "monte_carlo":
            continue  # each save would run the simulation
        budget = save_budget(actor=manager, title=name, document=document)
        mine = both("budget-edit", budget)[0]
        save_budget(actor=manager, budget=budget, title="Renamed", document=document)
        assert not mine.save()
        assert (mine["title"], mine.my_changes) == ("Renamed", []), name
        assert mine.save(), name
        assert type(budget).objects.get(pk=budget.pk).result["U"] == pytest.approx(budget.result["U"]), name
