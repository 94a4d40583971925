"""Fills a site's empty database with the least that a calibration needs, and prints what the tests need."""

import json

from budgets.models import procedures_in_use
from certificates.issuing import make_signing_key
from instruments.equipment.services import save_customer
from labcal.core.accounts.people import set_up_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.models import Role
from tests import lab as work


def seed():
    manager = set_up_lab(
        lab={"name": "Harbour Laboratory", "address": "1 Quay"},
        manager={"username": "manager", "name": "The Manager"},
        password=work.PASSWORD,
    )
    make_signing_key()
    technician = work.add_person(manager, "technician", Role.TECHNICIAN)
    work.add_person(manager, "reviewer", Role.REVIEWER)
    customer = save_customer(actor=technician, values={"name": "Ocean Institute", "address": "12 Breakwater"})
    reference = work.make_standard(technician, "reference salinometer", *work.REFERENCE_SALINOMETER_LINES)
    new_session = {
        "instrument": work.make_instrument(technician, customer, "salinity sensor", "SS-1").pk,
        "procedure": next(each.pk for each in procedures_in_use() if each.key == "salinity-sensor"),
        "standards": {"salinometer": reference.pk},
        "performed_on": work.DAY.isoformat(),
        **work.ROOM,
    }
    print(json.dumps({"token": create_token(actor=technician, name="Bench"), "new_session": new_session}))
