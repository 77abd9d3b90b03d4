"""Random edits of random modules. An edit that does not suit the type it is given leaves it alone."""
import copy

from generator.random_modules import NAMES, STRINGS, Member


def _members(one):
    return [] if one.kind.endswith(" OF") else one.members


def _fresh(module, taken):
    return module.random.choice([name for name in NAMES if name not in taken])


def _new_part(module, holder):
    """It does not lead back to its holder, which could then have no end."""
    while True:
        inner = module.new_type(2, False)
        if not any(one is holder for one in module.reached(inner)):
            return inner


def _insert(module, one, at, group):
    inner = _new_part(module, one)
    if any(member.type.tag for member in one.members) or module.tagging != "AUTOMATIC":
        inner.tag = module.new_tag(module.random.randrange(60))
    is_optional = one.kind != "CHOICE" and module.random.random() < 0.7
    one.members.insert(at, Member(_fresh(module, [each.name for each in one.members]), inner, is_optional, (), group))


def insert_member(module, one):
    if _members(one):
        at = module.random.randrange(len(one.members)) + 1
        _insert(module, one, at, one.members[at - 1].group)


def append_addition(module, one):
    if one.extensible and one.kind != "ENUMERATED":
        _insert(module, one, len(one.members), 1 + max((member.group for member in one.members), default=0))


def remove_member(module, one):
    if len(_members(one)) > 1 and not one.required:
        del one.members[module.random.randrange(1, len(one.members))]


def swap_members(module, one):
    """A CHOICE keeps its first alternative, which is the one that ends a recursion."""
    places = range(one.kind == "CHOICE", len(_members(one)))
    if len(places) > 1:
        this, that = module.random.sample(places, 2)
        one.members[this], one.members[that] = first, second = one.members[that], one.members[this]
        first.group, second.group = second.group, first.group


def rename_member(module, one):
    if _members(one) and not one.required:
        module.random.choice(one.members).name = _fresh(module, [each.name for each in one.members])


def change_presence(module, one):
    if _members(one) and one.kind != "CHOICE":
        member = module.random.choice(one.members)
        if not any(inner.kind in module.types for inner in member.type.walk()) and member.name != one.required:
            member.optional, member.default = module.random.random() < 0.5, ()
            if module.random.random() < 0.4:
                module.give_default(member)


def change_group(module, one):
    if one.extensible and len(_members(one)) > 1:
        one.members[-1].group = one.members[-2].group + module.random.randrange(2)


def change_type(module, one):
    if one.members:
        member = module.random.choice(one.members)
        tag, member.type = member.type.tag, _new_part(module, one)
        member.type.tag, member.default = tag, ()


def change_tag(module, one):
    one.tag = one.tag and module.new_tag(module.random.randrange(40))


def change_kind(module, one):
    for kinds in (["SEQUENCE", "SET"], ["SEQUENCE OF", "SET OF"], list(STRINGS)):
        one.kind = module.random.choice(kinds) if one.kind in kinds else one.kind


def change_names(module, one):
    if one.names:
        names = dict(one.names)
        if module.random.random() < 0.6:
            del names[module.random.choice(list(names))]
        name = module.random.choice([*one.names, _fresh(module, one.names)])
        names[name] = module.random.choice([number for number in range(12) if number not in names.values()])
        one.names = names


def change_constraint(module, one):
    if one.bounds:
        low, high = one.bounds
        one.bounds = module.random.choice([(), (low, high + 1), (low and low - 1, high), (low, low)])
    else:
        one.alphabet, one.required = one.alphabet[:1], ""


def change_marker(module, one):
    if one.kind in ("SEQUENCE", "SET", "CHOICE", "ENUMERATED"):
        one.extensible = not one.extensible
        for member in one.members:
            member.group = 0


def change_tagging(module, one):
    if module.random.random() < 0.1:
        module.tagging = module.random.choice(["AUTOMATIC", "IMPLICIT", "EXPLICIT"])


EDITS = [insert_member, append_addition, append_addition, remove_member, swap_members, rename_member, change_presence,
         change_group, change_type, change_tag, change_kind, change_names, change_constraint, change_marker,
         change_tagging]


def edited(module):
    """A copy with one edit. A DEFAULT whose type holds the edited one is chosen anew."""
    new = copy.deepcopy(module, {id(module.random): module.random})
    for _ in range(200):
        one = new.random.choice(new.walk())
        before = repr(one), new.tagging
        new.random.choice(EDITS)(new, one)
        if (repr(one), new.tagging) != before:
            break
    for member in (member for holder in new.walk() for member in holder.members):
        if member.default and any(inner is one for inner in new.reached(member.type)):
            member.optional, member.default = True, ()
            new.give_default(member)
    return new
