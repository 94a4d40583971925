import json
import subprocess
import sys

import pytest

from budgets.library import EXAMPLES
from labcal.cli import main

THERMOMETER = str(EXAMPLES / "fits" / "gum-h3-thermometer.json")


def test_json_of_a_wrapped_document_needs_no_django():
    code = "import sys; from labcal.cli import main; main(); assert 'django' not in sys.modules"
    words = [sys.executable, "-c", code, "fit", THERMOMETER, "--json"]
    done = subprocess.run(words, capture_output=True, check=True, cwd=EXAMPLES.parents[1])
    expected = {"value": -0.14937681273247722, "u": 0.004138595752854949}
    assert json.loads(done.stdout)["predictions"] == [pytest.approx(expected, rel=1e-6)]


def test_the_tables(capsys):
    assert main(["fit", THERMOMETER]) == 0
    text = capsys.readouterr().out
    assert all(each in text for each in ("-0.171203790131", "0.00288", "0.00414", "Degrees of freedom: 9"))
    assert main(["fit", str(EXAMPLES / "fits" / "seabird-sbe16plusv2-50003-2019-01-23.json")]) == 0
    assert "7 (left out)" in capsys.readouterr().out


def test_a_refusal_of_bare_yaml(tmp_path, capsys):
    path = tmp_path / "fit.yaml"
    path.write_text("{curve: polynomial, degree: 1, x: [1, 2], y: [3, 4]}", encoding="utf-8")
    assert main(["fit", str(path)]) == 1
    printed = capsys.readouterr()
    assert not printed.out
    assert "too few points" in printed.err
