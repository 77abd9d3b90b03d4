#include "support/objects.hpp"

#include <openssl/x509.h>

#include <bit>

namespace test {
namespace {

Bytes date() { return tlv(0x17, ascii("250101000000Z")); }

Bytes joined(const std::vector<Bytes>& parts) {
    Bytes all;
    for (const Bytes& part : parts) all = std::move(all) + part;
    return all;
}

}  // namespace

Bytes pss_parameters(std::string_view hash, std::string_view mask_hash, std::uint64_t salt_length) {
    return sequence(tagged(0, algorithm(hash, null())), tagged(1, algorithm(id::mgf1, algorithm(mask_hash, null()))),
                    tagged(2, integer(salt_length)));
}

Bytes key_bits(const std::string& name) {
    X509_PUBKEY* info = nullptr;
    const unsigned char* start = nullptr;
    int size = 0;
    X509_PUBKEY_set(&info, witness(name).get());
    X509_PUBKEY_get0_param(nullptr, &start, &size, nullptr, info);
    Bytes contents(start, start + size);
    X509_PUBKEY_free(info);
    return contents;
}

Bytes sound_key(std::string_view algorithm_name) {
    const auto is = [&](std::string_view known) { return algorithm_name == known; };
    if (is("RSASSA-PSS")) return spki(algorithm(id::pss), key_bits("RSA"));
    if (is("RSAES-OAEP")) return spki(algorithm(id::oaep), key_bits("RSA"));
    if (is("DH")) return witness("DHX").spki();
    if (is("DH-PKCS3")) return witness("DH").spki();
    if (is("KEA")) return spki(algorithm(id::kea, octets(Bytes(10, 7))), Bytes(128, 0x5A));
    if (is("EC")) return witness("P-256").spki();
    if (is("ecDH") || is("ecMQV"))
        return spki(algorithm(is("ecDH") ? id::ecdh : id::ecmqv, oid(id::p256)), key_bits("P-256"));
    if (is("Ed25519") || is("Ed448")) return witness("ED" + std::string(algorithm_name.substr(2))).spki();
    if (is("ML-DSA-44")) return spki(algorithm(id::ml_dsa_44), Bytes(1312, 1));
    if (is("ML-KEM-768")) return spki(algorithm(id::ml_kem_768), Bytes(1184, 1));
    if (is("SLH-DSA-SHA2-128s")) return spki(algorithm(id::slh_dsa_128s), Bytes(32, 1));
    return witness(std::string(algorithm_name)).spki();
}

Bytes normal_basis_base() {
    return hex("04 005679b353caa46825fea2d3713ba450da0c2a4541 0235b7c6710050689906bac3d9dec76a835591edb2");
}

Bytes normal_basis_parameters() {
    const Bytes one = Bytes{0x07} + Bytes(20, 0xFF);
    const Bytes field =
        sequence(oid("1.2.840.10045.1.2"), sequence(integer(163), oid("1.2.840.10045.1.2.3.1"), null()));
    return sequence(integer(1), field, sequence(octets(one), octets(one)), octets(normal_basis_base()),
                    integer(hex("04000000000000000000020108a2e0cc0d99f8a5ef")), integer(2));
}

Bytes name(std::string_view common_name) { return sequence(set(sequence(oid("2.5.4.3"), utf8(common_name)))); }

Bytes extension(std::string_view dotted, const Bytes& value, const Bytes& critical) {
    return sequence(oid(dotted), critical, octets(value));
}

Bytes usage(keycodec::KeyUsage bits_set) {
    const auto mask = static_cast<unsigned>(bits_set);
    const auto count = static_cast<std::size_t>(std::bit_width(mask));
    Bytes contents((count + 7) / 8);
    for (std::size_t bit = 0; bit < count; ++bit) {
        if ((mask >> bit & 1U) != 0) contents = with_bit_flipped(contents, bit);
    }
    return extension("2.5.29.15", bits(contents, static_cast<std::uint8_t>(8 * contents.size() - count)));
}

Bytes ca() { return extension("2.5.29.19", sequence(boolean(true))); }

Bytes Signing::sign(const Bytes& body) const {
    return sequence(body, identifier, bits(witness(key).sign(digest, body, salt_length)));
}

Signing rsa_signer(const std::string& key) { return {key, algorithm(id::rsa_sha256, null()), "SHA256"}; }
Signing dsa_signer(const std::string& key) { return {key, algorithm(id::dsa_sha256), "SHA256"}; }
Signing ec_signer(const std::string& key) { return {key, algorithm(id::ecdsa_sha256), "SHA256"}; }

Bytes certificate_body(const Fields& fields) {
    return sequence(fields.version, integer(1), fields.inner.empty() ? fields.signer.identifier : fields.inner,
                    name(fields.issuer), sequence(date(), date()), name(fields.subject), fields.key,
                    fields.extensions.empty() ? Bytes{} : tagged(3, sequence(joined(fields.extensions))));
}

Bytes certificate(const Fields& fields) { return fields.signer.sign(certificate_body(fields)); }

Bytes request(const Fields& fields) {
    const Bytes wanted = sequence(oid("1.2.840.113549.1.9.14"), set(sequence(joined(fields.extensions))));
    return fields.signer.sign(sequence(integer(0), name(fields.subject), fields.key,
                                       tagged(0, fields.extensions.empty() ? Bytes{} : wanted)));
}

Bytes crl(const Signing& signer, std::size_t entries) {
    const Bytes revoked = sequence(joined(std::vector<Bytes>(entries, sequence(integer(7), date()))));
    return signer.sign(sequence(integer(1), signer.identifier, name("issuer"), date(), revoked));
}

Bytes pkcs7(const Bytes& certificates, const Bytes& crls) {
    const Bytes content = sequence(integer(1), set(), sequence(oid("1.2.840.113549.1.7.1")), tagged(0, certificates),
                                   crls.empty() ? crls : tagged(1, crls), set());
    return sequence(oid("1.2.840.113549.1.7.2"), tagged(0, content));
}

Bytes key_info(const Bytes& identifier, const Bytes& inner, const Bytes& rest, std::uint64_t version) {
    return sequence(integer(version), identifier, octets(inner), rest);
}

}  // namespace test
