"""`labcal validate`: needs no database."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from budgets.engine import Refusal
from budgets.engine.messages import ENGLISH, _, translating
from budgets.validation import Report, validate
from labcal import catalogues
from labcal.commands.language import CODES, wanted_language

ROW = "  {:<26} {:<14} {:<18} {:<18} {:<10} {}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.add_argument("--pdf", metavar="FILE", type=Path, help="also write the report as a PDF")
    parser.add_argument(
        "--language", choices=list(CODES.values()), help="of the PDF; by default, that of the terminal"
    )


def _print(report: Report) -> None:
    print(_("LabCal software validation, %(at)s") % {"at": f"{report.at:%Y-%m-%d %H:%M} UTC"})
    print(", ".join(f"{name} {version}" for name, version in report.versions.items()))
    for case in report.cases:
        print(f"\n{case.title} ({case.source})")
        print(ROW.format(_("Figure"), _("Printed"), _("Expected"), "LabCal", _("Tolerance"), _("Verdict")))
        for each in case.comparisons:
            verdict = _("passed") if each.passed else _("FAILED")
            print(ROW.format(each.figure, each.printed, each.expected, each.ours, each.tolerance, verdict))
        if case.note:
            print(f"  {case.note}")
    print(f"\n{report.verdict}")


def _write_pdf(report: Report, path: Path, language: str) -> None:
    import django
    from django.conf import settings
    from django.utils import translation

    if not settings.configured:
        catalogues.compile_stale()
        settings.configure(LOCALE_PATHS=[catalogues.LOCALE])
        django.setup()
    from certificates.pdf.layout.bilingual import printed_in
    from certificates.pdf.validation import render_validation

    with printed_in(language), translating(translation, language):
        # A report is worded as it is run, and the one that is printed here is English.
        pdf = render_validation(report if language == ENGLISH else validate())
    try:
        path.write_bytes(pdf)
    except OSError as fault:
        raise Refusal(_("Cannot write %(path)s: %(why)s.") % {"path": path, "why": fault.strerror}) from None


def run(arguments: argparse.Namespace) -> int:
    report = validate()
    if arguments.pdf:
        _write_pdf(report, arguments.pdf, arguments.language or wanted_language())
    if arguments.json:
        print(json.dumps({"passed": report.passed, **asdict(report)}, indent=2, default=str))
    else:
        _print(report)
    if not report.passed:
        print(report.verdict, file=sys.stderr)
    return 0 if report.passed else 1
