"""Compares the information objects of two versions: the identifier of each, and its types."""
from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Iterator

from codegen.compat.evidence import Place
from codegen.compat.findings import GONE, REMOVED, RENAMED, UNDECIDED
from codegen.compat.notation import notation
from codegen.compat.types import TypeComparison
from codegen.compat.versions import NEW, OLD, Partners, Version
from codegen.expansion.classes import fields_of
from codegen.expansion.objects import Object
from codegen.model import der
from codegen.model.der import Value
from codegen.model.pairings import Settings
from codegen.parser.syntax import Assignment
from codegen.tokens.cursor import Token


@dataclass(eq=False)
class _Entry:
    holder: Assignment  # the object's own assignment, or the one that it is written in
    object: Object
    settings: Settings
    is_named: bool

    def identifying(self) -> list[str]:
        """The fields that tell it from others. Without an identifier, any value might."""
        return [self.settings.identifier] if self.settings.identifier else list(self.settings.values)

    def label(self) -> str:
        values = [self.settings.values[name][1] for name in self.identifying()]
        return ",".join(".".join(map(str, one)) if isinstance(one, tuple) else str(one) for one in values)

    def token(self) -> Token:
        is_in_place = not self.is_named and not self.object.assignment
        return _start(self.object) if is_in_place else self.holder.name


def _position(token: Token) -> tuple[str, int, int]:
    return str(token.path), token.line, token.column


def _start(one: Object) -> Token:
    return min((each.tokens.rewound().peek() for each in one.given.values()), key=_position,
               default=one.definition.name)


def _entries(version: Version) -> Iterator[_Entry]:
    """One without a name belongs to the first set that has it, or else to the assignment that it is written in."""
    pairings, objects = version.analysis.pairings, version.model.objects
    yield from (_Entry(name, one, pairings.settings[one], True) for name, one in pairings.sound.items())
    ordered = sorted(version.own, key=lambda one: _position(one.name))
    starts = [_position(one.name) for one in ordered]
    sets = {one: name for name in reversed(ordered) for one in objects.known(name)}
    for one in objects.without_names(set(pairings.sound.values())):
        holder = sets.get(one) or ordered[bisect_right(starts, _position(_start(one))) - 1]
        if (one in sets or holder.name.path == _start(one).path) and (settings := pairings.settings_of(one)):
            yield _Entry(holder, one, settings, False)


class ObjectComparison:
    def __init__(self, types: TypeComparison, partners: Partners, moved_oids: dict[Value, Value]) -> None:
        """An OID in `moved_oids` has been reported already, and counts as its new value."""
        self._types, self._versions, self._evidence = types, types.versions, types.evidence
        self._partners = partners
        self._moved_oids = moved_oids
        self._compared: dict[Object, set[Object]] = {}  # the new objects that each old one has been held against

    def run(self) -> None:
        old, new = (list(_entries(one)) if one.own else [] for one in self._versions)
        by_name = {one.holder: one for one in new if one.is_named}
        by_id: dict[tuple[bytes, ...], list[_Entry]] = {}
        for one in (one for one in new if not one.holder.module.bundled):
            by_id.setdefault(self._key(NEW, one), []).append(one)
        for one in (one for one in old if not one.holder.module.bundled):
            partner = self._partners.of(one.holder)
            if one.is_named and partner in by_name:
                self._compare(one, by_name[partner])
            elif one.is_named and partner:
                self._evidence.about(UNDECIDED, NEW, partner, "is left out of the new version")
            elif found := self._successor(one, by_id.get(self._key(OLD, one), [])):
                self._compare(one, found)
            else:
                what = GONE if one.is_named else f"has lost the object {one.label()}"
                self._evidence.about(REMOVED, OLD, one.holder, what)
        self._compare_sets(*({one.object: one for one in entries} for entries in (old, new)))

    def _compare_sets(self, old: dict[Object, _Entry], new: dict[Object, _Entry]) -> None:
        """For an identifier that a set now has another object for."""
        objects = [one.model.objects for one in self._versions]
        for name in (one for one in self._versions[OLD].own if one.name.is_type_name()):
            partner = self._partners.of(name)
            members = {self._key(NEW, new[one]): new[one] for one in objects[NEW].known(partner or name) if one in new}
            kept = {one.object for one in members.values()}
            for ours in (old[one] for one in objects[OLD].known(name) if one in old and old[one].settings.identifier):
                theirs = members.get(self._key(OLD, ours))
                if partner and theirs and kept.isdisjoint(self._compared.get(ours.object, ())):
                    self._compare(*(replace(one, holder=partner, is_named=False) for one in (ours, theirs)))

    def _successor(self, old: _Entry, alike: list[_Entry]) -> _Entry | None:
        """Of those with its identifier. It has the same class or the same holder, and equals are taken in turn."""
        def likeness(new: _Entry) -> tuple[bool, bool]:
            return (new.object.definition.name.text == old.object.definition.name.text,
                    new.holder is self._partners.of(old.holder) and not new.is_named)

        found = max(alike, key=likeness, default=None)
        if not found or not any(likeness(found)):
            return None
        alike.append(alike.pop(alike.index(found)))
        return found

    def _encoded(self, side: int, one: _Entry, field: str) -> bytes:
        shape, value = one.settings.values[field]
        is_moved = side == OLD and isinstance(value, tuple) and value in self._moved_oids
        return der.encode(shape, self._moved_oids[value] if is_moved else value)

    def _key(self, side: int, one: _Entry) -> tuple[bytes, ...]:
        return tuple(self._encoded(side, one, field) for field in one.identifying())

    def _compare(self, old: _Entry, new: _Entry) -> None:
        self._compared.setdefault(old.object, set()).add(new.object)
        if old.is_named and new.holder.name.text != old.holder.name.text:
            self._evidence.about(RENAMED, NEW, new.holder, f"has the object that was called {old.holder.name.text}")
        ours, theirs = (fields_of(one.object.definition) for one in (old, new))
        renamed = dict(zip((one for one in ours if one not in theirs), (one for one in theirs if one not in ours)))
        for field in [*old.identifying(), *old.settings.types]:
            successor = renamed.get(field, field)
            if successor != field:
                self._evidence.about(RENAMED, NEW, new.object.definition, f"was called {field}", successor)
            path = successor if new.is_named else f"[{new.label()}].{successor}"
            if field in old.settings.types and successor in new.settings.types:
                pair = old.settings.types[field], new.settings.types[successor]
                module = self._versions[NEW].title(new.holder.module)
                self._types.compare_whole(Place(module, new.holder.name.text, pair, (new.token(),), path))
            elif field in old.settings.values and successor in new.settings.values:
                self._compare_value(old, field, new, successor)
            else:
                self._evidence.about(REMOVED, NEW, new.holder, "is no longer set", path)

    def _compare_value(self, old: _Entry, field: str, new: _Entry, successor: str) -> None:
        values = old.settings.values[field], new.settings.values[successor]
        if self._encoded(NEW, new, successor) in (self._encoded(OLD, old, field), der.encode(*values[OLD])):
            return
        before, after = (notation(version, *one) for version, one in zip(self._versions, values))
        if old.settings.identifier:
            self._evidence.changed_identifier(new.holder, f"had the identifier {before}, and now has {after}",
                                              der.encode(*values[OLD]))
        else:
            self._evidence.about(UNDECIDED, NEW, new.holder, f"was {before}, and is now {after}; the object has no "
                                 "UNIQUE field, so this one may be what identifies it", successor)
