/// How failure is reported. On bad input the library returns an Error, and never throws, aborts or logs.
#pragma once

#include <functional>
#include <keycodec/finding.hpp>
#include <optional>
#include <utility>
#include <variant>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// More may be added, so give a switch over these a default.
enum class ErrorCode : std::uint8_t {
    unrecognized,       ///< The input is nothing that this library knows.
    ambiguous,          ///< The input could be several things, or has several objects where one was wanted.
    truncated,          ///< The input ends too early.
    trailing_data,      ///< Something follows the object.
    not_der,            ///< The encoding is one that DER does not allow.
    malformed,          ///< A field has the wrong type or value.
    unsupported,        ///< The library recognises the input or the operation, but does not support it.
    limit,              ///< The input exceeds one of the Limits.
    password_required,  ///< The input is encrypted, and no password was given.
    wrong_password,     ///< The input is encrypted, and the password does not open it.
    rejected,           ///< The input is well formed, but the policy refuses it. See Error::findings().
    io,                 ///< A file or a Source could not be read.
    absent,             ///< What was asked for is not in the object.
    signer_failed,      ///< A Signer's EVP_PKEY or callback failed, threw, or returned a wrong signature.
};

/// Returns the name with hyphens, such as "trailing-data".
KEYCODEC_API std::string_view to_string(ErrorCode code) noexcept;

/// Where in the input an error lies, as far as that is known.
struct Place {
    std::string path{};                   ///< The ASN.1 field.
    std::optional<std::size_t> offset{};  ///< In bytes from the start of the object's DER.
    std::optional<std::size_t> line{};    ///< In a text file, from 1.
};

/// Why an operation failed. It never holds a secret, and is cheap to copy.
class KEYCODEC_API Error {
public:
    Error(ErrorCode code, std::string message, Place place = {}, Findings findings = {});

    [[nodiscard]] ErrorCode code() const noexcept;
    [[nodiscard]] const std::string& message() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] const Place& place() const noexcept KEYCODEC_BORROWED;

    /// Returns everything that the rules found if the code is `rejected`. For any other code it is empty.
    [[nodiscard]] const Findings& findings() const noexcept KEYCODEC_BORROWED;

private:
    friend detail::Access;
    struct Details;
    std::shared_ptr<const Details> data_;
};

/// Returns the message, followed by the place.
KEYCODEC_API std::string to_string(const Error& error);

namespace detail {
[[noreturn]] KEYCODEC_API void throw_no_value(const Error& error);
}

/// A value or an Error, shaped like std::expected. Asking for the one that is not there throws
/// std::bad_variant_access. If that was the value, `what()` is the error's text.
template <class T>
class [[nodiscard]] Result {
public:
    // NOLINTBEGIN(google-explicit-constructor): a function returns either one as it is
    Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
    Result(Error error) : state_(std::in_place_index<1>, std::move(error)) {}
    // NOLINTEND(google-explicit-constructor)

    [[nodiscard]] bool has_value() const noexcept { return state_.index() == 0; }
    explicit operator bool() const noexcept { return has_value(); }

    [[nodiscard]] T& value() & KEYCODEC_BORROWED { return value_in(state_); }
    [[nodiscard]] const T& value() const& KEYCODEC_BORROWED { return value_in(state_); }
    [[nodiscard]] T value() && { return std::move(value_in(state_)); }
    [[nodiscard]] const Error& error() const KEYCODEC_BORROWED { return std::get<1>(state_); }

    T& operator*() & KEYCODEC_BORROWED { return value(); }
    const T& operator*() const& KEYCODEC_BORROWED { return value(); }
    T operator*() && { return std::move(*this).value(); }
    T* operator->() KEYCODEC_BORROWED { return &value(); }
    const T* operator->() const KEYCODEC_BORROWED { return &value(); }

    /// Returns the value, or else `other`.
    template <class Other = T>
    [[nodiscard]] T value_or(Other&& other) const& {
        return has_value() ? value() : static_cast<T>(std::forward<Other>(other));
    }
    template <class Other = T>
    [[nodiscard]] T value_or(Other&& other) && {
        return has_value() ? std::move(value()) : static_cast<T>(std::forward<Other>(other));
    }

    /// Passes the value to `next`, which returns a Result of any type. An error is passed on without the call.
    template <class Next>
    [[nodiscard]] auto and_then(Next&& next) & {
        return chain(*this, std::forward<Next>(next), [&]() -> T& { return value(); });
    }
    template <class Next>
    [[nodiscard]] auto and_then(Next&& next) const& {
        return chain(*this, std::forward<Next>(next), [&]() -> const T& { return value(); });
    }
    template <class Next>
    [[nodiscard]] auto and_then(Next&& next) && {
        return chain(*this, std::forward<Next>(next), [&]() -> T&& { return std::move(value()); });
    }

    /// The same for a function that returns a plain value, which is put into a Result. It may be a member.
    template <class Convert>
    [[nodiscard]] auto transform(Convert&& convert) & {
        return and_then(wrapping(std::forward<Convert>(convert)));
    }
    template <class Convert>
    [[nodiscard]] auto transform(Convert&& convert) const& {
        return and_then(wrapping(std::forward<Convert>(convert)));
    }
    template <class Convert>
    [[nodiscard]] auto transform(Convert&& convert) && {
        return std::move(*this).and_then(wrapping(std::forward<Convert>(convert)));
    }

private:
    static auto& value_in(auto& state) {
        if (const Error* error = std::get_if<1>(&state)) detail::throw_no_value(*error);
        return std::get<0>(state);
    }

    template <class Next, class Value>
    static auto chain(const Result& from, Next&& next, const Value& value) {
        using Outcome = std::remove_cvref_t<std::invoke_result_t<Next, decltype(value())>>;
        return from ? Outcome(std::invoke(std::forward<Next>(next), value())) : Outcome(from.error());
    }

    template <class Convert>
    static auto wrapping(Convert&& convert) {
        return [&convert]<class Value>(Value&& given) {
            using Converted = std::remove_cvref_t<std::invoke_result_t<Convert, Value>>;
            static_assert(!std::is_void_v<Converted>, "a Result needs a value, so the function must return one");
            return Result<Converted>(std::invoke(std::forward<Convert>(convert), std::forward<Value>(given)));
        };
    }

    std::variant<T, Error> state_;
};

}  // namespace keycodec
#endif
