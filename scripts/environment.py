"""The checkout's virtual environment, made and kept up to date with the standard library alone.

An older Python must get far enough to say that it is too old, so newer annotations are quoted.
"""

import hashlib
import os
import platform
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent.parent
OWN_PYTHON, OTHER_PYTHON = "bin/python", "Scripts/python.exe"
if os.name == "nt":
    OWN_PYTHON, OTHER_PYTHON = OTHER_PYTHON, OWN_PYTHON
# Windows and Linux may share a checkout, as with WSL. The second to come must not clear the first's.
VENV = ROOT / (f".venv-{sys.platform}" if (ROOT / ".venv" / OTHER_PYTHON).parent.is_dir() else ".venv")
PYTHON = VENV / OWN_PYTHON


def prepare(requirements: Path) -> None:
    """Make `.venv` hold these requirements, or exit with the reason."""
    if sys.version_info < OLDEST_PYTHON:
        needed = ".".join(map(str, OLDEST_PYTHON))
        sys.exit(f"LabCal needs Python {needed} or later, and this is Python {platform.python_version()}.")
    if not _is_usable():
        _create()
    # The record lives inside the environment, and so is gone when that is.
    record = VENV / f"installed-{requirements.stem}.sha256"
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if not record.exists() or record.read_text() != digest:
        record.unlink(missing_ok=True)
        _install(requirements)
        record.write_text(digest)


def run(command: "list[str]", folder: "Path | None" = None) -> int:
    """Run a command and return its status. On POSIX it takes over this process and its signals."""
    if os.name == "posix":
        os.chdir(folder or Path.cwd())
        os.execv(command[0], command)
    with subprocess.Popen(command, cwd=folder) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                # Windows sends Ctrl+C to the child too; it needs time to stop in good order.
                continue


def _is_usable() -> bool:
    """False too if its making was cut short, or its Python has since been removed or is too old."""
    check = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    try:
        return subprocess.run([PYTHON, "-c", check], capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def _create() -> None:
    print(f"Making a virtual environment in {VENV}", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
        sys.exit(f"Could not make {VENV}. On Debian and Ubuntu, install the package python3-venv first.")


def _install(requirements: Path) -> None:
    name = requirements.relative_to(ROOT)
    print(f"Installing {name}. The first time, this takes a minute or two.", file=sys.stderr)
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements]
    ):
        sys.exit(f"Could not install {name}: pip gives the reason above. Run this command again to retry.")
