"""The command line of keycodec-asn1."""
import argparse
import re
from pathlib import Path

from codegen import comparing, files
from codegen.compiler import HEADERS

_DESCRIPTION = "Compiles ASN.1 modules into C++ for a program that links keycodec."
_EPILOG = """It writes DIR/NAME.cpp, DIR/NAME.hpp, DIR/NAME.inc, and M.hpp and M.macros in DIR/keycodec/asn1
for each module M. DIR/NAME-all.hpp includes every M.hpp, for a build to precompile.
Compile NAME.cpp into the program, with DIR on the include path:

  keycodec-asn1 --output gen asn1
  c++ -std=c++20 -Igen main.cpp gen/modules.cpp $(pkg-config --cflags --libs keycodec)

The modules of RFC 5280 and the base modules of RFC 5912 are bundled, and can be imported.
The exit status is 1 if a module has a mistake, and 2 for any other fault.

With --compatible-with, --output may be left out. The exit status is then 1 if a finding is an error,
and 2 for a mistake in either version:

  keycodec-asn1 --compatible-with released asn1"""


def _unit_name(text: str) -> str:
    if not re.fullmatch(r"\w[\w.+-]*", text, re.ASCII):
        raise argparse.ArgumentTypeError("it may have only letters, digits and _ . + -")
    return text


def _run(options: argparse.Namespace, version: str, bundled: Path) -> bool:
    inputs = files.Inputs(bundled, options.modules)
    earlier = [files.Inputs(bundled, options.compatible_with)] if options.compatible_with else []
    if earlier and not comparing.is_compatible(options, earlier[0], inputs):
        return False
    return not options.output or _generate(options, version, inputs, earlier)


def _generate(options: argparse.Namespace, version: str, inputs: files.Inputs, earlier: list[files.Inputs]) -> bool:
    stamp, source = (options.output / (options.name + ending) for ending in (".hpp", ".cpp"))
    rule = files.rule_for(source, [inputs, *earlier]) if options.depfile else ""
    outputs = files.compile_inputs(inputs, version, options.asn1c, lambda one: one.for_service(options.name))
    if not outputs:
        return False
    listed = re.findall(rf"^// ({HEADERS}/[\w-]+\.\w+)$", stamp.read_text("latin-1") if stamp.exists() else "", re.M)
    files.write_outputs(options.output, outputs, [options.output / name for name in listed])
    source.touch()  # Make would otherwise run this again in every build
    if options.depfile:
        files.write_rule(options.depfile, rule)
    return True


def main(version: str, bundled: Path, arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("keycodec-asn1", description=_DESCRIPTION, epilog=_EPILOG, allow_abbrev=False,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("modules", type=Path, nargs="+", metavar="FILE|FOLDER",
                        help="a file of modules, or a folder of .asn1 and .asn files")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help="where to write")
    parser.add_argument("--name", type=_unit_name, default="modules", help="of the source file; the default is modules")
    parser.add_argument("--depfile", type=Path, metavar="FILE", help="where to list the inputs, for Make or Ninja")
    parser.add_argument("--asn1c", default="asn1c", metavar="PROGRAM", help="asn1c 0.9.28, if it is not on the PATH")
    comparing.add_options(parser)
    parser.add_argument("--version", action="version", version=f"keycodec-asn1 {version}")
    options = parser.parse_args(arguments)
    if not options.output and (options.depfile or not options.compatible_with):
        parser.error("the following arguments are required: -o/--output")
    if not options.compatible_with and (options.json or options.deny or options.allow):
        parser.error("--json, --deny and --allow need --compatible-with")
    return files.run(parser.prog, lambda: _run(options, version, bundled))
