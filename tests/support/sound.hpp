// A certificate and a CRL that pass the lint, for a test to spoil one field of.
#pragma once

#include "support/testing.hpp"

namespace test {

inline Bytes utc_time(const char* text = "250101000000Z") { return tlv(0x17, ascii(text)); }
inline Bytes attribute(const char* type, const Bytes& value) { return sequence(oid(type), value); }
inline Bytes name_with(const char* type, const Bytes& value) { return sequence(set(attribute(type, value))); }
inline Bytes uncritical(std::string_view type, const Bytes& value) { return extension(type, value, {}); }
inline Bytes authority_key_id(std::uint8_t octet = 1) { return uncritical("2.5.29.35", sequence(tlv(0x80, {octet}))); }
inline Bytes subject_key_id(std::uint8_t octet = 1) { return uncritical("2.5.29.14", octets({octet})); }
inline Bytes ca_extensions() { return ca() + usage(KeyUsage::key_cert_sign | KeyUsage::crl_sign) + subject_key_id(); }

inline Bytes dns_name(std::string_view text) { return tlv(0x82, ascii(text)); }
inline Bytes email_name(std::string_view text) { return tlv(0x81, ascii(text)); }
inline Bytes uri_name(std::string_view text) { return tlv(0x86, ascii(text)); }

struct SoundCertificate {
    Bytes serial = integer(1);
    Bytes issuer = name("issuer");
    Bytes validity = utc_time() + utc_time();
    Bytes subject = name("subject");
    Bytes unique_ids{};
    Bytes key_id = authority_key_id();
    Bytes extensions{};

    [[nodiscard]] Bytes der() const {
        const Bytes all = key_id + extensions;
        return Signing().sign(sequence(tagged(0, integer(2)), serial, Signing().identifier, issuer, sequence(validity),
                                       subject, witness("ED25519").spki(), unique_ids,
                                       all.empty() ? all : tagged(3, sequence(all))));
    }
};

struct SoundCrl {
    Bytes issuer = name("issuer");
    Bytes next_update = utc_time();
    Bytes list{};
    Bytes required = authority_key_id() + uncritical("2.5.29.20", integer(1));
    Bytes extensions{};

    [[nodiscard]] Bytes der() const {
        const Bytes all = required + extensions;
        return Signing().sign(sequence(integer(1), Signing().identifier, issuer, utc_time(), next_update, list,
                                       all.empty() ? all : tagged(0, sequence(all))));
    }
};

inline Bytes crl_entry(const Bytes& serial, const Bytes& extensions = {}) {
    return sequence(serial, utc_time(), extensions.empty() ? extensions : sequence(extensions));
}

inline Policy linting(Policy policy = {}) {
    policy.lint = true;
    return policy;
}

}  // namespace test
