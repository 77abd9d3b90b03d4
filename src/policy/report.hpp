// Collects findings at the levels that a policy gives them.
#pragma once

#include <bitset>
#include <utility>

#include "codec/read/path.hpp"
#include "codec/read/remarks.hpp"
#include "core/errors.hpp"
#include "policy/catalogue.hpp"

namespace keycodec::policy {

// A standard to cite in place of the catalogue's.
struct Citing {
    std::string_view reference;
};

class Report {
public:
    // Past this many findings of one rule, the last says that there are more. No rule crowds out another's findings.
    static constexpr std::size_t most_of_a_rule = 20;

    explicit Report(const Policy& policy) noexcept : policy_(&policy) {}

    [[nodiscard]] const Policy& policy() const noexcept { return *policy_; }

    // The message is the parts, joined.
    template <class... Parts>
    [[gnu::cold, gnu::noinline]] void add(RuleId rule, const Path& path, Citing citing, const Parts&... parts) {
        if (admits(rule)) record(rule, path, citing.reference, concat(parts...));
    }

    template <class... Parts>
    [[gnu::cold, gnu::noinline]] void add(RuleId rule, const Path& path, const Parts&... parts) {
        if (admits(rule)) record(rule, path, {}, concat(parts...));
    }

    // An error, whatever level the policy gives the rule.
    void insist(RuleId rule, std::string message);

    // These count a rule that is off, too: waiving a rule does not make a key sound or a signature good.
    [[nodiscard]] bool fired(RuleId rule) const noexcept { return fired_[static_cast<std::size_t>(rule)]; }
    [[nodiscard]] std::size_t rules_fired() const noexcept { return fired_.count(); }
    [[nodiscard]] bool would_learn_from(const Report& other) const noexcept { return (other.fired_ & ~fired_).any(); }

    // Whether the object may pass despite a breach of the rule. If so, the checks after that rule must still be made.
    [[nodiscard]] bool tolerates(RuleId rule) const noexcept { return level_of(*policy_, rule) != Level::error; }

    // A costly test asks first.
    [[nodiscard]] bool is_on(RuleId rule) const noexcept { return level_of(*policy_, rule) != Level::off; }

    [[nodiscard]] bool has_error() const noexcept { return worst_level(findings_) == Level::error; }

    // Takes over another report's findings, with `prefix` before each message. One that is here already is dropped.
    void merge(Report other, std::string_view prefix = {});

    // `path_for` gets each finding, and returns its new path. A finding that then repeats another is dropped.
    void change_paths(const auto& path_for) {
        for (Finding& finding : std::exchange(findings_, {})) {
            finding.path = path_for(finding);
            keep_unless_known(std::move(finding), &Finding::path);
        }
    }

    [[nodiscard]] Findings take() && noexcept { return std::move(findings_); }

    // An ErrorCode::rejected that names the first error finding, if there is one.
    [[nodiscard]] Failure rejection() const;

    // The same, but also for a key that could not be checked, unless the policy names that rule.
    [[nodiscard]] Failure strict_rejection() const {
        return findings_.empty() ? std::nullopt : find_strict_rejection();
    }

private:
    // Notes that the rule has fired, and says whether that gives a finding.
    bool admits(RuleId rule);
    void record(RuleId rule, const Path& path, std::string_view reference, std::string message);

    // A finding is known if one that is here has the same message and the same `detail`.
    void keep_unless_known(Finding finding, auto Finding::*detail) {
        const auto same = [&](const Finding& known) {
            return known.*detail == finding.*detail && known.message == finding.message;
        };
        if (std::ranges::none_of(findings_, same)) findings_.push_back(std::move(finding));
    }

    [[nodiscard]] Failure find_strict_rejection() const;
    [[nodiscard]] Error reject_for(const Finding& finding) const;

    const Policy* policy_;
    Findings findings_;
    std::bitset<rule_count> fired_;
    std::bitset<rule_count> full_;
};

// What the reader lets through has a `der.*` rule.
RuleId rule_for(codec::Remark::Kind kind) noexcept;
void report_remark(const codec::Remark& remark, Report& report);

}  // namespace keycodec::policy
