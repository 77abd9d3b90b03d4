// A key's algorithm and parameters, decoded but not judged. The views point into bytes that the value owns.
#pragma once

#include <keycodec/parameters.hpp>

#include "crypto/key_numbers.hpp"
#include "keys/algorithms/identifier.hpp"
#include "keys/algorithms/registry.hpp"

namespace keycodec::keys {

using crypto::Group;
using crypto::SpecifiedCurve;

struct Absent {};
struct Null {};

// Of an algorithm that is unknown, takes none, or has a type that only the modules know.
struct Uninterpreted {};

struct Malformed {
    Error why;
};

struct NamedCurve {
    const tables::Curve* curve;  // null if it is in no module
    ByteView oid;
};

struct KeaId {
    ByteView octets;
};

struct Domain {
    template <class Kind>
    [[nodiscard]] const Kind* get() const noexcept {
        return std::get_if<Kind>(&parameters);
    }

    [[nodiscard]] KeyFamily family() const noexcept {
        return algorithm != nullptr ? algorithm->family : KeyFamily::octets;
    }

    // The algorithm's, or else its dotted OID with any name that it has.
    [[nodiscard]] std::string name() const {
        return algorithm != nullptr ? std::string(algorithm->name) : name_of_unknown(oid);
    }

    // Whether they are left to the issuer. Only some profiles let an EC key say so by having none.
    [[nodiscard]] bool inherits() const noexcept;

    [[nodiscard]] bool has_group_or_curve() const noexcept;
    [[nodiscard]] const tables::Curve* curve() const noexcept;
    [[nodiscard]] crypto::CurveRef curve_ref() const noexcept { return {curve(), get<SpecifiedCurve>(), inherits()}; }

    // Each is 0 where it is unknown or does not apply. The order is a curve's, or a group's q.
    [[nodiscard]] std::size_t field_bits() const noexcept { return curve_ref().field_bits(); }
    [[nodiscard]] std::size_t order_bits() const noexcept;
    [[nodiscard]] std::size_t key_bits() const noexcept;  // of the modulus, the prime, or the curve's order

    [[nodiscard]] std::optional<std::size_t> security_bits() const noexcept {
        if (algorithm == nullptr) return std::nullopt;
        return algorithm->security_bits != 0 ? algorithm->security_bits : security_of_numbers();
    }
    [[nodiscard]] std::optional<std::size_t> security_of_numbers() const noexcept;

    const tables::PublicKey* algorithm = nullptr;  // null if it is in no module
    ByteView oid;
    ByteView encoded_parameters;  // empty if they are absent
    std::variant<Absent, Null, Uninterpreted, Malformed, Group, NamedCurve, SpecifiedCurve, KeaId, Pss> parameters;
    std::size_t modulus_bits = 0;  // of an RSA key
    codec::Remarks remarks;
};

inline const Domain& domain_of(const KeyInfo& key) noexcept { return *Access::data(key); }

// Fills `domain`. Parameters of the wrong type are noted for the rules; only a limit is a failure.
// `path` names the parameters.
Failure read_domain(codec::DerReader& reader, ByteView oid, ByteView parameters, const Path& path, const Limits& limits,
                    Domain& domain);

// These are for a value that is put together from parts, if those have passed the caller's limits already.
const Limits& no_limits() noexcept;

// `chosen`, or else `fallback`. Fails if it is not of the fallback's family.
Result<const tables::PublicKey*> choose_algorithm(const std::optional<KeyAlgorithm>& chosen,
                                                  const tables::PublicKey& fallback);

// Fails unless the algorithm's keys are strings of octets, with no parameters of substance.
Failure check_plain_octets(const tables::PublicKey& algorithm);

// Fails unless `key` lacks its group or curve and `offered` is of its kind, or the two are the same.
Failure check_fits(const Domain& key, const Domain& offered);

bool same_domain(const Domain& a, const Domain& b);

}  // namespace keycodec::keys
