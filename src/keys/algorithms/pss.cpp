
#include <limits>

#include "codec/write/writer.hpp"
#include "keys/algorithms/identifier.hpp"

namespace keycodec::keys {
namespace {

constexpr std::uint32_t default_salt_length = 20;

DigestAlgorithm default_hash() { return Access::make<DigestAlgorithm>(&tables::mda_sha1); }

Result<DigestAlgorithm> read_hash(codec::DerReader& reader, const wire::AlgorithmIdentifier& identifier,
                                  const Path& path) {
    auto hash = find_digest(identifier);
    if (hash && *hash == default_hash()) reader.note_default(path);
    return hash;
}

Result<DigestAlgorithm> read_mask_hash(codec::DerReader& reader, const wire::AlgorithmIdentifier& mask,
                                       const Path& path) {
    const ByteView function = codec::view(mask.algorithm);
    if (oid::id_mgf1 != function) return unsupported("the mask function ", to_dotted(function), " is not MGF1");
    const auto hash = reader.read<wire::AlgorithmIdentifier>(codec::view(mask.parameters));
    if (!hash) return malformed("MGF1 does not name its hash");
    return read_hash(reader, **hash, path);
}

Result<PssParameters> interpret(codec::DerReader& reader, const wire::RSASSA_PSS_params& fields, const Path& path) {
    const auto hash = fields.hashAlgorithm == nullptr
                          ? default_hash()
                          : read_hash(reader, *fields.hashAlgorithm, Path(path, "hashAlgorithm"));
    if (!hash) return hash.error();
    const auto mask_hash = fields.maskGenAlgorithm == nullptr
                               ? default_hash()
                               : read_mask_hash(reader, *fields.maskGenAlgorithm, Path(path, "maskGenAlgorithm"));
    if (!mask_hash) return mask_hash.error();

    const auto salt = fields.saltLength == nullptr ? default_salt_length : codec::integer(fields.saltLength).value();
    if (!salt || *salt > std::numeric_limits<std::int32_t>::max())
        return malformed("the salt length is negative or absurd");
    if (fields.trailerField != nullptr && codec::integer(fields.trailerField).value() != 1)
        return malformed("the trailer field is not 1");
    return PssParameters{*hash, *mask_hash, static_cast<std::uint32_t>(*salt)};
}

}  // namespace

Result<Pss> read_pss(codec::DerReader& reader, ByteView der, const Path& path) {
    const auto fields = reader.read<wire::RSASSA_PSS_params>(der, path);
    if (!fields) return fields.error();
    auto values = interpret(reader, **fields, path);
    return Pss{std::move(values), reader.take_written_default()};
}

// Here, unlike elsewhere, a SHA identifier is written with NULL, as RFC 4055 §2.1 defines them for this purpose.
Buffer encode_pss(const PssParameters& parameters) {
    codec::Writer writer;
    wire::RSASSA_PSS_params fields{};
    if (parameters.hash != default_hash())
        fields.hashAlgorithm =
            writer.present(writer.algorithm(entry_of(parameters.hash).id.contents(), codec::encoded_null()));
    if (parameters.mask_hash != default_hash()) {
        const ByteView hash = writer.keep(encode_identifier(entry_of(parameters.mask_hash).id, codec::encoded_null()));
        fields.maskGenAlgorithm = writer.present(writer.algorithm(oid::id_mgf1.contents(), hash));
    }
    if (parameters.salt_length != default_salt_length)
        fields.saltLength = writer.present(writer.number(parameters.salt_length));
    return codec::encode(fields);
}

}  // namespace keycodec::keys
