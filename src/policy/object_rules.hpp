// The full verdict on whatever a Reader can find.
#pragma once

#include <keycodec/object.hpp>

#include "policy/report.hpp"

namespace keycodec::policy {

void check_signed_object(const SignedObject& object, const Issuers& issuers, Report& report);
void check_object(const Object& object, const Issuers& issuers, Report& report);

}  // namespace keycodec::policy
