#include "policy/rules/blocked_keys.hpp"

#include <cstring>

#include "crypto/curves/curves.hpp"
#include "crypto/curves/rfc8410.hpp"
#include "crypto/digest.hpp"
#include "policy/rules/key_rules.hpp"

namespace keycodec::policy {
namespace {

using keys::KeyFamily;

// What stays the same in every key that the owner of this one also holds: a point's negative has the same x.
Bytes identifying_part_of(const keys::PublicKeyData& key) {
    const ByteView octets = key.bits.octets;
    if (key.algorithm == nullptr || !key.readable) return to_bytes(octets);
    switch (key.family()) {
        case KeyFamily::rsa: return to_bytes(key.modulus.magnitude());
        case KeyFamily::dsa:
        case KeyFamily::dh: return to_bytes(key.y.magnitude());
        case KeyFamily::kea: return to_bytes(without_leading_zeros(key.kea_y));
        case KeyFamily::ec: return to_bytes(octets.subspan(1, (octets.size() - 1) / (octets[0] >= 4 ? 2 : 1)));
        case KeyFamily::montgomery: return crypto::reduced_montgomery_point(octets);
        case KeyFamily::edwards: {
            Bytes y = to_bytes(octets);
            y.back() &= 0x7FU;
            return y;
        }
        case KeyFamily::octets: break;
    }
    return to_bytes(octets);
}

// The zero keeps its digest apart from that of any SubjectPublicKeyInfo, since a list holds both kinds.
Bytes marked_identifying_part(const keys::PublicKeyData& key) {
    Bytes part = identifying_part_of(key);
    part.insert(part.begin(), 0);
    return part;
}

// The SubjectPublicKeyInfos that a list's author may have taken the digest of.
std::vector<Bytes> spellings_of(const keys::PublicKeyData& key) {
    std::vector<Bytes> spellings{to_bytes(key.der)};
    if (key.algorithm == nullptr || !key.readable) return spellings;
    const auto add = [&](const tables::PublicKey& algorithm, ByteView parameters, ByteView bits) {
        Bytes der = to_bytes(keys::encode_key_info(algorithm.id.contents(), parameters, bits));
        if (std::ranges::count(spellings, der) == 0) spellings.push_back(std::move(der));
    };
    const ByteView octets = key.bits.octets;
    if (key.family() == KeyFamily::rsa) {
        codec::Writer writer;
        const Buffer bits = keys::encode_rsa_key(codec::integer(writer.number(key.modulus.magnitude())), key.exponent);
        add(tables::pk_rsa, codec::encoded_null(), bits.view());
        for (const auto* other : {&tables::pk_rsa, &tables::pk_rsa_ssa_pss, &tables::pk_rsa_es_oaep})
            add(*other, {}, bits.view());
    } else if (key.family() == KeyFamily::ec && key.curve() != nullptr) {
        for (const PointForm form : {PointForm::uncompressed, PointForm::compressed}) {
            if (const auto point = crypto::encode_point(key.curve_ref(), octets, form))
                add(tables::pk_ec, codec::encode_oid(key.curve()->id).view(), *point);
        }
    } else {
        add(*key.algorithm, key.encoded_parameters, octets);
        add(*key.algorithm, {},
            key.family() == KeyFamily::montgomery ? crypto::reduced_montgomery_point(octets) : to_bytes(octets));
    }
    return spellings;
}

}  // namespace

BlockedKeys::Entry BlockedKeys::entry_for(ByteView sha256) noexcept {
    Entry entry{};
    std::memcpy(entry.data(), sha256.data(), sizeof(entry));
    Entry rest{};
    std::memcpy(rest.data(), sha256.data() + sizeof(entry), sizeof(rest));
    return {entry[0] ^ rest[1], entry[1] ^ rest[0]};
}

void BlockedKeys::add(ByteView sha256) {
    const Entry entry = entry_for(sha256);
    auto& bucket = buckets_[bucket_of(entry)];
    if (bucket.size() == bucket.capacity()) bucket.reserve(bucket.size() + bucket.size() / 4 + 4);
    bucket.push_back(entry);
}

Failure BlockedKeys::add(const PublicKey& key, const CryptoContext& context) {
    const auto digest = crypto::digest(tables::mda_sha256, marked_identifying_part(keys::data_of(key)), context);
    if (!digest) return digest.error();
    add(*digest);
    return std::nullopt;
}

void BlockedKeys::sort() {
    for (auto& bucket : buckets_) std::ranges::sort(bucket);
}

bool BlockedKeys::has(ByteView sha256) const noexcept {
    const Entry entry = entry_for(sha256);
    return std::ranges::binary_search(buckets_[bucket_of(entry)], entry);
}

void check_blocklists(const keys::PublicKeyData& key, const Path& path, Report& report) {
    if (!report.is_on(RuleId::key_blocked)) return;
    std::vector<Bytes> candidates = spellings_of(key);
    candidates.push_back(marked_identifying_part(key));
    for (const Bytes& candidate : candidates) {
        const auto digest = crypto::digest(tables::mda_sha256, candidate, report.policy().crypto);
        if (!digest)
            return report.insist(RuleId::key_blocked, "the blocklist can't be searched: " + digest.error().message());
        const auto has = [&](const Blocklist& list) { return Access::data(list)->has(*digest); };
        if (std::ranges::any_of(report.policy().blocklists, has))
            return report.add(RuleId::key_blocked, path,
                              "this key is on a blocklist; make a new one, and stop using this one anywhere");
    }
}

}  // namespace keycodec::policy
