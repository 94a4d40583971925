"""What every command that touches a lab does first."""

import argparse
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.home import DEMO_HOME, REAL_HOME, data_folder
from labcal.operations.folders import DATABASE, RESTORING


def add_demo_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="use the demo's data folder")


def choose_folder(*, demo: bool) -> None:
    if demo and not os.environ.get("LABCAL_HOME"):
        os.environ["LABCAL_HOME"] = str(DEMO_HOME)


def stop_tidily() -> None:
    """Being told to stop is then like Ctrl+C, after which what was begun is cleared away."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


@contextmanager
def plain_refusals() -> Iterator[None]:
    """Turn a fault of the surroundings into a plain refusal."""
    try:
        yield
    except (DatabaseError, ImproperlyConfigured) as fault:
        raise Refusal(
            _("The database cannot be used: %(why)s") % {"why": " ".join(str(fault).split())}
        ) from None
    except OSError as fault:
        raise Refusal(
            _("The data folder %(folder)s cannot be used: %(why)s") % {"folder": data_folder(), "why": fault}
        ) from None


@contextmanager
def open_lab(*, demo: bool = False) -> Iterator[None]:
    """Start Django on the data folder, unless this release could harm what is there."""
    choose_folder(demo=demo)
    with plain_refusals():
        if (data_folder() / RESTORING).exists():
            raise Refusal(
                _(
                    "A restore into %(folder)s has not finished. "
                    "If it was cut short, empty the folder and restore again."
                )
                % {"folder": data_folder()}
            )
        django.setup()
        from labcal.operations.schema import refuse_newer_data

        refuse_newer_data()
        yield


def _only_the_demo_exists() -> bool:
    chosen = os.environ.get("LABCAL_HOME") or os.environ.get("DATABASE_URL")
    return not chosen and DEMO_HOME.exists() and not (REAL_HOME / DATABASE).exists()


def _no_lab() -> Refusal:
    return Refusal(
        _("There is no laboratory in %(folder)s yet. Start one with: labcal serve")
        % {"folder": data_folder()}
    )


@contextmanager
def open_existing_lab(*, demo: bool, outdated_too: bool = False) -> Iterator[None]:
    choose_folder(demo=demo or _only_the_demo_exists())
    with plain_refusals():
        # Starting Django would make keys in an empty folder, and so spoil it for a restore.
        if not (data_folder() / "keys").exists() and not (data_folder() / RESTORING).exists():
            raise _no_lab()
    with open_lab():
        from django.db import connection

        from labcal.core.clock import lab_time
        from labcal.core.models import Lab
        from labcal.operations.schema import is_outdated

        if Lab._meta.db_table not in connection.introspection.table_names() or not Lab.objects.exists():
            raise _no_lab()
        if not outdated_too and is_outdated():
            raise Refusal(_("The data is from an earlier release. Upgrade it first with: labcal serve"))
        with lab_time():
            yield


def safeguard_upgrade() -> None:
    """Call before migrating."""
    from labcal.operations.backup.create import back_up_if_outdated

    if path := back_up_if_outdated():
        print(_("The data is backed up in %(path)s, and will now be upgraded.") % {"path": path}, flush=True)
