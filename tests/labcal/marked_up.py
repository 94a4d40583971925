"""A lab with a record of every kind, and the addresses at which each route shows them."""

import re

from django.urls import URLResolver, get_resolver, reverse

from budgets.procedure_versions import save_draft
from budgets.services import save_budget
from certificates.webhooks.events import queue_test
from certificates.webhooks.models import Webhook
from instruments.coefficients.services import save_coefficients
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.visits import receive_instrument
from instruments.sessions.readings import leave_out
from instruments.sessions.services import cancel_session, update_session
from labcal.core.accounts.people import save_person, update_lab
from labcal.core.accounts.tokens import create_token
from labcal.core.files import store_file
from labcal.core.models import Lab
from labcal.mail.models import Kind, Message
from tests import lab as work

MARKUP = "<b>bold</b>"
EMPTY_IMPORT = {"count": 0, "conversions": [], "cells": [], "replaced": []}
COEFFICIENTS = {
    "channel": "conductivity",
    "form": "sbe16",
    "day": "2019-01-23",
    "values": {"g": "-1.0", "h": "0.14", "i": "-0.0002", "j": "0.00004"},
}


def routes(patterns=None, prefix=""):
    """Each route's name, the keys in its address, and its view."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, f"{each.namespace}:" if each.namespace else prefix)
        else:
            yield prefix + each.name, list(each.pattern.regex.groupindex), each.callback


def mark_up(measured, manager, technician, reviewer, customer, meter, standards):
    """Records in every state, with markup wherever a user can type; by the first word of a route's name."""
    update_lab(actor=manager, values={"name": MARKUP, "address": MARKUP, "accreditation": MARKUP})
    for person in (technician, reviewer):
        save_person(actor=manager, person=person, values={"name": MARKUP})
        create_token(actor=person, name=MARKUP)
    save_customer(actor=manager, customer=customer, values={"name": f"Skerry {MARKUP}", "address": MARKUP})
    thermometer, named = standards["thermometer"], dict.fromkeys(["kind", "maker", "notes"], MARKUP)
    for instrument in (meter, thermometer):
        values = {**named, "serial": f"{instrument.serial} {MARKUP}"}
        save_instrument(actor=manager, instrument=instrument, values=values)
        save_coefficients(actor=manager, instrument=instrument, values=COEFFICIENTS)
    line, old = {**work.THERMOMETER_LINE, "part": MARKUP}, thermometer.certificates.get()
    work.certify(manager, thermometer, line, certificate=old, number=MARKUP, issuer=MARKUP)
    receipt = {"received_on": work.DAY, **dict.fromkeys(["order_number", "condition", "accessories"], MARKUP)}
    visit = receive_instrument(actor=technician, instrument=meter, values=receipt)
    sessions = [measured, *(work.another_session(technician, measured) for _ in range(4))]
    _draft, cancelled, returned, _submitted, approved = sessions
    for session in sessions:
        details = {"site": MARKUP, "remarks": MARKUP, "humidity_start": ""}
        update_session(actor=technician, session=session, values=details, standards={})
        point = work.point_at(session)
        leave_out(actor=technician, reading=point.readings.get(text="49.770"), reason=MARKUP)
        if session in sessions[2:]:
            work.submit(technician, session, **{"humidity": MARKUP, f"readings:{point.pk}:C": MARKUP})
    cancel_session(actor=technician, session=cancelled, reason=MARKUP)
    work.send_back(reviewer, returned, MARKUP)
    source = re.sub(r"(title|label|name): [A-Za-z ]+", rf"\g<0> {MARKUP}", measured.procedure.source)
    document = work.example("salinity-sensor")["budget"]
    document["inputs"]["S_ind"]["components"][0]["name"] = MARKUP
    file = store_file(actor=manager, name=MARKUP, content=MARKUP.encode())
    webhook = Webhook.objects.create(
        name=MARKUP, url="http://127.0.0.1/"
    )  # only the sweep sends, and none runs
    certificate = work.issued(work.approve(reviewer, approved))
    return {
        "person": [technician],
        "file": [file],
        "customer": [customer],
        "instrument": [meter],
        "visit": [visit],
        "standard": [thermometer],
        "standard-certificate": [old],
        "procedure": [measured.procedure, save_draft(actor=manager, source=source)],
        "budget": [save_budget(actor=manager, title=MARKUP, document=document)],
        "session": sessions,
        "review": [sessions[3]],
        "certificate": [certificate],
        "portal": [certificate],
        "point": [work.point_at(measured)],
        "record": [measured.imports.create(file=file, by=manager, choices=EMPTY_IMPORT)],
        "mail-message": [Message.objects.create(kind=Kind.TEST, about=MARKUP, subject=MARKUP, body=MARKUP)],
        "webhook": [webhook],
        "delivery": [queue_test(webhook)],
    }


def _argument(key, name, record, records):
    if key == "pk":
        return record.pk
    if key == "mark":
        return Lab.objects.get().label_mark
    if key == "code":
        return records["certificate"][0].code
    if key == "ending":
        return "xlsx" if "budget" in name else "cal"
    if key == "coefficients":
        return record.coefficient_sets.get().pk
    return records["standard-certificate" if key == "certificate" else key.removesuffix("_pk")][0].pk


def addresses(name, keys, records):
    """One for each record of the route's kind."""
    subjects = [None]
    if "pk" in keys:
        # On the API, a standard's certificates stand under the standard's own id.
        bare = name.replace("api:standard-certificate", "standard").removeprefix("api:")
        subjects = records[max((kind for kind in records if bare.startswith(kind)), key=len)]
    return [
        reverse(name, kwargs={key: _argument(key, name, each, records) for key in keys}) for each in subjects
    ]
