// Derives the public half of a private key, and holds the key's parts against each other.
#include "codec/write/writer.hpp"
#include "crypto/cost.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/octet_keys.hpp"
#include "keys/private/data.hpp"

namespace keycodec::keys {
namespace {

Failure check_range(PrivateKeyData& key, ByteView limit) {
    key.out_of_range = key.negative_secret || !crypto::is_in_range(key.secret, limit);
    return key.out_of_range ? Failure(malformed("the private scalar is out of range")) : std::nullopt;
}

Result<Bytes> derive_in_group(PrivateKeyData& key) {
    const auto* group = key.get<Group>();
    if (group == nullptr) return unsupported("the key has no group");
    if (!group->p.odd() || !group->g.between_one_and(group->p) ||
        (group->q.present() && !group->q.between_one_and(group->p))) {
        return malformed("the key's group is unsound");
    }
    Bytes limit = to_bytes((group->q.present() ? group->q : group->p).contents());
    if (!group->q.present()) --limit.back();  // p − 1, since p is odd
    if (auto failure = check_range(key, limit)) return *failure;
    return to_bytes(codec::encode_number(crypto::secret_power(group->g, key.secret, group->p)));
}

Result<Bytes> derive_on_curve(PrivateKeyData& key) {
    const auto order = crypto::curve_order(key.curve_ref());
    if (!order) return order.error();
    if (auto failure = check_range(key, *order)) return *failure;
    const ByteView attached = key.attached.empty() ? ByteView() : key.attached.front().bits.octets;
    return crypto::multiply_base(key.curve_ref(), key.secret, key.point_form, attached);
}

Result<Bytes> derive_bits(PrivateKeyData& key) {
    if (key.algorithm == nullptr) return unsupported("the algorithm ", key.name(), " is in no module");
    if (key.malformed)
        return prefixed(ErrorCode::malformed, "the private key is malformed: ", moved_to(*key.malformed, {}));
    switch (key.family()) {
        case KeyFamily::rsa: return to_bytes(encode_rsa_key(key.modulus, key.exponent));
        case KeyFamily::dsa:
        case KeyFamily::dh: return derive_in_group(key);
        case KeyFamily::ec: return derive_on_curve(key);
        default: return crypto::derive_public_octets(*key.algorithm, key.secret, key.crypto, key.contradiction);
    }
}

crypto::Judgement compare_parts(const PrivateKeyData& key, bool test_primes) {
    using crypto::Judgement;
    if (key.contradiction != nullptr) return Judgement::unsound(key.contradiction);
    if (!key.derived) return {};
    for (const AttachedKey& attached : key.attached) {
        if (!attached_key_fault(key, attached) && !same_bits(key, attached.bits.octets, key.derived->octets()))
            return Judgement::unsound("the attached public key is not this private key's");
    }
    if (key.family() != KeyFamily::rsa) return {};
    if (!key.exponent.between_one_and(key.modulus))
        return Judgement::unsound("the public exponent is not between 1 and the modulus");
    if (key.provenance.incomplete && !key.factors[0].prime.positive())
        return Judgement::unsound("the private exponent does not go with the modulus, so the primes can't be found");
    return crypto::judge_rsa_numbers(key.modulus, key.exponent, key.private_exponent, key.factors, test_primes);
}

}  // namespace

std::size_t cost_of_deriving(const PrivateKeyData& key) noexcept {
    if (const auto* group = key.get<Group>())
        return crypto::cost_of_power(group->p.bits(), std::min(8 * key.secret.size(), group->p.bits()));
    // There is no arithmetic on secrets over a normal basis.
    if (crypto::is_normal(key.curve_ref())) return 0;
    if (key.family() == KeyFamily::ec) return crypto::cost_on_curve(key.curve_ref());
    if (key.algorithm == nullptr) return 0;
    return key.family() == KeyFamily::octets ? key.algorithm->deriving_work : crypto::cost_with_octets(*key.algorithm);
}

PrivateKey finish_private_key(PrivateKeyData key) {
    key.out_of_range = false;
    const auto bits = derive_bits(key);
    auto derived = bits ? assemble_public_key(key.oid, mended_parameters(key), *bits) : bits.error();
    key.underivable = derived ? Failure() : derived.error();
    key.derived = derived ? std::optional(std::move(*derived)) : std::nullopt;
    return Access::make<PrivateKey>(std::make_shared<const PrivateKeyData>(std::move(key)));
}

ByteView mended_parameters(const Domain& key) {
    const bool takes_null = key.algorithm != nullptr && key.algorithm->params == &wire::asn_DEF_NULL;
    return takes_null && key.encoded_parameters.empty() ? plain_parameters(key.algorithm->param_presence)
                                                        : key.encoded_parameters;
}

std::optional<std::string> attached_key_fault(const PrivateKeyData& key, const AttachedKey& attached) {
    if (key.algorithm == nullptr) return std::nullopt;
    const ByteView octets = attached.bits.octets;
    std::size_t wanted = key.algorithm->key_size;
    if (key.family() == KeyFamily::ec) {
        const auto form = crypto::is_hybrid(octets) ? PointForm::uncompressed : crypto::form_of(octets);
        if (!form) return "is neither a compressed nor an uncompressed point";
        if (key.field_bits() != 0) wanted = crypto::point_size(key.field_bits(), *form);
    }
    if (wanted != 0 && octets.size() != wanted) {
        const bool lost_one = octets.size() + 1 == wanted;
        return concat("has ", octets.size(), " octets, and must have ", wanted,
                      lost_one ? "; a zero octet was dropped, or it was written as an OCTET STRING" : "");
    }
    if (attached.bits.unused != 0) return "is not whole octets";
    return std::nullopt;
}

crypto::Judgement judge_parts(const PrivateKeyData& key, bool test_primes) {
    if (!test_primes && key.cache.known_sound()) return {};
    const auto judgement = compare_parts(key, test_primes);
    if (judgement.is_sound()) key.cache.note_sound();
    return judgement;
}

}  // namespace keycodec::keys
