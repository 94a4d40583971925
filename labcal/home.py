"""The data folder, and the secrets that are made in it at first start."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

REAL_HOME = Path.home() / ".labcal"
DEMO_HOME = Path.home() / ".labcal-demo"


def data_folder() -> Path:
    return Path(os.environ.get("LABCAL_HOME") or REAL_HOME).expanduser().resolve()


def keep_secret(path: Path, make: Callable[[], bytes]) -> bytes:
    """Read a secret, making it first if it is not there. Only its owner can read the file."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
            draft.write(make())
            draft.flush()
            os.fsync(draft.fileno())
        try:
            # Neither can replace a file, so processes that start together agree on one secret.
            # Not every disk of Windows has links.
            (os.rename if os.name == "nt" else os.link)(draft.name, path)
        except FileExistsError:
            pass
        finally:
            Path(draft.name).unlink(missing_ok=True)
    return path.read_bytes()
