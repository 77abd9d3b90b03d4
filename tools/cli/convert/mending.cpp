#include "convert/mending.hpp"

#include <algorithm>

#include "stop.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// These may have one right answer, so they are grounds for refusal only if they are still there afterwards.
constexpr std::array<std::string_view, 13> mended_by_writing{"der.ber",
                                                             "der.lenient",
                                                             "jwk.irregular",
                                                             "der.unsorted-set",
                                                             "jwk.number-length",
                                                             "kea.key-wrapped",
                                                             "key.params-missing",
                                                             "pem.wrong-label",
                                                             "private-key.incomplete",
                                                             "private-key.public-key-absent",
                                                             "private-key.public-key-tag",
                                                             "private-key.scalar-length",
                                                             "strength.weak-encryption"};
constexpr std::array<std::string_view, 6> mended_by_an_option{"ec.bad-curve",          "ec.bad-point-form",
                                                              "ec.explicit-curve",     "ec.implicit-curve",
                                                              "key.params-unresolved", "private-key.curve-missing"};

bool writing_mends(const Finding& finding) {
    const bool is_inner_curve = finding.rule == "ec.explicit-curve" && finding.path == "privateKey.parameters";
    return is_inner_curve || std::ranges::count(mended_by_writing, finding.rule) != 0;
}

bool is_malformed(const Finding& finding) { return finding.rule == "private-key.malformed"; }

bool is_mendable(const Finding& finding) {
    return writing_mends(finding) || std::ranges::count(mended_by_an_option, finding.rule) != 0;
}

}  // namespace

Mender::Mender(const Settings& settings, const std::string& file, std::vector<std::string>& notes)
    : settings_(settings), options_(settings.options), file_(file), notes_(notes) {
    if (!options_.curve.empty()) curve_ = find_curve(options_.curve);
}

PublicKey Mender::mend(const PublicKey& given, const Findings& before) {
    refuse_errors(before, is_mendable);
    PublicKey key = with_options(given);
    if (const auto pkcs1 = key.to_pkcs1())
        key = or_stop(PublicKey::from_pkcs1(*pkcs1, settings_.policy.limits), file_);  // with its NULL
    if (std::ranges::count(before, "kea.key-wrapped", &Finding::rule) != 0) {
        constexpr std::size_t usual_size = 128;
        Bytes y = key.public_value().value_or(Bytes());
        y.insert(y.begin(), usual_size - std::min(usual_size, y.size()), 0);
        key = or_stop(PublicKey::from_kea(or_stop(key.kea_domain_id(), file_), y), file_);
    }
    compare_findings(before, keycodec::check(key, settings_.policy));
    return key;
}

PrivateKey Mender::mend(const PrivateKey& given, const Findings& before, bool to_be_written) {
    // A malformed key that still has its secret is in an early library's layout.
    const auto but_for_layout = [&](Findings findings) {
        if (given.secret()) std::erase_if(findings, is_malformed);
        return findings;
    };
    refuse_errors(but_for_layout(before), is_mendable);
    PrivateKey key = with_options(given);
    refuse_errors(but_for_layout(keycodec::check(key, settings_.policy)), key.public_key() ? writing_mends : nullptr);
    if (!to_be_written) return key;
    const Secret der = or_stop(key.to_der(), file_);
    compare_findings(before, keycodec::check(or_stop(PrivateKey::from_der(der.reveal(), settings_.read_options), file_),
                                             settings_.policy));
    return key;
}

template <class Key>
Key Mender::with_options(Key key) const {
    const auto parameters = key.parameters();
    const bool to_name = options_.named_curve && parameters && parameters->explicit_curve();
    if (to_name && !key.curve())
        throw Stop(file_, {ErrorCode::rejected, "--named-curve: the explicit curve equals no named one"});
    if (const auto curve = to_name && !curve_ ? key.curve() : curve_)
        key = or_stop(key.with_parameters(DomainParameters::from_curve(*curve)), file_);
    if (options_.point.empty()) return key;
    return or_stop(
        key.with_point_form(options_.point == "compressed" ? PointForm::compressed : PointForm::uncompressed), file_);
}

void Mender::refuse_errors(const Findings& findings, bool (*excused)(const Finding&)) const {
    for (const Finding& finding : findings) {
        if (finding.level != Level::error || (excused != nullptr && excused(finding))) continue;
        std::string message = "refused: " + to_string(finding);
        if (finding.rule == "ec.explicit-curve") message += "; --named-curve replaces it with its name";
        if (finding.rule == "private-key.curve-missing") message += "; give it with --curve";
        throw Stop(file_, {ErrorCode::rejected, message});
    }
}

void Mender::compare_findings(const Findings& before, const Findings& after) {
    refuse_errors(after);
    for (const Finding& finding : before) {
        const bool stays = std::ranges::count(after, finding.rule, &Finding::rule) != 0;
        if (!stays && (is_mendable(finding) || is_malformed(finding)))
            notes_.push_back("mended: " + to_string(finding));
    }
    for (const Finding& finding : after) {
        if (finding.level == Level::warning) notes_.push_back("warning: " + to_string(finding));
    }
}

}  // namespace cli
