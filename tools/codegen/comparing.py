"""Runs the comparison of two versions for the command line."""
import argparse
import sys
from pathlib import Path

from codegen import files
from codegen.compat.definitions import Comparison
from codegen.compat.findings import KINDS, judged
from codegen.compiler import Analysis
from codegen.mistakes import Mistakes
from codegen.spelling import printable


def _waiver(text: str) -> str:
    kind, _, subject = text.partition(":")
    if kind not in KINDS or not subject:
        raise argparse.ArgumentTypeError("write a finding's kind and subject, as in changed-meaning:Grant.admin")
    return text


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("comparing with an earlier version")
    group.add_argument("--compatible-with", type=Path, action="append", default=[], metavar="FILE|FOLDER",
                       help="report what has changed on the wire since these modules; may be repeated")
    group.add_argument("--deny", choices=KINDS, action="append", default=[], metavar="KIND",
                       help=f"make findings of this kind errors: {', '.join(KINDS)}")
    group.add_argument("--allow", type=_waiver, action="append", default=[], metavar="KIND:SUBJECT",
                       help="waive a finding that is meant, such as changed-meaning:Grant.admin")
    group.add_argument("--json", action="store_true", help="print each finding as a line of JSON")


def _analysed(inputs: files.Inputs, with_warnings: bool) -> Analysis | None:
    mistakes, analysis = Mistakes(), None
    with mistakes.noted():
        analysis = Analysis(inputs.bundled, inputs.compared, mistakes, prefer_own=True)
        analysis.checked_plan()
    files.print_mistakes(mistakes, with_warnings)
    return None if mistakes.errors else analysis


def is_compatible(options: argparse.Namespace, old: files.Inputs, new: files.Inputs) -> bool:
    """Prints the findings. Warnings about the new modules are left to the generator, if that runs next."""
    before, after = _analysed(old, False), _analysed(new, not options.output)
    if not before or not after:
        raise files.Refusal(f"the {'new' if before else 'earlier'} modules have a mistake, so nothing was compared")
    findings = Comparison(before, after, options.allow).findings()
    reported = judged(findings, options.deny, options.allow)
    for finding, level in reported:
        print(finding.as_json(level) if options.json else finding.as_text(level))
    for waiver in (one for one in options.allow if not any(finding.is_named_by(one) for finding in findings)):
        print(f"keycodec-asn1: warning: --allow {printable(waiver)} names no finding", file=sys.stderr)
    return all(level != "error" for _, level in reported)
