// Tells which format a DER or BER object has.
#include "codec/read/der_reader.hpp"
#include "crypto/cost.hpp"
#include "crypto/numbers.hpp"
#include "intake/recognise/formats.hpp"
#include "intake/recognise/unread_formats.hpp"

namespace keycodec::intake {
namespace {

using shape::Numbers;

bool fits(const Format* label, const Numbers& numbers) noexcept {
    if (label == &rsa_public_key_format) return numbers.count == 2;
    if (label == &pkcs3_parameters_format)
        return numbers.count == 2 || (numbers.count == 3 && numbers.leading[2].bits() <= 32);
    if (label == &dsa_public_key_format) return numbers.count == 4;
    if (label == &x942_parameters_format) return numbers.count > 2;
    return label == &dsa_parameters_format && numbers.count == 3;
}

// One test of an ordinary size is cheap beside its object. Larger ones share a budget for the whole input.
Failure admit_guess(const IntegerView& number, Budget& budget) {
    constexpr std::size_t ordinary_bits = 4096;
    constexpr std::string_view what = "without a PEM label, telling an RSA key from DH parameters";
    const std::size_t cost = crypto::cost_of_power(number.bits(), number.bits());
    auto failure = number.bits() > ordinary_bits ? budget.guesses.spend(cost, what) : std::nullopt;
    return failure ? failure : budget.work.spend(cost, what);
}

bool is_q_of(const IntegerView& q, const IntegerView& p) {
    return q.bits() > 32 && q.between_one_and(p) && crypto::divides_one_below(q, p);
}

// {n, e} or {p, g}. Two short numbers may as well be a signature.
Result<const Format*> format_of_pair(const IntegerView& first, const IntegerView& second, ReadContext& context) {
    const Limits& limits = context.options.limits;
    if (first.bits() < 512 || !first.odd() || !second.between_one_and(first)) return nullptr;
    if (second.value() == 65537 || (second.odd() && first.bits() > limits.group_bits)) return &rsa_public_key_format;
    if (second.value() == 2 || first.bits() > limits.group_bits) return &pkcs3_parameters_format;
    if (auto failure = admit_guess(first, context.budget)) return *failure;
    if (crypto::looks_prime(first)) return &pkcs3_parameters_format;
    return second.odd() && second.bits() <= 256 ? &rsa_public_key_format : nullptr;
}

// {p, q, g}, {p, g, q} or {p, g, length}.
const Format* format_of_triple(const Numbers& numbers, const Limits& limits) {
    const IntegerView& p = numbers.leading[0];
    if (p.bits() > limits.group_bits) return &dsa_parameters_format;  // any of them: it is refused for its size
    const bool dsa = is_q_of(numbers.leading[1], p);
    if (dsa != is_q_of(numbers.leading[2], p)) return dsa ? &dsa_parameters_format : &x942_parameters_format;
    const bool length = !dsa && p.bits() >= 512 && numbers.leading[2].value().value_or(UINT64_MAX) <= p.bits();
    return length ? &pkcs3_parameters_format : nullptr;
}

// {p, g, q, j} or {y, p, q, g}.
const Format* format_of_four(const Numbers& numbers, const Limits& limits) {
    const auto& number = numbers.leading;
    const bool dsa = compare_numbers(number[0].contents(), number[1].contents()) < 0;
    const IntegerView& p = number[dsa ? 1 : 0];
    if (p.bits() <= limits.group_bits && !is_q_of(number[2], p)) return nullptr;
    return dsa ? &dsa_public_key_format : &x942_parameters_format;
}

Result<const Format*> format_by_numbers(const Numbers& numbers, ReadContext& context) {
    constexpr std::array candidates{"an RSA public key, DH parameters or a signature", "DSA or DH parameters",
                                    "a DSA public key or DH parameters"};
    Result<const Format*> format = nullptr;
    if (numbers.count == 2) format = format_of_pair(numbers.leading[0], numbers.leading[1], context);
    if (numbers.count == 3) format = format_of_triple(numbers, context.options.limits);
    if (numbers.count == 4) format = format_of_four(numbers, context.options.limits);
    if (!format || *format != nullptr) return format;
    return Error(
        ErrorCode::ambiguous,
        concat("the file is ambiguous: its INTEGERs could be ", candidates[numbers.count - 2], "; give it a PEM label"),
        {.offset = 0});
}

// Says what is wrong with the encoding, if anything is.
Error unrecognized(ByteView der, const Limits& limits) {
    if (der.empty()) return {ErrorCode::unrecognized, "the object is empty"};
    if (auto unread = unread_by_start(text_of(der))) return *unread;
    codec::DerReader reader(der, limits, {.hide_bytes = true});
    if (der[0] == codec::tag::sequence) {
        if (const auto framing = reader.read(wire::asn_DEF_ANY, der); !framing) return framing.error();
    }
    return of_other_type(der).value_or(not_an_object());
}

}  // namespace

Result<const Format*> identify(ByteView der, const Format* label, ReadContext& context) {
    const Limits& limits = context.options.limits;
    const codec::Outline object(der);
    if (auto unread = unread_by_type(object)) return *unread;
    if (const Format* format = format_by_tags(der)) {
        // Too few members for the label's type may only mean that the object is cut short.
        return label != nullptr && format == &dsa_private_key_format && !object.size() ? label : format;
    }
    const Numbers numbers(object.inside());
    if (object.size() && !numbers.more && numbers.count >= 2 &&
        numbers.count <= (numbers.starts_with_version() ? 3 : 4)) {
        if (fits(label, numbers)) return label;
        auto format = format_by_numbers(numbers, context);
        if (format || label == nullptr || !label->secret) return format;
    }
    if (label != nullptr) return label;
    return unrecognized(der, limits);
}

}  // namespace keycodec::intake
