"""Statements of conformity. `instruments.snapshot` imports this package, which must load without models."""

from instruments.conformity.judging import findings, judged
from instruments.conformity.rules import rule_of
from instruments.conformity.words import outcome_words

__all__ = ["findings", "judged", "outcome_words", "rule_of"]
