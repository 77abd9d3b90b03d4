// One function for each command.
#pragma once

#include "arguments/options.hpp"

namespace cli {

Status inspect(const Options& options);
Status check(const Options& options);
Status verify(const Options& options);
Status keynote_verify(const Options& options);

Status verify_detached(const Options& options);
Status sign(const Options& options);
Status convert_signature(const Options& options);
Status keynote_sign(const Options& options);

Status convert(const Options& options);
Status compare(const Options& options);
Status kea_domain_id(const Options& options);

Status asn1_types(const Options& options);
Status asn1_decode(const Options& options);
Status asn1_encode(const Options& options);

Status list_rules(const Options& options);
Status list_algorithms(const Options& options);

}  // namespace cli
