#!/usr/bin/env python3
"""Turns a folder of ASN.1 modules into wire.h, wire.c, wire.hpp and tables.hpp.

The modules at the top of the folder hold types and OIDs, and are compiled by asn1c. Those under objects/ hold
information objects, which asn1c can parse but not compile.
"""
import argparse
import sys
from pathlib import Path

sys.dont_write_bytecode = True  # the source tree stays clean

import amalgamate  # noqa: E402
import asn1c  # noqa: E402
import wire_types  # noqa: E402
from modules import Modules  # noqa: E402
from tables import Tables  # noqa: E402
from tokens import ModuleError  # noqa: E402


def generate(program: str, type_paths: list[Path], object_paths: list[Path]) -> dict[str, str]:
    for path in type_paths + object_paths:
        asn1c.check_syntax(program, path)
    modules = Modules(type_paths + object_paths)
    types = []
    for one in modules.definitions.values():
        if one.name.path in type_paths and one.is_class():
            one.name.fail("asn1c can't compile a class; move it to a module under objects/")
        if one.name.path in type_paths and not one.governor:
            wire_types.check_readable(one)
            types.append(one)
    tables = Tables(modules, {one.name.text for one in types}).header()
    files = asn1c.compile_modules(program, type_paths)
    return {"wire.h": amalgamate.header(files), "wire.c": amalgamate.source(files),
            "wire.hpp": wire_types.header(types, files), "tables.hpp": tables}


def write_if_changed(path: Path, text: str) -> None:
    """An untouched output spares the build from compiling what includes it."""
    if not path.exists() or path.read_bytes() != text.encode():
        path.write_bytes(text.encode())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--asn1c", default="asn1c")
    parser.add_argument("--depfile", type=Path, help="where to list the inputs, for Ninja")
    options = parser.parse_args()
    folders = [options.modules.resolve(), options.modules.resolve() / "objects"]
    type_paths, object_paths = (sorted(folder.glob("[!.]*.asn1")) for folder in folders)
    try:
        outputs = generate(options.asn1c, type_paths, object_paths)
    except ModuleError as error:
        print(error, file=sys.stderr)
        return 1
    for name, text in outputs.items():
        write_if_changed(options.output / name, text)
    if options.depfile:
        # The folders are listed too, so that a new module is noticed.
        inputs = " ".join(str(path).replace(" ", "\\ ") for path in folders + type_paths + object_paths)
        options.depfile.write_text(f"{options.output / 'wire.h'}: {inputs}\n", encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
