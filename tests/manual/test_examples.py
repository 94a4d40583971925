"""The manual's examples give what the manual says. A block that no test takes up fails here."""

import json
import os
import re
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding

from budgets.assembly.consistency import check_procedure
from budgets.engine import Refusal, evaluate
from budgets.engine.loading import load
from certificates import issuing
from certificates.signing import ring
from certificates.webhooks.services import save_webhook
from instruments.models import Instrument
from labcal.cli import main
from tests import lab as work
from tests.instruments.equipment.test_spreadsheet_import import Import
from tests.manual.pages import BLOCKS, PAGES, ROOT, blocks, prose, says
from tests.manual.shell import SHELL_LANGUAGES, commands_in
from tests.receiver import receiving

TAKEN_UP = set()


def example(page, holding):
    [block] = blocks(page, holding)
    TAKEN_UP.add(block)
    return block


BUDGET = example("budgets.md", "title: Conductivity meter")
BUDGET_COMMANDS = example("budgets.md", "labcal budget")
REFUSAL = example("budgets.md", "Unknown key")
CORRELATIONS = example("budgets.md", "correlations:")
MONTE_CARLO = example("mathematics.md", "monte_carlo:")
FIT = example("fits.md", "curve: polynomial")
FIGURE = example("procedures.md", "statistic: mean")
TRANSLATIONS = example("procedures.md", "translations:")
READ_COMMANDS = example("files.md", "labcal read")
VERIFY_COMMANDS = example("signing.md", "labcal verify")
VALIDATE_COMMAND = example("iso-17025.md", "labcal validate")
REGISTER = example("moving-in.md", "Serial number,")
CELLS = example("bench.md", '"entries"')
CONFORMITY = example("conformity.md", '"conformity"')
COEFFICIENTS = example("ctd.md", '"channel"')
ERROR = example("api.md", '"code"')
EVENT = example("webhooks.md", '"timestamp"')

# These need a server or a whole session. Each test reads all of the page's blocks in that language.
RUN_ELSEWHERE = {
    ("api.md", "python"): "journeys/test_api.py::test_the_manuals_client_pulls_each_certificate_once",
    ("webhooks.md", "python"): "journeys/test_webhooks.py::test_the_manuals_receiver_takes_a_genuine_event",
    ("writing-a-procedure.md", "yaml"): "methods/test_general_procedures.py::test_the_guides_file_gives",
}


@pytest.mark.parametrize("block", BLOCKS, ids=str)
def test_some_test_takes_the_block_up(block):
    if elsewhere := RUN_ELSEWHERE.get((block.page.name, block.language)):
        path, name = elsewhere.split("::")
        source = (ROOT / "tests" / path).read_text("utf-8")
        assert all(words in source for words in (f"def {name}", block.page.name, f"```{block.language}"))
    else:
        assert block in TAKEN_UP or block.language in SHELL_LANGUAGES  # test_commands.py has those


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_no_code_hides_outside_a_fence(page):
    assert re.findall(r"\n\n {4}.*|```|~~~", prose(page)) == []


@pytest.fixture
def labcal(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and gives what it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", os.environ["DJANGO_SETTINGS_MODULE"])

    def run(*words):
        assert main(words) == 0, capsys.readouterr().err
        return capsys.readouterr().out

    return run


def outputs(block, labcal):
    return [labcal(*words[1:]) for _variables, words in commands_in(block)]


def test_the_budget(labcal):
    Path("conductivity.yaml").write_text(BUDGET.text, "utf-8")
    table, whole = outputs(BUDGET_COMMANDS, labcal)
    statement = "E = ({value} ± {U}) mS/cm".format(**json.loads(whole)["reported"])
    assert statement in table
    assert says("budgets.md", f"This gives {statement}.")


def test_the_refusal():
    with pytest.raises(Refusal) as refusal:
        evaluate(load(BUDGET.text.replace("unit: mK", "unit: mK, relativ: true")))
    assert str(refusal.value) == REFUSAL.text.strip()


def test_the_correlations():
    stated = {"value": 0, "components": [{"kind": "standard", "u": 1}]}
    read = {"readings": [1, 2, 3], "components": [{"kind": "type_a"}]}
    inputs = {"y1": stated, "y2": stated, "x": read, "ref": read}
    result = evaluate({"model": "E = y1 + y2 + x - ref", "inputs": inputs, **load(CORRELATIONS.text)})
    # Readings that move together cancel in their difference.
    assert result["u_c"] ** 2 == pytest.approx(1 + 1 - 2 * 0.93)


def test_coverage_from_monte_carlo():
    flat = {"value": 0, "components": [{"kind": "rectangular", "half_width": 1}]}
    result = evaluate({"model": "y = x", "inputs": {"x": flat}, **load(MONTE_CARLO.text)})
    assert result["U"] == pytest.approx(0.95, abs=0.002)


def test_the_fit(labcal):
    Path("line.yaml").write_text(FIT.text, "utf-8")
    fit = json.loads(labcal("fit", "line.yaml", "--json"))
    [at] = fit["predictions"]
    line = "y = {:g} + {:g} x".format(*fit["coefficients"])
    assert says("fits.md", f"This gives {line}, and at 1.5 the value {at['value']:g} with u = {at['u']:.3f}.")


def test_the_parts_of_a_procedure_fit_into_one():
    data = load((ROOT / "budgets/procedures/thermometer.yaml").read_bytes()) | load(TRANSLATIONS.text)
    data["items"][0] |= {
        "summary": load(FIGURE.text),
        "calibrates": {"quantity": "flow", "indication": "t_ind"},
    }
    file = check_procedure(data)
    assert file.items[0].summary[0].statistic == "mean"
    assert file.translations_of(file.title) == {"ru": "Расходомер"}


def test_reading_a_log(labcal):
    Path("log.csv").write_text("Date,t (°C)\n01/02/2024,20.5\n01/03/2024,20.6\n", "utf-8")
    table, whole = outputs(READ_COMMANDS, labcal)
    assert "--answer date_order=month" in table
    assert json.loads(whole) == {
        "columns": [
            {"name": "Date", "unit": "", "values": ["2024-01-02", "2024-01-03"]},
            {"name": "t", "unit": "°C", "values": [20.5, 20.6]},
        ],
        "sensors": [],
        "warnings": [],
    }


def test_verifying(certificate, labcal, settings, monkeypatch):
    monkeypatch.setenv("LABCAL_HOME", str(settings.LABCAL_HOME))
    Path("LC-2026-0001.pdf").write_bytes(issuing.issued_pdf(certificate))
    key = ring.present(issuing.keys_folder()).certificate
    Path("laboratory.pem").write_bytes(key.public_bytes(Encoding.PEM))
    in_the_lab, anywhere = outputs(VERIFY_COMMANDS, labcal)
    assert in_the_lab == anywhere
    assert f"Certificate {certificate.number} of Harbour Laboratory verifies." in anywhere


def test_validating(labcal):
    outputs(VALIDATE_COMMAND, labcal)
    assert Path("validation.pdf").read_bytes().startswith(b"%PDF")


def test_the_register_gives_one_instrument_with_two_ranges(pages, customer):
    Import(pages("technician"), "instrument", REGISTER.text).finish()
    probe = Instrument.objects.get()
    assert (probe.serial, probe.customer) == ("0042", customer)
    ranges = [(each.unit, each.error_limit) for each in probe.ranges.all()]
    assert ranges == [("°C", "0.010"), ("mS/cm", "0.02")]


def test_saving_a_cell(session, pages):
    body = CELLS.text.replace('"point": 12', f'"point": {work.point_at(session).pk}')
    reply = pages("technician").post(f"/sessions/{session.pk}/cells/", body, "application/json").json()
    assert work.stored_texts(session, "C") == ["49.792"]
    assert [key for key in [*reply, *reply["entries"][0]] if not says("bench.md", f"`{key}`")] == []


def test_asking_for_conformity(measured, api):
    reply = api("technician").patch(f"/api/v1/sessions/{measured.pk}/", json.loads(CONFORMITY.text)).json()
    [judged] = [point["conformity"] for point in reply["points"] if point["conformity"]]
    # The indication is 49.7963, so the limit is 0.1496; the error of 0.165 exceeds it by less than U = 0.057.
    assert (float(judged["lower"]), float(judged["upper"])) == pytest.approx((-0.1496, 0.1496), abs=5e-5)
    assert judged["outcome"] == "conditional_fail"


def test_recording_coefficients(meter, api):
    client, body = api("technician"), json.loads(COEFFICIENTS.text)
    assert client.post(f"/api/v1/instruments/{meter.pk}/coefficients/", body).status_code == 201
    [kept] = client.get(f"/api/v1/instruments/{meter.pk}/").json()["coefficients"]
    assert body["values"].items() <= kept["values"].items()


def test_the_shape_of_an_error(api):
    assert api("technician").post("/api/v1/instruments/", {"kind": "CTD"}).json() == json.loads(ERROR.text)


def test_the_shape_of_an_event(manager, pending, settings):
    def shape(text):
        return re.sub(r"\d+", "0", json.dumps(json.loads(text)))

    settings.LABCAL_WEBHOOK_NETWORKS = ["127.0.0.1"]
    with receiving() as receiver:
        webhook = save_webhook(actor=manager, name="Register", url=receiver.url)
        work.issued(pending)
    assert shape(webhook.deliveries.get().body) == shape(EVENT.text)
