// The full verdict on whatever a Reader can find.
#pragma once

#include <keycodec/object.hpp>

#include "policy/report.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::policy {

// Each returns whether its signature holds: that of a request under its own key, and any other under an issuer's.
bool check_signed_object(const SignedObject& object, const Issuers& issuers, Report& report);
bool check_object(const Object& object, const Issuers& issuers, Report& report);

// What `check_signed_object` will find once `signer` has signed the object. `issuer` is null if it is self-signed.
void check_before_signing(const SignedObject& object, const Certificate* issuer, const PublicKey& signer,
                          Report& report);

// The rules about the dates, names and lists of extensions in a certificate, CRL or request.
void check_fields(const x509::SignedData& object, Report& report);

// The key identifier that a certificate or CRL has for its issuer, against that issuer's own.
void lint_against_issuer(const x509::SignedData& object, const x509::SignedData& issuer, Report& report);

// The extensions of a certificate or request, against its key.
void check_extensions(const x509::SignedData& object, Report& report);

// Whether an issuer's keyUsage and basicConstraints let it sign the object.
void check_issuer_usage(const x509::SignedData& issuer, const x509::SignedData& object, Report& report);

}  // namespace keycodec::policy

namespace keycodec::keynote {
// Verifies the signature, and applies the signature and strength rules.
void check_assertion(const Assertion& assertion, policy::Report& report);
}  // namespace keycodec::keynote
