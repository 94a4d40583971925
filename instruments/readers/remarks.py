"""The warnings and questions that arise while one file is read."""

from collections.abc import Mapping, Sequence

from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from instruments.readers.table import Question


class Remarks:
    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        self.answers = answers or {}
        self.warnings: list[str] = []
        self.questions: list[Question] = []

    def ask(self, key: str, text: str, choices: list[tuple[str, str]], optional: bool = False) -> str:
        """The answer that was given, or else the first choice and a warning."""
        answer = self.answers.get(key)
        if not answer:
            self.warnings.append(text + " " + _("Taken as: %(choice)s.") % {"choice": choices[0][1]})
        elif answer not in dict(choices):
            raise Refusal(
                _("“%(answer)s” does not answer “%(key)s”. Choose from: %(choices)s.")
                % {"answer": excerpt(answer), "key": key, "choices": ", ".join(dict(choices))}
            )
        ordered = sorted(choices, key=lambda choice: choice[0] != answer)
        self.questions.append(Question(key, text, ordered, optional))
        return ordered[0][0]

    def about(self, message: str, lines: Sequence[int], text: str, column: str = "") -> None:
        """A warning that names every one of `lines`, and quotes the first."""
        self.warnings.append(message % {"lines": _ranges(lines), "text": excerpt(text), "column": column})


def _ranges(lines: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for line in lines:
        if runs and line - runs[-1][1] <= 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)
