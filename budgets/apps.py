from django.apps import AppConfig
from django.utils import translation

from budgets.assembly.vocabulary import retitled
from budgets.engine.messages import use_translator


class BudgetsConfig(AppConfig):
    name = "budgets"

    def ready(self) -> None:
        from labcal.core.audit.words import use_titles

        use_translator(translation, translation.get_language)
        use_titles(retitled)
