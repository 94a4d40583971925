"""`labcal restore FILE`"""

import argparse
import os
import sys
from pathlib import Path

from budgets.engine.messages import _
from labcal.commands.backup import contents, warn_of_faults
from labcal.commands.opening import add_demo_option, choose_folder, open_lab, plain_refusals, stop_tidily
from labcal.commands.terminal import printable
from labcal.home import data_folder
from labcal.operations.backup import archive
from labcal.operations.backup.unpacking import staging_in


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="an archive written by labcal backup")
    add_demo_option(parser)


def run(arguments: argparse.Namespace) -> int:
    stop_tidily()
    choose_folder(demo=arguments.demo)
    home = data_folder()
    with plain_refusals(), archive.reading(arguments.file) as (packed, manifest), staging_in(home) as staging:
        # Django's settings write to the data folder, so they are given the one that a failure removes.
        os.environ["LABCAL_HOME"] = str(staging.folder)
        with open_lab():
            from labcal.operations.backup.restore import restore

            foreign = restore(packed, manifest, staging)
    done = _("Restored %(records)d records and %(files)d files to %(folder)s, as they were at %(at)s.")
    print(done % {**contents(manifest), "folder": home, "at": f"{manifest.made_at:%Y-%m-%d %H:%M %Z}"})
    print(_("If certificates were issued after that, their numbers will be given out again."))
    for table in foreign:
        print(
            printable(_("The table %(name)s is not LabCal's, and was left out.") % {"name": table}),
            file=sys.stderr,
        )
    if manifest.faults:
        warn_of_faults(manifest)
    return 0
