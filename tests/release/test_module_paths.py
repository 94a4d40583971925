"""Every module of a release still imports, with its public names."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from tests.journeys.server import ROOT

LISTS = sorted(Path(__file__).parent.glob("modules-*.json"))


@pytest.mark.parametrize("listed", LISTS, ids=lambda path: path.stem)
def test_every_released_name_is_at_its_old_path(listed):
    released = json.loads(listed.read_text("utf-8"))
    assert len(released) > 400
    missing = [
        f"{path}.{name}"
        for path, names in released.items()
        for module in [import_module(path)]
        for name in names.split()
        if not hasattr(module, name)
    ]
    assert missing == []


def test_each_form_of_import_gives_the_same_object():
    from instruments.equipment import services
    from instruments.equipment.spreadsheet_import import headers
    from instruments.sessions.services import open_session

    names = {}
    exec("from instruments.sessions import *", names)  # noqa: S102
    exec("from instruments import registry; from instruments.moving_in import heads", names)  # noqa: S102
    assert (names["open_session"], names["registry"], names["heads"]) == (open_session, services, headers)
    with pytest.raises(ImportError):
        import_module("instruments.views.never_there")


def test_an_old_path_of_the_mathematics_needs_no_other_app():
    check = "import sys, budgets.assembly.bench; assert not {'django', 'labcal'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], cwd=ROOT).returncode == 0
