"""Edits random modules, and holds what --compatible-with says against the C++ of both versions.

KEYCODEC_BATCHES and KEYCODEC_SEED work as in random_test.py.
"""
import json
import random
import re

from generator.built import SEEDS, GeneratorTest
from generator.random_edits import edited
from generator.random_modules import Module

from codegen.model import der

ACCEPTED_BY = {"changed-meaning": [True, True], "old-data-refused": [True, False], "new-data-refused": [False, True]}
SIDES = ("old", "new")


def meaning(answer):
    """A number or a bit means the same once it has a name."""
    return re.sub(r"(: -?\d+) \([\w-]+\)", r"\1", answer)


class Edits(GeneratorTest):
    def random_data(self, module):
        """The DER of some values of each type. None if the module has a mistake."""
        values = [(title, module.value(one)) for title, one in module.types.items() for _ in range(10)]
        analysis = self.analysed(module.text("M", values))
        return analysis and [(values[int(one.name.text[1:])][0], der.encode(shape, value))
                             for one, (shape, value) in analysis.constants.items() if not one.module.bundled]

    def findings(self, versions):
        files = [self.folder / self.write(side, module.text("M")) for side, module in zip(SIDES, versions)]
        status, out, err = self.generator("--json", "--compatible-with", *files)
        found = list(map(json.loads, out.splitlines()))
        self.assertEqual(status, any(one["level"] == "error" for one in found), err)
        return found

    def claims(self, versions, data):
        """Each is a kind of finding or a side that wrote the data, a type, and DER."""
        findings = self.findings(versions)
        yield from ((one["kind"], one["type"][2:], bytes.fromhex(one["example"])) for one in findings if one["example"])
        for side, values, harmless in zip(SIDES, data, ({"new-data-refused"}, set())):
            for title, value in values:
                held = {title, *(one.kind for module in versions for one in module.reached(module.types[title]))}
                if {one["kind"] for one in findings if one["type"][2:] in held} <= harmless:
                    yield side, title, value

    def try_batch(self, seed):
        chance, modules, claims = random.Random(seed), {}, []
        while len(modules) < 28:
            old = Module(chance)
            versions = old, edited(old)
            if all(data := list(map(self.random_data, versions))):
                names = [f"{side.title()}{len(modules)}" for side in SIDES]
                modules |= {name: module.text(name) for name, module in zip(names, versions)}
                claims += [(names, *one) for one in self.claims(versions, data)]
        types = list({(name, title): None for names, _, title, _ in claims for name in names})
        self.build(modules, types)
        probes = [(types.index((name, title)), data) for names, _, title, data in claims for name in names]
        answers = iter(self.ask(probes))
        for names, kind, title, data in claims:
            old, new = next(answers), next(answers)
            where = "\n".join([f"{kind} {title} {data.hex()}", old, new, *(modules[name] for name in names)])
            accepted = [one.startswith("accepted") for one in (old, new)]
            self.assertEqual(accepted, ACCEPTED_BY.get(kind, [True, True]), where)
            if kind in ("old", "changed-meaning"):
                self.assertEqual(meaning(old) == meaning(new), kind == "old", where)
        return [kind for _, kind, _, _ in claims]

    def test_each_finding_is_true_and_old_values_are_safe_where_there_is_none(self):
        kinds = []
        for seed in SEEDS:
            with self.subTest(seed=seed):
                kinds += self.try_batch(seed)
        print({kind: kinds.count(kind) for kind in sorted(set(kinds))})
        self.assertEqual(set(kinds), {*ACCEPTED_BY, *SIDES})
