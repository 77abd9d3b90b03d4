"""Random modules are refused with a message, or give C++ that compiles and agrees with Erlang's compiler.

KEYCODEC_BATCHES sets how many batches are tried, and KEYCODEC_SEED the first one's seed.
"""
import random
import re

from generator import erlang
from generator.built import ROOT, SEEDS, GeneratorTest, in_cpp
from generator.random_modules import Module

SHOW = """const auto show = [](const auto& value, const auto& type) {
    using T = std::remove_cvref_t<decltype(*type)>;
    const auto der = keycodec::asn1::encode(T(value));
    const auto back = der ? keycodec::asn1::decode<T>(*der) : der.error();
    if (!back) std::cout << to_string(back.error()) << '\\n';
    else std::cout << keycodec::to_hex(*der) << (*back == T(value) ? "" : " differs") << '\\n';
};
"""


def damaged(der, chance):
    at = chance.randrange(len(der))
    return der[:at] + bytes([chance.choice([der[at] ^ 1, (der[at] + 1) % 256, chance.randrange(256)])]) + der[at + 1:]


class Random(GeneratorTest):
    def try_batch(self, seed):
        chance, cases, readers = random.Random(seed), [], {}
        for name in (f"M{index}" for index in range(16)):
            module = Module(chance)
            values = [(title, module.value(one)) for title, one in module.types.items() for _ in range(3)]
            if analysis := self.analysed(module.text(name, values)):
                cases.append((name, module, values))
                readers |= {(name, one.name.text): (analysis.reader, shape)
                            for one, shape in analysis.model.types.items() if not one.module.bundled}
        self.assertGreater(len(cases), 7)
        listed = [(name, module, index, *one) for name, module, values in cases for index, one in enumerate(values)]
        types = list(readers)
        self.build({name: module.text(name, values) for name, module, values in cases}, types, SHOW + "".join(
            f"show(keycodec::asn1::{name}::v{index}, static_cast<{in_cpp(name, title)}*>(nullptr));\n"
            for name, _, index, title, _ in listed))

        compared, probes = 0, []
        encodings = zip(listed, self.ask(), erlang.encodings(self, cases), strict=True)
        for (name, module, _, title, value), ours, theirs in encodings:
            where = f"{title} {value}\n{module.text(name)}"
            self.assertRegex(ours, "^[0-9a-f]+$", where)
            if theirs and not erlang.departs(module, module.types[title], value):
                self.assertEqual(ours, theirs.hex(), where)
                compared += 1
            probes += [(types.index((name, title)), damaged(bytes.fromhex(ours), chance)) for _ in range(20)]
        self.assertGreater(compared, len(listed) // 2)

        # The generator has a reader of its own, which must accept just what the library's does.
        for (index, der), answer in zip(probes, self.ask(probes)[len(listed):], strict=True):
            reader, shape = readers[types[index]]
            self.assertEqual(answer.split(":")[0], "accepted" if reader.accepts(shape, der) else "refused",
                             f"{types[index]} {der.hex()} {answer}\n{self.read(types[index][0] + '.asn1').decode()}")
        return compared, len(listed), len(cases)

    def test_the_encodings_are_erlangs(self):
        for seed in SEEDS:
            with self.subTest(seed=seed):
                print("seed %d: compared %d of %d values, of %d modules" % (seed, *self.try_batch(seed)))

    def test_a_module_with_words_out_of_place_gives_no_traceback(self):
        words = re.findall(r'"[^"]*"|[\w&-]+|\.+|::=|\S', re.sub("--.*", "", "".join(
            (ROOT / "tests/modules" / name).read_text() for name in ("sampler.asn1", "templates.asn1", "x680.asn1"))))
        for seed in SEEDS:
            chance = random.Random(seed)
            for _ in range(12):
                changed = list(words)
                for _ in range(6):
                    changed[chance.randrange(len(words))] = chance.choice(["", chance.choice(words)])
                self.analysed(" ".join(changed))
