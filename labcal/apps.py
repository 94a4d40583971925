from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class LabCalConfig(AppConfig):
    name = "labcal"

    def ready(self) -> None:
        # Without this, a task queued from a page would go to Celery's default broker.
        import labcal.celery  # noqa: F401
        from labcal.operations.schema import keep_removed_ids_unused

        post_migrate.connect(keep_removed_ids_unused, sender=apps.get_app_config("core"))
