"""Keeps the module paths of earlier releases importable, with their public names.

Each app lists its own in `moved.py`. This stands in `budgets` because the engine may import no other app.
"""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

_moved: dict[str, Sequence[str]] = {}


def _answer_for_old_names(module: ModuleType) -> None:
    """The new modules are imported only when an old name is asked for."""
    targets = _moved[module.__name__]

    def old_name(name: str) -> object:
        if name == "__all__":
            modules = [module, *map(import_module, targets)]
            return sorted({name for each in modules for name in vars(each) if not name.startswith("_")})
        # `from package import module` asks here first, and must not set off other imports.
        is_module = "__path__" in vars(module) and PathFinder.find_spec(name, module.__path__)
        for target in () if name.startswith("_") or is_module else targets:
            if name in (found := vars(import_module(target))):
                return found[name]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = old_name


class _Kept(SourceFileLoader):
    """A module that is still there, though some of its names have moved."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _answer_for_old_names(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, _target: object = None) -> ModuleSpec | None:
        if name not in _moved:
            return None
        # A folder with nothing but stale bytecode in it has no origin.
        if (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _Kept(name, spec.origin)
            return spec
        is_package = any(other.startswith(f"{name}.") for other in _moved)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        targets = _moved[module.__name__]
        if len(targets) == 1 and "__path__" not in vars(module):
            # One module under two names, so that a patch of either reaches both.
            sys.modules[module.__name__] = import_module(targets[0])
        else:
            _answer_for_old_names(module)


def keep_importable(moved: Mapping[str, Sequence[str]]) -> None:
    if not _moved:
        sys.meta_path.insert(0, _Finder())
    _moved.update(moved)
