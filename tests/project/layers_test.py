"""Holds every #include of src/ to the order of the layers in docs/architecture.md."""
import re
import unittest

from support.tool import ROOT

SOURCE = ROOT / "src"
LAYERS = re.findall(r"^\| `src/(?!include)(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)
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


class Layers(unittest.TestCase):
    def test_every_folder_has_a_place_in_the_order(self):
        self.assertEqual(LAYERS, ["core", "text", "codec", "crypto", "keys", "x509", "formats", "policy", "intake"])
        self.assertEqual({path.name for path in SOURCE.iterdir() if path.is_dir()}, {*LAYERS, "include", "packaging"})

    def test_no_include_runs_against_the_order(self):
        files = [path for layer in LAYERS for path in (SOURCE / layer).rglob("*.[ch]*")]
        self.assertGreater(len(files), 100)
        found = [fault for path in files for fault in faults(str(path.relative_to(SOURCE)), path.read_text())]
        self.assertEqual(found, [])

    def test_an_include_against_the_order_is_caught(self):
        for file, include in [("text/a.cpp", '"codec/tlv/tlv.hpp"'), ("text/a.cpp", '"tables.hpp"'),
                              ("crypto/a.cpp", "<keycodec/public_key.hpp>"), ("keys/a.cpp", "<openssl/bn.h>"),
                              ("formats/keynote/a.cpp", '"../../policy/report.hpp"')]:
            self.assertEqual(len(list(faults(file, f"#include {include}\n"))), 1, include)

    def test_the_library_advises_no_flag_or_command_of_the_tool(self):
        declared = "".join(path.read_text() for path in (ROOT / "tools/cli").glob("*pp"))
        flags = set(re.findall(r'"(?:-\w,)?(--[a-z-]+)"', declared))
        self.assertIn("--lenient", flags)
        for path in SOURCE.rglob("*.[ch]pp"):
            words = re.findall(r"--[a-z-]+|`keycodec ", "".join(re.findall(r'".*"', path.read_text())))
            self.assertEqual(set(words) & {*flags, "`keycodec "}, set(), path)

    def test_the_tool_uses_only_the_public_headers_the_buffer_and_the_json_writer(self):
        for path in (ROOT / "tools/cli").iterdir():
            included = set(re.findall(r'^#include "([^"]+)"', path.read_text(), re.MULTILINE))
            for include in included - {"core/buffer.hpp", "text/json_writer.hpp"}:
                self.assertTrue((path.parent / include).exists(), f"{path.name}: {include}")
