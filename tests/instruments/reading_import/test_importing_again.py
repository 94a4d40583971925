"""What a second import, an undo or another choice of column must leave as it was."""

import pytest

from instruments.reading_import.plan import Choices
from instruments.reading_import.services import import_readings, undo_import
from instruments.sessions.added_points import remove_point
from instruments.sessions.readings import count_again, leave_out
from instruments.sessions.services import add_point
from labcal.core.files import store_file
from tests import lab as work
from tests.instruments.reading_import.test_importing import again, upload


def bring(actor, session, *texts, nominal="20"):
    file = store_file(actor=actor, name="run.csv", content="\n".join(["C (mS/cm)", *texts]).encode())
    choices = Choices("conductivity", {"C": 0}, {work.point_at(session, nominal).pk: (1, 99)})
    return import_readings(actor=actor, session=session, file=file, choices=choices)


def cell(session):
    return work.point_at(session).readings.get(column="C", row=1)


def test_only_a_reading_that_was_left_out_is_counted_again(measured, technician, pages):
    client, point = pages("reviewer"), work.point_at(measured)

    def said(address):
        page = work.text_of(client.get(address))
        return page.count("entered again"), page.count("counted again")

    history = f"/sessions/{measured.pk}/cells/history/?point={point.pk}&column=C&row=1"
    bring(technician, measured, *work.CONDUCTIVITY["C"])
    count_again(actor=technician, reading=cell(measured))
    assert (said(history), said(point.get_absolute_url())) == ((1, 0), (6, 0))
    assert "readings were changed" not in work.checks(measured)
    leave_out(actor=technician, reading=cell(measured), reason="A bubble")
    bring(technician, measured, *work.CONDUCTIVITY["C"])
    assert said(history) == (1, 1)
    work.submit(technician, measured)
    assert said(f"/sessions/{measured.pk}/review/") == (11, 1)


@pytest.mark.parametrize(
    ("imported", "reason"), [("49.792", "A bubble"), ("49.7920", "A bubble"), ("49.9", "")]
)
def test_undo_does_not_bring_back_a_value_that_was_left_out_since(measured, technician, imported, reason):
    record = bring(technician, measured, imported, "49.803")
    leave_out(actor=technician, reading=cell(measured), reason="A bubble")
    undo_import(actor=technician, record=record)
    assert (cell(measured).text, cell(measured).left_out_because) == ("49.792", reason)


def test_undo_leaves_a_removed_point_alone(session, technician):
    point = add_point(actor=technician, session=session, item="conductivity", nominal="225")
    work.enter(technician, session, "225", C=["1", "2", "3"])
    record = bring(technician, session, "4", "5", nominal="225")
    work.enter(technician, session, "225", C=["", ""])
    remove_point(actor=technician, point=point)
    assert len(undo_import(actor=technician, record=record)) == 3
    assert not point.readings.exclude(text="").exists()


def test_another_plateau_column_keeps_the_spans_that_were_set_by_hand(session, pages):
    bath = [10] * 60 + [15] * 60 + [20] * 60
    slow = [10] * 80 + [15] * 60 + [20] * 40
    rows = [
        f"{fast:.3f},{late:.3f},49.{at:03}" for at, (fast, late) in enumerate(zip(bath, slow, strict=True))
    ]
    client = pages("technician")
    page = upload(client, session, "\n".join(["Bath (°C),Slow (°C),C (mS/cm)", *rows]))
    ten, fifteen, twenty = (work.point_at(session, nominal).pk for nominal in ("10", "15", "20"))
    page = again(client, page, guide="0")
    assert page.context["form"].spans == {ten: (2, 61), fifteen: (62, 121), twenty: (122, 181)}
    page = again(client, page, **{f"first-{ten}": "30", f"first-{twenty}": "", f"last-{twenty}": ""})
    for guide, proposed in (("1", (82, 141)), ("0", (62, 121))):
        page = again(client, page, guide=guide)
        assert page.context["form"].spans == {ten: (30, 61), fifteen: proposed}
