import argparse
import io
import json
import sys
from importlib.resources import files

import pytest

from budgets.engine import Refusal
from labcal.commands import budget

METHODS = files("budgets").joinpath("examples", "methods")
PUBLISHED = files("budgets").joinpath("examples", "published")

BARE_YAML = """
model: y = x
inputs:
  x: {value: 20, unit: °C, components: [{name: bath, kind: standard, u: 1e-4}]}
cmc: 0.01
"""


def run(*words):
    parser = argparse.ArgumentParser()
    budget.add_arguments(parser)
    return budget.run(parser.parse_args([str(word) for word in words]))


@pytest.fixture
def bare_yaml(tmp_path):
    path = tmp_path / "budget.yaml"
    path.write_text(BARE_YAML, encoding="utf-8")
    return path


def test_json_prints_the_result_of_a_wrapped_document(capsys):
    assert run(METHODS / "conductivity-meter.json", "--json") == 0
    assert json.loads(capsys.readouterr().out)["reported"] == {"value": "0.165", "U": "0.057", "k": "2"}


def test_the_table_reads_as_in_the_gum(capsys):
    assert run(METHODS / "conductivity-meter.json") == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == "Seawater conductivity meter, S = 36.409 at 20 °C"
    assert "t bath temperature B normal °C 0.0500 2.00 0.0250 -1.05 0.0263 ∞ 84.8 %" in lines
    assert "C_ref mS/cm 49.6316 0.0272" in lines
    assert lines[-1] == "E = (0.165 ± 0.057) mS/cm, k = 2"


def test_a_bare_yaml_document_prints_its_warnings(bare_yaml, capsys):
    run(bare_yaml)
    assert "y = (20.000 ± 0.010) °C, k = 2\nWarning: " in capsys.readouterr().out


def test_a_console_without_unicode_still_gets_the_table(bare_yaml, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", console)
    assert run(bare_yaml) == 0
    console.seek(0)
    assert "20.000" in console.read()


@pytest.mark.parametrize("name", ["missing.json", ""])
def test_an_unreadable_file_is_refused(tmp_path, name):
    with pytest.raises(Refusal, match="Cannot read"):
        run(tmp_path / name)


def test_a_file_that_is_no_budget_is_refused(tmp_path):
    (tmp_path / "note.txt").write_text("just words")
    with pytest.raises(Refusal, match="mapping"):
        run(tmp_path / "note.txt")


def test_the_table_shows_correlation_terms(capsys):
    run(PUBLISHED / "gum-h3-correction-at-30.json")
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    # 2 × −0.93 × 0.0029 × 0.0067, over u_c² = 1.716e-5
    assert "y1, y2 stated -0.93 -0.0000361 -210.6 %" in lines
    assert lines[-1].startswith("Warning: The Welch–Satterthwaite formula does not hold for y1, y2")


def test_the_table_shows_monte_carlo(capsys):
    run(PUBLISHED / "jcgm101-94-loss-x0.json")
    printed = capsys.readouterr().out
    assert "Monte Carlo: 1000000 trials, seed 1, p = 0.95" in printed
    assert "Shortest interval: [0.0, 1" in printed
    assert "The first-order interval does not agree." in printed
