"""The list of modules that a release records."""

from tests.release.record import module_names

SOURCE = """
import os
from decimal import Decimal

LIMIT, _spare = 1, 2
unit: str = "K"
os.environ["A"] = "b"

class Reading:
    value = 0

def mean():
    total = 0
"""


def test_a_module_is_listed_with_the_public_names_that_it_defines_or_exports(tmp_path):
    package = tmp_path / "budgets"
    package.mkdir()
    (package / "__init__.py").write_text('from budgets.sums import mean\n__all__ = ["mean"]\n')
    (package / "__main__.py").write_text("raise SystemExit\n")
    (package / "sums.py").write_text(SOURCE)
    assert module_names(tmp_path) == {"budgets": "mean", "budgets.sums": "LIMIT Reading mean unit"}
