/// Writes PKCS #12 (RFC 7292). `Reader` and `load_private_key` read it.
#pragma once

#include <keycodec/private_key.hpp>
#include <keycodec/x509.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// What a PKCS #12 file says beside one of its objects. The name is a stranger's text, and not safe to print.
struct Pkcs12Entry {
    std::string name{};    ///< The friendlyName, which Java calls the alias. Empty if there is none.
    Bytes key_id{};        ///< The localKeyId, which a key shares with its certificate. Empty if there is none.
    bool trusted = false;  ///< Java takes this certificate for a trust anchor.
    std::vector<std::string> other_attributes{};  ///< The dotted OIDs of up to eight more that its bag has.

    std::size_t index = 0;                   ///< Its place among the objects of the file, from 0.
    bool file_has_private_key = false;       ///< Whether any of those objects is one.
    std::vector<std::string> passed_over{};  ///< With the first object: up to eight bags that are not read, in words.
};

/// What goes into a PKCS #12 file. Without a key it is a trust store, and Java trusts each certificate.
struct Pkcs12Contents {
    struct Member {
        Certificate certificate;
        std::string name{};    ///< In UTF-8. Java has one entry to a name, so a trusted one's may get a number.
        bool trusted = false;  ///< It is then an entry of its own for Java, beside the key's chain.
    };

    std::optional<PrivateKey> key{};
    std::string name{};  ///< Of the key and its certificate. If it is empty, that certificate's counts.
    std::vector<Member> certificates{};

    /// Three-key 3DES and an HMAC-SHA-1, with 50,000 rounds, for old Windows, macOS and Android.
    bool legacy = false;
};

/// The key and the certificates are encrypted as by `to_encrypted_der`, and the whole has an HMAC-SHA-256.
/// The password is not empty. If there are certificates, one of them is the key's: the first that has it. They are
/// written `in_chain_order`.
KEYCODEC_API Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates,
                                     const Secret& password);

/// The same with names, or for a trust store. The context is for one without a key.
KEYCODEC_API Result<Bytes> to_pkcs12(const Pkcs12Contents& contents, const Secret& password,
                                     const CryptoContext& crypto = {});

/// The first certificate that has the key, then each issuer, then the rest in their order. An issuer is found by its
/// name and its key identifier, and no signature is verified. If none has the key, the order stays.
KEYCODEC_API std::vector<Certificate> in_chain_order(std::vector<Certificate> certificates, const PublicKey& key);

}  // namespace keycodec
#endif
