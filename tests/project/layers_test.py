"""Holds the folders, and every #include of src/, to what docs/architecture.md says."""
import re
import unittest

from support.tool import ROOT

SOURCE = ROOT / "src"
PAGE = (ROOT / "docs/architecture.md").read_text()
LAYERS = re.findall(r"^\| `src/(?!include)(\w+)/` \|", PAGE, re.MULTILINE)
SHARED_WITH_THE_TOOL = {"core/buffer.hpp", "core/hint.hpp", "text/file.hpp", "text/json_writer.hpp", "x509/chain.hpp",
                        "formats/pkcs12/plan.hpp", "intake/asn1/text.hpp", "text/wrapping/raw.hpp"}
GENERATED = {"wire.h": "codec", "wire.hpp": "codec", "tables.hpp": "codec", "terms.hpp": "codec"}

# The lowest layer that may include each public header.
PUBLIC = {header: layer for layer, headers in {
    "core": "bytes finding options result",
    "codec": "algorithm asn1 asn1_binding asn1_received asn1_unit asn1_values oid",
    "keys": "key_usage openssl parameters private_key public_key signature_value",
    "x509": "x509",
    "formats": "jwk keynote object openssh pkcs12",
    "policy": "asn1_x509 blocklist check issuers policy verify",
    "intake": "asn1_type keycodec load reader",
    "issuing": "issuing signer",
}.items() for header in headers.split()}


def layer_of(include):
    if include.startswith("keycodec/"):
        return PUBLIC[include.removeprefix("keycodec/").removesuffix(".hpp")]
    if include.startswith("openssl/"):
        return "crypto"
    folder = include.split("/")[0]
    return GENERATED.get(include, folder if folder in LAYERS else None)


def faults(file, text):
    own = file.split("/")[0]
    for bracket, include in re.findall(r'^\s*#\s*include\s*([<"])([^>"]+)', text, re.MULTILINE):
        other = layer_of(include)
        if other is None and bracket == '"':
            yield f"{file}: {include} is not named from src/"
        elif other and LAYERS.index(other) > LAYERS.index(own):
            yield f"{file}: {include} is of a later layer"
        elif include.startswith("openssl/") and own != "crypto":
            yield f"{file}: only crypto/ includes OpenSSL"


def folders_in(top):
    return [path for path in top.rglob("*") if path.is_dir() and path.name != "__pycache__"]


class Folders(unittest.TestCase):
    def test_none_but_the_public_headers_has_more_than_24_files(self):
        tops = [ROOT / top for top in ("asn1", "docs", "src", "tests", "tools")]
        crowded = [folder for top in tops for folder in [top, *folders_in(top)]
                   if sum(path.is_file() for path in folder.iterdir()) > 24]
        self.assertEqual(crowded, [SOURCE / "include/keycodec"])

    def test_the_tests_have_at_most_nine_and_the_unit_tests_follow_the_layers(self):
        names = {path.name for path in folders_in(ROOT / "tests") if path.parent == ROOT / "tests"}
        self.assertLessEqual(len(names), 9)
        self.assertEqual([name for name in names if f"`{name}/`" not in (ROOT / "docs/testing.md").read_text()], [])
        self.assertEqual({path.name for path in folders_in(ROOT / "tests/unit")} - set(LAYERS), set())

    def test_the_page_names_each_of_the_library_and_the_tool(self):
        names = [f"`{path.relative_to(SOURCE)}/`" for layer in LAYERS for path in folders_in(SOURCE / layer)]
        names += [f"`{path.name}/`" for path in folders_in(ROOT / "tools/cli")]
        self.assertGreater(len(names), 20)
        self.assertEqual([name for name in names if name not in PAGE], [])

    def test_each_path_on_the_page_exists(self):
        paths = re.findall(r"`((?:src|tools|tests|asn1|docs)/[\w./]*)`", PAGE)
        self.assertEqual([path for path in paths if not (ROOT / path).exists()], [])

    def test_each_file_of_unit_tests_is_built_and_is_a_suite_of_its_own_name(self):
        listed = (ROOT / "tests/meson.build").read_text()
        for path in [*(ROOT / "tests/unit").rglob("*_test.cpp"), *(ROOT / "tests/hostile").glob("*_test.cpp")]:
            self.assertIn(f"'{path.relative_to(ROOT / 'tests')}'", listed)
            self.assertEqual(re.findall(r"BOOST_AUTO_TEST_SUITE\((\w+)\)", path.read_text()), [path.stem])


class Layers(unittest.TestCase):
    def test_every_folder_has_a_place_in_the_order(self):
        self.assertEqual(LAYERS, ["core", "text", "codec", "crypto", "keys", "x509", "formats", "second_key", "present",
                                  "policy", "intake", "issuing"])
        self.assertEqual({path.name for path in SOURCE.iterdir() if path.is_dir()}, {*LAYERS, "include"})

    def test_no_include_runs_against_the_order(self):
        files = [path for layer in LAYERS for path in (SOURCE / layer).rglob("*.[ch]*")]
        self.assertGreater(len(files), 100)
        found = [fault for path in files for fault in faults(str(path.relative_to(SOURCE)), path.read_text())]
        self.assertEqual(found, [])

    def test_an_include_against_the_order_is_caught(self):
        for file, include in [("text/a.cpp", '"codec/tlv/tlv.hpp"'), ("text/a.cpp", '"tables.hpp"'),
                              ("crypto/a.cpp", "<keycodec/public_key.hpp>"), ("keys/a.cpp", "<openssl/bn.h>"),
                              ("formats/keynote/a.cpp", '"../../policy/report.hpp"'),
                              ("text/pem/a.cpp", '"second_key/search.hpp"')]:
            self.assertEqual(len(list(faults(file, f"#include {include}\n"))), 1, include)

    def test_the_library_advises_no_flag_or_command_of_the_tool(self):
        declared = "".join(path.read_text() for path in (ROOT / "tools/cli").rglob("*pp"))
        flags = set(re.findall(r'"(?:-\w,)?(--[a-z-]+)"', declared))
        self.assertIn("--lenient", flags)
        for path in SOURCE.rglob("*.[ch]pp"):
            words = re.findall(r"--[a-z-]+|`keycodec ", "".join(re.findall(r'".*"', path.read_text())))
            self.assertEqual(set(words) & {*flags, "`keycodec "}, set(), path)

    def test_the_tool_includes_only_the_internal_headers_that_are_listed(self):
        tool = ROOT / "tools/cli"
        included = {include for path in tool.rglob("*pp")
                    for include in re.findall(r'^#include "([^"]+)"', path.read_text(), re.MULTILINE)}
        self.assertEqual({include for include in included if not (tool / include).exists()}, SHARED_WITH_THE_TOOL)
