// The most heap and stack that a call takes. It replaces operator new, so it is a program of its own, and is not built
// with a sanitizer.
#include <malloc.h>
#include <pthread.h>

#include <keycodec/asn1/PKIX1Explicit88.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1_received.hpp>
#include <keycodec/asn1_type.hpp>

#include "support/testing.hpp"

namespace {

std::size_t in_use = 0;
std::size_t peak = 0;

}  // namespace

// NOLINTBEGIN(cppcoreguidelines-no-malloc,readability-inconsistent-declaration-parameter-name)
void* operator new(std::size_t size) {
    void* block = std::malloc(size);
    if (block == nullptr) throw std::bad_alloc();
    peak = std::max(peak, in_use += ::malloc_usable_size(block));
    return block;
}

void operator delete(void* block) noexcept {
    in_use -= ::malloc_usable_size(block);
    std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }
// NOLINTEND(cppcoreguidelines-no-malloc,readability-inconsistent-declaration-parameter-name)

namespace test {
BOOST_AUTO_TEST_SUITE(footprint_test)

namespace made_up = asn1::Sampler;

Bytes repeated(const Bytes& element, std::size_t size) {
    Bytes all;
    while (all.size() + element.size() <= size) all.insert(all.end(), element.begin(), element.end());
    return all;
}

template <class Wrap>
Bytes wrapped(Bytes inner, int times, const Wrap& wrap) {
    while (times-- > 0) inner = wrap(inner);
    return inner;
}

// A list of that element is read if it is short, and at no length takes over 64 times the limit.
template <class Element>
void expect_bounded(const Bytes& element) {
    using List = std::vector<Element>;
    const Limits limits{.object_bytes = 100'000};
    for (const std::size_t size : {1000U, 10'000U, 20'000U, 40'000U, 60'000U, 99'000U}) {
        const Bytes der = sequence(repeated(element, size));
        static_cast<void>(asn1::decode<List>(sequence()));  // the tables are made on first use
        const std::size_t before = peak = in_use;
        const std::string plain = code_of(asn1::decode<List>(der, limits));
        for (const std::string& outcome : {plain, code_of(asn1::Received<List>::decode(der, {}, limits))})
            BOOST_TEST((outcome == "ok" || (outcome == "limit" && size > 1000)), hex_of(element)
                                                                                     << " " << size << " " << outcome);
        BOOST_TEST(peak - before <= 64 * limits.object_bytes, hex_of(element) << " " << size << ": " << peak - before);
    }
}

BOOST_AUTO_TEST_CASE(a_decoded_value_takes_up_to_64_times_the_limit) {
    expect_bounded<made_up::Defaults>(sequence());
    expect_bounded<made_up::Filter>(wrapped(hex("8200"), 25, [](const Bytes& inner) { return tagged(1, inner); }));
    expect_bounded<made_up::Tree>(
        sequence(integer(1), sequence(), wrapped(hex("a005 020101 3000"), 9, [](const Bytes& inner) {
                     return tagged(0, integer(1) + sequence() + inner);
                 })));
    expect_bounded<made_up::Spaced>(sequence(hex("8700 8700 8700")));
    expect_bounded<asn1::Integer>(integer(1));
    expect_bounded<asn1::Null>(null());
}

BOOST_AUTO_TEST_CASE(a_crls_own_extensions_are_refused_before_they_are_read) {
    const Bytes body = sequence(integer(1), algorithm(id::ed25519), name("a"), tlv(0x17, ascii("250101000000Z")),
                                tagged(0, sequence(repeated(extension("1.2", {}, {}), 4'000'000))));
    const Bytes der = sequence(body, algorithm(id::ed25519), bits(Bytes(64)));
    const std::size_t before = peak = in_use;
    BOOST_TEST(code_of(load_crl(der)) == "limit");
    BOOST_TEST(peak - before < 2 * der.size());
}

// musl gives a thread this much. An overflow ends the program.
std::string on_small_stack(std::function<std::string()> call) {
    std::string answer;
    std::function<void()> work = [&] { answer = call(); };
    const auto run = [](void* given) -> void* {
        (*static_cast<std::function<void()>*>(given))();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_t thread{};
    ::pthread_attr_init(&attributes);
    ::pthread_attr_setstacksize(&attributes, std::size_t{128} << 10);
    if (::pthread_create(&thread, &attributes, run, &work) == 0) ::pthread_join(thread, nullptr);
    ::pthread_attr_destroy(&attributes);
    return answer;
}

BOOST_AUTO_TEST_CASE(showing_values_inside_values_fits_a_small_stack) {
    const auto type = must(asn1::Type::find("PKIX1Explicit88.Certificate"));
    for (const int depth : {14, 26, 30, 250}) {
        const Bytes masks =
            wrapped(algorithm(id::sha256), depth, [](const Bytes& inner) { return algorithm(id::mgf1, inner); });
        const Bytes der = certificate({.key = spki(algorithm(id::mgf1, depth < 27 ? masks : Bytes()), {1}),
                                       .extensions = {extension(id::mgf1, masks)}});
        const std::string tree = on_small_stack([&] {
            return type.is_secret(der) ? ""
                                       : std::string(text_of(must(type.to_tree(der)).reveal())) +
                                             to_text(must(Certificate::from_der(der)).extensions().at(0));
        });
        BOOST_TEST(mentions(tree, "id-mgf1"));
        BOOST_TEST(mentions(
            on_small_stack([&] { return asn1::to_text(must(asn1::decode<asn1::PKIX1Explicit88::Certificate>(der))); }),
            "id-mgf1"));
    }
}

BOOST_AUTO_TEST_CASE(a_type_that_holds_itself_fits_a_small_stack) {
    const auto round_trip = [](const auto& value) {
        return !value ? code_of(value) : asn1::to_text(*value).empty() ? "no text" : code_of(asn1::encode(*value));
    };
    for (const auto& [depth, outcome] : {std::pair(15, "ok"), {30, ""}, {100, "limit"}}) {
        const Bytes filter = wrapped(hex("8200"), depth, [](const Bytes& inner) { return tagged(0, inner); });
        const Bytes doll = wrapped(sequence(), depth, [](const Bytes& inner) { return sequence(octets(inner)); });
        BOOST_TEST(
            on_small_stack([&] { return round_trip(asn1::decode<made_up::Filter>(filter)); }).starts_with(outcome));
        BOOST_TEST(on_small_stack([&] { return round_trip(asn1::decode<made_up::Doll>(doll)); }).starts_with(outcome));
    }
}

BOOST_AUTO_TEST_CASE(containers_inside_containers_fit_a_small_stack) {
    const auto data = [](const Bytes& contents) {
        return sequence(oid("1.2.840.113549.1.7.1"), tagged(0, octets(contents)));
    };
    const Bytes key = sequence(sequence(oid("1.2.840.113549.1.12.10.1.1"), tagged(0, witness("RSA").pkcs8())));
    const Bytes bags = wrapped(key, 9, [](const Bytes& inner) {
        return sequence(sequence(oid("1.2.840.113549.1.12.10.1.6"), tagged(0, inner)));
    });
    const Bytes pfx = sequence(integer(3), data(sequence(data(bags))));
    const std::string jwk = R"({"a":)" + std::string(62, '[') + std::string(62, ']') + "," +
                            must(to_jwk(public_key(witness("RSA").spki()))).substr(1);
    BOOST_TEST(on_small_stack([&] { return code_of(load_private_key(pfx)); }) == "ok");
    BOOST_TEST(on_small_stack([&] { return code_of(must(asn1::Type::find("PFX")).to_tree(pfx)); }) == "ok");
    BOOST_TEST(on_small_stack([&] { return code_of(load_public_key(jwk)); }) == "ok");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
