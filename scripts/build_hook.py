"""Puts the compiled translations into the wheel. No compiled file is kept in the repository."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCatalogues(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        compile_stale = runpy.run_path(str(root / "labcal" / "catalogues.py"))["compile_stale"]
        for compiled in compile_stale(root / "locale"):
            build_data["force_include"][str(compiled)] = f"labcal/{compiled.relative_to(root).as_posix()}"
