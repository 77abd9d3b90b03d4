"""Builds the example service in each way that docs/extending.md shows, edits its module, and uses the new field."""
import os
import shutil

from packaging.project import PREFIX, release, run, wrap_file
from support.manual import blocks
from support.tool import ROOT, ToolTest, integer, sequence, tlv

WITH_THE_OPTION = """project('service', 'cpp', default_options: 'cpp_std=c++20')
subproject('keycodec', default_options: ['modules=' + meson.current_source_dir() / 'asn1'])
executable('service', 'main.cpp', dependencies: dependency('keycodec'))
find_program('keycodec-asn1')
"""

TWO_TARGETS = """
add_library(rooms STATIC rooms.cpp)
target_link_libraries(rooms PUBLIC keycodec::keycodec)
keycodec_add_modules(rooms asn1/badge.asn1 rooms.asn)
target_link_libraries(service PRIVATE rooms)
"""

UNSUITED_FILES = """
target_sources(service PRIVATE plain.c a.cpp b.cpp c.cpp d.cpp)
set_source_files_properties(d.cpp PROPERTIES COMPILE_OPTIONS "-O2;-Werror")
"""


class Service(ToolTest):
    def setUp(self):
        super().setUp()
        self.source = shutil.copytree(ROOT / "docs/examples/service", self.folder / "the [1] service")
        self.build = self.folder / "build"
        self.key = self.make_key("ec")

    def installed(self):
        """A copy of the installed tree in another place."""
        release()
        return shutil.copytree(PREFIX, self.folder / "moved", symlinks=True)

    def edit(self, file, old, new):
        self.assertIn(old, (self.source / file).read_text())
        (self.source / file).write_text((self.source / file).read_text().replace(old, new))

    def serve(self, *members, status=0):
        self.make_certificate(self.key, "a.pem", "-addext", "2.999.1=DER:" + sequence(tlv(12, b"A"), *members).hex())
        done = self.run_program("build/service", stdin=self.read("a.pem"), status=status,
                                env={"LD_LIBRARY_PATH": str(self.folder / "moved/lib")})
        return done.out + done.err

    def edit_and_use(self, *build):
        """Returns what the build said after the module alone was edited."""
        rooms, site = sequence(integer(1), integer(7)), tlv(0x80, b"north")
        self.assertNotIn("warning", run(*build))
        self.assertEqual(self.serve(rooms), "A may enter 2 rooms\n")
        self.assertIn("rooms[0]", self.serve(sequence(integer(1000)), status=1))
        self.serve(rooms, tlv(0x80, b"\xff"))
        self.edit("asn1/badge.asn1", "... }", "..., site [0] IA5String }")
        said = run(*build)
        self.assertIn("site", self.serve(rooms, tlv(0x80, b"\xff"), status=1))
        self.edit("main.cpp", '" rooms\\n"', '" rooms at " << *badge->site')
        run(*build)
        self.assertEqual(self.serve(rooms, site), "A may enter 2 rooms at north")
        self.assertNotRegex(run(*build), "Compiling|Building|Generating")
        return said

    def refuses_a_bad_edit(self, *build):
        """A failed build stays failed, and an edit of the released copy is noticed too."""
        edit = "visitor, staff", "visitor, admin, staff"
        self.edit("asn1/badge.asn1", *edit)
        for _ in range(2):
            self.assertIn("changed-meaning: Badge.level has moved staff from 1 to 2", run(*build, fails=True))
        self.edit("released/badge.asn1", *edit)
        run(*build)
        self.edit("released/badge.asn1", *reversed(edit))
        self.assertIn("changed-meaning", run(*build, fails=True))

    def test_with_cmake_and_a_second_target_that_shares_a_module(self):
        (self.source / "rooms.asn").write_text("Rooms DEFINITIONS ::= BEGIN IMPORTS Badge FROM Badges;"
                                               " Room ::= SEQUENCE { last Badge OPTIONAL } END")
        (self.source / "rooms.cpp").write_text(
            "#include <keycodec/asn1/Rooms.hpp>\n"
            "bool works() { return keycodec::asn1::encode(keycodec::asn1::Rooms::Room{}).has_value(); }\n")
        self.edit("main.cpp", "int main() {", "bool works();\nint main() { if (!works()) return 3;")
        self.edit("CMakeLists.txt", "released)\n", "released)\n" + TWO_TARGETS)
        run("cmake", "-G", "Ninja", "-S", self.source, "-B", self.build, f"-DCMAKE_PREFIX_PATH={self.installed()}")
        self.edit_and_use("cmake", "--build", self.build)
        self.refuses_a_bad_edit("cmake", "--build", self.build)
        self.edit("CMakeLists.txt", "released)", "released ALLOW changed-meaning:Badge.level)")
        self.assertIn("warning: new-data-refused", run("cmake", "--build", self.build))
        self.edit("CMakeLists.txt", "ALLOW", "DENY renamed new-data-refused ALLOW")
        self.assertIn("error: new-data-refused", run("cmake", "--build", self.build, fails=True))

    def test_cmake_notices_a_link_behind_a_link_that_points_elsewhere(self):
        older = shutil.copytree(self.source / "asn1", self.folder / "older")
        (older / "badge.asn1").write_text((older / "badge.asn1").read_text().replace("..999", "..5"))
        self.edit("CMakeLists.txt", " COMPATIBLE_WITH released", "")
        (self.source / "asn1").rename(self.folder / "newer")
        (self.folder / "links").mkdir()
        (self.folder / "links/current").symlink_to("../newer")
        (self.source / "asn1").symlink_to("../links/current")
        run("cmake", "-S", self.source, "-B", self.build, f"-DCMAKE_PREFIX_PATH={self.installed()}")
        run("cmake", "--build", self.build)
        self.serve(sequence(integer(7)))
        (self.folder / "links/current").unlink()
        (self.folder / "links/current").symlink_to(older)
        run("cmake", "--build", self.build)
        self.assertIn("(1..5)", self.serve(sequence(integer(7)), status=1))

    def make_large(self):
        with (self.source / "asn1/badge.asn1").open("a") as module:
            module.write("-- a comment\n" * 1500)

    def test_cmake_precompiles_the_headers_of_large_modules_and_again_after_an_edit(self):
        self.make_large()
        self.edit("CMakeLists.txt", "service CXX", "service C CXX")
        self.edit("CMakeLists.txt", "released)\n", "released)\n" + UNSUITED_FILES)
        (self.source / "a.cpp").write_text("static int select = 1;\nint chosen() { return select; }\n")
        (self.source / "b.cpp").write_text("#ifdef KEYCODEC_API\n#error this came too late\n#endif\n#define EARLY\n"
                                           "#include <keycodec/asn1/Badges.hpp>\n")
        (self.source / "plain.c").write_text("int plain(void) { return 0; }\n")
        (self.source / "c.cpp").write_text('#include "b.cpp"\n#include <keycodec/asn1/Badges.hpp>\n')
        (self.source / "d.cpp").write_text("#include <keycodec/asn1/Badges.hpp>\n")
        self.source = self.source.rename(self.folder / "large")
        run("cmake", "-S", self.source, "-B", self.build, f"-DCMAKE_PREFIX_PATH={self.installed()}")
        self.assertIn("cmake_pch.hxx.gch", self.edit_and_use("cmake", "--build", self.build))

    def test_cmake_leaves_a_project_with_its_own_precompiled_header_alone(self):
        self.make_large()
        self.edit("CMakeLists.txt", "released)\n", "released)\nadd_library(common INTERFACE)\n"
                  "target_precompile_headers(common INTERFACE <vector>)\n"
                  "target_link_libraries(service PRIVATE common)\n")
        run("cmake", "-G", "Ninja", "-S", self.source, "-B", self.build, f"-DCMAKE_PREFIX_PATH={self.installed()}")
        header = (self.build / "CMakeFiles/service.dir/cmake_pch.hxx").read_text()
        self.assertEqual(("<vector>" in header, "modules-all" in header), (True, False))

    def test_mesons_recipe_for_a_precompiled_header(self):
        recipe, = (block for block in blocks("docs/extending.md", "meson") if "cpp_pch" in block)
        self.edit("meson.build", "executable('service', 'main.cpp', modules, dependencies: keycodec)\n", recipe)
        (self.source / "pch").mkdir()
        (self.source / "pch/service.hpp").write_text("#include <modules-all.hpp>\n")
        prefix = self.installed()
        run("meson", "setup", self.build, self.source,
            PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig", PATH=f"{prefix}/bin:{os.environ['PATH']}")
        self.assertIn("Precompiling", self.edit_and_use("meson", "compile", "-C", self.build))

    def test_with_meson(self):
        prefix = self.installed()
        run("meson", "setup", self.build, self.source, "-Dwarning_level=3", CXX="clang++",
            PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig", PATH=f"{prefix}/bin:{os.environ['PATH']}")
        self.edit_and_use("meson", "compile", "-C", self.build)
        self.refuses_a_bad_edit("meson", "compile", "-C", self.build)
        self.assertIn(".TH KEYCODEC-ASN1 1", (prefix / "share/man/man1/keycodec-asn1.1").read_text())

    def test_with_the_option_of_a_subproject(self):
        (self.source / "subprojects").mkdir()
        (self.source / "subprojects/keycodec.wrap").write_text(wrap_file())
        (self.source / "meson.build").write_text(WITH_THE_OPTION)
        run("meson", "setup", self.build, self.source, "--buildtype=plain")
        compiled = [line for line in self.edit_and_use("meson", "compile", "-C", self.build).splitlines()
                    if "Compiling" in line]
        self.assertEqual([line for line in compiled if "own.cpp" not in line and "main.cpp" not in line], [])
