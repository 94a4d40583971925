"""`labcal token USER`"""

import argparse
import sys

from budgets.engine import Refusal
from budgets.engine.messages import _
from labcal.commands.opening import add_demo_option, open_existing_lab


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", help="the user name that the token acts as")
    parser.add_argument("--name", default="command line", help="what the token is for")
    add_demo_option(parser)


def run(arguments: argparse.Namespace) -> int:
    with open_existing_lab(demo=arguments.demo):
        from labcal.core.accounts.tokens import create_token
        from labcal.core.models import Lab, User

        person = User.objects.filter(username=arguments.user, is_active=True).first()
        if person is None:
            raise Refusal(_("No active person has the user name “%(name)s”.") % {"name": arguments.user})
        secret = create_token(actor=person, name=arguments.name.strip()[:100] or "command line")
        note = _("A token for %(person)s in %(lab)s. It is not shown again.")
        print(note % {"person": person, "lab": Lab.objects.get()}, file=sys.stderr, flush=True)
        print(secret)
    return 0
