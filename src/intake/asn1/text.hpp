// What the tool shows of a value, beyond what asn1::Type offers.
#pragma once

#include <keycodec/asn1_type.hpp>

namespace keycodec::intake {

// As Type::to_tree. Where the tree says why a part was not read, that error goes through `reword` first.
Result<Secret> to_tree(const asn1::Type& type, ByteView bytes, asn1::EncodingRules rules, const Limits& limits,
                       Error (*reword)(const Error& error));

}  // namespace keycodec::intake
