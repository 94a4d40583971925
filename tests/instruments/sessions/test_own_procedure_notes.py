"""What technician and reviewer are told of a lab's own procedure: a correction or a translation left out."""

import pytest
from django.utils import translation

from budgets.authoring.text import skeleton
from budgets.procedure_versions import approve_procedure, save_draft
from instruments.sessions.record_checks import untranslated
from tests import lab as work

NOTE = "does not apply the correction on the certificate of Thermometer, no. 1"


@pytest.fixture
def measure(manager, reviewer, technician, customer):
    def measure(source, correction):
        procedure = save_draft(actor=manager, source=source)
        approve_procedure(actor=reviewer, procedure=procedure, seen=procedure.digest)
        procedure.refresh_from_db()
        line = work.THERMOMETER_LINE | {"deviation": correction}
        standard = work.make_standard(technician, "thermometer", line, sign="correction")
        span = {"quantity": "temperature", "unit": "°C", "resolution": "0.1"}
        instrument = work.make_instrument(technician, customer, "thermometer", "T-1", span)
        session = work.open_for(technician, instrument, procedure, {"reference": standard})
        work.enter(technician, session, "20", x=["20.1", "20.2", "20.3"], x_ref=["20"])
        return session

    return measure


# u² = 0.1²/3 + 0.1²/12 + 0.005², so U = 0.13 °C.
def test_a_correction_left_out_is_noted_with_its_size_before_and_after_submitting(measure, technician, pages):
    session = measure(skeleton().replace(", correct: true", ""), "-0.25")
    note = f"{NOTE}. It would move the result by 0.25 °C, and U is 0.13 °C."
    assert note in work.text_of(pages("technician").get(f"/sessions/{session.pk}/submit/"))
    work.submit(technician, session)
    assert note in work.text_of(pages("reviewer").get(f"/sessions/{session.pk}/review/"))


@pytest.mark.parametrize(
    ("removed", "correction", "error"), [("", "-0.25", "0.45"), (", correct: true", "0.01", "0.20")]
)
def test_one_that_is_applied_or_negligible_is_not(measure, pages, removed, correction, error):
    session = measure(skeleton().replace(removed, ""), correction)
    assert work.stored_result(session)["reported"]["value"] == error
    assert NOTE not in work.text_of(pages("technician").get(f"/sessions/{session.pk}/submit/"))


@pytest.mark.parametrize(
    ("language", "translations", "noted"),
    [("ru", "", True), ("ru", "translations: {ru: {New procedure: Методика}}", False), ("", "", False)],
)
def test_a_missing_translation_is_noted(measure, technician, customer, pages, language, translations, noted):
    type(customer).objects.filter(pk=customer.pk).update(language=language)
    customer.refresh_from_db()
    session = measure(skeleton() + translations, "0")
    note = "no translation into the certificate's language"
    assert (note in work.text_of(pages("technician").get(f"/sessions/{session.pk}/submit/"))) == noted
    work.submit(technician, session)
    assert (note in work.text_of(pages("reviewer").get(f"/sessions/{session.pk}/review/"))) == noted


def test_the_readers_own_language_does_not_make_a_translation_missing(measured):
    with translation.override("ru"):
        assert list(untranslated(measured, "en")) == []
