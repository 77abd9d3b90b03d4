#include "x509/chain.hpp"

#include <map>

#include "x509/extensions.hpp"
#include "x509/name.hpp"

namespace keycodec::x509 {
namespace {

class Chain {
public:
    explicit Chain(const std::vector<Certificate>& all) : all_(all), taken_(all.size()) {
        for (std::size_t i = 0; i < all.size(); ++i) {
            by_subject_[name_to_match_key(all[i].raw_subject())].push_back(i);
            ids_.push_back({subject_key_id(data_of(all[i])), authority_key_id(data_of(all[i]))});
        }
    }

    std::vector<Certificate> from(std::size_t leaf) {
        std::vector<Certificate> ordered;
        for (std::optional at = leaf; at; at = issuer_of(*at)) {
            taken_[*at] = true;
            ordered.push_back(all_[*at]);
        }
        for (std::size_t i = 0; i < all_.size(); ++i) {
            if (!taken_[i]) ordered.push_back(all_[i]);
        }
        return ordered;
    }

private:
    struct KeyIds {
        ByteView own;
        ByteView issuers;
    };

    // One whose key identifier is named comes before one that only has the name. A root has none.
    std::optional<std::size_t> issuer_of(std::size_t at) {
        const ByteView wanted = ids_[at].issuers;
        const auto& named = by_subject_[name_to_match_key(all_[at].raw_issuer())];
        if (std::ranges::count(named, at) != 0 && (wanted.empty() || equal(wanted, ids_[at].own))) return std::nullopt;
        std::optional<std::size_t> by_name_alone;
        for (const std::size_t i : named) {
            if (taken_[i]) continue;
            if (!wanted.empty() && equal(wanted, ids_[i].own)) return i;
            if (!by_name_alone && (wanted.empty() || ids_[i].own.empty())) by_name_alone = i;
        }
        return by_name_alone;
    }

    const std::vector<Certificate>& all_;
    std::vector<bool> taken_;
    std::vector<KeyIds> ids_;
    std::map<std::string, std::vector<std::size_t>> by_subject_;
};

}  // namespace

std::vector<Certificate> chain_from(const std::vector<Certificate>& all, std::size_t leaf) {
    return Chain(all).from(leaf);
}

std::size_t count_linked(const std::vector<Certificate>& ordered) {
    std::size_t count = std::min<std::size_t>(ordered.size(), 1);
    while (count < ordered.size() && same_name(ordered[count - 1].raw_issuer(), ordered[count].raw_subject())) ++count;
    return count;
}

}  // namespace keycodec::x509
