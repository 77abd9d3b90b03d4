/// `Object` holds any one of the things that a Reader can find in an input.
#pragma once

#include <keycodec/jwk.hpp>
#include <keycodec/keynote.hpp>
#include <keycodec/openssh.hpp>
#include <keycodec/pkcs12.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace formats {
struct ContainerFacts;
}

class KEYCODEC_API Object {
public:
    /// More may be added, so give a switch over these a default.
    enum class Kind : std::uint8_t {
        certificate,
        crl,
        csr,
        public_key,
        private_key,
        parameters,
        keynote_assertion,
        binary_identifier,
    };

    [[nodiscard]] Kind kind() const noexcept;

    /// Returns the value if it is a T or derives from T, and null otherwise. The pointer is valid as long as this
    /// object. T is Certificate, Crl, CertificateRequest, SignedSubject, SignedObject, PublicKey, PrivateKey,
    /// DomainParameters, KeyInfo, keynote::Assertion, or keynote::Principal (for a binary identifier).
    template <class T>
    [[nodiscard]] const T* as() const KEYCODEC_BORROWED {
        return std::visit(
            []<class Held>(const Held& held) -> const T* {
                if constexpr (std::is_base_of_v<T, Held>) {
                    return &held;
                } else {
                    return nullptr;
                }
            },
            data_.value);
    }

    /// Returns the object's public key, without checking it. For a private key, that is the derived public key. For an
    /// assertion, it is the Authorizer's key.
    [[nodiscard]] Result<PublicKey> public_key() const;

    /// Returns the line on which the object starts, if it came from PEM, KeyNote or OpenSSH text.
    [[nodiscard]] std::optional<std::size_t> line() const noexcept { return data_.line; }

    /// Returns the dialect, if the object is an RSA key that came from KeyNote text.
    [[nodiscard]] std::optional<keynote::Dialect> dialect() const noexcept { return data_.dialect; }

    /// Each returns null unless the object came in that form. The pointer is valid as long as this object.
    [[nodiscard]] const JwkMembers* jwk() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] const SshEntry* ssh() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] const Pkcs12Entry* pkcs12() const noexcept KEYCODEC_BORROWED;

    /// A certificate can come with trust settings, in PKCS #12 or under the PEM label TRUSTED CERTIFICATE. This says
    /// how far they limit the trust in it. No rule looks at them.
    enum class TrustLimit : std::uint8_t {
        none,
        some_purposes,  ///< It is trusted for the listed purposes only.
        rejected,       ///< It is rejected for at least one purpose.
    };
    [[nodiscard]] TrustLimit trust_limit() const noexcept;

private:
    friend detail::Access;
    struct Data {
        std::variant<Certificate, Crl, CertificateRequest, PublicKey, PrivateKey, DomainParameters, keynote::Assertion,
                     keynote::Principal>
            value;
        std::optional<std::size_t> line{};
        std::optional<keynote::Dialect> dialect{};
        std::optional<std::string> wrong_label{};
        std::string_view right_label{};
        std::shared_ptr<const formats::ContainerFacts> container{};
    };
    explicit Object(Data data) : data_(std::move(data)) {}
    Data data_;
};

/// Returns the name with hyphens, such as "public-key".
KEYCODEC_API std::string_view to_string(Object::Kind kind) noexcept;

}  // namespace keycodec
#endif
