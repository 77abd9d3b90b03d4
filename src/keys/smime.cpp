// The S/MIME capabilities of RFC 8410 §9.
#include "codec/der_reader.hpp"
#include "codec/writer.hpp"
#include "keys/identifier.hpp"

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
    return std::nullopt;
}

Result<SmimeCapability> SmimeCapability::from_der(ByteView der) {
    codec::DerReader reader(der);
    const auto capability = reader.read<wire::SMIMECapability>(der);
    if (!capability) return capability.error();
    for (const SmimeCapability& known : all()) {
        if (equal(known.to_der(), der)) return known;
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
    return to_bytes(codec::encode(capability));
}

std::string_view SmimeCapability::algorithm() const noexcept {
    return signature_ != nullptr ? signature_->name : agreement_->name;
}

std::string_view SmimeCapability::key_wrap() const noexcept { return wrap_ != nullptr ? wrap_->name : ""; }

}  // namespace keycodec
