// Finds extensions, and reads keyUsage and basicConstraints (RFC 5280 §4.2.1.3, §4.2.1.9).
#include "x509/extensions.hpp"

#include "codec/tlv/tlv.hpp"

namespace keycodec {
namespace {

constexpr std::size_t known_usages = std::bit_width(static_cast<unsigned>(KeyUsage::decipher_only));

KeyUsage usage_of(ByteView octets) noexcept {
    unsigned usage = 0;
    for (std::size_t bit = 0; bit < 8 * octets.size(); ++bit) {
        if ((octets[bit / 8] & 0x80U >> bit % 8) == 0) continue;
        usage |= bit < known_usages ? 1U << bit : static_cast<unsigned>(KeyUsage::undefined);
    }
    return static_cast<KeyUsage>(usage);
}

x509::UsageExtension read_usage(codec::DerReader& reader, const x509::RawExtension& extension, std::size_t index) {
    x509::UsageExtension usage{.index = index, .critical = extension.critical()};
    const auto value = reader.read<wire::BIT_STRING_t, &wire::asn_DEF_KeyUsage>(extension.value());
    if (!value) {
        usage.malformed = value.error();
        const codec::Outline lax(extension.value());
        if (lax.tag() == codec::tag::bit_string && !lax.contents().empty())
            usage.lax_bits = usage_of(lax.contents().subspan(1));
        return usage;
    }
    const codec::BitsView bits(**value);
    usage.bits = usage_of(bits.octets);
    usage.padded = !bits.octets.empty() && (bits.octets.back() >> bits.unused & 1) == 0;
    return usage;
}

// A negative length must not read as no limit.
BasicConstraints constraints_of(const wire::BasicConstraints& fields) noexcept {
    const IntegerView length = codec::integer(fields.pathLenConstraint);
    return {fields.cA != nullptr && *fields.cA != 0, length.negative() ? 0 : length.value()};
}

}  // namespace

std::vector<std::string_view> names_of(KeyUsage usage) {
    std::vector<std::string_view> names;
    const auto bits = static_cast<unsigned>(usage);
    for (const auto& [name, bit] : codec::type_of<&wire::asn_DEF_KeyUsage>().terms->names) {
        if (std::cmp_less(bit, known_usages) && (bits >> bit & 1U) != 0) names.emplace_back(name);
    }
    if (bits >> known_usages != 0) names.emplace_back("undefined");
    return names;
}

Failure x509::read_usage_and_role(codec::DerReader& reader, ByteView list, const Path& path, Extensions& found) {
    Failure failure;
    std::size_t count = 0;
    for_each_extension(codec::Outline(list), [&](const RawExtension& extension) {
        const Path element(path, count++);
        if (oid::id_ce_key_usage == extension.id()) {
            (found.usage ? found.repeated_usages.emplace_back() : found.usage.emplace()) =
                read_usage(reader, extension, count - 1);
        } else if (oid::id_ce_basic_constraints == extension.id() && !failure) {
            const auto fields = reader.read<wire::BasicConstraints>(extension.value(), Path(element, "extnValue"));
            if (!fields) {
                failure = fields.error();
            } else if (found.constraints) {
                found.repeat_denies_ca |= !constraints_of(**fields).ca;
            } else {
                found.constraints = constraints_of(**fields);
                found.has_path_length = (*fields)->pathLenConstraint != nullptr;
            }
        }
    });
    return failure;
}

bool x509::has_extension(const SignedData& object, const asn1::Oid& oid) {
    bool found = false;
    for_each_extension(object, [&](const RawExtension& one) { found |= oid == one.id(); });
    return found;
}

ByteView x509::subject_key_id(const SignedData& object) {
    const auto der = find_extension(object, oid::id_ce_subject_key_identifier);
    codec::DerReader reader(object.der, object.limits, extension_options(object));
    return der ? reader.read_octet_string(*der).value_or(ByteView()) : ByteView();
}

ByteView x509::authority_key_id(const SignedData& object) {
    const auto der = find_extension(object, oid::id_ce_authority_key_identifier);
    if (!der) return {};
    codec::DerReader reader(object.der, object.limits, extension_options(object));
    const auto fields = reader.read<wire::AuthorityKeyIdentifier>(*der);
    return fields ? codec::view((*fields)->keyIdentifier) : ByteView();
}

Result<ByteView> x509::find_extension(const SignedData& object, const asn1::Oid& oid) {
    std::size_t count = 0;
    ByteView value;
    for_each_extension(object, [&](const RawExtension& one) {
        if (oid != one.id()) return;
        ++count;
        value = one.value();
    });
    if (count != 1) return detail::not_one_extension(oid, count);
    return value;
}

}  // namespace keycodec
