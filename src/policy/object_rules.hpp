// The full verdict on whatever a Reader can find.
#pragma once

#include <keycodec/object.hpp>

#include "policy/report.hpp"

namespace keycodec::policy {

// Each returns whether one of the issuers signed it.
bool check_signed_object(const SignedObject& object, const Issuers& issuers, Report& report);
bool check_object(const Object& object, const Issuers& issuers, Report& report);

}  // namespace keycodec::policy
