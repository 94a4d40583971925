from instruments.equipment.services import save_instrument
from instruments.models import Customer
from tests import lab as work
from tests.instruments.readers.test_dcc_reader import OLD_U, column, document, result

CAL = (
    "INSTRUMENT_TYPE=SBE37\nSERIALNO=77\nCCALDATE=23-Jan-19\nCG=-9.776009e-001\nCH=1.367521e-001\n"
    "CI=-2.643593e-004\nCJ=3.768382e-005\nCTCOR=3.25e-006\nCPCOR=-9.57e-008\nWBOTC=1.0e-007\n"
)


def test_coefficients_come_from_a_file_and_go_to_one(program, meter):
    client, route = program("technician"), f"instruments/{meter.pk}"
    upload = client.upload(f"{route}/uploads", "cell.cal", CAL)
    sensor = {"file": upload["file"]["id"], "sensor": 0}
    assert list(client.refused(f"{route}/coefficients/import", **sensor)["errors"]) == ["despite_serial"]
    assert client.get(route)["coefficients"] == []
    saved = client.post(f"{route}/coefficients/import", despite_serial=True, **sensor)
    assert (saved["day"], saved["form"], saved["values"]["g"]) == ("2019-01-23", "sbe37", "-0.9776009")
    one = f"{route}/coefficients/{saved['id']}"
    assert b"CCALDATE=23-Jan-19" in client.get(f"{one}/export/cal")

    later = {"channel": "conductivity", "form": "sbe37", "day": "2020-01-23", "values": saved["values"]}
    assert list(client.refused(f"{route}/coefficients", **later | {"channel": "cond"})["errors"]) == ["form"]
    newer = client.post(f"{route}/coefficients", **later)
    assert [each["rate"] for each in client.listed(f"{route}/coefficients/drift")] == [0, None]
    assert client.get("instruments/fleet")["cells"][0]["reported"] == "0.00"
    client.post(f"{route}/coefficients/{newer['id']}/repair", starts_history=True)
    assert client.get("instruments/fleet")["cells"] == []


def test_a_dcc_proposes_a_certificate_and_stays_with_it(program, technician):
    client, route = program("technician"), f"standards/{work.make_standard(technician, 'thermometer').pk}"
    errors = column("measurementError", "0.011 0.020", more=OLD_U.format("0.015"))
    file = client.upload(
        "files", "k17.xml", document(result(column("measuredValue", "10.011 20.020"), errors))
    )
    read = client.get(f"{route}/read-dcc", file=file["id"])
    assert read["other_serial"]
    saved = client.post(f"{route}/certificates", **read["certificate"] | {"valid_until": "2025-01-10"})
    assert (saved["number"], saved["sign"], saved["file"]) == ("K-17", "error", file["id"])
    assert [(line["deviation"], line["absolute"]) for line in saved["lines"]] == [
        ("0.011", "0.015"),
        ("0.020", "0.015"),
    ]
    assert [track["corrections"] for track in client.listed(f"{route}/drift")[0]["tracks"]] == [
        [-0.011],
        [-0.02],
    ]


def test_a_revision_needs_its_reason_and_a_scan_must_be_one(program, submitted, standards):
    client, standard = program("technician"), standards["thermometer"]
    route = f"standards/{standard.pk}/certificates/{standard.certificates.get().pk}"
    typed = {"issuer": "Institute", "number": "7", "lines": [work.THERMOMETER_LINE], **work.VALIDITY}
    assert list(client.send("put", route, typed, 400)["errors"]) == ["reason"]
    typed |= {"reason": "Scan added", "file": client.upload("files", "scan.pdf", "<html>")["id"]}
    assert list(client.send("put", route, typed, 400)["errors"]) == ["file"]
    typed["file"] = client.upload("files", "scan.pdf", "%PDF-1.7")["id"]
    revised = client.send("put", route, typed)
    assert (revised["revision"], revised["file"]) == (2, typed["file"])


def test_a_failed_check_suspends_a_standard(program, standards):
    client, route = program("technician"), f"standards/{standards['thermometer'].pk}"
    check = {"quantity": "temperature", "reference": "0.010", "reading": "0.030", "limit": "0.010"}
    assert not client.post(f"{route}/checks", day="2024-06-01", **check)["passed"]
    back = client.post(f"{route}/status", status="in_service", since="2024-06-02", reason="Ice renewed")
    assert [each["status"] for each in back["status_changes"]] == ["in_service", "suspended"]


def test_a_standard_adopts_its_certificate(program, technician, reviewer, procedures, standards):
    working = work.make_standard(technician, "working thermometer")
    span = {"quantity": "temperature", "unit": "°C", "resolution": "0.001"}
    save_instrument(actor=technician, instrument=working, values={}, ranges=[span])
    roles = {"reference": standards["thermometer"], "bath": standards["bath"]}
    session = work.open_for(technician, working, procedures["thermometer"], roles)
    work.enter(technician, session, "10", t_ind=["10.100"] * 4, t_ref=["10.2"] * 4)
    work.submit(technician, session)
    client, route = (
        program("technician"),
        f"certificates/{work.issued(work.approve(reviewer, session)).pk}/adopt",
    )
    [line] = client.post(route, valid_until="2025-06-01")["lines"]
    # U = 2·√(0.005² + 2·0.03²/3 + 0.001²/12) = 0.050.
    assert (line["deviation"], line["absolute"]) == ("-0.100", "0.050")
    assert "already" in client.refused(route)["detail"]


def test_a_spreadsheet_is_saved_only_with_the_seal_of_its_dry_run(program):
    client = program("technician")
    file = client.upload(
        "files", "customers.csv", "Name,Contact\nOcean Institute,Stores\nPort Works,Office\n"
    )
    dry = client.post("customers/import", file=file["id"])
    assert (dry["saved"], len(dry["new"]), dry["columns"]) == (False, 2, {"name": 0, "contact": 1})
    client.refused("customers/import", file=file["id"], seal="0")
    faulty = client.refused("customers/import", file=file["id"], columns={"contact": 5, "nme": 0})
    assert sorted(faulty["errors"]) == ["columns.contact", "columns.name", "columns.nme"]
    assert not Customer.objects.exists()
    assert client.post("customers/import", file=file["id"], seal=dry["seal"])["saved"]
    assert [each["name"] for each in client.listed("customers")] == ["Port Works", "Ocean Institute"]
