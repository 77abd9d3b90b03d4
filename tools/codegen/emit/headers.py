"""Writes the public header of each module: its values, a plain value type for each of its types, and its objects."""
import hashlib
import itertools
from typing import Iterator

from codegen.emit.cpp_types import CppTypes, Entity, namespace_of
from codegen.emit.definitions import Definitions
from codegen.model.pairings import Pairing
from codegen.model.types import Model
from codegen.model.values import Constants, Values
from codegen.names.scope import RESTATED
from codegen.parser.syntax import OID, Assignment, Module
from codegen.spelling import cpp_name, names_in, printable
from codegen.wire.plan import Plan

# No name from a module ends as the guard does.
_MACROS = """// The system's macros may have the names that the module has, such as EIO. Its header includes this file
// twice: to hide those macros, and to bring them back.
#ifndef KEYCODEC_MACROS_ARE_HIDDEN_
#define KEYCODEC_MACROS_ARE_HIDDEN_
{}#else
#undef KEYCODEC_MACROS_ARE_HIDDEN_
{}#endif
"""


def digest_of(modules: list[Module]) -> str:
    """Changes with any word of theirs but a comment's."""
    words = [(module.name.text, module.tagging, module.all_extensible,
              [(name, pairs[0][1].text) for name, pairs in module.imports.items()],
              [token.text for one in module.assignments.values() for token in one.text or []]) for module in modules]
    return hashlib.sha256(repr(words).encode()).hexdigest()[:8]


class Headers:
    def __init__(self, model: Model, values: Values, constants: Constants, pairings: list[Pairing], plan: Plan,
                 service: str = "") -> None:
        """They are for the plan's modules. `service` is the name of the unit, if it is not part of the library."""
        self._model = model
        self._constants = constants
        self._pairings = [one for one in pairings if one.constant()]
        in_library = "<keycodec/modules.hpp>" if plan.bundled else "<keycodec/modules-own.hpp>"
        self._stamp = f'"../../{service}.hpp"' if service else in_library
        self._types = CppTypes(model)
        self._entities: dict[Module, list[Entity]] = {one: [] for one in model.scope.modules.values()
                                                      if not one.tables_only and one.bundled == plan.bundled}
        kept = model.kept_types()
        named = (one for one in model.scope.assignments() if one in kept)
        ordered: list[Entity] = [*named, *self._types.in_place]
        for entity in ordered:
            self._entities.get(entity.module, []).append(entity)
        self._uses = {one: self._modules_used(one) for one in self._entities}
        self.schemas = {one: self._schema_function(one) for one in self._entities if service}
        self._definitions = Definitions(self._types, values, plan, constants, self.schemas)

    def files(self) -> dict[str, str]:
        """Modules whose types use each other's share the header of the first."""
        files = {}
        reached = {one: self._modules_reached(one) for one in self._entities}
        for module in self._entities:
            group = [one for one in self._entities if one in reached[module] and module in reached[one]]
            head = [f"/// The ASN.1 module {module.name.text}. "
                    f"Generated from {printable(module.name.path.name)}: edit that, not this.",
                    "#pragma once", ""]
            if group[0] is module:
                code = "\n".join(self._code(group))
                names, macros = names_in(code), f'#include "{module.name.text}.macros"'
                files[module.name.text + ".macros"] = _MACROS.format(
                    "".join(f'#pragma push_macro("{name}")\n#undef {name}\n' for name in names),
                    "".join(f'#pragma pop_macro("{name}")\n' for name in names))
                body = [*self._includes(group), "", "#if KEYCODEC_HAS_CXX20", macros, "", code, macros, "#endif"]
            else:
                body = [f"#include <keycodec/asn1/{group[0].name.text}.hpp>"]
            files[module.name.text + ".hpp"] = "\n".join([*head, *body, ""])
        return files

    def listed_types(self) -> list[str]:
        return [self._types.name(one, None) for module, entities in self._entities.items() for one in entities
                if isinstance(one, Assignment) and module.is_listed()]

    def _modules_used(self, module: Module) -> set[Module]:
        shapes = [shape for one, (shape, _) in self._constants.items() if one.module is module]
        for pairing in (one for one in self._pairings if one.module is module):
            shapes += [pairing.id_shape] if pairing.id_shape.core.kind != OID else []
        starts = [self._types.entity_in(shape) for shape in shapes if shape.core.kind != OID]
        starts += [self._types.entity_in(shape) for one in self._pairings if one.module is module
                   for shape in one.types.values()]
        entities: set[Entity] = {*self._entities[module], *(one for one in starts if one)}
        used = {one.module for entity in entities for one in self._types.reach(entity) | {entity}}
        return used | set(self._earlier(module))

    def _modules_reached(self, module: Module) -> set[Module]:
        found = {module}
        while more := {one for known in found for one in self._uses.get(known, ())} - found:
            found |= more
        return found

    def _earlier(self, module: Module) -> list[Module]:
        modules = (self._model.scope.modules[name] for name in RESTATED.get(module.name.text, []))
        return [one for one in modules if not one.tables_only]

    def _schema_function(self, module: Module) -> str:
        """Its name changes with the module, so that a stale object file does not link."""
        sources = {*self._model.scope.with_imports(module), *self._uses[module]}
        own = sorted((one for one in sources if not one.bundled), key=lambda one: one.name.text)
        return f"schema_of_{cpp_name(module.name.text)}_{digest_of(own)}".replace("__", "_")

    def _includes(self, group: list[Module]) -> Iterator[str]:
        used = {one.name.text for module in group for one in self._uses[module] if one not in group}
        yield f"#include {self._stamp}"
        # All that the library declares in keycodec::asn1 comes first, or a module named Result would hide that class.
        yield from (f"#include <keycodec/{name}.hpp>" for name in ("asn1", "asn1_received", "asn1_type"))
        yield from (f"#include <keycodec/asn1/{name}.hpp>" for name in sorted(used))

    def _code(self, group: list[Module]) -> Iterator[str]:
        write = self._definitions
        entities = self._in_order([one for module in group for one in self._entities[module]])
        constants = [one for one in self._constants if one.module in group]
        simple = [one for one in constants if write.is_constexpr(one)]
        recursive = [one for one in entities if one in self._types.reach(one)]
        blocks = [(module, [f"using namespace {namespace_of(one)};" for one in self._earlier(module)])
                  for module in group]
        blocks += [(one.module, [write.constant(one)]) for one in simple]
        blocks += [(one.module, [f"struct {self._types.name(one, one.module)};"]) for one in recursive]
        blocks += [(one.module, ["", *write.comment(one), *write.definition(one)]) for one in entities]
        blocks += [(one.module, list(write.late_makers(one))) for one in recursive]
        blocks += [(one.module, ["", write.constant(one)]) for one in constants if one not in simple]
        extensible = [one for one in entities
                      if write.is_extensible_struct(one) and "get" not in one.module.assignments]
        blocks += [(module, ["", "using asn1::detail::get;  // for structured bindings"])
                   for module in dict.fromkeys(one.module for one in extensible)]
        yield from self._in_namespaces(blocks)
        for name in (self.schemas[one] for one in group if one in self.schemas):
            yield f'\nnamespace keycodec::codec {{\n[[gnu::visibility("default")]] const Schema& {name}();\n}}'
        yield "\n// How `decode` and `encode` see these types.\nnamespace keycodec::asn1::detail {"
        for one in entities:
            yield from write.traits(one)
        yield "}\n"
        for one in extensible:
            yield from write.tuple_traits(one)
        objects = [(one.module, ["", *write.comment(constant), *write.info_object(one)])
                   for one in self._pairings if one.module in group and (constant := one.constant())]
        yield from self._in_namespaces(objects)

    @staticmethod
    def _in_namespaces(blocks: list[tuple[Module, list[str]]]) -> Iterator[str]:
        for module, run in itertools.groupby(blocks, key=lambda block: block[0]):
            yield f"namespace keycodec::asn1::{namespace_of(module)} {{\n"
            yield "\n".join(line for _, lines in run for line in lines).strip("\n") + "\n\n}"

    def _in_order(self, entities: list[Entity]) -> list[Entity]:
        """Each after those that must be complete before it."""
        ordered: dict[Entity, None] = {}
        wanted = set(entities)

        def visit(entity: Entity) -> None:
            own = self._types.defines_its_core(entity)
            for part in self._types.parts(entity):
                inner = self._types.entity_in(part)
                # In a cycle, only a base and a named list are held by value.
                needed = not self._types.leads_back(part, entity) or (part.named and (not own or part.core.is_list()))
                if inner in wanted and inner not in ordered and needed:
                    assert inner
                    visit(inner)
            ordered[entity] = None

        for one in entities:
            visit(one)
        return list(ordered)
