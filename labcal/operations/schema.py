"""Which migrations the database has, beside those that this release knows."""

from collections.abc import Collection

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from labcal import __version__
from labcal.operations.backup import tables

Key = tuple[str, str]


def applied() -> set[Key]:
    return set(MigrationRecorder(connection).applied_migrations())


def known() -> set[Key]:
    on_disk = MigrationLoader(None).disk_migrations
    return {*on_disk, *((app, name) for each in on_disk.values() for app, name in each.replaces)}


def is_outdated() -> bool:
    """Whether there is data, and this release would migrate it."""
    executor = MigrationExecutor(connection)
    return bool(applied() and executor.migration_plan(executor.loader.graph.leaf_nodes()))


def refuse_newer_data() -> None:
    if unknown := applied() - known():
        raise Refusal(
            _(
                "The data is from a newer release of LabCal: "
                "%(version)s does not know its migration %(name)s. "
                "Install the newer release, or restore the backup made before the upgrade."
            )
            % {"version": __version__, "name": ".".join(max(unknown))}
        )


def migrate(only: Collection[Key] | None = None) -> None:
    """Forwards. Unlike Django's command, this adds no content types, whose ids a backup brings along."""

    def settle(action: str, *_details: object) -> None:
        # PostgreSQL alters no table while checks of its rows are put off, and this is all one transaction.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    targets = executor.loader.graph.leaf_nodes()
    plan = [
        (step, backwards)
        for step, backwards in executor.migration_plan(targets)
        if only is None or (step.app_label, step.name) in only
    ]
    executor.migrate(targets, plan)
    keep_removed_ids_unused()


def keep_removed_ids_unused(**_signal: object) -> None:
    """A table that SQLite has rebuilt goes on from its last row, which may lie before a removed one.

    A new record would then take over that one's labels and history. The audit trail knows every id.
    """
    present = tables.names()
    if connection.vendor != "sqlite" or "core_auditentry" not in present:
        return
    for model in apps.get_models():
        [(last,)] = tables.query(
            "SELECT MAX(record_id) FROM core_auditentry WHERE record_type = %s", model._meta.label_lower
        )
        if last and model._meta.db_table in present and last > (tables.last_id(model._meta.db_table) or 0):
            tables.continue_ids(model._meta.db_table, last)
