/// The building blocks of the generated types. A character string is a std::string in UTF-8, except that a
/// GeneralString or GraphicString keeps its octets.
#pragma once

#include <chrono>
#include <keycodec/oid.hpp>
#include <utility>
#include <variant>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

namespace detail {

KEYCODEC_API void wipe_and_free(void* memory, std::size_t size) noexcept;

template <class T>
struct WipingAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name

    WipingAllocator() = default;
    template <class Other>
    explicit WipingAllocator(const WipingAllocator<Other>& /*other*/) noexcept {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t count) noexcept { wipe_and_free(memory, count * sizeof(T)); }
    bool operator==(const WipingAllocator&) const = default;
};

}  // namespace detail

/// The rules of X.690 by which a value is read. Output is always DER.
enum class EncodingRules : std::uint8_t { der, ber };

// NOLINTBEGIN(google-explicit-constructor): a field is set from a plain value

/// An OCTET STRING, or the contents of a RELATIVE-OID: a vector of bytes that are wiped when they are freed.
struct Octets : std::vector<std::uint8_t, detail::WipingAllocator<std::uint8_t>> {
    using vector::vector;
    Octets(ByteView bytes) : vector(bytes.begin(), bytes.end()) {}
    Octets(const Bytes& bytes) : Octets(ByteView(bytes)) {}

    friend bool operator==(const Octets& a, const Octets& b) noexcept { return text_of(a) == text_of(b); }
};

/// An INTEGER of any size. It can be compared with built-in integers, printed with `<<`, and be the key of a map or a
/// hash table. Its bytes are wiped when they are freed.
class KEYCODEC_API Integer {
public:
    Integer() = default;

    template <std::integral Number>
    Integer(Number number) : Integer(static_cast<std::uint64_t>(number), std::cmp_less(+number, 0)) {}

    /// `from_magnitude` takes an unsigned big-endian number. `from_contents` takes two's complement.
    static Integer from_magnitude(ByteView magnitude);
    static Integer from_contents(ByteView contents);

    /// Returns nullopt if the value does not fit into a Number.
    template <std::integral Number>
    [[nodiscard]] std::optional<Number> as() const noexcept {
        if (contents().size() > 8 && (negative() || magnitude().size() > 8)) return std::nullopt;
        std::uint64_t bits = negative() ? UINT64_MAX : 0;
        for (const std::uint8_t octet : contents()) bits = bits << 8U | octet;
        const bool fits =
            negative() ? std::in_range<Number>(static_cast<std::int64_t>(bits)) : std::in_range<Number>(bits);
        return fits ? std::optional(static_cast<Number>(bits)) : std::nullopt;
    }

    [[nodiscard]] bool negative() const noexcept { return contents().front() >= 0x80; }
    [[nodiscard]] ByteView contents() const noexcept;   ///< Two's complement, as DER has it.
    [[nodiscard]] ByteView magnitude() const noexcept;  ///< Has no leading zeros. Empty for 0 or less.

    /// Returns the number in decimal. One of over 640 octets is in hex, after "0x" or "-0x".
    [[nodiscard]] std::string text() const;

    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, const Integer& number) {
        return out << number.text();
    }

    friend bool operator==(const Integer& a, const Integer& b) noexcept { return std::is_eq(a <=> b); }
    friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) noexcept { return a.compare(b); }

private:
    Integer(std::uint64_t bits, bool negative);
    [[nodiscard]] std::strong_ordering compare(const Integer& other) const noexcept;

    Octets contents_;  // empty for 0
};

/// A REAL. It keeps its exact value and its base, which is 2 or 10. Two are equal only if their bases are too.
class KEYCODEC_API Real {
public:
    Real() = default;
    Real(double value);  ///< Exact, and in base 2.

    /// Takes the contents in any form of BER. Returns nullopt if they are no REAL's.
    static std::optional<Real> from_contents(ByteView contents);

    [[nodiscard]] double to_double() const;  ///< The nearest. That is an infinity if the value is too large.
    [[nodiscard]] ByteView contents() const noexcept { return contents_; }  ///< As DER has them.

    bool operator==(const Real&) const = default;

private:
    Octets contents_;
};

/// A BIT STRING. Bit 0 is the highest bit of the first octet. Its bytes are wiped when they are freed.
class KEYCODEC_API Bits {
public:
    Bits() = default;

    /// Takes the first `size` bits of `octets`, or all of them by default.
    explicit Bits(ByteView octets, std::size_t size = SIZE_MAX);

    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] ByteView octets() const noexcept { return octets_; }

    /// `test` returns false for a bit past the end, and setting such a bit grows the string. Clearing the last bit
    /// shrinks the string to the last bit that is still set, as DER requires of named bits.
    [[nodiscard]] bool test(std::size_t bit) const noexcept;
    void set(std::size_t bit, bool value = true);

    bool operator==(const Bits&) const = default;

private:
    Octets octets_;
    std::size_t size_ = 0;
};

struct Null {
    bool operator==(const Null&) const = default;
};

/// A value of ANY or of an open type. Pass it to `decode` once you know its type.
struct Any {
    Octets der{};  ///< The whole encoding as it was received. It may be BER if the message was read as BER.

    operator ByteView() const noexcept KEYCODEC_BORROWED { return der; }
    bool operator==(const Any&) const = default;
};

/// A time as "YYMMDDHHMMSSZ". For a year outside 1950 to 2049, `at` returns a value that `encode` refuses.
struct KEYCODEC_API UtcTime {
    static UtcTime at(std::chrono::sys_seconds time);

    /// Returns nullopt if `text` is not a valid time of that form. After decoding DER, it always is.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> time() const noexcept;

    std::string text{};

    bool operator==(const UtcTime&) const = default;
};

/// A time as "YYYYMMDDHHMMSSZ". The text may also have a fraction of a second, which `time` drops.
struct KEYCODEC_API GeneralizedTime {
    static GeneralizedTime at(std::chrono::sys_seconds time);
    [[nodiscard]] std::optional<std::chrono::sys_seconds> time() const noexcept;

    std::string text{};

    bool operator==(const GeneralizedTime&) const = default;
};

// The library knows each of the bases below by a name that starts with an underscore, as no name in ASN.1 can.
// NOLINTBEGIN(readability-identifier-naming)

/// Lets `decode` and `encode` handle a SET OF that has no type name. They treat a plain std::vector as a SEQUENCE OF.
template <class T>
struct SetOf : std::vector<T> {
    using Underlying = std::vector<T>;
    using _underlying = Underlying;
    using std::vector<T>::vector;
    SetOf(std::vector<T> elements) : std::vector<T>(std::move(elements)) {}
};

/// Works like std::optional, but on the heap. It holds a member through which a type contains itself.
template <class T>
class Box {
public:
    Box() = default;
    Box(const T& value) : value_(new T(value)) {}
    Box(T&& value) : value_(new T(std::move(value))) {}
    Box(const Box& other) : value_(other ? new T(*other) : nullptr) {}
    Box(Box&& other) noexcept : value_(std::exchange(other.value_, nullptr)) {}
    Box& operator=(Box other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Box() { delete value_; }

    explicit operator bool() const noexcept { return value_ != nullptr; }
    T& operator*() noexcept { return *value_; }
    const T& operator*() const noexcept { return *value_; }
    T* operator->() noexcept { return value_; }
    const T* operator->() const noexcept { return value_; }
    T& emplace() {
        delete std::exchange(value_, new T{});
        return *value_;
    }

    bool operator==(const Box& other) const {
        return value_ != nullptr && other ? *value_ == *other : value_ == other.value_;
    }

private:
    T* value_ = nullptr;
};

/// The base of a named type that has its own tag or constraints, but is otherwise used like `Base`.
template <class Base, bool = std::is_scalar_v<Base>>
struct Is : Base {
    using Underlying = Base;
    using _underlying = Base;
    using Base::Base;
    Is() = default;
    constexpr Is(Base value) : Base(std::move(value)) {}
};

template <class Base>
struct Is<Base, true> {
    using Underlying = Base;
    using _underlying = Base;
    Is() = default;
    Is(Base given) noexcept : value(given) {}
    operator const Base&() const noexcept { return value; }
    operator Base&() noexcept { return value; }

    Base value{};
};

/// The base of a CHOICE. For each alternative `a`, the method `a()` returns a pointer that is null unless `a` is
/// chosen, and the static `a(value)` makes a value. `mutable_a()` returns a reference to change it through, and first
/// chooses it if it is not chosen. Those two are templates only so that they cost no compile time until they are used.
///
/// `kind()` returns nullopt if nothing is chosen yet, or if an extensible CHOICE was read with an alternative that the
/// module does not have.
template <class... Alternatives>
struct Choice {
    using Variant = std::variant<std::monostate, Alternatives...>;
    using _variant = Variant;

    bool operator==(const Choice& other) const { return alternatives == other.alternatives; }

    Variant alternatives;  ///< Holds std::monostate, or one of the alternatives in the module's order.

protected:
    template <class Kind>
    [[nodiscard]] std::optional<Kind> kind() const noexcept {
        return alternatives.index() > 0 ? std::optional(static_cast<Kind>(alternatives.index() - 1)) : std::nullopt;
    }

    template <std::size_t Index, class T>
    [[nodiscard]] const T* get() const noexcept {
        const auto* held = std::get_if<Index + 1>(&alternatives);
        if constexpr (std::is_same_v<decltype(held), const Box<T>*>) {
            return held != nullptr ? held->operator->() : nullptr;
        } else {
            return held;
        }
    }

    template <std::size_t Index, class T>
    T& _choose() {
        auto* held = std::get_if<Index + 1>(&alternatives);
        if (held == nullptr) held = &alternatives.template emplace<Index + 1>();
        if constexpr (std::is_same_v<decltype(held), Box<T>*>) {
            return *held ? **held : held->emplace();
        } else {
            return *held;
        }
    }

    template <class Derived, std::size_t Index, class T>
    static Derived make(T&& value) {
        Derived made;
        made.alternatives.template emplace<Index + 1>(std::forward<T>(value));
        return made;
    }
};

/// The base of a CHOICE that has an extension marker.
template <class... Alternatives>
struct ExtensibleChoice : Choice<Alternatives...> {
    using ExtensibleBase = ExtensibleChoice;
    using _extensible = ExtensibleChoice;

    bool operator==(const ExtensibleChoice& other) const {
        return this->alternatives == other.alternatives &&
               (this->alternatives.index() > 0 || unknown_alternative == other.unknown_alternative);
    }

    /// An alternative that the module does not have. It is ignored unless `kind()` is nullopt.
    std::optional<Any> unknown_alternative{};
};

// NOLINTEND(readability-identifier-naming)
// NOLINTEND(google-explicit-constructor)

}  // namespace keycodec::asn1

template <std::derived_from<keycodec::asn1::Integer> T>
struct std::hash<T> {
    std::size_t operator()(const keycodec::asn1::Integer& number) const noexcept {
        return std::hash<std::string_view>()(keycodec::text_of(number.contents()));
    }
};
#endif
