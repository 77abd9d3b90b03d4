// keyUsage and basicConstraints (RFC 5280 §4.2.1.3, §4.2.1.9).
#include "codec/tlv.hpp"
#include "x509/signed_data.hpp"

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

x509::UsageExtension read_usage(codec::DerReader& reader, const wire::Extension& extension, std::size_t index) {
    x509::UsageExtension usage{.index = index, .critical = extension.critical != nullptr && *extension.critical != 0};
    const auto value = reader.read<wire::BIT_STRING_t, &wire::asn_DEF_KeyUsage>(codec::view(extension.extnValue));
    if (!value) {
        usage.malformed = value.error();
        const codec::Outline lax(codec::view(extension.extnValue));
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

Failure x509::read_extensions(codec::DerReader& reader, const wire::Extensions& list, const Path& path,
                              Extensions& found) {
    const auto extensions = codec::elements(&list);
    for (std::size_t index = 0; index < extensions.size(); ++index) {
        const wire::Extension& extension = *extensions[index];
        const ByteView id = codec::view(extension.extnID);
        if (oid::id_ce_key_usage == id) {
            if (found.usage) {
                found.repeated_usages.push_back(read_usage(reader, extension, index));
            } else {
                found.usage = read_usage(reader, extension, index);
            }
        } else if (oid::id_ce_basic_constraints == id) {
            const Path element(path, index);
            const auto fields =
                reader.read<wire::BasicConstraints>(codec::view(extension.extnValue), Path(element, "extnValue"));
            if (!fields) return fields.error();
            const BasicConstraints constraints = constraints_of(**fields);
            if (found.constraints) {
                found.repeat_denies_ca |= !constraints.ca;
            } else {
                found.constraints = constraints;
            }
        }
    }
    return std::nullopt;
}

}  // namespace keycodec
