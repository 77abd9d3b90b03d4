"""Random modules, and random values of their types. Nothing here uses the generator's code."""
from dataclasses import dataclass, field

# Names that C++, the system's headers or the library have a use for.
TYPE_NAMES = ("Variant Underlying ExtensibleBase Kind Is Choice EIO PI FILE Result Error Integer Base Members Box Type "
              "Real Size List Grant Room A A-b A-b-c A-b-2 A-Item A-t A-PR SIGKILL").split()
NAMES = ("st-mtime errno class new kind get make value std asn1 alternatives unknown-members size test as b c b-c "
         "operator linux final defined first second other index next count").split()
STRINGS = {"IA5String": "ab @\"~", "UTF8String": "aé€\\?", "PrintableString": "aB1 ?", "NumericString": "01 ",
           "VisibleString": "az~", "BMPString": "aé€", "UniversalString": "a€😀", "TeletexString": "abc"}
SIMPLE = ["INTEGER"] * 4 + ["BOOLEAN", "NULL", "ENUMERATED", "ENUMERATED", "BIT STRING", "BIT STRING", "OCTET STRING",
                            "OBJECT IDENTIFIER", "GeneralizedTime", "UTCTime", "REAL", "EXTERNAL", *STRINGS]
STRUCTURED = ["SEQUENCE", "SEQUENCE", "SEQUENCE", "SET", "CHOICE", "CHOICE", "SEQUENCE OF", "SET OF"]


@dataclass
class Type:
    kind: str  # a built-in type, or the name of one of the module's
    tag: str = ""
    members: list = field(default_factory=list)  # a list has one, without a name
    names: dict = field(default_factory=dict)
    extensible: bool = False
    bounds: tuple = ()  # of a number, or of a size
    alphabet: str = ""
    required: str = ""  # a member that WITH COMPONENTS asks for

    def walk(self):
        yield self
        for member in self.members:
            yield from member.type.walk()


@dataclass
class Member:
    name: str
    type: Type
    optional: bool = False
    default: tuple = ()  # with the value in it, if there is one
    group: int = 0  # 0 in the root. The additions with one number form a group


class Module:
    def __init__(self, random):
        self.random = random
        self.tagging = random.choice(["AUTOMATIC", "AUTOMATIC", "IMPLICIT", "EXPLICIT"])
        self.types = {}
        self.order = random.sample(TYPE_NAMES, random.randint(2, 5))
        for name in self.order:
            self.types[name] = self.new_type(0, False)
        for one in self.walk():
            for member in one.members:
                if member.optional and member.name != one.required and random.random() < 0.4:
                    self.give_default(member)

    def walk(self):
        return [inner for one in self.types.values() for inner in one.walk()]

    def resolved(self, one):
        while one.kind in self.types:
            one = self.types[one.kind]
        return one

    def reached(self, start):
        waiting = [start]
        for one in waiting:
            inner = [each.type for each in one.members] + ([self.types[one.kind]] if one.kind in self.types else [])
            waiting += [each for each in inner if not any(each is seen for seen in waiting)]
        return waiting

    def holds(self, outer, inner):
        return any(one is inner for member in outer.members for one in self.reached(member.type))

    def give_default(self, member):
        """Not if it could hold itself. Nor for an EXTERNAL, whose values Erlang can't read."""
        if not any(one.kind == "EXTERNAL" or any(each is member for each in one.members)
                   for one in self.reached(member.type)):
            member.optional, member.default = False, (self.value(member.type, 2),)

    def new_type(self, depth, may_recur):
        random = self.random
        known = self.order if may_recur else list(self.types)
        if known and random.random() < (0.25 if depth else 0.1):
            return Type(random.choice(known))
        one = Type(random.choice(STRUCTURED if random.random() < [0.8, 0.3, 0.15, 0][depth] else SIMPLE))
        if depth == 0 and random.random() < 0.2:
            one.tag = self.new_tag(random.randrange(60), "APPLICATION ")
        if one.kind in ("INTEGER", "OCTET STRING", *STRINGS) or one.kind.endswith(" OF"):
            low = random.choice([0, 1, 2] + [-129, 127, 2**63] * (one.kind == "INTEGER"))
            one.bounds = (low, low + random.randint(0, 3)) if random.random() < 0.5 else ()
        if one.kind in STRINGS and random.random() < 0.2:
            one.alphabet = "01" if one.kind == "NumericString" else "ab"
        if one.kind == "ENUMERATED" or (one.kind in ("INTEGER", "BIT STRING") and random.random() < 0.4):
            count = random.randint(1, 4)
            one.names = dict(zip(random.sample(NAMES, count), sorted(random.sample(range(10), count))))
        one.extensible = one.kind in ("SEQUENCE", "SET", "CHOICE", "ENUMERATED") and random.random() < 0.4
        if one.kind.endswith(" OF"):
            one.members = [Member("", self.new_type(depth + 1, not one.bounds or one.bounds[0] == 0))]
        elif one.kind in STRUCTURED:
            self.add_members(one, depth, may_recur)
        return one

    def new_tag(self, number, tag_class=""):
        return f"[{tag_class}{number}] {self.random.choice(['', '', 'EXPLICIT '])}"

    def add_members(self, one, depth, may_recur):
        random = self.random
        names = random.sample(NAMES, random.randint(one.kind == "CHOICE", 5))
        numbers = random.sample(range(40), len(names))
        is_tagged = self.tagging != "AUTOMATIC" or random.random() < 0.1
        root, group = random.randint(1, 4) if one.extensible else len(names), 0
        for index, name in enumerate(names):
            optional = one.kind != "CHOICE" and random.random() < 0.5
            inner = self.new_type(depth + 1, optional or (one.kind == "CHOICE" and index > 0))
            inner.tag = self.new_tag(numbers[index]) if is_tagged and (index == 0 or random.random() < 0.85) else ""
            group += index == root or (index > root and random.random() < 0.6)
            one.members.append(Member(name, inner, optional, (), group))
        optional = [member.name for member in one.members if member.optional and not member.group
                    and not any(inner.kind in self.order for inner in member.type.walk())]
        if optional and random.random() < 0.15:
            one.required = random.choice(optional)

    def value(self, one, depth=0):
        random, one = self.random, self.resolved(one)
        kind = one.kind
        size = random.randint(*one.bounds or (0, 3))
        if kind == "CHOICE":
            member = random.choice(one.members) if depth < 3 else one.members[0]
            return {member.name: self.value(member.type, depth + 1)}
        if kind in ("SEQUENCE", "SET"):
            last = random.randint(0, 4) if depth < 3 else 0
            return {member.name: self.value(member.type, depth + 1) for member in one.members
                    if member.group <= last and (not (member.optional or member.default) or member.name == one.required
                                                 or (depth < 3 and random.random() < 0.5))}
        if kind.endswith(" OF"):
            count = size if depth < 3 else (one.bounds or (0,))[0]
            return [self.value(one.members[0].type, depth + 1) for _ in range(count)]
        if kind in STRINGS:
            return "".join(random.choices(one.alphabet or STRINGS[kind], k=size))
        if kind == "BIT STRING":
            return "".join(random.choices("01", k=random.randint(0, 10)))
        return random.choice({
            "INTEGER": [size] if one.bounds else [0, 1, -1, 128, 2**64, -2**63],
            "BOOLEAN": [True, False], "NULL": [None],
            "ENUMERATED": list(one.names), "OCTET STRING": [random.randbytes(size % 8)], "EXTERNAL": [size % 8],
            "OBJECT IDENTIFIER": [(2, 999, size % 8), (0, 39), (1, 3, 2**33)], "REAL": [(1, 0), (-5, -3), (3, 200)],
            "GeneralizedTime": ["20491231235959Z", "19700101000000.25Z"], "UTCTime": ["500101000000Z", "240229120000Z"],
        }[kind])

    def notation(self, one, value):
        one = self.resolved(one)
        types = {member.name: member.type for member in one.members}
        if one.kind == "CHOICE":
            return "".join(f"{name} : {self.notation(types[name], inner)}" for name, inner in value.items())
        if isinstance(value, dict):
            return f"{{ {', '.join(f'{name} {self.notation(types[name], inner)}' for name, inner in value.items())} }}"
        if isinstance(value, list):
            return f"{{ {', '.join(self.notation(types[''], inner) for inner in value)} }}"
        if one.kind in STRINGS or one.kind.endswith("Time"):
            return '"' + value.replace('"', '""') + '"'
        return {"BOOLEAN": lambda: str(value).upper(), "NULL": lambda: "NULL", "BIT STRING": lambda: f"'{value}'B",
                "OCTET STRING": lambda: f"'{value.hex().upper()}'H",
                "OBJECT IDENTIFIER": lambda: f"{{ {' '.join(map(str, value))} }}",
                "REAL": lambda: f"{{ mantissa {value[0]}, base 2, exponent {value[1]} }}",
                "EXTERNAL": lambda: f"{{ indirect-reference {value}, encoding octet-aligned : '61'H }}",
                }.get(one.kind, lambda: str(value))()

    def written(self, one):
        size = f" (SIZE ({one.bounds[0]}..{one.bounds[1]}))" if one.bounds else ""
        if one.kind.endswith(" OF"):
            return f"{one.tag}{one.kind[:-3]}{size} OF {self.written(one.members[0].type)}"
        parts = [f"{name}({number})" for name, number in one.names.items()]
        for group in sorted({0, *(member.group for member in one.members)}):
            members = [f"{member.name} {self.written(member.type)}{' OPTIONAL' * member.optional}" +
                       "".join(f" DEFAULT {self.notation(member.type, value)}" for value in member.default)
                       for member in one.members if member.group == group]
            parts += [f"[[ {', '.join(members)} ]]"] if group and len(members) > 1 else members
            parts += ["..."] * (one.extensible and not group)
        braces = " {\n    " + ",\n    ".join(parts) + " }"
        return (one.tag + one.kind + braces * bool(parts or one.kind in STRUCTURED) +
                (f" ({one.bounds[0]}..{one.bounds[1]})" if one.bounds and one.kind == "INTEGER" else size) +
                f' (FROM ("{one.alphabet}"))' * bool(one.alphabet) +
                f" (WITH COMPONENTS {{ ..., {one.required} PRESENT }})" * bool(one.required))

    def text(self, name, values=()):
        """`values` are pairs of a type's name and a value. They are called v0, v1 and so on."""
        return "\n".join([f"{name} DEFINITIONS {self.tagging} TAGS ::= BEGIN",
                          *(f"{title} ::= {self.written(one)}" for title, one in self.types.items()),
                          *(f"v{index} {title} ::= {self.notation(Type(title), value)}"
                            for index, (title, value) in enumerate(values)), "END\n"])
