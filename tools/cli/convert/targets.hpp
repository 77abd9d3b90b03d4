// The one table of the forms that `convert` writes.
#pragma once

#include <keycodec/keycodec.hpp>

#include "arguments/options.hpp"

namespace cli {

using Written = keycodec::Result<keycodec::Secret>;

// What a writer has besides the key.
struct Job {
    const Options& options;
    const keycodec::Object& source;
    const std::optional<keycodec::Secret>& password;  // to encrypt with
};

struct Target {
    enum class Encoding : std::uint8_t { pem_or_der, text, binary };

    // What it keeps of what came with a key.
    enum class Keeps : std::uint8_t { nothing, attributes, jwk_members, ssh_entry };

    [[nodiscard]] bool takes_private() const noexcept { return write_private != nullptr || is_container; }

    std::string_view name;

    // A writer is null if the form can't hold that kind. A form for public keys gets the public half of a private one.
    Written (*write_public)(const keycodec::PublicKey& key, const Job& job) = nullptr;
    Written (*write_private)(const keycodec::PrivateKey& key, const Job& job) = nullptr;
    Written (*write_principal)(const keycodec::keynote::Principal& principal, const Options& options) = nullptr;
    Written (*write_signed)(const keycodec::SignedObject& object) = nullptr;

    Encoding encoding = Encoding::pem_or_der;
    Keeps keeps = Keeps::nothing;
    bool can_encrypt = false;
    bool holds_one = false;
    bool has_name = false;      // which --name gives
    bool is_container = false;  // PKCS #12, which takes one key and the certificates, and has none of the writers
    bool is_legacy = false;

    // The text that goes before, between and after the keys.
    std::array<std::string_view, 3> frame{};
};

std::vector<std::string> target_names();

// `name` is one of those.
const Target& find_target(std::string_view name);

}  // namespace cli
