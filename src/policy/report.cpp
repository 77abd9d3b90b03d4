#include "policy/report.hpp"

namespace keycodec::policy {

void Report::record(RuleId rule, const Path& path, std::string_view reference, std::string message) {
    fired_.set(static_cast<std::size_t>(rule));
    const Rule entry = describe(rule, policy_->profile);
    const Level level = chosen_level(*policy_, rule).value_or(entry.level);
    if (level == Level::off) return;
    findings_.push_back(
        {entry.id, level, brief(std::move(message)), reference.empty() ? entry.reference : reference, path.str()});
}

void Report::insist(RuleId rule, std::string message) {
    const Rule entry = describe(rule, policy_->profile);
    findings_.push_back({entry.id, Level::error, std::move(message), entry.reference, {}});
}

void Report::merge(Report other, std::string_view prefix) {
    fired_ |= other.fired_;
    for (Finding& finding : other.findings_) {
        finding.message.insert(0, prefix);
        const auto same = [&](const Finding& known) {
            return known.rule == finding.rule && known.message == finding.message;
        };
        if (std::ranges::none_of(findings_, same)) findings_.push_back(std::move(finding));
    }
}

Error Report::reject_for(const Finding& finding) const {
    return {ErrorCode::rejected, to_string(finding), {.path = finding.path}, findings_};
}

Failure Report::rejection() const {
    const auto first = std::ranges::find(findings_, Level::error, &Finding::level);
    return first != findings_.end() ? Failure(reject_for(*first)) : std::nullopt;
}

Failure Report::find_strict_rejection() const {
    if (auto failure = rejection()) return failure;
    for (const RuleId rule : {RuleId::key_unchecked, RuleId::key_params_unresolved}) {
        if (!fired(rule) || chosen_level(*policy_, rule)) continue;
        return reject_for(*std::ranges::find(findings_, describe(rule, policy_->profile).id, &Finding::rule));
    }
    return std::nullopt;
}

}  // namespace keycodec::policy
