// AlgorithmIdentifiers of digests and signatures.
#pragma once

#include "codec/read/der_reader.hpp"
#include "keys/algorithms/registry.hpp"

namespace keycodec::keys {

Buffer encode_identifier(const asn1::Oid& oid, ByteView parameters);

bool is_null(ByteView parameters) noexcept;

// Its parameters may be NULL or absent (RFC 4055 §2.1).
Result<DigestAlgorithm> find_digest(const wire::AlgorithmIdentifier& identifier);

// RSASSA-PSS-params (RFC 4055 §3.1).
struct Pss {
    Result<PssParameters> values;  // an error where they have the right type but can't be used
    std::string written_default;   // the first field that writes its DEFAULT out, if any
};

// Fails where `der` is not of the type.
Result<Pss> read_pss(codec::DerReader& reader, ByteView der, const Path& path);

Buffer encode_pss(const PssParameters& parameters);

// A signature's identifier as it stood in the input.
struct SignatureId {
    static SignatureId read(codec::DerReader& reader, ByteView oid, ByteView parameters, const Path& path);
    static SignatureId read(codec::DerReader& reader, const wire::AlgorithmIdentifier& identifier, const Path& path) {
        return read(reader, codec::view(identifier.algorithm), codec::view(identifier.parameters), path);
    }

    // What to verify with. NULL passes for absent parameters and the reverse, but never for PSS.
    [[nodiscard]] Result<SignatureAlgorithm> usable() const;

    [[nodiscard]] AlgorithmIdentifier as_written() const { return {to_dotted(oid), to_bytes(parameters)}; }

    const tables::SignatureAlgorithm* algorithm = nullptr;  // null if it is in no module
    ByteView oid;
    ByteView parameters;  // empty if they are absent
    std::optional<Pss> pss;
    Failure malformed_parameters;
};

}  // namespace keycodec::keys
