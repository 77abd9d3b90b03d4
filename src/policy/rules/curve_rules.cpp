// Curves, and the points on them.
#include "core/work.hpp"
#include "crypto/cost.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/curves/rfc8410.hpp"
#include "policy/rules/key_rules.hpp"

namespace keycodec::policy {
namespace {

using Kind = crypto::Judgement::Kind;
using enum RuleId;

std::string_view name_of_form(std::uint8_t first) noexcept {
    if (first == 0x00) return ", the point at infinity";
    return first == 0x06 || first == 0x07 ? ", the hybrid form" : "";
}

// Only a normal basis can come near the limit.
Failure admit_curve(const keys::Domain& domain, const Report& report) {
    if (!crypto::is_normal(domain.curve_ref())) return std::nullopt;
    return Work(report.policy().limits)
        .spend(crypto::cost_on_curve(domain.curve_ref()), "the arithmetic of this normal basis");
}

}  // namespace

bool allows_hybrid_points(const Policy& policy) noexcept {
    return policy.profile == Profile::pkalgs_2000 && chosen_level(policy, ec_bad_point_form) != Level::error;
}

bool check_curve(const keys::Domain& domain, const Path& path, Report& report) {
    const auto* specified = domain.get<keys::SpecifiedCurve>();
    if (specified == nullptr) return domain.curve() != nullptr;
    if (specified->weakness != nullptr)
        report.add(ec_weak_curve, path, "the curve is weak: ", specified->weakness,
                   "; make a new key on a named curve");
    if (const auto failure = admit_curve(domain, report)) {
        report.add(key_unchecked, path, "the curve and its points can't be checked: ", failure->message());
        return true;
    }
    const auto [kind, reason] = crypto::judge_curve(*specified, report.policy().thorough);
    if (kind == Kind::unsound) report.add(ec_bad_curve, path, "the curve is unsound: ", reason);
    if (kind == Kind::unchecked) report.add(key_unchecked, path, "the curve and its points can't be checked: ", reason);
    return kind != Kind::unsound;
}

bool check_point(const keys::PublicKeyData& key, bool curve_is_sound, const Path& path, Report& report) {
    const ByteView point = key.bits.octets;
    const auto form = crypto::form_of(point);
    if (!form && !(crypto::is_hybrid(point) && allows_hybrid_points(report.policy())))
        report.add(ec_bad_point_form, path, "the point starts with ", to_hex(point.first(1)), name_of_form(point[0]),
                   "; it must be uncompressed (04) or compressed (02, 03)");
    if (!form && !crypto::is_hybrid(point)) {
        if (report.tolerates(ec_bad_point_form))
            report.add(ec_bad_point, path, "the point is unsound: it has no coordinates");
        return true;
    }
    if (key.field_bits() == 0 || (!curve_is_sound && !report.tolerates(ec_bad_curve))) return false;
    if (const std::size_t wanted = crypto::point_size(key.field_bits(), form.value_or(PointForm::uncompressed));
        point.size() != wanted) {
        report.add(ec_bad_point, path, "the point has ", point.size(), " octets, and must have ", wanted,
                   " on this curve");
        return true;
    }
    if (admit_curve(key, report)) return false;
    const auto [kind, reason] = crypto::judge_point(key.curve_ref(), point);
    if (kind == Kind::unsound) report.add(ec_bad_point, path, "the point is unsound: ", reason);
    if (kind == Kind::unchecked && !curve_is_sound) return false;
    if (kind == Kind::unchecked && !report.fired(key_unchecked))
        report.add(key_unchecked, path, "the point can't be checked: ", reason);
    return true;
}

void check_rfc8410_point(const keys::PublicKeyData& key, const Path& path, Report& report) {
    const bool edwards = key.family() == keys::KeyFamily::edwards;
    const ByteView point = key.bits.octets;
    const auto facts = edwards ? crypto::examine_edwards_point(point) : crypto::examine_montgomery_point(point);
    if (!facts.known) {
        report.add(key_unchecked, path, "the point can't be checked: its curve is not one of RFC 8410");
        return;
    }
    if (facts.small_order)
        report.add(key_small_order, path, "this ", key.name(), " key is a point of small order, so ",
                   edwards ? "anyone can sign for it" : "every secret agreed with it is known");
    // X25519 and X448 mask and reduce instead.
    if (edwards && !facts.canonical)
        report.add(key_not_canonical, path, "the point's y is not below the field's prime");
}

}  // namespace keycodec::policy
