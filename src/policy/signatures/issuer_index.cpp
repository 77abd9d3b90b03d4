#include "policy/signatures/issuer_index.hpp"

#include <unordered_set>

#include "crypto/cost.hpp"
#include "policy/rules/key_rules.hpp"
#include "policy/signatures/signature_rules.hpp"
#include "x509/name.hpp"

namespace keycodec {
namespace policy {
namespace {

// A signature that does not verify is charged to `misses`. Once that has run out, the caller tries no more.
bool signed_by(const Certificate& certificate, const PublicKey& key, const Policy& policy, Work& misses,
               bool& exhausted) {
    Report report(policy);
    const auto claim = check_signature(x509::data_of(certificate), Purpose::verify, report);
    if (!claim) return false;
    if (verify_claim(*claim, key, WhoseKey::anothers, {}, report)) return true;
    const std::size_t cost =
        cost_of_verifying(*claim, keys::data_of(key)) + crypto::cost_of_hash(certificate.der().size());
    exhausted = misses.spend(cost, "").has_value();
    return false;
}

}  // namespace

PublicKey Issuer::key_under(Profile profile) const {
    return certificate && through_absent_curve && profile != Profile::pkalgs_2000 ? certificate->public_key() : key;
}

IssuerIndex::IssuerIndex(const std::vector<Certificate>& certificates, const std::vector<PublicKey>& keys,
                         const Policy& policy) {
    std::unordered_set<std::string_view> seen;
    for (const Certificate& certificate : certificates) {
        if (!seen.insert(text_of(certificate.der())).second) continue;
        by_subject_[x509::name_to_match_key(x509::data_of(certificate).subject)].push_back(issuers_.size());
        issuers_.push_back({certificate, certificate.public_key()});
    }
    for (const PublicKey& key : keys) {
        if (!seen.insert(text_of(key.der())).second) continue;
        bare_keys_.push_back(issuers_.size());
        issuers_.push_back({std::nullopt, key});
    }
    hand_down_parameters(policy);
}

// Works outwards from the keys that have parameters, so each issuer is completed once, and a loop is never entered.
void IssuerIndex::hand_down_parameters(const Policy& policy) {
    std::vector<std::size_t> complete;
    std::vector<std::size_t> all_waiting;
    std::unordered_map<std::string, std::vector<std::size_t>> waiting_for;
    for (std::size_t i = 0; i < issuers_.size(); ++i) {
        const auto& [certificate, key, ignored] = issuers_[i];
        if (keys::data_of(key).has_group_or_curve()) complete.push_back(i);
        if (!certificate || !key.inherits_parameters()) continue;
        all_waiting.push_back(i);
        waiting_for[x509::name_to_match_key(x509::data_of(*certificate).issuer)].push_back(i);
    }
    std::size_t misses_left = policy.limits.issuer_attempts;
    Work misses(policy.limits);
    bool exhausted = false;
    for (std::size_t next = 0; next < complete.size() && !all_waiting.empty(); ++next) {
        const Issuer& parent = issuers_[complete[next]];
        auto& children = parent.certificate
                             ? waiting_for[x509::name_to_match_key(x509::data_of(*parent.certificate).subject)]
                             : all_waiting;
        std::erase_if(children, [&](std::size_t index) {
            Issuer& child = issuers_[index];
            if (!child.key.inherits_parameters() || misses_left == 0 || exhausted) return true;
            auto completed = signed_by(*child.certificate, parent.key, policy, misses, exhausted)
                                 ? inherit(child.key, parent.key)
                                 : std::nullopt;
            if (!completed) {
                --misses_left;
                return false;
            }
            child.through_absent_curve =
                parent.through_absent_curve || !may_inherit(keys::data_of(child.key), Profile::current);
            child.key = std::move(*completed);
            complete.push_back(index);
            return true;
        });
    }
}

std::vector<const Issuer*> IssuerIndex::candidates(ByteView issuer_name) const {
    if (issuers_.size() == 1) return {&issuers_.front()};
    std::vector<const Issuer*> found;
    if (const auto named = by_subject_.find(x509::name_to_match_key(issuer_name)); named != by_subject_.end()) {
        for (const std::size_t index : named->second) found.push_back(&issuers_[index]);
    }
    for (const std::size_t index : bare_keys_) found.push_back(&issuers_[index]);
    return found;
}

bool IssuerIndex::holds(const PublicKey& key) const {
    return std::ranges::any_of(issuers_, [&](const Issuer& issuer) { return equal(issuer.key.der(), key.der()); });
}

const IssuerIndex* index_of(const Issuers& issuers) noexcept { return Access::data(issuers).get(); }

std::optional<PublicKey> inherit(const PublicKey& key, const PublicKey& issuer_key) {
    const auto parameters = issuer_key.parameters();
    if (!parameters) return std::nullopt;
    auto completed = key.with_parameters(*parameters);
    return completed ? std::optional(std::move(*completed)) : std::nullopt;
}

}  // namespace policy

Issuers::Issuers(const std::vector<Certificate>& certificates, const std::vector<PublicKey>& keys, const Policy& policy)
    : data_(std::make_shared<const policy::IssuerIndex>(certificates, keys, policy)) {}

bool Issuers::empty() const noexcept { return data_ == nullptr || data_->size() == 0; }

}  // namespace keycodec
