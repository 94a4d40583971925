"""`labcal audit`: check the audit trail's hash chain, and print its head."""

import argparse
import sys
from itertools import islice

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.commands.opening import add_demo_option, open_existing_lab
from labcal.commands.terminal import printable

MOST_SHOWN = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--head",
        action="append",
        default=[],
        help="a head printed earlier, which the chain must pass through",
    )
    add_demo_option(parser)


def run(arguments: argparse.Namespace) -> int:
    with open_existing_lab(demo=arguments.demo):
        from labcal.core.audit.chain import Head
        from labcal.operations.trail_check import TrailCheck

        noted = [head for head in map(Head.parse, arguments.head) if head]
        if len(noted) < len(arguments.head):
            raise Refusal(
                _("A head is a number, a colon and 64 hexadecimal digits, as “labcal audit” prints it.")
            )
        check = TrailCheck(noted)
        faults = check.faults()
        if shown := list(islice(faults, MOST_SHOWN)):
            count = len(shown) + sum(1 for _fault in faults)
            print(*map(printable, shown), sep="\n", file=sys.stderr)
            raise Refusal(_("The audit trail is not intact. Faults found: %(count)d.") % {"count": count})
    print(_("The audit trail is intact. Entries: %(count)d.") % {"count": check.entries})
    if waiting := check.entries - check.head.position:
        print(_("Sealed, and still to be linked by the worker: %(count)d.") % {"count": waiting})
    print(_("Keep this head away from the server, and check it later with --head:"), check.head, sep="\n")
    return 0
