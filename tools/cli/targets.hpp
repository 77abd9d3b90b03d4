// The one table of the forms that `convert` writes.
#pragma once

#include <keycodec/keycodec.hpp>

#include "options.hpp"

namespace cli {

using Written = keycodec::Result<keycodec::Secret>;

struct Target {
    std::string_view name;

    // How a public key is written; null if the form needs a private one.
    Written (*write_public)(const keycodec::PublicKey& key, const Options& options) = nullptr;

    // How a private key is written; none if only its public half is.
    std::optional<keycodec::PrivateKeyForm> private_form{};

    // For a form that can hold a binary identifier too.
    Written (*write_principal)(const keycodec::keynote::Principal& principal, const Options& options) = nullptr;

    bool has_der = true;
    bool is_pkcs8 = false;  // it keeps attributes, and can be encrypted
};

std::vector<std::string> target_names();

// `name` is one of those.
const Target& find_target(std::string_view name);

}  // namespace cli
