from budgets import engine
from labcal.core.languages import ENGLISH, current_language, in_english


class Evaluated:
    """A document with its result, worked out before a transaction: Monte Carlo would hold up every writer.

    The result is to be stored, so it is English. A refusal is for whoever is there.
    """

    def __init__(self, document: object) -> None:
        self.document = document
        try:
            with in_english():
                self.result = engine.evaluate(document)
        except engine.Refusal:
            if current_language() != ENGLISH:
                engine.evaluate(document)
            raise
