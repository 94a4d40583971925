"""What is stored is the same whoever saved it, and each person reads it in their own language."""

import html
import re

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation

from budgets.assembly.vocabulary import is_known
from budgets.authoring.text import skeleton
from budgets.engine.loading import dump_yaml, load
from budgets.models import Budget
from budgets.procedure_versions import approve_procedure, save_draft
from certificates.amendments import begin_amendment
from certificates.models import PointComment, Review
from certificates.review.services import content_for
from instruments.conformity.services import set_conformity
from instruments.equipment.services import save_customer
from instruments.equipment.views.equipment import known_kinds
from instruments.models import (
    CertificateLine,
    Customer,
    Instrument,
    MeasuringRange,
    Point,
    Reading,
    Session,
    StandardCertificate,
    Visit,
)
from instruments.sessions.freezing import in_every_language
from instruments.sessions.services import update_session
from instruments.snapshot.translations import NotOnlyWording, wording_of
from instruments.standards.views.standard_certificates import quantities_asked_for
from labcal.core.models import Lab, User
from tests import lab as work

CODES = ["en", "ru", "zh-hans"]
SLIPPED = {**work.CONDUCTIVITY, "C": [*work.CONDUCTIVITY["C"][:5], "59.817"]}
CYRILLIC = re.compile("[а-я]")


def speak(person, code):
    User.objects.filter(pk=person.pk).update(language=code)


def save_cells(client, session, texts, was, tag):
    entries = [
        {**cell, "was": was[cell["column"]][cell["row"] - 1], "operation": f"{tag}:{index}"}
        for index, cell in enumerate(work.cells(session, "20", **texts))
    ]
    sent = {"point": work.point_at(session).pk, "entries": entries}
    return client.post(f"/sessions/{session.pk}/cells/", sent, content_type="application/json").json()


def test_the_same_session_is_stored_alike_in_each_language(session, technician, reviewer, pages, api, lab):
    blank = {name: [""] * len(texts) for name, texts in SLIPPED.items()}
    client, program, now, stored = pages("technician"), api("reader"), lab.now(), []
    work.enter(technician, session, "20", **SLIPPED)
    update_session(standards={}, actor=technician, session=session, values={"temperature_start": "31.5"})
    work.submit(technician, session, **{"temperature:31.5": "Hot day"})
    for code in CODES:
        speak(technician, code)
        with translation.override(code):
            work.send_back(reviewer, session)
        save_cells(client, session, blank, SLIPPED, f"clear-{code}")
        assert not Budget.objects.exists()
        save_cells(client, session, SLIPPED, blank, f"fill-{code}")
        budget = Budget.objects.get()
        live = program.get(f"/api/v1/sessions/{session.pk}/", headers={"Accept-Language": code}).json()
        assert client.post(f"/sessions/{session.pk}/submit/", {"reasons.temperature:31.5": "Hot day"}).url
        session.refresh_from_db()
        submission = session.last_submission()
        with translation.override(code):
            content = content_for(submission.snapshot, number="1", approver=reviewer, now=now)
        # The budget was deleted and made again, so it has a new id.
        replied = re.sub(r"'(budget_id|submission)': \d+", "", str(live))
        stored.append(
            (
                budget.title,
                budget.document,
                budget.result,
                session.reasons,
                submission.digest,
                content,
                replied,
            )
        )
    assert "far from the rest" in stored[0][2]["warnings"][0]["message"]
    assert stored[0] == stored[1] == stored[2]


def test_a_saved_cell_is_answered_in_the_technicians_language(session, technician, pages):
    speak(technician, "ru")
    blank = {name: [""] * len(texts) for name, texts in SLIPPED.items()}
    fragments = save_cells(pages("technician"), session, SLIPPED, blank, "fill")["fragments"]
    assert "повторяемость" in fragments["bench-budget"]
    assert english_in("".join(fragments.values())) == []


@pytest.fixture
def judged(measured, technician, customer):
    """For a Russian customer, with a deviation and a decision rule that hold figures."""
    save_customer(actor=technician, customer=customer, values={"language": "ru", "beside_english": True})
    update_session(
        standards={},
        actor=technician,
        session=measured,
        values={"temperature_start": "31.5", "remarks": "Firmware 2.5"},
    )
    items = {measured.procedure.file.items[0].key: {"lower": "-0.5", "upper": "0.5"}}
    set_conformity(
        actor=technician, session=measured, statement={"rule": "guard_band", "factor": "1.5", "items": items}
    )
    work.submit(technician, measured, **{"temperature:31.5": "See log 3.2"})
    return measured


def test_figures_in_sentences_take_a_comma_and_nothing_else_does(judged, reviewer):
    content = work.approve(reviewer, judged).content
    printed, shown = content.in_language("ru", ","), content.in_language("ru")
    assert (content.language, content.beside_english) == ("ru", True)
    assert "31,5 °C" in printed.deviations[0].text
    assert "31.5 °C" in shown.deviations[0].text
    assert "0,001 mS/cm" in printed.instrument.ranges[0]
    assert "1,5 × U" in printed.decision_rule.text
    assert "4.2.2" in printed.decision_rule.text
    assert (printed.deviations[0].reason, printed.remarks) == ("See log 3.2", "Firmware 2.5")
    assert all(map(CYRILLIC.search, [printed.coverage, printed.approval_meaning, printed.method.title]))
    assert not CYRILLIC.search(content.in_language("en").model_dump_json())


def test_a_later_catalogue_does_not_change_a_frozen_copy(judged, monkeypatch):
    before = judged.last_submission().snapshot.in_language("ru")
    with translation.override("ru"):
        monkeypatch.setattr(translation.trans_real.DjangoTranslation, "gettext", lambda _self, _text: "?")
        assert judged.last_submission().snapshot.as_read() == before


def test_the_reviewer_is_told_the_language(judged, pages):
    assert "Russian, beside English" in pages("reviewer").get(reverse("review", args=[judged.pk])).text


def test_the_labs_own_equipment_takes_the_labs_language(measured, technician):
    Lab.objects.update(language="zh-hans")
    Instrument.objects.filter(pk=measured.instrument_id).update(customer=None)
    copy = work.submit(technician, measured).snapshot
    assert (copy.language, copy.beside_english) == ("zh-hans", False)


def test_an_amendment_lists_the_same_changes_in_each_language(judged, reviewer, technician, monkeypatch):
    certificate = work.issued(work.approve(reviewer, judged))
    # A translation that has been improved since is no change.
    real = translation.trans_real.DjangoTranslation.gettext
    monkeypatch.setattr(
        translation.trans_real.DjangoTranslation,
        "gettext",
        lambda self, text: real(self, text).replace("ILAC", "ИЛАК" if self.language() == "ru" else "ILAC"),
    )
    with translation.override("zh-hans"):
        session = begin_amendment(actor=technician, certificate=certificate, reason="Hygrometer misread")
        update_session(standards={}, actor=technician, session=session, values={"humidity_start": "48.5"})
        copy = work.submit(technician, session, **{"temperature:31.5": "See log 3.2"}).snapshot
    assert "ИЛАК" in copy.in_language("ru").decision_rule.text
    assert copy.amendment.changes == ["Room humidity, %RH: 48 → 48.5"]
    (russian,) = copy.in_language("ru", ",").amendment.changes
    assert CYRILLIC.search(russian)
    assert russian.endswith(": 48 → 48,5")


@pytest.mark.parametrize(
    ("english", "other"),
    [
        ({"tables": [{"points": [{"cells": ["0.16"]}]}]}, {"tables": [{"points": [{"cells": ["0,16"]}]}]}),
        ({"tables": [{"summary": [{"text": "0.16"}]}]}, {"tables": [{"summary": [{"text": "0.17"}]}]}),
        ({"deviations": [{"text": "Hot."}]}, {"deviations": []}),
        ({"remarks": "Clean"}, {"remarks": "Чистый"}),
    ],
)
def test_a_difference_that_is_not_wording_is_refused(english, other):
    with pytest.raises(NotOnlyWording):
        wording_of(english, other)


def test_nothing_is_frozen_if_two_languages_disagree(submitted):
    copy = submitted.last_submission().snapshot
    with pytest.raises(ValidationError, match="differently in two languages, at remarks"):
        in_every_language(lambda: copy.model_copy(update={"remarks": translation.get_language()}))


def test_a_wording_cannot_change_a_figure(submitted):
    copy = submitted.last_submission().snapshot
    point = next(point for point in copy.tables[0].points if point.cells)
    forged = copy.model_copy(update={"wording": {"ru": {"tables/points/cells": {point.cells[0]: "9"}}}})
    assert forged.in_language("ru").tables == copy.tables


@pytest.mark.parametrize(
    "words",
    [
        {"conductivity": "электропроводность", "salinity": "Соленость", "temperature": "температура"},
        {"conductivity": "电导率", "salinity": "盐度", "temperature": "温度", "uniformity": "均匀性"},
    ],
)
def test_quantities_typed_in_another_language_give_the_same_budget(measured, technician, words):
    english = Budget.objects.get()
    MeasuringRange.objects.create(
        instrument=measured.instrument, quantity="other", unit="S/m", resolution="1"
    )
    for name, typed in words.items():
        for model in (CertificateLine, MeasuringRange):
            model.objects.filter(quantity=name).update(quantity=typed)
    again = work.point_at(work.another_session(technician, measured)).budget
    assert (again.document, again.result) == (english.document, english.result)


def test_the_words_are_offered_in_the_readers_language(procedures):
    with translation.override("ru"):
        assert "температура" in quantities_asked_for()
        assert "манометр" in known_kinds()
    with translation.override("zh-hans"):
        assert "温度" in quantities_asked_for()


def test_a_kind_typed_in_russian_proposes_its_procedure(procedures, technician, customer, pages):
    gauge = work.make_instrument(technician, customer, "Манометр", "7")
    form = pages("technician").get(reverse("session-start"), {"instrument": gauge.pk}).context["form"]
    assert form.initial["procedure"] == procedures["pressure-gauge"]


def test_a_labs_own_procedure_is_matched_and_worded_by_its_translations(
    manager, reviewer, technician, customer
):
    data = load(skeleton().replace("temperature", "dew point").replace("Error of indication", "Frost"))
    data["translations"] = {"ru": {"dew point": "точка росы", "Frost": "Иней", "resolution": "дискретность"}}
    draft = save_draft(actor=manager, source=dump_yaml(data))
    procedure = approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)
    mirror = work.make_standard(technician, "mirror", {**work.THERMOMETER_LINE, "quantity": "Точка росы"})
    # The item has no `calibrates`, so its title chooses the range: in every language the same one.
    ranges = [
        {"quantity": name, "unit": "°C", "resolution": step}
        for name, step in (("иней", "0.01"), ("air", "1"))
    ]
    probe = work.make_instrument(technician, customer, "probe", "1", *ranges)
    session = work.open_for(technician, probe, procedure, {"reference": mirror})
    work.enter(technician, session, "20", x=["20.01", "20.02", "20.03"], x_ref=["20.00"])
    (table,) = work.submit(technician, session).snapshot.in_language("ru").tables
    point = table.points[1]
    step = point.budget["inputs"]["x"]["components"][1]
    assert (table.title, step["name"], step["step"]) == ("Иней", "дискретность", 0.01)
    assert [use.quantity for use in point.uses] == ["Точка росы"]


def typed_by_users():
    fields = {
        Lab: ["name", "address"],
        Customer: ["name", "address"],
        User: ["name"],
        Instrument: ["kind", "maker", "model", "serial"],
        StandardCertificate: ["issuer", "number"],
        CertificateLine: ["part"],
        Session: ["site", "remarks", "amendment_reason"],
        Point: ["skipped_because", "unfitted_because"],
        Reading: ["left_out_because"],
        Visit: ["condition"],
        Review: ["comment"],
        PointComment: ["text"],
    }
    texts = {
        line
        for model, names in fields.items()
        for row in model.objects.values_list(*names)
        for text in row
        for line in (text, *text.splitlines())
    }
    texts |= {reason for session in Session.objects.all() for reason in session.reasons.values()}
    return sorted((text for text in texts if re.search("[a-z]{3}", text) and not is_known(text)), key=len)[
        ::-1
    ]


# Names, symbols, units, and the key of a column.
NOT_WORDS = {
    "LabCal",
    "Excel",
    "Enter",
    "eff",
    "bar",
    "min",
    "run",
    "cpcor",
    "ctcor",
    "wbotc",
    "postslope",
    "dbar",
    "mbar",
    "CTcor",
    "CPcor",
    "Sea",
    "Bird",
    "Tanaka",
    "http",
}


def english_in(page, typed=None):
    # The history names a role by its key in the procedure file.
    page = re.sub(r'(<div class="muted small">[^<a-z:]+)[a-z_-]+(: [^<]*\(#\d+\)</div>)', r"\1\2", page)
    page = re.sub(r"<(script|code|math|pre)\b.*?</\1>", " ", page, flags=re.DOTALL)
    spoken = re.findall(r'\b(?:aria-label|title|placeholder|alt)="([^"]*)"', page)
    text = html.unescape(" ".join([re.sub("<[^>]*>", " ", page), *spoken]))
    for own in typed or typed_by_users():
        text = re.sub(re.escape(own), " ", text, flags=re.IGNORECASE)
    words = re.findall(r"(?<![\w/])[A-Za-z]*[a-z]{3}[A-Za-z]*(?![\w/])", text)
    return sorted(set(words) - NOT_WORDS)


def figures_in(part):
    """All of a copy but its sentences and labels."""
    texts = {"kind", "ranges", "range", "title", "description", "role", "name", "label", "note", "equation"}
    texts |= {"curves", "text", "message", "statement", "standard", "certificate", "certificate_number"}
    texts |= {"changes"}
    if isinstance(part, list):
        return list(map(figures_in, part))
    if not isinstance(part, dict):
        return part
    return {
        key: figures_in(value)
        for key, value in part.items()
        if key not in texts or re.fullmatch(r"[-\d.]+", str(value))
    }


def test_each_shipped_method_reads_wholly_in_each_language_with_the_same_figures(demo_lab, client):
    reviewer, typed, left = User.objects.get(username="reviewer"), typed_by_users(), {}
    client.force_login(reviewer)
    sessions = {(each.procedure.key, each.is_frozen): each for each in Session.objects.order_by("pk")}
    assert len({key for key, _frozen in sessions}) == 12
    for session in sessions.values():
        if session.is_frozen:
            copy = session.last_submission().snapshot
            english, *others = (
                figures_in(copy.in_language(code, ",").model_dump(mode="json")) for code in CODES
            )
            assert others == [english, english]
    addresses = [session.get_absolute_url() for session in sessions.values()]
    addresses += [reverse("review", args=[each.pk]) for each in Session.objects.filter(state="submitted")]
    addresses += [Budget.objects.filter(stands_alone=False).latest("pk").get_absolute_url()]
    for code in CODES[1:]:
        speak(reviewer, code)
        for address in addresses:
            if words := english_in(client.get(address).text, typed):
                left[code, address] = words
    assert left == {}
