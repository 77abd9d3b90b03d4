#include "text/shape.hpp"

#include "codec/der_reader.hpp"
#include "codec/tlv.hpp"
#include "crypto/numbers.hpp"
#include "keys/registry.hpp"
#include "text/foreign.hpp"

namespace keycodec::text {
namespace {

using codec::Outline;
namespace tag = codec::tag;

bool is_octet_string(const Outline& element) noexcept { return tag::primitive(element.tag()) == tag::octet_string; }

// The first member is a SEQUENCE: an AlgorithmIdentifier, or the part that is signed.
std::optional<Form> form_with_body(const Outline& body) noexcept {
    const Outline first = body.inside();
    switch (first.tag()) {
        case tag::oid: {
            const bool encrypted =
                is_octet_string(body.next()) && keys::find_by_oid(tables::all_public_keys, first.contents()) == nullptr;
            return encrypted ? Form::encrypted_private_key_info : Form::public_key_info;
        }
        case tag::context_0: return Form::certificate;
        case tag::sequence: return Form::crl;
        case tag::integer: break;
        default: return std::nullopt;
    }
    // A version or serial number. A request goes on with a Name, the other two with an algorithm, a Name and a time.
    const Outline second = first.next();
    if (!second.size()) return std::nullopt;
    if (second.inside().tag() != tag::oid) return Form::request;
    const std::uint8_t fourth = second.next().next().tag();
    if (fourth == tag::utc_time || fourth == tag::generalized_time) return Form::crl;
    return fourth == tag::sequence ? std::optional(Form::certificate) : std::nullopt;
}

struct Numbers {
    explicit Numbers(Outline member) noexcept {
        for (; member.tag() == tag::integer && count < leading.size(); member = member.next())
            leading[count++] = Integer(member.contents());
        more = !member.done();
    }

    std::array<Integer, 7> leading;
    std::size_t count = 0;
    bool more = false;
};

std::optional<Form> form_with_version(const Outline& version) noexcept {
    const Outline second = version.next();
    if (is_octet_string(second)) return Form::ec_private_key;
    if (second.tag() == tag::sequence) {
        if (is_octet_string(second.next())) return Form::private_key_info;
        const ByteView oid = second.inside().contents();
        if (oid::prime_field == oid || oid::characteristic_two_field == oid) return Form::ec_parameters;
        return keys::find_by_oid(tables::all_public_keys, oid) != nullptr ? std::optional(Form::private_key_info)
                                                                          : std::nullopt;
    }
    const Numbers numbers(version);
    if (numbers.leading[0].bits() <= 8) {
        if (numbers.count == 6) return Form::dsa_private_key;
        return numbers.count > 6 ? std::optional(Form::rsa_private_key) : std::nullopt;
    }
    return numbers.count == 4 || (numbers.count == 3 && numbers.more) ? std::optional(Form::x942_parameters)
                                                                      : std::nullopt;
}

bool is_pkcs12(const Outline& version) noexcept {
    const ByteView type = version.next().inside().contents();
    return version.tag() == tag::integer && (oid::data == type || oid::signed_data == type);
}

bool fits(Form label, const Numbers& numbers) noexcept {
    if (label == Form::rsa_public_key) return numbers.count == 2;
    if (label == Form::pkcs3_parameters) return numbers.count == 2 || numbers.leading[2].bits() <= 32;
    return (label == Form::dsa_parameters || label == Form::x942_parameters) && numbers.count == 3;
}

// {n, e} or {p, g}. Two short numbers may as well be a signature.
std::optional<Form> form_of_pair(const Integer& first, const Integer& second, const Limits& limits) {
    if (first.bits() < 512 || !first.odd() || !second.between_one_and(first)) return std::nullopt;
    if (second.value() == 65537 || (second.odd() && first.bits() > limits.group_bits)) return Form::rsa_public_key;
    if (second.value() == 2 || first.bits() > limits.group_bits || crypto::looks_prime(first))
        return Form::pkcs3_parameters;
    return second.odd() && second.bits() <= 256 ? std::optional(Form::rsa_public_key) : std::nullopt;
}

// {p, q, g}, {p, g, q} or {p, g, length}.
std::optional<Form> form_of_triple(const Numbers& numbers, const Limits& limits) {
    const Integer& p = numbers.leading[0];
    if (p.bits() > limits.group_bits) return Form::dsa_parameters;  // any of them: it is refused for its size
    const auto is_q = [&](const Integer& q) {
        return q.bits() > 32 && q.between_one_and(p) && crypto::divides_one_below(q, p);
    };
    const bool dsa = is_q(numbers.leading[1]);
    if (dsa != is_q(numbers.leading[2])) return dsa ? Form::dsa_parameters : Form::x942_parameters;
    const bool length = !dsa && p.bits() >= 512 && numbers.leading[2].value().value_or(UINT64_MAX) <= p.bits();
    return length ? std::optional(Form::pkcs3_parameters) : std::nullopt;
}

Result<Form> form_by_numbers(const Numbers& numbers, const Limits& limits) {
    const bool pair = numbers.count == 2;
    if (const auto form =
            pair ? form_of_pair(numbers.leading[0], numbers.leading[1], limits) : form_of_triple(numbers, limits))
        return *form;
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
    if (der[0] == tag::sequence) {
        if (const auto framing = reader.read(wire::asn_DEF_ANY, der); !framing) return framing.error();
    }
    return {
        ErrorCode::unrecognized, "the data is not a key, certificate, CRL, request or parameter set", {.offset = 0}};
}

}  // namespace

std::optional<Form> form_by_tags(ByteView der) noexcept {
    const Outline object(der);
    if (object.tag() == tag::oid) return Form::ec_parameters;
    if (object.tag() != tag::sequence) return std::nullopt;
    const Outline first = object.inside();
    switch (first.tag()) {
        case tag::sequence: return form_with_body(first);
        case tag::integer: return form_with_version(first);
        case tag::oid: return first.next().tag() == tag::context_0 ? std::optional(Form::pkcs7) : std::nullopt;
        default: return std::nullopt;
    }
}

Result<Form> identify(ByteView der, std::optional<Form> label, const Limits& limits) {
    if (const auto form = form_by_tags(der)) {
        // Too few members for the label's type may only mean that the object is cut short.
        return label && *form == Form::dsa_private_key && !Outline(der).size() ? *label : *form;
    }
    const Outline first = Outline(der).inside();
    if (is_pkcs12(first)) return pkcs12_error();
    const Numbers numbers(first);
    if (Outline(der).size() && !numbers.more && (numbers.count == 2 || numbers.count == 3)) {
        if (label && fits(*label, numbers)) return *label;
        auto form = form_by_numbers(numbers, limits);
        if (form || !label || !is_private(*label)) return form;
    }
    if (label) return *label;
    return unrecognized(der, limits);
}

}  // namespace keycodec::text
