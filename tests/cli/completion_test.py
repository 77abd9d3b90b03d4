"""Completion, typed into real shells, and the names that are suggested for mistyped ones."""
import os
import pty
import re
import select
import subprocess
from pathlib import Path

from support.tool import ROOT, ToolTest

SCRIPTS = ROOT / "tools/completion"

# Control-X prints the line that is being edited, and clears it.
BASH = f"""PS1= ; source '{SCRIPTS}/keycodec.bash'
bind -x '"\\C-x": printf "\\n<%s>\\n" "$READLINE_LINE"; READLINE_LINE='
"""
ZSH = f"""PS1= ; fpath=('{SCRIPTS}' $fpath); autoload -U compinit; compinit -u -D; bindkey -e; unsetopt automenu
show() {{ printf '\\n<%s>\\n' "$BUFFER"; BUFFER= }}; zle -N show; bindkey -rp '^X'; bindkey '^X' show
"""

# What is typed before the tab key, and what the shell adds.
LINES = {
    "keycodec ins": "pect ",
    "keycodec asn1 dec": "ode ",
    "keycodec check --tho": "rough ",
    "keycodec check --profile cab": "f-tls ",
    "keycodec check --profile=cab": "f-tls ",
    "keycodec check --profile=current --allow rsa.ro": "ca ",
    "keycodec check --limit wo": "rk=",
    "keycodec check --limit work=": "",
    "keycodec check --limit=work=": "",
    "keycodec \"check\" '--profile' cab": "f-tls ",
    "keycodec check --limit work=9 --jso": "n ",
    "keycodec check --curves P-256,secp256k": "1 ",
    "keycodec convert key --to jwk-": "private ",
    "keycodec asn1 decode --type BasicCons": "traints ",
    "keycodec rules ec.explicit-cu": "rve ",
    "keycodec convert key --to 'spk": "i' ",
    "keycodec check --password-file= --le": "nient ",
    "keycodec keynote verify --limit=wo": "rk=",
    "$NOWHERE/keycodec ins": "pect ",
    "keycodec rules > a-f": "ile.pem ",
    "keycodec check a-f": "ile.pem ",
    "keycodec check --issuer=a-f": "ile.pem ",
    "keycodec check --json with": "\\ space.pem ",
    "keycodec check --min-strength a-f": "",
    "keycodec algorithms a-f": "",
}


class Shells(ToolTest):
    def completed(self, shell):
        for file in ("a-file.pem", "with space.pem"):
            self.write(file, "")
        ours, theirs = pty.openpty()
        environment = {**os.environ, "PATH": f"{Path(self.tool).parent}:{os.environ['PATH']}", "TERM": "dumb",
                       "HOME": str(self.folder), "INPUTRC": os.devnull}
        with subprocess.Popen(shell, stdin=theirs, stdout=theirs, stderr=theirs, cwd=self.folder, env=environment,
                              start_new_session=True) as process:
            try:
                os.write(ours, b"source setup; printf '\\n<%s>\\n' ready\n")
                self.assertEqual(self.next_line(ours), "ready")
                found = {}
                for typed in LINES:
                    os.write(ours, typed.encode() + b"\t\x18")
                    found[typed] = self.next_line(ours).removeprefix(typed)
                return found
            finally:
                process.kill()
                os.close(ours)
                os.close(theirs)

    def next_line(self, terminal):
        text = ""
        while not (line := re.search(r"\n<(.*)>\r*\n", text)):
            self.assertTrue(select.select([terminal], [], [], 60)[0], text)
            text += os.read(terminal, 4096).decode()
        return line[1]

    def test_bash(self):
        self.write("setup", BASH)
        self.assertEqual(self.completed(["bash", "--norc", "-i"]), LINES)

    def test_zsh(self):
        self.write("setup", ZSH)
        self.assertEqual(self.completed(["zsh", "-f", "-i"]), LINES)

    def test_every_option_in_the_help_is_offered(self):
        def offered(*words):
            return [line.split("\t")[0] for line in self.keycodec("__complete", *words).out.splitlines()]

        commands = [[name, *inner] for name in offered("")
                    for inner in ([[one] for one in offered(name, "")] if name in ("asn1", "keynote") else [[]])]
        self.assertEqual(len(commands), 15)
        for command in [[], *commands]:
            declared = re.findall(r"^  (-\S+)", self.keycodec(*command, "--help").out, re.MULTILINE)
            self.assertEqual(offered(*command, "-"), sorted(",".join(declared).split(",")))


class Suggestions(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("key", self.openssl("pkey", "-in", self.make_key("ec")))

    def test_the_suggested_name_works(self):
        for line, meant in [
            ("[chekc] key", "check"), ("[Inspect] key", "inspect"), ("asn1 [decdoe] key --reveal", "decode"),
            ("[decode] key --reveal", "asn1 decode"), ("[version]", "--version"), ("[help]", "--help"),
            ("check key [--jsno]", "--json"), ("check key [-json]", "--json"),
            ("check -qj 2 key [--thorogh]", "--thorough"),
            ("convert key [--too] spki", "--to"), ("convert key --to spki [--out] new", "--output"),
            ("convert key --to spki [-out] key.pub", "--output"),
            ("convert key --to [spik]", "spki"), ("convert key --to=[open-ssh]", "openssh"),
            ("check key --profile [cabf]", "cabf-tls"), ("check key --allow [rsa.rocca]", "rsa.roca"),
            ("check key --deny [weak-hash]", "strength.weak-hash"), ("rules [key-usgae]", "key-usage"),
            ("check key --deny [weak-hsah]", "strength.weak-hash"),
            ("check key --curves [P-265]", "P-256"), ("sign key --key key --algorithm [ES-256] -o sig", "ES256"),
            ("asn1 decode key --reveal --type [OneAsymetricKey]", "OneAsymmetricKey"),
        ]:
            typed = re.search(r"\[(.*)\]", line)
            said = self.keycodec(*line.replace(typed[0], typed[1]).split(), status=2).err
            self.assertIn(f'"{typed[1]}" (did you mean {meant}?)', said)
            self.keycodec(*line.replace(typed[0], meant).split())

    def test_openssls_spelling_of_the_output_writes_no_file(self):
        self.write("other", self.read("key"))
        before = sorted(self.folder.iterdir())
        for words in (["-out", "other"], ["-output", "other"], ["-out=other"], ["-output=other"],
                      ["-outform", "other"], ["-outfile", "other"]):
            said = self.keycodec("convert", "key", "--to", "pkcs8", *words, status=2).err
            self.assertIn(f'there is no option "{words[0].split("=")[0]}"', said)
        self.assertEqual(sorted(self.folder.iterdir()), before)

    def test_a_file_may_still_be_joined_to_the_short_option(self):
        for words, file in ((["-oout"], "out"), (["-out.pem"], "ut.pem"), (["-o", "ut"], "ut"),
                            (["--name", "-out", "-onamed"], "named")):
            self.keycodec("convert", "key", "--to", "jwk", *words)
            self.assertIn(b'"kty":"EC"', self.read(file))

    def test_names_that_are_as_near_are_offered_together(self):
        self.assertIn("(did you mean pkcs1 or pkcs8?)", self.keycodec("convert", "key", "--to", "pkcs7", status=2).err)

    def test_a_word_that_is_near_no_name_gets_no_guess(self):
        for words in (["frobnicate"], ["check", "key", "--xyzzy"], ["convert", "key", "--to", "x" * 5000],
                      ["rules", "\x1b[2J"], ["convert", "key", "--decrypt"],
                      ["asn1", "decode", "key", "--type", "X509"]):
            said = self.keycodec(*words, status=2).err
            self.assertIn("there is no ", said)
            self.assertNotRegex(said, "did you mean|\x1b")

    def test_the_start_of_a_name_counts_for_more_than_its_middle(self):
        self.assertIn("(did you mean --password-file?)", self.keycodec("convert", "key", "--password", status=2).err)

    def test_a_limit_gets_a_suggestion_only_for_its_name(self):
        self.assertIn("(did you mean work?)", self.keycodec("check", "key", "--limit", "wrok=1", status=2).err)
        self.assertNotIn("did you mean", self.keycodec("check", "key", "--limit", "work=x", status=2).err)

    def test_a_group_of_rules_is_not_taken_for_one_of_them(self):
        for option in ("--allow", "--deny"):
            said = self.keycodec("check", "key", option, "rsa", status=2).err
            self.assertIn('"rsa" is a group', said)
            self.assertNotIn("did you mean", said)
            listed = self.keycodec(*re.search(r"`keycodec (.*)`", said)[1].split()).out
            rules = [line.split()[0] for line in listed.splitlines()]
            self.assertLess({"rsa.roca", "rsa.small-factor"}, set(rules))
            self.keycodec("check", "key", *(f"{option}={rule}" for rule in rules))

    def test_a_mistyped_group_gets_the_group_and_not_one_of_its_rules(self):
        for word, group in (("RSA", "rsa"), ("rsaa", "rsa"), ("strenght", "strength")):
            self.assertIn(f"(did you mean {group}?)", self.keycodec("check", "key", "--allow", word, status=2).err)

    def test_help_does_not_offer_several_words_after_one_flag(self):
        self.assertRegex(self.keycodec("check", "--help").out, r"--allow RULE +Turn a rule off; may be repeated")

    def test_an_option_before_its_command_is_told_where_to_go(self):
        self.assertIn("come after its name", self.keycodec("--json", "check", "key", status=2).err)
        self.keycodec("check", "--json", "key")

    def test_a_value_or_a_file_is_not_taken_for_an_option(self):
        for words in (["convert", "key", "--name", "--jsno"], ["convert", "--", "--jsno"]):
            self.assertIn("--to is required", self.keycodec(*words, status=2).err)
