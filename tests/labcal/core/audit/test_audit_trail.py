from instruments.equipment.services import save_customer
from labcal.core.audit import history
from labcal.core.models import AuditEntry
from tests.lab import PASSWORD, approve, enter, issued, send_back, submit


def test_an_edit_on_a_page_logs_who_changed_what_and_an_idle_save_logs_nothing(customer, manager, pages):
    pages("manager").post(f"/customers/{customer.pk}/edit/", {"name": "Renamed", "address": customer.address})
    save_customer(actor=manager, customer=customer, values={"name": "Renamed"})
    changed, added = history(customer)
    assert (added.action, added.actor.username) == ("added", "technician")
    assert (changed.actor, changed.changes()) == (manager, [("name", "Ocean Institute", "Renamed")])


def test_a_sessions_whole_way_is_on_record(submitted, technician, reviewer):
    send_back(reviewer, submitted, "Check the first reading.")
    enter(technician, submitted, "20", C=["49.852"])
    submit(technician, submitted)
    certificate = issued(approve(reviewer, submitted))
    entries = list(history(submitted).reverse())
    assert [(entry.action, entry.actor, entry.reason) for entry in entries] == [
        ("added", technician, ""),
        ("readings saved", technician, ""),
        *[("point skipped", technician, "Not ordered")] * 4,
        ("submitted", technician, ""),
        ("returned", reviewer, "Check the first reading."),
        ("readings saved", technician, ""),
        ("submitted", technician, ""),
        ("approved", reviewer, ""),
    ]
    assert entries[-3].changes() == [("20 °C, C [1]", "49.792", "49.852")]
    assert list(history(certificate).values_list("action", "actor")) == [
        ("issued", None),
        ("numbered", reviewer.pk),
    ]


def test_setting_a_password_is_logged_without_it(technician):
    trail = str(list(AuditEntry.objects.values()))
    assert history(technician).filter(action="password set").exists()
    assert PASSWORD not in trail
    assert technician.password not in trail
