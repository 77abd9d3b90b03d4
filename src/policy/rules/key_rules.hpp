// The rules about a key on its own.
#pragma once

#include "keys/private/data.hpp"
#include "policy/report.hpp"

namespace keycodec::policy {

// `check` holds an object to what writers must do; `verify` only to what makes a signature good.
enum class Purpose : std::uint8_t { check, verify };

// The fields that findings about a key point to.
struct KeyPaths {
    static constexpr KeyPaths in_key_info(const Path& info) noexcept {
        return {Path(info, "algorithm"), Path(info, "algorithm.parameters"), Path(info, "subjectPublicKey")};
    }

    Path algorithm{};
    Path parameters{};
    Path key{};
};

inline constexpr KeyPaths key_info_paths = KeyPaths::in_key_info(whole_object);

// Whether the algorithm is known and wanted, and its parameters are written as the profile asks.
void check_allowed(const keys::Domain& domain, const Path& path, Report& report);
void check_algorithm(const keys::Domain& domain, const KeyPaths& paths, Report& report);

// Whether the numbers are sound. These fire only rules under which no signature holds, and `key.unchecked`.
// Each returns whether the group or curve is sound, or whether the key's own numbers could be looked at.
bool check_domain_numbers(const keys::Domain& domain, const KeyPaths& paths, Report& report);
bool check_key_numbers(const keys::PublicKeyData& key, const KeyPaths& paths, Report& report);

// The same for a key that is being judged. If a waived rule has kept its numbers from being checked, says so.
// A point that was just derived from its secret is not tested against its Edwards curve again.
enum class PublicHalf : std::uint8_t { given, derived };
void check_own_numbers(const keys::PublicKeyData& key, const KeyPaths& paths, Report& report,
                       PublicHalf half = PublicHalf::given);

// Whether anyone can break the key, and whether the caller's lists refuse it. `verify` leaves these two out.
void check_weakness(const keys::PublicKeyData& key, const Path& path, Report& report);
void check_blocklists(const keys::PublicKeyData& key, const Path& path, Report& report);

// Adds `key.unchecked`, unless an error or another finding has said as much.
void note_unchecked(const Path& path, std::string_view why, Report& report);

// The rules about curves and points, which the functions above call.
bool allows_hybrid_points(const Policy& policy) noexcept;
bool check_curve(const keys::Domain& domain, const Path& path, Report& report);
bool check_point(const keys::PublicKeyData& key, bool curve_is_sound, const Path& path, Report& report);
void check_rfc8410_point(const keys::PublicKeyData& key, const Path& path, Report& report);

void check_strength(const keys::Domain& domain, const Path& path, Report& report);

void check_pss(const keys::Pss& pss, Purpose purpose, const Path& path, Report& report);

// Nothing if the name is empty.
void note_weak_cipher(std::string_view name, Report& report);

void note_written_default(const std::string& field, Report& report);

// Each kind is reported once for an object.
void report_remarks(const codec::Remarks& remarks, Report& report);
inline void check_remarks(const codec::Remarks& remarks, Report& report) {
    if (!remarks.empty()) report_remarks(remarks, report);
}

// Whether the key leaves its parameters to an issuer in a way that the profile knows.
bool may_inherit(const keys::Domain& domain, Profile profile) noexcept;

void note_unresolved(const keys::Domain& domain, const Path& path, Report& report);

// All of the above, for a key that has no issuer.
void check_public_key(const keys::PublicKeyData& key, const KeyPaths& paths, Report& report);
void check_private_key(const keys::PrivateKeyData& key, Report& report);
void check_parameters(const keys::Domain& domain, Report& report);

}  // namespace keycodec::policy
