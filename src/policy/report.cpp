#include "policy/report.hpp"

namespace keycodec::policy {

bool Report::admits(RuleId rule) {
    const auto index = static_cast<std::size_t>(rule);
    fired_.set(index);
    if (full_[index] || !is_on(rule)) return false;
    const std::string_view id = describe(rule, policy_->profile).id;
    if (std::cmp_less(std::ranges::count(findings_, id, &Finding::rule), most_of_a_rule)) return true;
    full_.set(index);
    std::ranges::find(findings_.rbegin(), findings_.rend(), id, &Finding::rule)->message +=
        concat("; this rule has more than ", most_of_a_rule, " findings here, and the rest are left out");
    return false;
}

void Report::record(RuleId rule, const Path& path, std::string_view reference, std::string message) {
    const Rule entry = describe(rule, policy_->profile);
    findings_.push_back({entry.id, level_of(*policy_, rule), brief(std::move(message)),
                         reference.empty() ? entry.reference : reference, path.str()});
}

void Report::insist(RuleId rule, std::string message) {
    const Rule entry = describe(rule, policy_->profile);
    findings_.push_back({entry.id, Level::error, std::move(message), entry.reference, {}});
}

void Report::merge(Report other, std::string_view prefix) {
    fired_ |= other.fired_;
    for (Finding& finding : other.findings_) {
        finding.message.insert(0, prefix);
        keep_unless_known(std::move(finding), &Finding::rule);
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

RuleId rule_for(codec::Remark::Kind kind) noexcept {
    switch (kind) {
        case codec::Remark::Kind::unsorted_set: return RuleId::der_unsorted_set;
        case codec::Remark::Kind::lenient: return RuleId::der_lenient;
        case codec::Remark::Kind::written_default: return RuleId::der_default_encoded;
        case codec::Remark::Kind::padded_bits: return RuleId::der_named_bits_padded;
        default: return RuleId::der_constraint;
    }
}

void report_remark(const codec::Remark& remark, Report& report) {
    if (remark.kind != codec::Remark::Kind::added_member)
        report.add(rule_for(remark.kind), Path(remark.path.c_str()), remark.message);
}

}  // namespace keycodec::policy
