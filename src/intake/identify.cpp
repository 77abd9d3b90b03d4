#include "intake/identify.hpp"

#include "codec/der_reader.hpp"
#include "crypto/numbers.hpp"
#include "intake/foreign.hpp"
#include "intake/shape.hpp"

namespace keycodec::intake {
namespace {

using codec::Outline;
using shape::Numbers;

bool fits(const Format* label, const Numbers& numbers) noexcept {
    if (label == &rsa_public_key_format) return numbers.count == 2;
    if (label == &pkcs3_parameters_format) return numbers.count == 2 || numbers.leading[2].bits() <= 32;
    return (label == &dsa_parameters_format || label == &x942_parameters_format) && numbers.count == 3;
}

// {n, e} or {p, g}. Two short numbers may as well be a signature.
const Format* format_of_pair(const Integer& first, const Integer& second, const Limits& limits) {
    if (first.bits() < 512 || !first.odd() || !second.between_one_and(first)) return nullptr;
    if (second.value() == 65537 || (second.odd() && first.bits() > limits.group_bits)) return &rsa_public_key_format;
    if (second.value() == 2 || first.bits() > limits.group_bits || crypto::looks_prime(first))
        return &pkcs3_parameters_format;
    return second.odd() && second.bits() <= 256 ? &rsa_public_key_format : nullptr;
}

// {p, q, g}, {p, g, q} or {p, g, length}.
const Format* format_of_triple(const Numbers& numbers, const Limits& limits) {
    const Integer& p = numbers.leading[0];
    if (p.bits() > limits.group_bits) return &dsa_parameters_format;  // any of them: it is refused for its size
    const auto is_q = [&](const Integer& q) {
        return q.bits() > 32 && q.between_one_and(p) && crypto::divides_one_below(q, p);
    };
    const bool dsa = is_q(numbers.leading[1]);
    if (dsa != is_q(numbers.leading[2])) return dsa ? &dsa_parameters_format : &x942_parameters_format;
    const bool length = !dsa && p.bits() >= 512 && numbers.leading[2].value().value_or(UINT64_MAX) <= p.bits();
    return length ? &pkcs3_parameters_format : nullptr;
}

Result<const Format*> format_by_numbers(const Numbers& numbers, const Limits& limits) {
    const bool pair = numbers.count == 2;
    if (const Format* format =
            pair ? format_of_pair(numbers.leading[0], numbers.leading[1], limits) : format_of_triple(numbers, limits))
        return format;
    return Error(ErrorCode::ambiguous,
                 concat("the file is ambiguous: its INTEGERs could be ",
                        pair ? "an RSA public key, DH parameters or a signature" : "DSA or DH parameters",
                        "; give it a PEM label"),
                 {.offset = 0});
}

// Says what is wrong with the encoding, if anything is.
Error unrecognized(ByteView der, const Limits& limits) {
    if (der.empty()) return {ErrorCode::unrecognized, "the object is empty"};
    codec::DerReader reader(der, limits);
    reader.keep_secret();
    if (der[0] == codec::tag::sequence) {
        if (const auto framing = reader.read(wire::asn_DEF_ANY, der); !framing) return framing.error();
    }
    return {
        ErrorCode::unrecognized, "the data is not a key, certificate, CRL, request or parameter set", {.offset = 0}};
}

}  // namespace

Result<const Format*> identify(ByteView der, const Format* label, Reading& reading) {
    const Limits& limits = reading.options.limits;
    const Outline object(der);
    if (const Format* format = format_by_tags(der)) {
        // Too few members for the label's type may only mean that the object is cut short.
        return label != nullptr && format == &dsa_private_key_format && !object.size() ? label : format;
    }
    if (shape::pkcs12(object)) return pkcs12_error();
    const Numbers numbers(object.inside());
    if (object.size() && !numbers.more && (numbers.count == 2 || numbers.count == 3)) {
        if (fits(label, numbers)) return label;
        auto format = format_by_numbers(numbers, limits);
        if (format || label == nullptr || !label->secret) return format;
    }
    if (label != nullptr) return label;
    return unrecognized(der, limits);
}

}  // namespace keycodec::intake
