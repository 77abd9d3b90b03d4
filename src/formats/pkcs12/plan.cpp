#include "formats/pkcs12/plan.hpp"

#include <map>
#include <set>

#include "core/strings.hpp"
#include "x509/chain.hpp"

namespace keycodec {
namespace pkcs12 {
namespace {

// Java has one entry to an alias, whatever the case of its letters.
class Aliases {
public:
    // Returns false if it is taken.
    bool reserve(const std::string& alias) { return taken_.insert(folded(alias)).second; }

    std::string take(const std::string& wanted) {
        std::string alias = wanted;
        for (std::size_t& count = counts_[folded(wanted)]; !reserve(alias);) alias = concat(wanted, "-", ++count + 1);
        return alias;
    }

private:
    static std::string folded(std::string text) {
        std::ranges::transform(text, text.begin(), to_lower);
        return text;
    }

    std::set<std::string> taken_;
    std::map<std::string, std::size_t> counts_;
};

std::string alias_for(const Pkcs12Contents::Member& member) {
    std::string alias = member.name;
    for (const NameAttribute& attribute : member.certificate.subject_attributes()) {
        if (member.name.empty() && attribute.name == "CN") alias = printable(attribute.text.value_or(""));
    }
    if (alias.empty()) alias = member.certificate.subject();
    return alias.empty() ? "certificate" : alias;
}

// A trusted certificate is an entry of its own to Java. So it is taken as the key's only if no other has the key.
void add_chain(const Pkcs12Contents& contents, const PublicKey& key, Plan& plan) {
    const Pkcs12Contents::Member* own = nullptr;
    for (const auto& member : contents.certificates) {
        if ((own == nullptr || (own->trusted && !member.trusted)) && same_key(member.certificate.public_key(), key))
            own = &member;
    }
    if (own == nullptr) return;
    plan.own_is_trusted = own->trusted;
    if (plan.key_alias.empty() && !own->trusted) plan.key_alias = own->name;  // some writers name the certificate alone
    std::vector<Certificate> chain{own->certificate};
    std::map<std::string_view, std::string> aliases{{text_of(own->certificate.der()), plan.key_alias}};
    for (const auto& [certificate, name, trusted] : contents.certificates) {
        if (!trusted && aliases.emplace(text_of(certificate.der()), name != plan.key_alias ? name : "").second)
            chain.push_back(certificate);
    }
    for (const Certificate& one : x509::chain_from(chain, 0)) plan.chain.push_back({one, aliases[text_of(one.der())]});
}

// The names that were given are reserved first, so that none is lost to one that is made up.
void add_trusted(const Pkcs12Contents& contents, Plan& plan) {
    Aliases aliases;
    if (contents.key)
        aliases.reserve(plan.key_alias.empty() ? "1" : plan.key_alias);  // Java's name for a key without one
    std::set<std::pair<std::string_view, std::string_view>> seen;
    for (const auto& [certificate, name, trusted] : contents.certificates) {
        if ((!trusted && contents.key) || !seen.emplace(text_of(certificate.der()), name).second) continue;
        const bool keeps_name = !name.empty() && aliases.reserve(name);
        plan.trusted.push_back({certificate, keeps_name ? name : "", keeps_name ? "" : name});
    }
    for (Entry& one : plan.trusted) {
        if (one.alias.empty()) one.alias = aliases.take(alias_for({one.certificate, one.taken_alias}));
    }
}

}  // namespace

Plan plan_for(const Pkcs12Contents& contents) {
    Plan plan{contents.name};
    if (const auto key = contents.key ? std::optional(contents.key->public_key()) : std::nullopt; key && *key)
        add_chain(contents, **key, plan);
    add_trusted(contents, plan);
    return plan;
}

}  // namespace pkcs12

std::vector<Certificate> in_chain_order(std::vector<Certificate> certificates, const PublicKey& key) {
    const auto leaf =
        std::ranges::find_if(certificates, [&](const Certificate& one) { return same_key(one.public_key(), key); });
    if (leaf == certificates.end()) return certificates;
    return x509::chain_from(certificates, static_cast<std::size_t>(leaf - certificates.begin()));
}

}  // namespace keycodec
