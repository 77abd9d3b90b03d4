#!/usr/bin/env python3
"""Turns folders of ASN.1 modules into the library's codecs and tables, and a public header for each module.

The first folder has the bundled modules. Those under its objects/ are only for the tables.
"""
import argparse
import hashlib
import sys
from pathlib import Path

sys.dont_write_bytecode = True  # the source tree stays clean
sys.path[0] = str(Path(__file__).resolve().parents[1])

from codegen.emit import amalgamate, asn1c, terms  # noqa: E402
from codegen.emit.headers import Headers  # noqa: E402
from codegen.emit.tables import Tables  # noqa: E402
from codegen.expansion.classes import class_of  # noqa: E402
from codegen.mistakes import Mistakes  # noqa: E402
from codegen.model.soundness import check_soundness  # noqa: E402
from codegen.model.types import Model  # noqa: E402
from codegen.model.values import Constants, Values  # noqa: E402
from codegen.names.scope import Scope  # noqa: E402
from codegen.parser.modules import read_modules  # noqa: E402
from codegen.parser.syntax import Module  # noqa: E402
from codegen.wire.plan import Plan  # noqa: E402

HEADERS = "include/keycodec/asn1"


def module_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.]*") if path.suffix in (".asn1", ".asn") and path.is_file())


def evaluate_constants(model: Model, values: Values) -> Constants:
    constants = {}
    for one in model.scope.assignments():
        with model.mistakes.noted():
            if one.name.is_value_name() and not class_of(one, model.scope):
                constants[one] = values.of(one)
    return constants


def generate(program: str, modules: list[Module], mistakes: Mistakes) -> dict[str, str]:
    """Each output by its name; none if there is a mistake."""
    model = Model(Scope(modules, mistakes), mistakes)
    values = Values(model)
    constants = evaluate_constants(model, values)
    plan = Plan(model, values)
    plan.add_built_in_types()
    tables = Tables(model, values, plan).header(constants)
    check_soundness(model)
    if mistakes.errors:
        return {}
    files = asn1c.compile_descriptors(program, plan.descriptors)
    headers = Headers(model, values, plan, constants)
    public = {f"{HEADERS}/{name}": text for name, text in headers.files().items()}
    # Ninja is not told of each module's header, so they all include one that it knows, and that changes with them.
    digest = hashlib.sha256(repr(public).encode()).hexdigest()
    return {"wire.h": amalgamate.header(files), "wire.c": amalgamate.source(files),
            "wire.hpp": terms.wire_header(plan, files), "terms.hpp": terms.terms_header(plan, constants),
            "tables.hpp": tables, "every_type.hpp": terms.BANNER + headers.every_type(), **public,
            "modules.stamp": f"// Changes whenever the header of any module does: {digest}\n#pragma once\n"}


def write_outputs(folder: Path, outputs: dict[str, str]) -> None:
    """An untouched output spares the build from compiling what includes it."""
    (folder / HEADERS).mkdir(parents=True, exist_ok=True)
    for path in (folder / HEADERS).glob("*.hpp"):
        if f"{HEADERS}/{path.name}" not in outputs:
            path.unlink()
    for name, text in outputs.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != text.encode():
            path.write_bytes(text.encode())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundled", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("own", type=Path, nargs="*", help="further folders of modules")
    parser.add_argument("--asn1c", default="asn1c")
    parser.add_argument("--depfile", type=Path, help="where to list the inputs, for Ninja")
    options = parser.parse_args()
    if missing := [str(one) for one in options.own if not one.is_dir()]:
        parser.error(f"no such folder of modules: {', '.join(missing)}")
    bundled = options.bundled.resolve()
    tops = dict.fromkeys([bundled, *(one.resolve() for one in options.own)])
    folders = [one for top in tops for one in (top, top / "objects") if one.is_dir()]
    paths = [path for folder in folders for path in module_files(folder)]

    mistakes = Mistakes()
    modules = [module for path in paths for module in
               read_modules(path, path.parent in folders[:2], path.parent == bundled / "objects", mistakes)]
    outputs = {}
    with mistakes.noted():
        outputs = generate(options.asn1c, modules, mistakes)
    for line in [*mistakes.errors, *mistakes.warnings]:
        print(line, file=sys.stderr)
    if mistakes.errors:
        return 1
    write_outputs(options.output, outputs)
    if options.depfile:
        program = sorted(Path(__file__).resolve().parent.rglob("*.py"))
        # The folders are listed too, so that a new module is noticed.
        inputs = " ".join(str(path).replace(" ", "\\ ") for path in folders + paths + program)
        options.depfile.write_text(f"{options.output / 'wire.h'}: {inputs}\n", encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
