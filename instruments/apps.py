from django.apps import AppConfig


class InstrumentsConfig(AppConfig):
    name = "instruments"

    def ready(self) -> None:
        from budgets.presentation.as_read import word_points_by
        from instruments.sessions.worksheet import worded_budget

        word_points_by(worded_budget)
