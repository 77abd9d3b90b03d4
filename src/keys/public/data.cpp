#include "keys/public/data.hpp"

#include "codec/write/writer.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/curves/rfc8410.hpp"

namespace keycodec::keys {
namespace {

using codec::DerReader;

// y should fill the BIT STRING (RFC 3279 §2.3.4), but the only public samples hold a DER INTEGER there. A bare y could
// look like one by chance, so the size of a bare one settles it.
void read_kea(DerReader& reader, PublicKeyData& key) {
    constexpr std::size_t bare_size = 128;
    key.kea_y = key.bits.octets;
    if (key.kea_y.size() == bare_size) return;
    if (const auto wrapped = reader.read_integer(key.kea_y); wrapped && !wrapped->negative()) {
        key.kea_y = wrapped->magnitude();
        key.kea_wrapped = true;
    }
}

// Returns why the bits are not a key of the algorithm.
Failure read_bits(DerReader& reader, const Path& path, PublicKeyData& key) {
    const tables::PublicKey& algorithm = *key.algorithm;
    const ByteView octets = key.bits.octets;
    if (algorithm.key_size != 0 && octets.size() != algorithm.key_size)
        return malformed("it has ", octets.size(), " octets, and must have ", algorithm.key_size);
    if (octets.empty()) return malformed("it is empty");
    if (algorithm.family == KeyFamily::rsa) {
        const auto fields = reader.read<wire::RSAPublicKey>(octets, path);
        if (!fields) return fields.error();
        key.modulus = codec::integer((*fields)->modulus);
        key.exponent = codec::integer((*fields)->publicExponent);
    } else if (algorithm.family == KeyFamily::dsa || algorithm.family == KeyFamily::dh) {
        const auto y = algorithm.family == KeyFamily::dsa
                           ? reader.read<wire::INTEGER_t, &wire::asn_DEF_DSAPublicKey>(octets, path)
                           : reader.read<wire::INTEGER_t, &wire::asn_DEF_DHPublicKey>(octets, path);
        if (!y) return y.error();
        key.y = codec::integer(*y);
    } else if (algorithm.family == KeyFamily::kea) {
        read_kea(reader, key);
    } else if (algorithm.family == KeyFamily::octets && algorithm.key_value != nullptr) {
        if (const auto value = reader.read(*algorithm.key_value, octets, path); !value) return value.error();
    }
    return std::nullopt;
}

}  // namespace

Failure read_public_key(DerReader& reader, const wire::SubjectPublicKeyInfo& fields, const Path& path,
                        const Limits& limits, PublicKeyData& key) {
    key.der = codec::original(fields);
    key.bits = codec::BitsView(fields.subjectPublicKey);
    if (auto failure =
            read_domain(reader, codec::view(fields.algorithm.algorithm), codec::view(fields.algorithm.parameters),
                        Path(path, "algorithm.parameters"), limits, key)) {
        return failure;
    }
    if (key.algorithm == nullptr) return std::nullopt;
    key.malformed = read_bits(reader, Path(path, "subjectPublicKey"), key);
    reader.hand_over_remarks(key.remarks);
    key.readable = !key.malformed;
    if (key.bits.unused != 0)
        key.malformed = malformed("it has ", key.bits.unused, " unused bits, and must be whole octets");
    return key.modulus.present() ? admit_modulus(key.modulus, limits, key) : std::nullopt;
}

Failure admit_modulus(const IntegerView& modulus, const Limits& limits, Domain& domain) {
    domain.modulus_bits = modulus.bits();
    if (domain.modulus_bits <= limits.rsa_bits) return std::nullopt;
    return over_limit(concat("the RSA modulus has ", domain.modulus_bits, " bits"), limits.rsa_bits, "rsa_bits");
}

Buffer encode_key_info(ByteView oid, ByteView parameters, ByteView bits) {
    codec::Writer writer;
    wire::SubjectPublicKeyInfo fields{};
    fields.algorithm = writer.algorithm(oid, parameters);
    fields.subjectPublicKey = codec::bit_string(bits);
    return codec::encode(fields);
}

Result<PublicKey> assemble_public_key(ByteView oid, ByteView parameters, ByteView bits, const Limits& limits) {
    return PublicKey::from_der(encode_key_info(oid, parameters, bits).view(), limits);
}

Result<PublicKey> read_bare_dsa_key(ByteView der, const Limits& limits) {
    if (auto failure = check_object_size(der.size(), limits)) return *failure;
    DerReader reader(der, limits);
    const auto read = reader.read<wire::KeyNoteDSAKey>(der);
    if (!read) return read.error();
    codec::Remarks remarks;
    reader.hand_over_remarks(remarks);
    if (auto failure = remarks.refuse_to_drop()) return *failure;
    const wire::KeyNoteDSAKey& fields = **read;
    return assemble_public_key(oid::id_dsa.contents(), encode_dsa_group(fields).view(),
                               codec::encode(wire::asn_DEF_DSAPublicKey, &fields.y).view(), limits);
}

Buffer encode_rsa_key(const IntegerView& modulus, const IntegerView& exponent) {
    wire::RSAPublicKey fields{};
    fields.modulus = codec::as_read(modulus);
    fields.publicExponent = codec::as_read(exponent);
    return codec::encode(fields);
}

Result<Bytes> uncompressed_point(const PublicKeyData& key) {
    const ByteView point = key.bits.octets;
    if (point.size() == crypto::point_size(key.field_bits(), PointForm::uncompressed) && point[0] == 0x04)
        return to_bytes(point);
    return crypto::encode_point(key.curve_ref(), point, PointForm::uncompressed);
}

bool same_bits(const Domain& domain, ByteView a, ByteView b) {
    if (domain.family() == KeyFamily::ec) return crypto::same_point(domain.curve_ref(), a, b);
    if (domain.family() == KeyFamily::montgomery)
        return crypto::reduced_montgomery_point(a) == crypto::reduced_montgomery_point(b);
    return equal(a, b);
}

}  // namespace keycodec::keys
