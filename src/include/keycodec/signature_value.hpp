/// The r and s of a DSA or ECDSA signature.
#pragma once

#include <keycodec/parameters.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Two positive numbers. You must say which form you are reading, because a fixed-width value can look like DER.
class KEYCODEC_API SignatureValue {
public:
    static Result<SignatureValue> from_numbers(ByteView r, ByteView s);

    /// Reads a Dss-Sig-Value or ECDSA-Sig-Value, in strict DER.
    static Result<SignatureValue> from_der(ByteView der);

    /// Reads r‖s as JOSE and PKCS #11 write it. Each number is as wide as the order of the curve, or as DSA's q.
    static Result<SignatureValue> from_raw(ByteView raw, const KeyInfo& domain);
    static Result<SignatureValue> from_raw(ByteView raw, Curve curve);

    [[nodiscard]] const Bytes& r() const noexcept { return r_; }
    [[nodiscard]] const Bytes& s() const noexcept { return s_; }

    [[nodiscard]] Bytes to_der() const;

    /// Writes r‖s in the form that `from_raw` reads. Fails if a number has more bits than the order.
    [[nodiscard]] Result<Bytes> to_raw(const KeyInfo& domain) const;
    [[nodiscard]] Result<Bytes> to_raw(Curve curve) const;

    bool operator==(const SignatureValue&) const = default;

private:
    SignatureValue() = default;
    Bytes r_;
    Bytes s_;
};

}  // namespace keycodec
#endif
