// What is reported about one object, for people or as JSON.
#pragma once

#include <keycodec/keycodec.hpp>

#include "arguments/options.hpp"

namespace cli {

struct KeyFacts {
    std::string algorithm;  // empty if it is unknown
    std::string oid;
    std::string_view curve{};
    std::optional<std::size_t> bits{};
    std::optional<std::size_t> security_bits{};
    std::string spki_sha256{};
    std::string key_id{};
    std::string exponent{};  // of RSA
    std::string jwk_thumbprint{};
    std::string ssh_fingerprint{};
    bool inherits_parameters = false;
    std::optional<keycodec::PssParameters> pss{};
};

struct SignatureFacts {
    std::string algorithm;  // empty if it is unknown
    std::string oid{};      // empty for KeyNote
    std::optional<keycodec::PssParameters> pss{};
};

// What only `inspect` decodes.
struct Details {
    using Date = std::optional<std::chrono::sys_seconds>;

    std::string fingerprint{};
    std::optional<std::size_t> version{};
    std::string subject_key_id{};
    std::string serial{};
    Date not_before{}, not_after{}, this_update{}, next_update{};
    std::vector<std::string> alt_names{};
    std::optional<keycodec::Error> alt_names_error{};
    std::vector<keycodec::Extension> extensions{};
    std::optional<keycodec::Crl> crl{};
    keycodec::Limits limits{};  // for reading the extensions
};

// A member that does not apply is empty.
struct Record {
    std::string_view file;
    std::size_t index = 0;
    std::optional<std::size_t> line{};
    std::optional<keycodec::Error> error{};

    std::string_view kind{};
    std::optional<std::string> subject{};
    std::optional<std::string> issuer{};
    const keycodec::Object* object = nullptr;  // which outlives the record
    std::optional<KeyFacts> key{};
    std::optional<SignatureFacts> signature{};
    std::optional<keycodec::KeyUsage> key_usage{};
    std::optional<bool> ca{};
    bool encrypted = false;
    std::optional<keycodec::keynote::Dialect> dialect{};

    std::optional<keycodec::JwkMembers> jwk{};
    std::optional<keycodec::SshEntry> ssh{};
    std::optional<keycodec::Pkcs12Entry> pkcs12{};
    std::optional<Details> details{};

    std::optional<keycodec::Findings> findings{};
    std::optional<bool> verified{};

    [[nodiscard]] keycodec::Level worst() const noexcept {
        return findings ? keycodec::worst_level(*findings) : keycodec::Level::off;
    }
    [[nodiscard]] Status status() const noexcept;
};

KeyFacts facts_of(const keycodec::PublicKey& key);
SignatureFacts facts_of(const keycodec::SignatureAlgorithm& algorithm);

// Fills in what the object says about itself.
void describe(const keycodec::Object& object, Record& record);
void describe_in_detail(const keycodec::Object& object, const keycodec::Limits& limits, Record& record);

// Such as "a security key's"; empty for a plain key.
std::string_view kind_of(const keycodec::SshEntry& entry);

// RFC 5280's name for the reasonCode of an entry. Fails with `absent` if the entry has none.
keycodec::Result<std::string> reason_of(const keycodec::CrlEntry& entry);

}  // namespace cli
