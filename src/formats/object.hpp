// What the readers of all formats have in common.
#pragma once

#include <keycodec/object.hpp>

#include "core/access.hpp"
#include "core/work.hpp"

namespace keycodec::formats {

// What an object's container said about it, and what was odd there.
struct ContainerFacts {
    std::optional<JwkMembers> jwk{};
    std::optional<SshEntry> ssh{};
    std::optional<Pkcs12Entry> pkcs12{};

    // Each is a message, or empty.
    std::string number_length{};
    std::string algorithm_mismatch{};
    std::string certificate_mismatch{};
    std::string second_key{};
    std::string irregular{};
    std::string lenient{};
    std::string_view weak_cipher{};  // its name
    Object::TrustLimit trust_limit = Object::TrustLimit::none;
};

inline bool is_revoked(const SshEntry& entry) noexcept { return entry.options.starts_with("@revoked"); }

template <class Value>
Object make_object(Value value) {
    using Data = std::remove_cvref_t<decltype(Access::data(std::declval<Object&>()))>;
    return Access::make<Object>(Data{std::move(value)});
}

template <class Value>
Result<Object> make_object(Result<Value> value) {
    if (!value) return value.error();
    return make_object(std::move(*value));
}

inline Result<Object> with_container(Result<Object> object, ContainerFacts container) {
    if (object) Access::data(*object).container = std::make_shared<const ContainerFacts>(std::move(container));
    return object;
}

struct Json;

// Is shown JSON before it is read, since the members that a reader passes over may hold further keys.
class JwkObserver {
public:
    virtual void see_key(const Json& jwk) = 0;
    virtual void see_set(const Json& without_its_keys) = 0;

protected:
    ~JwkObserver() = default;
};

// What holds for the whole of one input. It outlives the input's streams.
struct ReadContext {
    ReadOptions options;
    Budget budget{options.limits};
    JwkObserver* jwk_observer = nullptr;
};

// The objects of a text or a container, one at a time.
class Stream {
public:
    Stream() = default;
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    virtual ~Stream() = default;

    // The next object, or why it can't be read; none at the end.
    virtual std::optional<Result<Object>> next() = 0;

    // Whether the last error was about the syntax of the whole text, and not about one key in it.
    [[nodiscard]] virtual bool is_broken() const noexcept { return false; }
};

using StreamPtr = std::unique_ptr<Stream>;

}  // namespace keycodec::formats
