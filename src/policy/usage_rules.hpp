// The rules about keyUsage.
#pragma once

#include "policy/report.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::policy {

// The extensions of a certificate or request, against its key.
void check_extensions(const x509::SignedData& object, Report& report);

// Whether an issuer's keyUsage and basicConstraints let it sign the object.
void check_issuer_usage(const x509::SignedData& issuer, const x509::SignedData& object, Report& report);

}  // namespace keycodec::policy
