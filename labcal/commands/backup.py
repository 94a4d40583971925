"""`labcal backup FILE`"""

import argparse
import sys
from pathlib import Path

from budgets.engine.messages import _
from labcal.commands.opening import add_demo_option, open_existing_lab, stop_tidily
from labcal.commands.terminal import printable
from labcal.operations.backup.archive import Manifest

WHOLE_BUT_WITH_FAULTS = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="the archive to write; an earlier backup there is replaced")
    add_demo_option(parser)


def contents(manifest: Manifest) -> dict[str, int]:
    return {"records": sum(table.rows for table in manifest.tables.values()), "files": manifest.files}


def warn_of_faults(manifest: Manifest) -> None:
    lead = _(
        "These files were not in order when the backup was made. Keep earlier backups, which may hold them."
    )
    print(lead, *map(printable, manifest.faults), sep="\n", file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    stop_tidily()
    with open_existing_lab(demo=arguments.demo, outdated_too=True):
        from labcal.operations.backup.create import back_up

        manifest = back_up(arguments.file)
    done = _(
        "Backed up %(records)d records and %(files)d files to %(path)s. It holds the keys: keep it safe."
    )
    print(done % {**contents(manifest), "path": arguments.file})
    if manifest.faults:
        warn_of_faults(manifest)
        return WHOLE_BUT_WITH_FAULTS
    return 0
