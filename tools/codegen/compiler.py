"""Runs the stages in their order, for the library's build and for a service's."""
import hashlib
import sys
from pathlib import Path

from codegen.emit import amalgamate, asn1c, stand_ins, terms, unit
from codegen.emit.cpp_types import CppTypes
from codegen.emit.headers import Headers, digest_of
from codegen.emit.tables import Tables
from codegen.mistakes import Mistakes
from codegen.model.algorithms import Algorithms, is_for_the_library
from codegen.model.constraints import Constraints
from codegen.model.pairings import Pairings
from codegen.model.reader import Reader, Refused
from codegen.model.soundness import check_soundness
from codegen.model.types import Model
from codegen.model.values import Values, evaluate_constants
from codegen.names.scope import Scope
from codegen.parser.modules import read_modules
from codegen.wire.plan import Plan

HEADERS = "keycodec/asn1"
_ERROR = ("These modules were compiled by keycodec-asn1 {}, which is not of the same release as keycodec's headers. "
          "Use the keycodec-asn1 that came with them.")

sys.setrecursionlimit(20_000)  # a long chain of definitions is followed by recursion


class Analysis:
    """The stages up to the plan, which find every mistake. After it is made, the model is complete."""

    def __init__(self, bundled: list[Path], own: list[Path], mistakes: Mistakes, prefer_own: bool = False) -> None:
        self.mistakes = mistakes
        self.modules = [module for paths, is_bundled in ((bundled, True), (own, False)) for path in paths
                        for module in read_modules(path, mistakes, is_bundled)]
        self.model = Model(Scope(self.modules, mistakes, prefer_own), mistakes)
        self.values = Values(self.model)
        self.constants = evaluate_constants(self.model, self.values)
        self.pairings = Pairings(self.model, self.values)
        self.reader = Reader(self.values, Constraints(self.model, self.values))

    def plan(self, bundled: bool) -> Plan:
        plan = Plan(self.model, self.values, bundled)
        for one in (one for one in self.pairings.all if one.module.bundled == bundled):
            for field, shape in one.types.items():
                if not self.model.is_just_named(shape):
                    plan.add_type_of_object(one.module, one.type_name(field), shape)
        types = CppTypes(self.model)
        for core in types.in_place:
            if core.module.bundled == bundled and not core.module.tables_only:
                plan.add_type_in_place(core, types.key(core))
        return plan

    def is_sound(self, *plans: Plan) -> bool:
        """A DEFAULT outside its constraint is only a warning, and keeps its value."""
        check_soundness(self.model)
        for one in (one for plan in plans for one in plan.defaults if not self.mistakes.errors):
            try:
                self.reader.read(one.shape, self.values.default_der(one))
            except Refused as refusal:
                self.mistakes.warn(one.token.path, one.token.line, f"the DEFAULT of {one.name} is kept, but {refusal}")
        return not self.mistakes.errors

    def checked_plan(self) -> Plan | None:
        """Of the user's modules. None if they have a mistake."""
        plan = self.plan(bundled=False)
        return plan if self.is_sound(plan) else None


class Compiler:
    """Each of its public methods gives its outputs by name."""

    def __init__(self, analysis: Analysis, version: str, program: str) -> None:
        self._analysis = analysis
        self._model, self._values = analysis.model, analysis.values
        self._constants, self._pairings = analysis.constants, analysis.pairings
        self._version = version
        self._program = program
        release = version + digest_of([one for one in analysis.modules if one.bundled])
        self._release = hashlib.sha256(release.encode()).hexdigest()[:8]

    def _headers(self, plan: Plan, service: str = "") -> Headers:
        return Headers(self._model, self._values, self._constants, self._pairings.all, plan, service)

    def _unit(self, plan: Plan) -> str:
        files = stand_ins.compile_descriptors(self._program, plan.descriptors) if plan.nodes else {}
        return unit.data(plan, files, self._constants, self._pairings.all)

    def for_library(self) -> dict[str, str]:
        wire, own = self._analysis.plan(bundled=True), self._analysis.plan(bundled=False)
        wire.add_built_in_types()
        algorithms = Algorithms(self._model, self._values, self._pairings.sound)
        tables = Tables(self._model, self._values, algorithms, wire, own).header(self._constants)
        if not self._analysis.is_sound(wire, own):
            return {}
        files = asn1c.compile_descriptors(self._program, wire.descriptors)
        headers = [self._headers(wire), self._headers(own)]
        of_wire, of_own = ({f"{HEADERS}/{name}": text for name, text in one.files().items()} for one in headers)
        public = of_wire | of_own
        every_type = [*(f"#include <{name}>" for name in public if name.endswith(".hpp")), "",
                      "namespace keycodec {", "template <class Visit>", "void visit_every_type(const Visit& visit) {",
                      *(f"    visit(static_cast<{name}*>(nullptr));" for one in headers for name in one.listed_types()),
                      "}", "}", ""]
        return {"wire.h": amalgamate.header(files), "wire.c": amalgamate.source(files),
                "wire.hpp": terms.wire_header(wire, files),
                "terms.hpp": terms.terms_header(wire, self._constants, self._pairings.all),
                "tables.hpp": tables, "every_type.hpp": terms.BANNER + "\n".join(every_type),
                **self._unit_files("own", own, ["own_schema"], is_shared=False),
                **{"include/" + name: text for name, text in public.items()},
                "modules.stamp": self._stamp(of_wire, [f"#define KEYCODEC_GENERATOR 0x{self._release}"]),
                "own.stamp": self._stamp(of_own, ["#include <keycodec/modules.hpp>"])}

    def for_service(self, name: str) -> dict[str, str]:
        for one, found in self._pairings.sound.items():
            if is_for_the_library(found.definition):
                self._model.mistakes.warn(one.name.path, one.name.line,
                                          f"the library does not learn of {one.name.text}; "
                                          "for that, build it with this module in its option `modules`")
        if not (plan := self._analysis.checked_plan()):
            return {}
        headers = self._headers(plan, name)
        public = {f"{HEADERS}/{file}": text for file, text in headers.files().items()}
        check = ["#include <keycodec/modules.hpp>",
                 f"#if !defined(KEYCODEC_GENERATOR) || KEYCODEC_GENERATOR != 0x{self._release}",
                 f'#error "{_ERROR.format(self._version)}"', "#endif", *(f"// {file}" for file in public)]
        outputs = self._unit_files(name, plan, list(headers.schemas.values()), is_shared=True)
        outputs[name + ".cpp"] = f'#include "{name}.hpp"\n' + outputs[name + ".cpp"]
        every = ["// The headers of all the modules, for a build to precompile.",
                 *(f'#include "{file}"' for file in public if file.endswith(".hpp")), ""]
        return {**public, name + ".hpp": self._stamp(public, check), name + "-all.hpp": "\n".join(every), **outputs}

    def _unit_files(self, name: str, plan: Plan, functions: list[str], is_shared: bool) -> dict[str, str]:
        """The source changes whenever its data does, since a build knows only the source."""
        data = self._unit(plan)
        digest = hashlib.sha256(data.encode()).hexdigest()
        return {name + ".inc": data, name + ".cpp": unit.source(name + ".inc", functions, is_shared) + f"// {digest}\n"}

    @staticmethod
    def _stamp(public: dict[str, str], lines: list[str]) -> str:
        """A build is not told of each module's header. So they all include this one, which changes with them."""
        digest = hashlib.sha256(repr(public).encode()).hexdigest()
        return "\n".join([f"// Changes whenever a header that includes it does: {digest}", "#pragma once", *lines, ""])
