import pytest

from tests.lab import CONDUCTIVITY, CONDUCTIVITY_RANGE, LINES, ROOM, VALIDITY, cells, point_at


def test_a_program_goes_from_a_new_customer_to_a_submitted_session(api, procedures):
    client = api("technician")

    def post(route, **data):
        reply = client.post(f"/api/v1/{route}/", data)
        assert reply.status_code in (200, 201), reply.json()
        return reply.json()

    owner = post("customers", name="Ocean Institute")["id"]
    meter = post("instruments", customer=owner, kind="meter", serial="007", ranges=[CONDUCTIVITY_RANGE])["id"]
    standards = {role: post("standards", kind=role, serial="1")["id"] for role in LINES}
    for role, pk in standards.items():
        post(f"standards/{pk}/certificates", issuer="Institute", number=role, lines=LINES[role], **VALIDITY)
    details = {"procedure": procedures["conductivity-meter"].pk, "performed_on": "2024-06-03", **ROOM}
    opened = post("sessions", instrument=meter, standards=standards, **details)
    route, point = f"sessions/{opened['id']}", opened["points"][2]["id"]
    session = procedures["conductivity-meter"].sessions.get()
    post(f"{route}/readings", readings=cells(session, "20", **CONDUCTIVITY))
    cell = {"point": point, "column": "C", "row": 3}
    assert post(f"{route}/leave-out", reason="A bubble", **cell)["points"][2]["printed"][5]["text"] == "0.170"
    post(f"{route}/leave-out", reason=None, **cell)
    assert post(f"{route}/skip", point=point, reason="Drift")["points"][2]["result"] is None
    post(f"{route}/skip", point=point, reason=None)
    points = post(f"{route}/points", item="conductivity", nominal=12)["points"]
    assert (len(points), points[2]["id"], points[-1]["nominal"]) == (6, point, "12")
    printed = [float(each["nominal"]) for each in sorted(points, key=lambda each: each["position"])]
    assert printed == sorted(printed)
    done = post(f"{route}/submit", skip_empty_because="Not ordered")
    assert (done["state"], done["standards"]) == ("submitted", standards)
    assert done["points"][2]["result"]["reported"] == {"value": "0.165", "U": "0.057", "k": "2"}


def test_a_patch_leaves_the_rest_as_it_is(api, measured, meter):
    client = api("technician")
    instrument = client.patch(f"/api/v1/instruments/{meter.pk}/", {"maker": "Maker"}).json()
    assert (instrument["maker"], instrument["ranges"][0]["resolution"]) == ("Maker", "0.001")
    session = client.patch(f"/api/v1/sessions/{measured.pk}/", {"site": "Pier"}).json()
    assert (session["site"], session["humidity_start"], len(session["standards"])) == ("Pier", "48", 3)


def test_a_standards_certificate_is_corrected_by_put(api, measured, standards):
    standard, line = standards["thermometer"], {**LINES["thermometer"][0], "absolute": "0.080"}
    address = f"/api/v1/standards/{standard.pk}/certificates/{standard.certificates.get().pk}/"
    api("technician").put(address, {"issuer": "Institute", "number": "7", "lines": [line], **VALIDITY})
    # u_c² = 0.028545² + 1.0514² × (0.040² − 0.005²)
    assert point_at(measured).budget.result["reported"]["U"] == "0.10"


def test_a_session_keeps_its_procedure_and_its_state(api, session, procedures):
    client, address = api("manager"), f"/api/v1/sessions/{session.pk}/"
    refused = client.patch(address, {"procedure": procedures["salinity-sensor"].pk})
    assert list(refused.json()["errors"]) == ["procedure"]
    assert client.patch(address, {"state": "approved"}).json()["state"] == "draft"
    assert client.post(f"{address}cancel/", {"reason": "Cracked cell"}).json()["state"] == "cancelled"


@pytest.mark.parametrize(
    ("body", "code", "fields"),
    [
        ('{"kind": "meter"}', "invalid", ["serial"]),
        ('{"kind": "meter", "serial": "1", "seriall": "1"}', "invalid", ["seriall"]),
        (
            '{"kind": "m", "serial": "1", "ranges": [{"quantity": "t", "low": "x"}]}',
            "invalid",
            ["ranges.0.low"],
        ),
        ('{"kind": "meter", "serial": "1", "customer": 99999999999999999999999}', "invalid", ["customer"]),
        ('{"kind": "meter", "serial": "1", "customer": 1e999}', "parse_error", []),
        ('{"kind": "meter", "serial": NaN}', "parse_error", []),
        ("[]", "invalid", []),
        ("null", "invalid", []),
        ("{", "parse_error", []),
    ],
)
def test_every_fault_has_the_same_shape(api, body, code, fields):
    reply = api("technician").post("/api/v1/instruments/", body, content_type="application/json")
    error = reply.json()
    assert (reply.status_code, list(error)) == (400, ["code", "detail", "errors"])
    assert (error["code"], list(error["errors"])) == (code, fields)
    assert error["detail"]


def test_a_reader_writes_nothing_and_nobody_deletes_a_list(api, customer):
    address = f"/api/v1/customers/{customer.pk}/"
    replies = [
        api("reader").patch(address, {"name": "Renamed"}),
        api("manager").delete("/api/v1/customers/"),
        api("reader").get("/api/v1/customers/0/"),
    ]
    assert [(reply.status_code, reply.json()["code"]) for reply in replies] == [
        (403, "permission_denied"),
        (405, "method_not_allowed"),
        (404, "not_found"),
    ]
    assert api("reader").get(address).json()["name"] == "Ocean Institute"
