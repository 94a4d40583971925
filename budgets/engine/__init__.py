"""The uncertainty engine: a budget document in, its GUM result out. It knows nothing of Django."""

from budgets.engine.evaluation import Prepared, evaluate, prepare
from budgets.engine.refusal import Refusal

# Kept with every certificate. Raise it when the same document or session could give other figures.
VERSION = "2"

__all__ = ["VERSION", "Prepared", "Refusal", "evaluate", "prepare"]
