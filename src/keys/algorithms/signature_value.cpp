#include <keycodec/signature_value.hpp>

#include "codec/write/writer.hpp"
#include "keys/domain.hpp"

namespace keycodec {
namespace {

Result<std::size_t> order_bits(const KeyInfo& key) {
    const keys::Domain& domain = keys::domain_of(key);
    if (domain.order_bits() == 0)
        return unsupported("this ", domain.name(), " object has no known order to give r and s their width");
    return domain.order_bits();
}

Failure check_width(const SignatureValue& value, std::size_t bits) {
    const std::size_t longest = std::max(bit_length(value.r()), bit_length(value.s()));
    if (longest <= bits) return std::nullopt;
    return malformed("r or s has ", longest, " bits, and the order only ", bits, "; is the curve the right one?");
}

}  // namespace

Result<SignatureValue> SignatureValue::from_numbers(ByteView r, ByteView s) {
    SignatureValue value;
    value.r_ = to_bytes(without_leading_zeros(r));
    value.s_ = to_bytes(without_leading_zeros(s));
    if (value.r_.empty() || value.s_.empty()) return malformed(value.r_.empty() ? "r" : "s", " is zero");
    return value;
}

Result<SignatureValue> SignatureValue::from_der(ByteView der) {
    codec::DerReader reader(der);
    const auto fields = reader.read<wire::ECDSA_Sig_Value>(der);
    if (!fields) return fields.error();
    const IntegerView r = codec::integer((*fields)->r);
    const IntegerView s = codec::integer((*fields)->s);
    if (r.negative() || s.negative())
        return malformed(r.negative() ? "r" : "s", " is negative; a leading zero octet may have been dropped");
    return from_numbers(r.magnitude(), s.magnitude());
}

Result<SignatureValue> SignatureValue::from_raw(ByteView raw, const KeyInfo& domain) {
    const auto bits = order_bits(domain);
    if (!bits) return bits.error();
    const std::size_t width = octets_for(*bits);
    if (raw.size() != 2 * width)
        return malformed("the signature has ", raw.size(), " octets, and r and s together take ", 2 * width, " here");
    auto value = from_numbers(raw.first(width), raw.last(width));
    if (auto failure = value ? check_width(*value, *bits) : std::nullopt) return *failure;
    return value;
}

Result<SignatureValue> SignatureValue::from_raw(ByteView raw, Curve curve) {
    return from_raw(raw, DomainParameters::from_curve(curve));
}

Bytes SignatureValue::to_der() const {
    codec::Writer writer;
    wire::ECDSA_Sig_Value fields{};
    fields.r = writer.number(r_);
    fields.s = writer.number(s_);
    return to_bytes(codec::encode(fields));
}

Result<Bytes> SignatureValue::to_raw(const KeyInfo& domain) const {
    const auto bits = order_bits(domain);
    if (!bits) return bits.error();
    if (auto failure = check_width(*this, *bits)) return *failure;
    const std::size_t width = octets_for(*bits);
    Bytes raw(2 * width);
    std::ranges::copy_backward(r_, raw.data() + width);
    std::ranges::copy_backward(s_, raw.end());
    return raw;
}

Result<Bytes> SignatureValue::to_raw(Curve curve) const { return to_raw(DomainParameters::from_curve(curve)); }

}  // namespace keycodec
