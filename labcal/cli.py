"""The `labcal` command. What is not listed here is passed to Django: `labcal migrate`, for instance."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module

from budgets.engine import Refusal
from labcal import __version__
from labcal.commands.language import in_terminal_language

# Each is a module of labcal.commands, imported only when it is called: `budget` needs no Django.
COMMANDS = {
    "serve": "Migrate, then serve the pages, the API and the background tasks.",
    "token": "Print a new API token for a person.",
    "unlock": "Let a person back in: lift a lockout, remove two-step sign-in, make a password link.",
    "budget": "Evaluate a budget document in JSON or YAML.",
    "fit": "Evaluate a fit document in JSON or YAML.",
    "read": "Read a table, a log or a file of coefficients.",
    "verify": "Check a certificate's signature and recompute its results.",
    "validate": "Run the published examples on this installation.",
    "backup": "Write every record, file and key to one archive, while the lab runs.",
    "restore": "Bring a backup into an empty data folder and database.",
    "audit": "Check the audit trail's hash chain, and print its head.",
    "worker": "Run the background tasks alone.",
}
# These follow LANGUAGE and LANG. What a server's commands print and log is English.
TRANSLATED = {"budget", "fit", "read"}
# Django's commands that need no data, or that help to find out what is wrong with it.
UNGUARDED = {"help", "version", "check", "makemigrations", "showmigrations", "dbshell", "spectacular"}


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="labcal", description="LabCal, a calibration laboratory's records.")
    parser.add_argument("--version", action="version", version=f"LabCal {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = import_module(f"labcal.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _pass_to_django(words: list[str]) -> int:
    from django.core.management import execute_from_command_line

    from labcal.commands.opening import open_lab, safeguard_upgrade

    if words[0] not in UNGUARDED:
        with open_lab():
            if words[0] == "migrate" and not {"--plan", "--check", "--help", "-h"} & set(words):
                safeguard_upgrade()
    execute_from_command_line(["labcal", *words])
    return 0


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    os.environ["DJANGO_SETTINGS_MODULE"] = "labcal.settings"
    # Importing and migrating make millions of objects that stay, and the collector would walk them all.
    gc.set_threshold(20_000)
    for stream in (sys.stdout, sys.stderr):
        # A Windows console or a C locale cannot write ν or ³, and must not end the command for it.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if words and words[0] not in COMMANDS and not words[0].startswith("-"):
            return _pass_to_django(words)
        arguments = _parser(words[0] if words else "").parse_args(words)
        is_for_a_person = arguments.command in TRANSLATED and not arguments.json
        with in_terminal_language() if is_for_a_person else nullcontext():
            return int(arguments.run(arguments))
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
