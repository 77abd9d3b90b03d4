"""Runs the manual's commands and programs, and holds what the pages show to what they print."""
import json
import os
import re
import shutil
import subprocess
import textwrap
from pathlib import Path

from generator.built import PROGRAM
from support.manual import PAGES, blocks, commands, page
from support.tool import EXAMPLES, ROOT, ToolTest


def words_of(text):
    return " ".join(text.split())


class Pages(ToolTest):
    def setUp(self):
        super().setUp()
        self.environment = {**os.environ, "PATH": f"{Path(self.tool).parent}:{PROGRAM.parent}:{os.environ['PATH']}"}

    def run_page(self, file):
        script = "".join(blocks(file, "sh"))
        self.assertIn("keycodec ", script)
        return self.run_program("bash", "-euo", "pipefail", "-c", script, env=self.environment).out

    def test_each_command_prints_what_its_page_shows(self):
        count = 0
        for file in PAGES:
            folder = shutil.copytree(ROOT / "docs/examples/tour", self.folder / Path(file).stem,
                                     ignore=shutil.ignore_patterns("tour"))
            shutil.copytree(ROOT / "docs/examples/fleet", folder, dirs_exist_ok=True)
            for program in ("ca", "convert", "ldap", "tour"):
                (folder / program).symlink_to(EXAMPLES / program)
            for command, shown in commands(file):
                printed = subprocess.run(["bash", "-c", command], cwd=folder, env=self.environment, text=True,
                                         stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                self.assertRegex(printed.stdout, shown, f"{file}: {command}")
                count += 1
        self.assertGreater(count, 40)

    def test_all_cpp_is_quoted_from_a_program_that_is_tested(self):
        programs = [[line.strip() for line in path.read_text().splitlines()]
                    for path in (ROOT / "docs/examples").rglob("*.[ch]pp")]
        quotes = [(file, quote) for file in PAGES for quote in blocks(file, "cpp")]
        self.assertGreater(len(quotes), 15)
        for file, quote in quotes:
            lines = "\n".join(line.strip() for line in textwrap.dedent(quote).splitlines())
            self.assertTrue(any(lines in "\n".join(program) for program in programs), f"{file}:\n{quote}")

    def test_the_recipes_run(self):
        self.assertIn("the same", self.run_page("docs/recipes.md"))

    def test_the_tree_on_the_page_about_messages_is_the_tools(self):
        self.assertIn(self.run_page("docs/messages.md") + "```", page("docs/messages.md"))

    def test_the_keynote_example_runs(self):
        printed = self.run_page("docs/keynote.md")
        self.assertIn(printed[printed.index("verified"):printed.index("the same")] + "```", page("docs/keynote.md"))
        signed = self.read("signed.kn")
        self.assertRegex(self.run_program(EXAMPLES / "grants", stdin=signed).out, "^rsa-hex:3082")
        self.run_program(EXAMPLES / "grants", stdin=signed.replace(b"Licensees:", b"Licensees: "), status=1)

    def test_the_packages_to_install_are_those_that_the_scripts_install(self):
        shown = re.search(r"apt-get install (.*)", page("docs/getting-started.md"))[1]
        self.assertIn(f"tool_packages=({shown})", page("tools/prepare.sh"))


class Programs(ToolTest):
    def test_values_prints_what_the_pages_show(self):
        lines = self.run_program(EXAMPLES / "values").out.splitlines()
        self.assertEqual(len(lines), 11)
        shown = words_of(page("docs/extending.md") + page("docs/messages.md"))
        self.assertEqual([line for line in lines if words_of(line) not in shown], [])

    def test_permits_prints_what_the_pages_show(self):
        shown = "".join(re.findall(r"^```\n\n```\n(.*?)^```", page("docs/extending.md") + page("docs/messages.md"),
                                   re.MULTILINE | re.DOTALL))
        printed = self.run_program(EXAMPLES / "permits").out
        parts = re.split("(?=the number 100|Extension)", printed)
        self.assertEqual([part in shown for part in parts], [True] * 3)

    def test_explain_prints_the_findings_and_uses_the_issuers(self):
        samples = ROOT / "docs/examples/tour"
        printed = self.run_program(EXAMPLES / "explain", samples / "weak.pem").out
        self.assertIn("strength.weak-key", printed)
        self.assertIn(words_of(printed), words_of(page("docs/api.md")))
        self.assertEqual(self.run_program(EXAMPLES / "explain", samples / "server.pem", samples / "ca.pem").out, "")
        other = self.make_certificate(self.make_key("ec"), "other.pem")
        self.assertIn("signature.invalid",
                      self.run_program(EXAMPLES / "explain", samples / "server.pem", other, status=1).out)

    def test_the_tour_finds_only_a_listed_serial_and_takes_only_its_cas_objects(self):
        def tour(certificate, ca, status):
            files = [ROOT / "docs/examples/tour" / file for file in ("client.pub", certificate, ca, "ca.crl")]
            return self.run_program(EXAMPLES / "tour", *files, status=status)

        self.assertIn("serial 1000: not listed", tour("ca.pem", "ca.pem", 0).out)
        other = self.folder / self.make_certificate(self.make_key("ec"), "other.pem")
        self.assertIn("signature.invalid", tour("server.pem", other, 1).err)
        self.assertIn("signature.invalid", tour(other, other, 1).err)

    def test_the_tour_finds_a_serial_that_is_listed_without_a_reason(self):
        key = self.make_key("ec")
        ca = self.make_certificate(key, "ca.pem", "-set_serial", "0x1234")
        crl = self.make_crl(ca, key, {"1234": "250101120000Z"})
        printed = self.run_program(EXAMPLES / "tour", ca, ca, ca, crl).out
        self.assertIn("serial 1234: revoked at 2025-01-01T12:00:00Z\n", printed)

    def test_the_tour_refuses_a_crl_that_the_same_key_signed_under_another_name(self):
        key = self.make_key("ec")
        ca = self.make_certificate(key, "ca.pem")
        crl = self.make_crl(self.make_certificate(key, "renamed.pem"), key, {})
        said = self.run_program(EXAMPLES / "tour", ca, ca, ca, crl, status=1).err
        self.assertIn("the CRL is of another issuer: O=Example, CN=renamed.pem", said)

    def test_authorise_prints_the_upn_unless_the_serial_is_listed(self):
        key = self.make_key("ec")
        ca = self.make_certificate(key, "ca.pem")
        leaf = self.make_certificate(key, "leaf.pem", "-CA", ca, "-CAkey", key, "-set_serial", "0x80ff", "-addext",
                                     "subjectAltName=otherName:1.3.6.1.4.1.311.20.2.3;UTF8:ann@a.example")
        chain = self.write("chain.pem", self.read(leaf) + self.read(ca))
        crl = self.make_crl(ca, key, {"80FE": "250101120000Z"})
        self.assertEqual(self.run_program(EXAMPLES / "authorise", chain, crl).out, "ann@a.example\n")
        crl = self.make_crl(ca, key, {"80FF": "250101120000Z"})
        self.assertEqual(self.run_program(EXAMPLES / "authorise", chain, crl, status=1).err, "revoked\n")

    def test_the_readmes_example_is_the_one_that_is_built(self):
        self.assertEqual(blocks("README.md", "cpp")[0], page("docs/examples/first.cpp"))
        public = self.openssl("pkey", "-in", self.make_key("ec"), "-pubout")
        self.assertEqual(self.run_program(EXAMPLES / "first", stdin=public).stdout, b"EC\n" + public)
        self.assertIn("not PEM", self.run_program(EXAMPLES / "first", stdin=b"hello", status=1).err)

    def test_the_jwks_example_picks_a_key_by_its_kid(self):
        keys = [{**json.loads(self.keycodec("convert", self.make_key(kind), "--to", "jwk").out), "kid": kind}
                for kind in ("ec", "rsa")]
        der = self.openssl("dgst", "-sha256", "-sign", "ec.key", stdin=b"hello")
        raw = self.keycodec("signature", "-", "--to", "raw", "--curve", "P-256", stdin=der).stdout
        for kid, name, message, status in [("ec", "ES256", "hello", 0), ("ec", "ES256", "other", 1),
                                           ("rsa", "ES256", "hello", 1), ("none", "ES256", "hello", 1)]:
            self.run_program(EXAMPLES / "jwks", json.dumps({"keys": keys}), kid, name, message, stdin=raw,
                             status=status)

    def test_the_intake_example_applies_its_own_policy(self):
        def intake(upload, status):
            return self.run_program(EXAMPLES / "intake", stdin=upload, status=status).out

        def request(key, *options):
            return self.openssl("req", "-new", "-key", key, "-subj", "/CN=a", "-outform", "DER", *options)

        accepted = request(self.make_key("ec"), "-addext", "subjectAltName=DNS:a.example,email:a@b,DNS:b.example")
        self.assertEqual(intake(accepted, 0), "accepted: EC, 256 bits\n  for a.example\n  for b.example\n")
        self.assertIn("error signature.invalid", intake(accepted[:-1] + bytes([accepted[-1] ^ 1]), 1))
        self.assertIn("error strength.below-minimum", intake(request(self.make_key("rsa")), 1))
        self.assertIn("error key.algorithm-not-allowed", intake(request(self.make_key("ed25519")), 1))
        self.assertIn("private key", intake(self.read("ec.key"), 1))
        self.assertIn("refused", intake(self.openssl("pkey", "-in", "ec.key", "-pubout"), 1))
