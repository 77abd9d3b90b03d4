#include "codec/values/oid.hpp"

#include <atomic>
#include <map>
#include <mutex>

#include "codec/schema/linked.hpp"
#include "codec/tlv/contents.hpp"
#include "codec/values/digits.hpp"

namespace keycodec {

std::string to_dotted(ByteView octets, bool relative) {
    const ByteView shown = octets.first(std::min(octets.size(), asn1::detail::longest_oid));
    std::string text;
    for (std::size_t start = 0, last = 0; last < shown.size(); ++last) {
        if (shown[last] >= 0x80) continue;
        std::uint32_t root = 0;
        if (start == 0 && !relative) {  // the first two arcs share one number (X.690 §8.19.4)
            const std::uint8_t first = *std::ranges::find_if(shown, [](std::uint8_t one) { return one != 0x80; });
            root = std::min(first / 40U, 2U);
            text = std::to_string(root);
        }
        if (!text.empty()) text += '.';
        codec::append_decimal(text, shown.subspan(start, last + 1 - start), 7, 40 * root);
        start = last + 1;
    }
    return shown.size() < octets.size() ? text + "..." : text;
}

namespace asn1 {

struct Oid::Shared {
    Bytes contents;
    std::atomic<std::size_t> owners{1};
};

void detail::OidFiller::fill_long(Oid& oid, ByteView contents) {
    oid.held_.shared = new Oid::Shared{to_bytes(contents)};
}

void Oid::share(Shared* other) noexcept {
    if (other != nullptr) ++other->owners;
    Shared* const before = std::exchange(held_.shared, other);
    if (before != nullptr && --before->owners == 0) delete before;
}

// The contents of a literal are worked out once, and kept. A program has only so many literals.
ByteView Oid::long_contents() const noexcept {
    if (held_.shared != nullptr) return held_.shared->contents;
    // NOLINTBEGIN(bugprone-unhandled-exception-at-new): without memory, any answer would be another OID
    static auto& lock = *new std::mutex;
    static auto& literals = *new std::map<std::string, Oid, std::less<>>;
    // NOLINTEND(bugprone-unhandled-exception-at-new)
    const std::lock_guard guard(lock);
    auto known = literals.find(held_.literal);
    if (known == literals.end()) known = literals.emplace(held_.literal, parse(held_.literal).value_or(Oid())).first;
    return known->second.contents();
}

std::optional<Oid> Oid::from_contents(ByteView contents) noexcept try {
    Oid oid;
    if (codec::oid_fault(contents) != nullptr || !detail::OidFiller::fill(oid, contents)) return std::nullopt;
    return oid;
} catch (const std::bad_alloc&) {
    return std::nullopt;
}

std::string Oid::dotted() const { return to_dotted(contents()); }

std::string_view Oid::name() const noexcept try {
    if (const codec::NamedOid* known = codec::find_named_oid(contents())) return known->name;
    for (const codec::Schema* schema : codec::program_schemas()) {
        if (const codec::NamedOid* known = schema->find_oid(contents())) return known->name;
    }
    return "";
} catch (const std::bad_alloc&) {
    return "";
}

}  // namespace asn1
}  // namespace keycodec
