// The rules about an assertion.
#pragma once

#include <keycodec/keynote.hpp>

#include "policy/report.hpp"

namespace keycodec::keynote {

// Verifies the signature, and applies the signature and strength rules.
void check_assertion(const Assertion& assertion, policy::Report& report);

}  // namespace keycodec::keynote
