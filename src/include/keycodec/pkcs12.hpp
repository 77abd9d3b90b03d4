/// Writes PKCS #12 (RFC 7292). `Reader` and `load_private_key` read it.
#pragma once

#include <keycodec/private_key.hpp>
#include <keycodec/x509.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// What a PKCS #12 file says about one of its objects. `name` is untrusted text, and not safe to print.
struct Pkcs12Entry {
    std::string name{};    ///< The friendlyName, which Java calls the alias. Empty if there is none.
    Bytes local_key_id{};  ///< The localKeyId, which a key shares with its certificate. Empty if there is none.
    bool trusted = false;  ///< Whether Java treats this certificate as a trust anchor.
    std::vector<std::string> other_attributes{};  ///< The dotted OIDs of up to eight other bag attributes.

    std::size_t index = 0;              ///< The object's position in the file, from 0.
    bool file_has_private_key = false;  ///< Whether any object in the file is a private key.
    /// Describes in words up to eight bags that the library did not read. Only the file's first object has this list.
    std::vector<std::string> passed_over{};
};

/// The contents of a PKCS #12 file. Without a key, the file is a trust store, and Java trusts each certificate.
struct Pkcs12Contents {
    struct Member {
        Certificate certificate;
        /// The alias, in UTF-8. Java keeps one entry for each alias, so a number is added to a trusted certificate's
        /// alias if it is already taken.
        std::string name{};
        bool trusted = false;  ///< If true, Java sees it as a trusted entry, separate from the key's chain.
    };

    std::optional<PrivateKey> key{};
    std::string name{};  ///< The alias of the key and its certificate. If empty, that certificate's name is used.
    std::vector<Member> certificates{};

    /// If true, the file uses three-key 3DES and HMAC-SHA-1 with 50,000 rounds, for old Windows, macOS and Android.
    bool legacy = false;
};

/// Writes a PKCS #12 file with an HMAC-SHA-256. The key and certificates are encrypted as `to_encrypted_der` does it.
/// The password must not be empty. If there are certificates, one must have the key, and the first that has it becomes
/// the key's certificate. They are written in the order that `in_chain_order` gives.
KEYCODEC_API Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates,
                                     const Secret& password);

/// Writes a PKCS #12 file with aliases, or a trust store. `crypto` is used only if `contents` has no key.
KEYCODEC_API Result<Bytes> to_pkcs12(const Pkcs12Contents& contents, const Secret& password,
                                     const CryptoContext& crypto = {});

/// Returns the first certificate that has `key`, then its chain of issuers, then the rest in their given order. Issuers
/// are found by name and key identifier, and no signature is verified. If no certificate has `key`, nothing moves.
KEYCODEC_API std::vector<Certificate> in_chain_order(std::vector<Certificate> certificates, const PublicKey& key);

}  // namespace keycodec
#endif
