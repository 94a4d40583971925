"""The main job with Windows's Python, under Wine. Skipped, in CI too, unless that is set up already."""

import os
import tempfile
from pathlib import Path

import pytest

from tests.faults.sites import Site
from tests.faults.work import Calibration, assert_follows_from
from tests.journeys.server import ROOT, environment, wait_for
from tests.journeys.steps import assert_validly_signed

LAUNCHER = ROOT.parent / "shared/tools/windows-python"
INSTALLED = Path(os.environ.get("WINDOWS_PYTHON_ROOT") or Path(tempfile.gettempdir(), "windows-python"))


def is_set_up():
    pins = INSTALLED / "installed.txt"
    wanted = (ROOT / "requirements/base.txt").read_bytes()
    return LAUNCHER.exists() and pins.exists() and pins.read_bytes() == wanted


class WindowsSite(Site):
    program = [LAUNCHER, "manage.py"]

    def options(self):
        # Wine's drive Z: is the root folder.
        return {"env": environment(f"Z:{self.home}"), "cwd": ROOT}


@pytest.mark.skipif(not is_set_up(), reason="Windows's Python is not set up under Wine")
def test_typed_readings_become_a_signed_pdf(tmp_path):
    site = WindowsSite(tmp_path)
    try:
        site.start()
        calibration = Calibration(site)
        calibration.submit().review().approve()
        [issued] = wait_for(lambda: site.api("certificates/?status=issued")["results"], "the PDF", 300)
        point = site.api(f"certificates/{issued['id']}/")["results"][0]
    finally:
        site.stop()
    assert_follows_from(point["result"], calibration.first_readings.values())
    [pdf] = site.files("certificates")
    assert_validly_signed(pdf)
    assert f"{issued['number']} of Harbour Laboratory verifies" in site.labcal("verify", f"Z:{pdf}")
    assert "restarted" not in site.web.log.read_text("latin-1")
