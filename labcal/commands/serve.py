"""`labcal serve`: migrate, then serve pages, API and background tasks."""

import argparse
import gc
import os
import socket
from contextlib import nullcontext
from importlib import import_module

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.commands.opening import open_lab, safeguard_upgrade, stop_tidily
from labcal.home import data_folder

EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="serve a demo lab, from a data folder of its own")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: this machine only)"
    )
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument(
        "--no-worker", action="store_true", help="leave the tasks to workers started separately"
    )


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as fault:
        raise Refusal(
            _("LabCal cannot listen on %(host)s, port %(port)d: %(why)s. Choose another with --port.")
            % {"host": host, "port": port, "why": getattr(fault, "strerror", None) or fault}
        ) from None


def _behind_proxies(count: int) -> dict[str, object]:
    """Of a client's addresses, only those that the lab's own proxies append are believed."""
    if not count:
        return {}
    return {"trusted_proxy": "*", "trusted_proxy_count": count, "trusted_proxy_headers": {"x-forwarded-for"}}


def _prepare(demo: bool, address: str) -> list[str]:
    """Bring the data up to date, and return what the person at the terminal should be told."""
    from django.core.management import call_command
    from django.db import connection, transaction

    from budgets.procedure_versions import install_shipped_procedures
    from certificates.issuing import make_signing_key
    from instruments.sessions.calculation import refresh_outdated_drafts
    from labcal.core.models import Lab

    has_tables = Lab._meta.db_table in connection.introspection.table_names()
    if demo and has_tables and Lab.objects.filter(is_demo=False).exists():
        raise Refusal(
            _("%(folder)s holds a real laboratory. The demo needs a folder of its own.")
            % {"folder": data_folder()}
        )
    safeguard_upgrade()
    call_command("migrate", verbosity=0, interactive=False)
    with transaction.atomic():
        install_shipped_procedures()
        refresh_outdated_drafts()
    if demo:
        from labcal.demo import ACCOUNTS, ensure_demo

        password = ensure_demo(address)
        accounts = [f"  {name:<12}{password}" for name in ACCOUNTS]
        return [_("Demo accounts and their password:"), *accounts]
    make_signing_key()
    return [] if Lab.objects.exists() else [_("Open it to set up your laboratory.")]


def run(arguments: argparse.Namespace) -> int:
    listener = _listen(arguments.host, arguments.port)
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    if arguments.host in EVERY_ADDRESS:
        host = "127.0.0.1"
    if not os.environ.get("LABCAL_HOSTS"):
        os.environ["LABCAL_HOSTS"] = "*" if arguments.host in EVERY_ADDRESS else host
    address = f"http://{host}:{listener.getsockname()[1]}/"
    with listener:
        with open_lab(demo=arguments.demo):
            from django.conf import settings
            from django.db import connection

            from labcal.operations.supervisor import Supervisor
            from labcal.operations.web_server import WebServer
            from labcal.wsgi import application

            notes = _prepare(arguments.demo, address)
            connection.close()
            # Load every page's code now, and spare the collector from walking it in the middle of a save.
            import_module(settings.ROOT_URLCONF)
            gc.freeze()
        # With LABCAL_HTTPS a proxy in front ends TLS, and every request that gets here came through it.
        scheme = "https" if settings.LABCAL_HTTPS else "http"
        proxies = _behind_proxies(settings.LABCAL_PROXIES)
        server = WebServer(application, listener, threads=8, url_scheme=scheme, ident="LabCal", **proxies)
        print(_("LabCal is running at %(address)s") % {"address": address}, *notes, sep="\n")
        print(_("Its data is in %(folder)s. Ctrl+C stops it.") % {"folder": data_folder()}, flush=True)
        stop_tidily()
        with nullcontext() if arguments.no_worker else Supervisor().running():
            server.run()
    return 0
