#include "keys/algorithms/identifier.hpp"

#include "codec/tlv/tlv.hpp"
#include "codec/write/writer.hpp"

namespace keycodec::keys {

Buffer encode_identifier(const asn1::Oid& oid, ByteView parameters) {
    codec::Writer writer;
    return codec::encode(writer.algorithm(oid.contents(), parameters));
}

// The reader has already refused a NULL with contents.
bool is_null(ByteView parameters) noexcept { return !parameters.empty() && parameters.front() == codec::tag::null; }

Result<DigestAlgorithm> find_digest(const wire::AlgorithmIdentifier& identifier) {
    const ByteView oid = codec::view(identifier.algorithm);
    const auto* digest = find_by_oid(tables::all_digest_algorithms, oid);
    if (digest == nullptr) return unsupported("the hash ", name_of_unknown(oid), " is in no module");
    if (digest->size == 0) return unsupported("the module of the hash ", digest->name, " does not give its size");
    const ByteView parameters = codec::view(identifier.parameters);
    if (!parameters.empty() && !is_null(parameters)) return malformed(digest->name, " takes NULL or no parameters");
    return Access::make<DigestAlgorithm>(digest);
}

SignatureId SignatureId::read(codec::DerReader& reader, ByteView oid, ByteView parameters, const Path& path) {
    SignatureId id;
    id.oid = oid;
    id.parameters = parameters;
    id.algorithm = find_by_oid(tables::all_signature_algorithms, id.oid);
    if (id.algorithm == nullptr || id.parameters.empty()) return id;

    const Path field(path, "parameters");
    codec::Descriptor* type = id.algorithm->params;
    if (id.algorithm->scheme == tables::SignatureScheme::pss) {
        auto pss = read_pss(reader, id.parameters, field);
        if (pss) {
            id.pss = std::move(*pss);
        } else {
            id.malformed_parameters = pss.error();
        }
    } else if (type != nullptr && type != &wire::asn_DEF_NULL) {
        if (const auto value = reader.read(*type, id.parameters, field); !value)
            id.malformed_parameters = value.error();
    } else if (!is_null(id.parameters)) {
        id.malformed_parameters = malformed("expected a NULL, found ", codec::tag::name(id.parameters.front()));
    }
    return id;
}

Result<SignatureAlgorithm> SignatureId::usable() const {
    if (algorithm == nullptr) return unsupported("the signature algorithm ", name_of_unknown(oid), " is in no module");
    if (malformed_parameters) return *malformed_parameters;
    if (algorithm->scheme != tables::SignatureScheme::pss) return Access::make<SignatureAlgorithm>(algorithm);
    if (!pss) return malformed("an RSASSA-PSS signature needs its parameters");
    if (!pss->values) return pss->values.error();
    return SignatureAlgorithm::pss(*pss->values);
}

}  // namespace keycodec::keys
