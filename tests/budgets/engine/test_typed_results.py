import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]
PROGRAM = """
from budgets.engine import evaluate

result = evaluate({})
print(result["u_c"], result["reported"]["U"], result["components"][0]["contribution"])
print(result["uc"])
print(result["reported"]["u"])
"""


def test_mypy_rejects_a_misspelt_result_key(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    # Following every import would take most of a minute.
    typed = [f"budgets/engine/{name}.py" for name in ("__init__", "evaluation", "results", "specs")]
    options = ["--config-file", os.devnull, "--follow-imports=skip", "--cache-dir", os.devnull]
    command = [sys.executable, "-m", "mypy", *options, tmp_path / "program.py", *typed]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    faults = [line.partition("error: ")[2] for line in output.splitlines() if "program.py" in line]
    assert [fault for fault in faults if fault] == [
        'TypedDict "BudgetResult" has no key "uc"  [typeddict-item]',
        'TypedDict "Reported" has no key "u"  [typeddict-item]',
    ]
