"""Runs the generator inside the test, and builds programs with what it writes."""
import contextlib
import io
import os
import re
import sys
from pathlib import Path

from support.tool import ROOT, ToolTest

sys.path.insert(0, str(ROOT / "tools"))

from codegen import service  # noqa: E402
from codegen.compiler import Analysis  # noqa: E402
from codegen.files import Inputs  # noqa: E402
from codegen.mistakes import Mistakes  # noqa: E402

VERSION = re.search(r"\bversion: '(.*)'", (ROOT / "meson.build").read_text())[1]
FIRST_SEED = int(os.environ.get("KEYCODEC_SEED", 0))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("KEYCODEC_BATCHES", 1)))
BUILD = Path(os.environ.get("KEYCODEC_BUILD", ROOT / "build"))
PROGRAM = BUILD / "generated/keycodec-asn1"
COMPILER = ["c++", "-std=c++20", f"-I{ROOT}/src/include", f"-I{BUILD}/generated/include"]
SYSTEM = "".join(f"#include <{name}>\n" for name in "cerrno cmath csignal iostream sys/stat.h openssl/asn1.h".split())

# Each line of the input is the number of a type, and hex. The answer is the tree on one line, or why there is none.
PROBE = r"""
template <class T> std::string probe(const keycodec::Bytes& der) {
    const auto value = keycodec::asn1::decode<T>(der);
    if (!value) return "refused: " + value.error().message();
    const auto back = keycodec::asn1::encode(*value);
    if (!back || *back != der) return "changed";
    std::string tree = keycodec::asn1::to_text(*value);
    for (char& c : tree) c = c == '\n' ? ';' : c;
    return "accepted: " + tree;
}
void answer(const std::vector<std::string (*)(const keycodec::Bytes&)>& probes) {
    std::size_t index = 0;
    for (std::string hex; std::cin >> index >> hex;) {
        keycodec::Bytes der;
        for (std::size_t at = 0; at < hex.size(); at += 2) der.push_back(std::stoi(hex.substr(at, 2), nullptr, 16));
        std::cout << probes[index](der) << '\n';
    }
}
"""


def in_cpp(module, name):
    return f"keycodec::asn1::{module}::{name}".replace("-", "_") + "_" * (name in ("Is", "Choice", "Kind"))


class GeneratorTest(ToolTest):
    def generator(self, *arguments):
        """The exit status, the output and the messages of keycodec-asn1."""
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = service.main(VERSION, ROOT / "asn1", list(map(str, arguments)))
        return status, out.getvalue(), err.getvalue()

    def analysed(self, text):
        """None if it is refused, which must be with a place in the module."""
        mistakes, analysis = Mistakes(), None
        inputs = Inputs(ROOT / "asn1", [self.folder / self.write("a.asn1", text)])
        with mistakes.noted():
            analysis = Analysis(inputs.bundled, inputs.own, mistakes)
            analysis.checked_plan()
        for error in mistakes.errors:
            self.assertRegex(error, r"a\.asn1:\d+: error: .", text)
        return None if mistakes.errors else analysis

    def build(self, modules, types, main="", after=""):
        """Builds a program from modules by name. It does `main`, and then answers probes of `types`."""
        files = [self.write(f"{name}.asn1", text) for name, text in modules.items()]
        self.run_program(PROGRAM, "--output", "gen", *files)
        headers = sorted((self.folder / "gen/keycodec/asn1").glob("*.hpp"))
        hidden = {name.replace("-", "_") for pair in types for name in pair}
        self.write("main.cpp", SYSTEM + "".join(f"#include <keycodec/asn1/{one.name}>\n" for one in headers) + after +
                   PROBE + "".join(f"#undef {name}\n" for name in sorted(hidden)) + f"int main() {{\n{main}\n" +
                   f"answer({{{', '.join(f'probe<{in_cpp(*one)}>' for one in types)}}});\n}}\n")
        self.run_program(*COMPILER, "-Igen", "main.cpp", "gen/modules.cpp", BUILD / "src/libkeycodec.a", "-lcrypto",
                         "-o", "program")

    def ask(self, probes=()):
        """The lines that the program prints, given pairs of a type's number and DER."""
        lines = "".join(f"{index} {der.hex()}\n" for index, der in probes)
        return self.run_program("./program", stdin=lines.encode()).out.split("\n")[:-1]
