"""What `meson install` gives, from a `meson dist` archive."""
import re
import shutil
from concurrent.futures import ThreadPoolExecutor

from packaging.project import PREFIX, consumers, release, run
from support.tool import ToolTest

LIB = PREFIX / "lib"
HEADERS = PREFIX / "include/keycodec"


class Installed(ToolTest):
    tool = PREFIX / "bin/keycodec"

    def setUp(self):
        super().setUp()
        release()
        self.certificate = self.read(self.make_certificate(self.make_key("ec"), "cert.pem"))

    def output_of(self, program):
        return self.run_program(program, stdin=self.certificate, env={"LD_LIBRARY_PATH": str(LIB)}).out

    def test_the_tool_and_its_manual(self):
        self.assertTrue(self.records("verify", "cert.pem")[0]["verified"])
        self.assertIn(".TH KEYCODEC 1", (PREFIX / "share/man/man1/keycodec.1").read_text())

    def test_the_completions_are_where_the_shells_look(self):
        self.assertIn("complete -F _keycodec", (PREFIX / "share/bash-completion/completions/keycodec").read_text())
        self.assertTrue((PREFIX / "share/zsh/site-functions/_keycodec").read_text().startswith("#compdef keycodec"))

    def test_the_shared_library_has_a_soname_and_needs_only_openssl(self):
        dynamic = run("readelf", "--dynamic", LIB / "libkeycodec.so")
        self.assertIn("soname: [libkeycodec.so.4]", dynamic)
        needed = set(re.findall(r"Shared library: \[(lib[^.]+)", dynamic))
        self.assertEqual(needed - {"libstdc++", "libm", "libgcc_s", "libc"}, {"libcrypto"})

    def test_only_the_public_api_is_exported(self):
        headers = "".join(path.read_text() for path in HEADERS.glob("*.hpp"))
        symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols", LIB / "libkeycodec.so")
        self.assertIn("keycodec::load_public_key(", symbols)
        for symbol in symbols.replace("[abi:cxx11]", "").splitlines():
            name = re.match(r"keycodec::(?:[a-z]\w+::)*(?:([A-Z]\w+)::)?(~?\w+)[^:]*?\(", symbol)
            self.assertTrue(name, symbol)
            self.assertRegex(headers, rf"KEYCODEC_API {name[1]}\b" if name[1] else rf"KEYCODEC_API [^;]* {name[2]}\(")

    def test_the_static_library_defines_no_c_symbol_without_the_prefix(self):
        symbols = run("nm", "--extern-only", "--defined-only", "--just-symbols", LIB / "libkeycodec.a").split()
        self.assertIn("keycodec_ber_decode", symbols)
        expected = ("_Z", "keycodec_", "DW.ref.")
        self.assertEqual([one for one in symbols if not one.startswith(expected) and ":" not in one], [])

    def test_a_program_that_only_decodes_gets_little_of_the_static_library(self):
        source = self.write("small.cpp", "#include <keycodec/asn1.hpp>\n"
                                         "int main() { return keycodec::asn1::decode<bool>({}).has_value(); }\n")
        run("g++", "-std=c++20", f"-I{PREFIX}/include", self.folder / source, LIB / "libkeycodec.a", "-lcrypto",
            "-Wl,--gc-sections", "-o", self.folder / "small")
        symbols = run("nm", "--demangle", self.folder / "small")
        self.assertIn("keycodec::asn1::detail::read(", symbols)
        self.assertNotIn("keycodec::load_public_key(", symbols)

    def test_each_header_compiles_alone_without_warnings(self):
        def compile_alone(job):
            compiler, header = job
            source = self.write(f"{compiler}-{header.stem}.cpp", f"#include <keycodec/{header.name}>\n")
            return run(compiler, "-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-fsyntax-only",
                       f"-I{PREFIX}/include", self.folder / source)

        jobs = [(compiler, header) for header in HEADERS.glob("*.hpp") for compiler in ("g++", "clang++")]
        with ThreadPoolExecutor(2) as pool:
            self.assertEqual(set(pool.map(compile_alone, jobs)), {""})

    def test_a_generated_header_stands_beside_the_macros_of_openssl(self):
        source = self.write("both.cpp", "#include <openssl/x509.h>\n#include <keycodec/asn1/PKIX1Explicit88.hpp>\n"
                                        "static_assert(ub_name == 32768);\n")
        self.assertEqual(run("g++", "-std=c++20", "-fsyntax-only", f"-I{PREFIX}/include", self.folder / source), "")

    def test_released_functions_can_be_named_without_being_called(self):
        source = self.write("named.cpp", """
            #include <keycodec/x509.hpp>
            template <class T> auto as(keycodec::ByteView der) { return keycodec::asn1::decode<T>(der, {}); }
            #include <keycodec/asn1_type.hpp>
            auto show = &keycodec::to_text;
            auto ask = &keycodec::asn1::Type::is_secret;
        """)
        self.assertEqual(run("g++", "-std=c++20", "-fsyntax-only", f"-I{PREFIX}/include", self.folder / source), "")

    def test_an_older_language_gets_one_error(self):
        source = self.write("old.cpp", "".join(f"#include <keycodec/{path.relative_to(HEADERS)}>\n"
                                               for path in HEADERS.rglob("*.hpp")))
        for compiler in ("g++", "clang++"):
            said = self.run_program(compiler, "-std=c++17", "-fsyntax-only", f"-I{PREFIX}/include", source, status=1)
            self.assertEqual(len(re.findall(r": error: ", said.err)), 1, said.err)
            self.assertIn("needs C++20", said.err)

    def test_a_plugin_exports_nothing_of_the_static_library(self):
        run("g++", "-std=c++20", "-shared", "-fPIC", "-fvisibility=hidden", "-Dmain=entry", f"-I{PREFIX}/include",
            consumers() / "main.cpp", LIB / "libkeycodec.a", "-lcrypto", "-o", self.folder / "plugin.so")
        self.assertIn("keycodec::load_public_key", run("nm", "--demangle", self.folder / "plugin.so"))
        exported = run("nm", "--dynamic", "--defined-only", "--just-symbols", self.folder / "plugin.so").split()
        self.assertEqual([one for one in exported if re.match(r"_Z(T[VIS]|GV|Z)*NK?8keycodec|keycodec_", one)], [])

    def test_the_notice_of_asn1c_is_installed(self):
        self.assertIn("Lev Walkin", (PREFIX / "share/doc/keycodec/asn1c-notice.txt").read_text())

    def test_a_consumer_through_pkg_config_from_a_moved_prefix(self):
        moved = shutil.copytree(PREFIX, self.folder / "moved", symlinks=True)
        flags = run("pkg-config", "--cflags", "--libs", "keycodec", PKG_CONFIG_PATH=f"{moved}/lib/pkgconfig").split()
        self.assertNotIn(str(PREFIX), " ".join(flags))
        run("clang++", "-std=c++20", consumers() / "main.cpp", *flags, "-o", self.folder / "consumer")
        self.assertEqual(self.output_of("./consumer"), "secp256r1 256\n")

    def test_a_consumer_through_cmake(self):
        run("cmake", "-G", "Ninja", "-S", consumers() / "cmake", "-B", self.folder, f"-DCMAKE_PREFIX_PATH={PREFIX}")
        run("cmake", "--build", self.folder)
        self.assertEqual([self.output_of("./shared"), self.output_of("./static")], ["secp256r1 256\n"] * 2)

    def test_a_consumer_with_an_asn1c_runtime_of_its_own(self):
        run("asn1c", consumers() / "own-asn1c/own.asn1", cwd=self.folder)
        (self.folder / "converter-sample.c").unlink()
        run("gcc", "-w", "-I.", "-c", *self.folder.glob("*.c"), cwd=self.folder)
        run("g++", "-std=c++20", "-w", "-I.", f"-I{PREFIX}/include", consumers() / "own-asn1c/main.cpp",
            *self.folder.glob("*.o"), LIB / "libkeycodec.a", "-lcrypto", "-o", "consumer", cwd=self.folder)
        self.assertEqual(self.output_of("./consumer"), "7 33\n")
