"""Run the tests: python3 scripts/test.py [--quick] [pytest's arguments, with paths from the checkout's root]

With no path they run on every core; `-n 0` keeps them in one process. --quick runs a cross-section.
"""

import sys

from environment import PYTHON, ROOT, prepare, run

# From the engine to the signed certificate, by page and by API. None needs a browser or a server.
QUICK = [
    "tests/api/test_errors.py",
    "tests/api/test_parity.py",
    "tests/api/test_sessions.py",
    "tests/budgets/assembly",
    "tests/budgets/engine/test_components.py",
    "tests/budgets/engine/test_formula.py",
    "tests/budgets/engine/test_reference_budgets.py",
    "tests/budgets/engine/test_refusals.py",
    "tests/budgets/engine/test_rounding.py",
    "tests/budgets/engine/test_units.py",
    "tests/budgets/presentation",
    "tests/certificates/review/test_reviewing.py",
    "tests/certificates/test_issuing.py",
    "tests/certificates/verification/test_verifying.py",
    "tests/instruments/equipment/test_registering.py",
    "tests/instruments/readers/test_text_files.py",
    "tests/instruments/sessions/test_entering_readings.py",
    "tests/instruments/sessions/test_submitting.py",
    "tests/instruments/sessions/test_worked_examples.py",
    "tests/labcal/core/accounts/test_people_and_tokens.py",
    "tests/labcal/core/audit/test_audit_trail.py",
    "tests/release/test_module_paths.py",
]


def for_pytest(words: "list[str]") -> "list[str]":
    """pytest takes the last -n, so the caller's own wins."""
    if "--quick" in words:
        return ["-n", "2", *QUICK, *(word for word in words if word != "--quick")]
    paths = [(ROOT / word.partition("::")[0]).resolve() for word in words]
    names_tests = any(path.is_relative_to(ROOT / "tests") for path in paths)
    return words if names_tests else ["-n", "auto", *words]


if __name__ == "__main__":
    prepare(ROOT / "requirements" / "dev.txt")
    sys.exit(run([str(PYTHON), "-m", "pytest", *for_pytest(sys.argv[1:])], folder=ROOT))
