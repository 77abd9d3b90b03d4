// Makes random DER values of any type of the modules. It guesses at each level until the strict reader agrees.
#pragma once

#include <random>

#include "codec/read/der_reader.hpp"
#include "codec/tlv/tlv.hpp"
#include "codec/values/session.hpp"
#include "support/der.hpp"

namespace test {

class RandomValues {
public:
    explicit RandomValues(std::uint32_t seed) : random_(seed) {}

    // Empty if none was found.
    Bytes of(const keycodec::codec::WireType& type, std::size_t depth = 0) {
        for (int attempt = 0; attempt < 400 && depth < 24; ++attempt) {
            Bytes der = guess(type, depth);
            keycodec::codec::DerReader reader(der, {}, keycodec::codec::decoding(keycodec::asn1::EncodingRules::der));
            if (reader.read(type, der)) return der;
        }
        return {};
    }

private:
    using WireType = keycodec::codec::WireType;
    using Constraint = keycodec::codec::Constraint;

    std::size_t below(std::size_t bound) { return random_() % bound; }

    template <class List>
    auto one_of(const List& list) {
        return list[below(list.size())];
    }

    static Bytes with_tag(keycodec::codec::Tag tag, const Bytes& contents) {
        Bytes der = tlv(tag.first, contents);
        for (std::uint32_t rest = tag.number, more = 0; rest != 0; rest >>= 7U, more = 0x80)
            der.insert(der.begin() + 1, static_cast<std::uint8_t>(more | (rest & 0x7FU)));
        return der;
    }

    static void gather(const Constraint* constraint, std::vector<Bytes>& bounds) {
        if (constraint == nullptr) return;
        for (const std::string_view bound : {constraint->low, constraint->high}) {
            if (!bound.empty()) bounds.push_back(ascii(bound));
        }
        for (const Constraint& part : constraint->parts) gather(&part, bounds);
    }

    // Often one that the type's constraint names.
    Bytes number(const WireType& type) {
        std::vector<Bytes> bounds{{static_cast<std::uint8_t>(below(4))}, noise(1 + below(12))};
        gather(type.terms->constraint, bounds);
        for (const auto& named : type.terms->names) {
            const Bytes der = integer(static_cast<std::uint64_t>(named.number));
            bounds.emplace_back(der.begin() + 2, der.end());
        }
        return one_of(bounds);
    }

    std::size_t size(const WireType& type) {
        const Bytes chosen = number(type);
        const std::size_t value = chosen.size() == 2 ? chosen[0] * 256U + chosen[1] : chosen[0];
        return value > 5000 ? 1 : value;
    }

    Bytes noise(std::size_t count) {
        Bytes bytes(count);
        for (auto& byte : bytes) byte = static_cast<std::uint8_t>(random_());
        return bytes;
    }

    Bytes text(const WireType& type) {
        const std::size_t width = type.universal == 30 ? 2 : type.universal == 28 ? 4 : 1;
        const Bytes alphabet = ascii(one_of(std::array{"0123456789", "abcdef", "a \"\\\n~"}));
        Bytes bytes;
        for (std::size_t count = size(type); count > 0; --count)
            bytes = std::move(bytes) + Bytes(width - 1) + Bytes{one_of(alphabet)};
        return bytes;
    }

    Bytes simple(const WireType& type, std::size_t depth) {
        const Constraint* constraint = type.terms->constraint;
        if (constraint != nullptr && constraint->operation == Constraint::containing)
            return of(type.first_of_unit[constraint->index], depth + 1);
        if (constraint != nullptr && constraint->operation == Constraint::equal) return ascii(constraint->low);
        switch (type.universal) {
            case 1: return {below(2) == 0 ? std::uint8_t{0} : std::uint8_t{0xFF}};
            case 2:
            case 10: return number(type);
            case 3: return Bytes{static_cast<std::uint8_t>(below(2))} + noise(below(2) == 0 ? size(type) / 8 : 2);
            case 4: return noise(size(type));
            case 5: return {};
            case 9: return below(2) == 0 ? number(type) : Bytes{0x80} + noise(1) + Bytes{3};
            case 6:
            case 13: return number(type);
            case 23: return ascii(std::to_string(10 + below(90)) + "0229235959Z");
            case 24:
                return ascii(std::to_string(1000 + below(9000)) + one_of(std::array{"1231000000Z", "0101120000.5Z"}));
            default: return text(type);
        }
    }

    Bytes member(const keycodec::codec::Member& member, std::size_t depth) {
        Bytes der = of(*member.type, depth + 1);
        if (der.empty() || member.tag.first == 0) return der;
        if (member.explicit_tag) return with_tag(member.tag, der);
        return with_tag(member.tag, copy(keycodec::codec::Outline(der).contents()));
    }

    Bytes guess(const WireType& type, std::size_t depth) {
        std::vector<Bytes> parts;
        switch (type.kind) {
            case WireType::Kind::any: return one_of(std::array{null(), integer(below(999)), sequence(utf8("any"))});
            case WireType::Kind::choice: return member(one_of(type.members), depth);
            case WireType::Kind::list:
                for (std::size_t count = type.fewest + (depth < 4 ? below(3) : 0); count > 0; --count)
                    parts.push_back(member(type.members[0], depth));
                if (type.universal == 17) std::ranges::sort(parts);
                break;
            case WireType::Kind::sequence:
            case WireType::Kind::set:
                for (const auto& one : type.members) {
                    if (!one.optional || below(2 + depth) == 0) parts.push_back(member(one, depth));
                }
                if (type.kind == WireType::Kind::set) sort_by_tag(parts);
                break;
            default: parts.push_back(simple(type, depth));
        }
        Bytes contents;
        for (const Bytes& part : parts) contents = std::move(contents) + part;
        return with_tag(type.tag, contents);
    }

    static void sort_by_tag(std::vector<Bytes>& parts) {
        std::erase(parts, Bytes{});
        std::ranges::sort(parts, {}, [](const Bytes& der) {
            return std::pair(der[0] & 0xDFU, keycodec::codec::tag::high_number(der));
        });
    }

    std::mt19937 random_;
};

}  // namespace test
