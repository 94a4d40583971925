"""An id that the database cannot hold is a 404 or a 400."""

import lxml.html
from django.urls import reverse

from tests.labcal.marked_up import routes
from tests.labcal.test_every_route import TABLE

HUGE = 10**25


def test_in_an_address(pages):
    client = pages("manager")
    for name, keys, _view in routes():
        if "pk" in keys and not name.startswith("api:"):
            address = reverse(name, kwargs=dict.fromkeys(keys, HUGE))
            assert (client.get(address).status_code, client.post(address).status_code) == (404, 404), name


def test_in_a_filter_or_a_choice(pages, session):
    client = pages("manager")
    hidden = ["instrument", "operator", "record_id", "customer", "procedure", "page", "file", "only"]
    addresses = [
        reverse(name)
        for name, keys, _view in routes()
        if not keys and "GET" in TABLE[name] and "api" not in name
    ]
    addresses += [reverse("procedure-people", args=[session.procedure_id])]
    for address in addresses:
        reply = client.get(address, dict.fromkeys(hidden, HUGE))
        assert reply.status_code < 500, address
        if reply.status_code == 200 and "html" in reply["Content-Type"]:
            for form in lxml.html.fromstring(reply.text).forms:
                if choices := form.xpath(".//select/@name | .//input[@type='checkbox']/@name"):
                    send = client.post if form.method == "POST" else client.get
                    assert send(address, dict.fromkeys(choices, HUGE)).status_code < 500, address


def test_in_the_api(api):
    client = api("manager")
    assert client.get(f"/api/v1/sessions/{HUGE}/").status_code == 404
    for route in ("sessions", "certificates", "visits"):
        assert client.get(f"/api/v1/{route}/", {"instrument": HUGE}).status_code == 400, route
    assert client.get("/api/v1/instruments/", {"customer": HUGE}).status_code == 400
