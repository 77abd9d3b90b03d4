// The full verdict on whatever a Reader can find.
#pragma once

#include <keycodec/object.hpp>

#include "policy/report.hpp"

namespace keycodec::policy {

// Each returns whether its signature holds: that of a request under its own key, and any other under an issuer's.
bool check_signed_object(const SignedObject& object, const Issuers& issuers, Report& report);
bool check_object(const Object& object, const Issuers& issuers, Report& report);

}  // namespace keycodec::policy
