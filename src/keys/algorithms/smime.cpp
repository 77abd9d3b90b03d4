// The S/MIME capabilities of RFC 8410 §9.
#include <keycodec/oid.hpp>

#include "codec/read/der_reader.hpp"
#include "codec/write/writer.hpp"
#include "keys/algorithms/identifier.hpp"

namespace keycodec {

std::vector<SmimeCapability> SmimeCapability::all() {
    std::vector<SmimeCapability> all;
    for (const auto* signature : tables::all_signature_algorithms) {
        SmimeCapability capability;
        capability.signature_ = signature;
        if (signature->smime_caps) all.push_back(capability);
    }
    for (const auto* agreement : tables::all_key_agrees) {
        for (const auto* wrap : agreement->key_wraps) {
            SmimeCapability capability;
            capability.agreement_ = agreement;
            capability.wrap_ = wrap;
            all.push_back(capability);
        }
    }
    return all;
}

std::optional<SmimeCapability> SmimeCapability::find(std::string_view algorithm, std::string_view key_wrap) {
    for (const SmimeCapability& known : all()) {
        if (equal_ignoring_case(known.algorithm(), algorithm) && equal_ignoring_case(known.key_wrap(), key_wrap))
            return known;
    }
    const auto* agreement = find_by_name(tables::all_key_agrees, algorithm);
    const auto wrap = asn1::Oid::parse(key_wrap);
    if (agreement == nullptr || !wrap) return std::nullopt;
    SmimeCapability capability;
    capability.agreement_ = agreement;
    capability.wrap_ = find_by_oid(tables::all_key_wraps, wrap->contents());
    if (capability.wrap_ == nullptr) capability.other_wrap_.oid = wrap->dotted();
    return capability;
}

Result<SmimeCapability> SmimeCapability::from_der(ByteView der) {
    codec::DerReader reader(der);
    const auto capability = reader.read<wire::SMIMECapability>(der);
    if (!capability) return capability.error();
    for (const SmimeCapability& known : all()) {
        if (equal(known.to_der(), der)) return known;
    }
    const auto* agreement = find_by_oid(tables::all_key_agrees, codec::view((*capability)->capabilityID));
    const auto wrap = reader.read<wire::AlgorithmIdentifier>(codec::view((*capability)->parameters));
    auto other =
        agreement != nullptr && wrap ? find(agreement->name, to_dotted(codec::view((*wrap)->algorithm))) : std::nullopt;
    if (other && other->wrap_ == nullptr) {
        other->other_wrap_.parameters = to_bytes(codec::view((*wrap)->parameters));
        return *other;
    }
    return unsupported("the capability ", to_dotted(codec::view((*capability)->capabilityID)),
                       " is in no module, or not with these parameters");
}

Bytes SmimeCapability::to_der() const {
    codec::Writer writer;
    wire::SMIMECapability capability{};
    capability.capabilityID = codec::object_id(signature_ != nullptr ? signature_->id : agreement_->id);
    if (wrap_ != nullptr)
        capability.parameters = writer.optional_any(writer.keep(keys::encode_identifier(wrap_->id, {})));
    if (const auto other = asn1::Oid::parse(other_wrap_.oid))
        capability.parameters =
            writer.optional_any(writer.keep(keys::encode_identifier(*other, other_wrap_.parameters)));
    return to_bytes(codec::encode(capability));
}

std::string_view SmimeCapability::algorithm() const noexcept {
    return signature_ != nullptr ? signature_->name : agreement_->name;
}

std::string_view SmimeCapability::key_wrap() const noexcept {
    return wrap_ != nullptr ? wrap_->name : std::string_view(other_wrap_.oid);
}

}  // namespace keycodec
