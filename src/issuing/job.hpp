// Checks an object that has been written, and only then has it signed.
#pragma once

#include "issuing/fields.hpp"
#include "x509/extensions.hpp"

namespace keycodec::issuing {

// The steps that certificates, requests and CRLs share.
class Job {
public:
    // `issuer` is null for an object that its own key signs.
    Job(const Certificate* issuer, const Signer& signer, const Policy& policy);

    // Zeros stand for the longest signature, so that a limit on the size is met before the signer is called.
    // Ask for this only if nothing has failed.
    template <class Whole>
    Whole unsigned_object() {
        return with_signature<Whole>(parts.keep(Bytes(longest_signature())));
    }

    // RFC 5280 §4.2.1.1. An issuer that has none gets the one that we would have given it.
    ByteView issuers_key_id();

    // `first` is the unsigned object, and `Whole` is its struct.
    template <class Value, class Whole, class Body>
    Result<Value> check_and_sign(Buffer first, Body Whole::*body, const DraftFields& fields, Findings* remarks) {
        Buffer der;
        Findings findings;
        {
            const auto draft = read<Value>(std::move(first));
            if (!draft) return moved_to(draft.error(), {.path = fields.of(draft.error().place().path)});
            if (auto failure = lint(*draft, fields, findings)) return *failure;
            const auto signature = sign(draft->signed_bytes());
            if (!signature) return signature.error();
            auto whole = with_signature<Whole>(*signature);
            whole.*body = codec::carried<Body>(draft->signed_bytes());
            der = codec::encode(whole);
        }
        auto object = read<Value>(std::move(der));
        if (object && remarks != nullptr) *remarks = std::move(findings);
        return object;
    }

    Parts parts;
    const std::optional<PublicKey> key;

private:
    template <class Whole>
    Whole with_signature(ByteView signature) {
        Whole whole{};
        whole.signatureAlgorithm =
            codec::carried<wire::AlgorithmIdentifier>(parts.keep(to_der(algorithm_.value(), parts.policy.profile)));
        whole.signature = codec::bit_string(signature);
        return whole;
    }

    template <class Value>
    [[nodiscard]] Result<Value> read(Buffer der) const {
        if constexpr (std::is_same_v<Value, Crl>) {
            return x509::adopt_crl(std::move(der), parts.policy.limits);
        } else {
            return Value::from_der(der.view(), parts.policy.limits);
        }
    }

    [[nodiscard]] std::size_t longest_signature() const;
    Failure lint(const SignedObject& draft, const DraftFields& fields, Findings& findings) const;
    [[nodiscard]] Result<Bytes> sign(ByteView body) const;

    const Certificate* issuer_;
    const Signer& signer_;
    std::optional<SignatureAlgorithm> algorithm_;
};

}  // namespace keycodec::issuing
