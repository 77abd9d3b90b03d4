"""The ways in which a member can start. A CHOICE without a tag has one for each of its alternatives."""
from dataclasses import dataclass
from typing import Iterator

from codegen.model.der import Value
from codegen.model.shapes import Core, Field, Shape


@dataclass(frozen=True)
class Branch:
    fields: tuple[Field, ...]  # the member, and then the alternative that is taken in each CHOICE
    owners: tuple[Core, ...]  # of each of those

    @property
    def leaf(self) -> Shape:
        return self.fields[-1].shape

    def names(self) -> list[str]:
        return [one.name for one in self.fields]

    def path(self) -> str:
        return ".".join(filter(None, self.names()))

    def start(self, length: int) -> "Branch":
        return Branch(self.fields[:length], self.owners[:length])

    def is_taken_by(self, holder: Value) -> bool:
        for name in self.names():
            if not isinstance(holder, dict) or name not in holder:
                return False
            holder = holder[name]
        return True

    def wrapped(self, value: Value) -> Value:
        """A value of the leaf, as one of the member."""
        for one in reversed(self.fields[1:]):
            value = {one.name: value}
        return value


def is_choice(shape: Shape) -> bool:
    return shape.core.kind == "CHOICE" and not shape.explicit


def branches_of(core: Core, above: Branch = Branch((), ())) -> Iterator[Branch]:
    for one in core.fields:
        branch = Branch((*above.fields, one), (*above.owners, core))
        yield from branches_of(one.shape.core, branch) if is_choice(one.shape) else [branch]
