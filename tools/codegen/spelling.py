"""Names that are safe in C and C++."""
import re

_RESERVED = set("""
    alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char8_t char16_t char32_t class
    co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit continue decltype
    default delete do double dynamic_cast else enum errno explicit export extern false float for friend goto i386 if
    inline int linux long makedev mips mutable namespace new noexcept not not_eq nullptr offsetof operator or or_eq
    private protected public register reinterpret_cast requires restrict return setjmp short signed sizeof sparc static
    static_assert static_cast stderr stdin stdout struct sun switch template this thread_local throw true try typedef
    typeid typename typeof union unix unsigned using virtual void volatile wchar_t while xor xor_eq
    BUFSIZ DEBUG DOMAIN EOF INFINITY NAN NDEBUG NULL
""".split())


def cpp_name(name: str, *taken: str) -> str:
    """Hyphens become underscores, and a name that C++ has a use for gets one more."""
    name = name.replace("-", "_")
    return name + "_" if name in _RESERVED or name in taken else name


def names_in(code: str) -> list[str]:
    """The identifiers in C++ code that a macro could have for its name."""
    code = re.sub(r'''"(?:\\.|[^"\\])*"|//.*|(?m:^#.*)''', "", code)
    return sorted(set(re.findall(r"\b[A-Za-z]\w*", code)) - _RESERVED - {"defined"})


def printable(text: object) -> str:
    """For a message or a comment, where a control character in a file's name or a string would have an effect."""
    return "".join(one if one.isprintable() else one.encode("unicode_escape").decode() for one in str(text))


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|-", "_", name.lstrip("&")).lower()


def literal(data: bytes | str) -> str:
    """A C++ string literal of exactly these bytes, or of this text in UTF-8."""
    octets = data.encode() if isinstance(data, str) else data
    return '"' + "".join(chr(one) if 32 <= one < 127 and one not in b'"\\?' else f"\\{one:03o}" for one in octets) + '"'
