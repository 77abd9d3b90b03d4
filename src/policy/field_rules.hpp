// The rules about the dates, names and lists of extensions in a certificate, CRL or request.
#pragma once

#include "policy/report.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::policy {

void check_fields(const x509::SignedData& object, Report& report);

}  // namespace keycodec::policy
