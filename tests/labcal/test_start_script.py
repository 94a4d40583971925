import os
import runpy
import shutil
import sys

import pytest

from tests.journeys.server import ROOT

OWN, OTHER = ("Scripts", "bin") if os.name == "nt" else ("bin", "Scripts")


@pytest.mark.parametrize(
    ("present", "chosen"), [("", ".venv"), (OWN, ".venv"), (OTHER, f".venv-{sys.platform}")]
)
def test_another_systems_environment_is_left_alone(tmp_path, present, chosen):
    (tmp_path / ".venv" / present).mkdir(parents=True)
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    python = runpy.run_path(str(tmp_path / "scripts/environment.py"))["PYTHON"]
    assert python.parent == tmp_path.resolve() / chosen / OWN
