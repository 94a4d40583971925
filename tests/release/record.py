"""Keep what this release promises, in a folder named by its version: python -m tests.release.record"""

import ast
import hashlib
import json
import os
import tempfile
from pathlib import Path

import django

from labcal import __version__
from tests.journeys.server import ROOT, labcal, serve

APPS = ("budgets", "certificates", "instruments", "labcal")
FOLDER = Path(__file__).parent
RELEASES = sorted(path for path in FOLDER.iterdir() if (path / "backup.zip").exists())


def migration_digests():
    """Line ends aside, which a checkout may change."""
    found = (
        path for path in ROOT.glob("[!.]*/**/migrations/0*.py") if "tests" not in path.relative_to(ROOT).parts
    )
    return {
        path.relative_to(ROOT).as_posix(): hashlib.sha256(path.read_text("utf-8").encode()).hexdigest()
        for path in sorted(found)
    }


def _public_names(source):
    """The names that a module defines at its top level or lists in `__all__`. Mere imports are omitted."""
    names = set()
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            bound = {
                each.id
                for target in getattr(node, "targets", None) or [node.target]
                for each in ast.walk(target)
                if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
            }
            names |= set(ast.literal_eval(node.value)) if "__all__" in bound else bound
    return sorted(name for name in names if not name.startswith("_"))


def module_names(root=ROOT):
    """Each module's public names, separated by spaces. The source is only read, so nothing is started."""
    return {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): " ".join(
            _public_names(path.read_text("utf-8"))
        )
        for app in APPS
        for path in sorted((root / app).rglob("*.py"))
        if path.name != "__main__.py"
    }


def _write(path, document):
    path.write_text(json.dumps(document, indent=1, ensure_ascii=False) + "\n", "utf-8")


def main():
    folder = FOLDER / __version__
    if folder.exists():
        raise SystemExit(f"{__version__} is recorded already, and a record is never changed.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.release import interfaces

    folder.mkdir()
    _write(folder / "openapi.json", interfaces.openapi())
    _write(folder / "interfaces.json", sorted(interfaces.other_facts()))
    _write(folder / "migrations.json", migration_digests())
    _write(FOLDER / f"modules-{__version__}.json", module_names())
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch), "--demo") as server:
        token = server.token("manager")
        listed = server.api("certificates/", token)["results"]
        kept = {each["number"]: each["sha256"] for each in listed if each["sha256"]}
        _write(folder / "lab.json", {"token": token, "password": server.password, "certificates": kept})
        done = labcal("backup", folder / "backup.zip", home=server.home)
        assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    main()
