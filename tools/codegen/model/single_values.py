"""The terms that ask for one value, or for a range of REALs."""
from codegen.model import der
from codegen.model.der import Value
from codegen.model.reals import SPECIAL, Real
from codegen.model.shapes import Shape
from codegen.model.terms import ANYTHING, Term, around, between, joined, negated, presence


def _between_reals(low: Real, high: Real) -> Term:
    """The library compares within one base, so there is a range for each."""
    ranges = (Term("range", (), low.in_base(base, True).contents, high.in_base(base, False).contents)
              for base in (2, 10))
    return joined("any_of", list(dict.fromkeys(ranges)))


def real_range(*ends: tuple[Real, bool]) -> Term | None:
    """Each end comes with whether it is open. None if it is empty. NOT-A-NUMBER is above all others (X.680 §51.4)."""
    (low, _), (high, is_below_high) = ends
    if high.contents == SPECIAL["NOT-A-NUMBER"]:
        numbers = real_range(ends[0], (Real(SPECIAL["PLUS-INFINITY"]), False))
        parts = [*([numbers] if numbers else []), *([] if is_below_high else [Term("equal", low=high.contents)])]
        return joined("any_of", parts) if parts else None
    if not low.number() <= high.number():
        return None
    excluded = [_between_reals(one, one) for one, is_open in ends if is_open]
    return joined("all_of", [_between_reals(low, high), *([negated(*excluded)] if excluded else [])])


def equal_to(shape: Shape, value: Value) -> Term | None:
    """`value` has its DEFAULTs filled in. None if no term can say it."""
    core = shape.core
    if isinstance(value, dict):
        terms = []
        for one in core.fields:
            inner = equal_to(one.shape, value[one.name]) if one.name in value else ANYTHING
            if inner is None:
                return None
            terms += [around("member", inner, one.name)]
            if not one.default and (one.name in value or core.kind != "CHOICE"):
                terms += [presence(one.name, one.name in value)]
        return joined("all_of", terms)
    if isinstance(value, list):
        each = equal_to(core.fields[0].shape, value[0]) if value else ANYTHING
        if each is None or any(one != value[0] for one in value):
            return None
        return joined("all_of", [around("size", between(len(value), len(value))), around("each", each)])
    if isinstance(value, Real) and value.contents != SPECIAL["NOT-A-NUMBER"]:
        return _between_reals(value, value)
    if isinstance(value, int) and core.kind != "BOOLEAN":
        return between(value, value)
    return Term("equal", low=der.contents(shape, value))
