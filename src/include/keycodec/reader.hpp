/// Reads files as people have them: DER, PEM, base64, hex or KeyNote text, told by content, with many objects in one.
#pragma once

#include <keycodec/keynote.hpp>

namespace keycodec {

/// One thing found in an input.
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

    /// The value, if it is a T or derives from one; otherwise null. T is Certificate, Crl, CertificateRequest,
    /// SignedSubject, SignedObject, PublicKey, PrivateKey, DomainParameters, KeyInfo, keynote::Assertion, or for
    /// a binary identifier, keynote::Principal. The pointer lives as long as this object.
    template <class T>
    [[nodiscard]] const T* as() const {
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

    /// The public key that it is, holds or derives; for an assertion, the Authorizer's. It is not checked.
    [[nodiscard]] Result<PublicKey> public_key() const;

    /// The line on which it starts, if it came from PEM or KeyNote text.
    [[nodiscard]] std::optional<std::size_t> line() const noexcept { return data_.line; }

    /// The dialect of an RSA key that came from KeyNote text.
    [[nodiscard]] std::optional<keynote::Dialect> dialect() const noexcept { return data_.dialect; }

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
    };
    explicit Object(Data data) : data_(std::move(data)) {}
    Data data_;
};

/// The name with hyphens, such as "public-key".
KEYCODEC_API std::string_view to_string(Object::Kind kind) noexcept;

/// Fills the start of the buffer and says with how many bytes; 0 means the end.
using Source = std::function<Result<std::size_t>(std::span<std::uint8_t> buffer)>;

/// Streams the objects of an input, holding one at a time. A Reader is for one thread; its objects are for any.
/// Its buffers are wiped, since any input may hold a private key.
class KEYCODEC_API Reader {
public:
    /// The input is not copied, and must outlive the reader.
    explicit Reader(ByteView input, ReadOptions options = {});
    explicit Reader(Source source, ReadOptions options = {});

    Reader(Reader&& other) noexcept;
    Reader& operator=(Reader&& other) noexcept;
    ~Reader();

    /// The next object, or why it can't be read; none at the end. Reading goes on after a broken object wherever the
    /// next can be found. An input with nothing in it gives one error.
    std::optional<Result<Object>> next();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace keycodec
