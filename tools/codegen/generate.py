#!/usr/bin/env python3
"""Turns the bundled modules, and those of the option `modules`, into the library's codecs, tables and headers."""
import argparse
import sys
from pathlib import Path

sys.dont_write_bytecode = True  # the source tree stays clean
sys.path[0] = str(Path(__file__).resolve().parents[1])

from codegen import files  # noqa: E402
from codegen.compiler import HEADERS, Compiler  # noqa: E402


def generate(options: argparse.Namespace) -> bool:
    inputs = files.Inputs(options.bundled, options.own)
    rule = files.rule_for(options.output / "wire.h", [inputs]) if options.depfile else ""
    outputs = files.compile_inputs(inputs, options.release, options.asn1c, Compiler.for_library)
    if outputs:
        files.write_outputs(options.output, outputs, list((options.output / "include" / HEADERS).glob("*.*")))
    if outputs and options.depfile:
        files.write_rule(options.depfile, rule)
    return bool(outputs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundled", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("own", type=Path, nargs="*", help="further folders of modules")
    parser.add_argument("--release", default="", help="the library's version")
    parser.add_argument("--asn1c", default="asn1c")
    parser.add_argument("--depfile", type=Path, help="where to list the inputs, for Ninja")
    return files.run(parser.prog, lambda: generate(parser.parse_args()))


if __name__ == "__main__":
    sys.exit(main())
