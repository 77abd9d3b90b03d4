// Watches the C allocator, under C++, asn1c and OpenSSL alike: what is left in freed memory, and how often it is asked.
// It replaces glibc's functions, so it is a program of its own and is not built with a sanitizer.
#include <malloc.h>

#include <algorithm>
#include <cstring>
#include <keycodec/asn1/PKCS-1.hpp>
#include <keycodec/asn1_type.hpp>

#include "support/testing.hpp"

namespace {

std::vector<std::string> needles;
bool watching = false;
std::size_t sightings = 0;
std::size_t allocations = 0;

void search(void* block) {
    if (!watching || block == nullptr) return;
    for (const std::string& needle : needles) {
        if (::memmem(block, ::malloc_usable_size(block), needle.data(), needle.size()) != nullptr) ++sightings;
    }
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_calloc(std::size_t count, std::size_t size);
void __libc_free(void* block);

// Zeroed, so that nothing from before a watch is blamed on it.
void* malloc(std::size_t size) noexcept {
    ++allocations;
    return __libc_calloc(1, size);
}

void free(void* block) noexcept {
    search(block);
    __libc_free(block);
}

void* realloc(void* block, std::size_t size) noexcept {
    void* moved = malloc(size);
    if (block != nullptr) std::memcpy(moved, block, std::min(size, ::malloc_usable_size(block)));
    free(block);
    return moved;
}
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

namespace test {
BOOST_AUTO_TEST_SUITE(memory_test)

// How many freed blocks held a part of a secret: as it is, reversed as in a BIGNUM, in hex, or in base64 at any offset.
template <class Work>
std::size_t leaks_of(const std::vector<Bytes>& secrets, const Work& work) {
    needles.clear();
    for (const Bytes& secret : secrets) {
        const Bytes part = copy(ByteView(secret).subspan(4, 12));
        needles.insert(needles.end(),
                       {std::string(part.begin(), part.end()), std::string(part.rbegin(), part.rend()), hex_of(part)});
        for (std::size_t offset = 0; offset < 3; ++offset) {
            std::string digits = base64(copy(ByteView(secret).subspan(4 + offset, 9)));
            needles.push_back(digits);
            std::ranges::replace(digits, '+', '-');
            std::ranges::replace(digits, '/', '_');
            if (digits != needles.back()) needles.push_back(digits);
        }
    }
    sightings = 0;
    watching = true;
    work();
    watching = false;
    return sightings;
}

std::vector<Bytes> secrets_of(const std::string& kind) {
    const Witness& key = witness(kind);
    if (kind == "RSA")
        return {key.number("d"), key.number("rsa-factor1"), key.number("rsa-factor2"), key.number("rsa-exponent1"),
                key.number("rsa-coefficient1")};
    return {kind == "ED25519" || kind == "X448" ? key.string("priv") : key.number("priv")};
}

void use_in_every_way(const Bytes& input, const char* signature_algorithm) {
    const PrivateKey key = must(load_private_key(input, {}, with_password("a password, long enough").password));
    for (const auto form :
         {PrivateKeyForm::pkcs8, PrivateKeyForm::pkcs8_v2, PrivateKeyForm::pkcs1, PrivateKeyForm::sec1})
        static_cast<void>(key.to_pem(form));
    static_cast<void>(key.rsa());
    static_cast<void>(key.secret());
    must(private_key_from_evp_pkey(*must(to_evp_pkey(key))));
    if (signature_algorithm != nullptr) must(sign(Bytes{1}, must(SignatureAlgorithm::find(signature_algorithm)), key));
    for (const std::size_t missing : {1U, 30U})
        static_cast<void>(load_private_key(ByteView(input).first(input.size() - missing)));
}

BOOST_AUTO_TEST_CASE(the_search_finds_a_copy_that_is_not_wiped) {
    const Bytes der = witness("P-256").pkcs8();
    BOOST_TEST(leaks_of(secrets_of("P-256"), [&] { copy(der); }) > 0);
    BOOST_TEST(leaks_of(secrets_of("P-256"), [&] { pem("PRIVATE KEY", der); }) > 0);
}

BOOST_AUTO_TEST_CASE(no_form_of_a_key_is_left_in_freed_memory) {
    const std::vector<std::pair<std::string, const char*>> kinds{{"RSA", id::rsa_sha256},  {"DSA", id::dsa_sha256},
                                                                 {"DHX", nullptr},         {"P-256", id::ecdsa_sha256},
                                                                 {"ED25519", id::ed25519}, {"X448", nullptr}};
    const std::string password = "a password, long enough";
    for (const auto& [kind, signature_algorithm] : kinds) {
        const Witness& key = witness(kind);
        const Bytes der = key.pkcs8();
        const std::string text = pem("PRIVATE KEY", der);
        std::string wide;
        for (const char c : text) wide += {c, '\0'};
        const Bytes ber = open_ended(0x30, Bytes(der.begin() + 2 + (der[1] < 0x80 ? 0 : der[1] - 0x80), der.end()));
        std::vector<Bytes> inputs{der,
                                  ber,
                                  ascii(text),
                                  ascii(wide),
                                  ascii(base64(der)),
                                  ascii(hex_of(der)),
                                  key.encrypted("SHA256", "AES-256-CBC", password),
                                  key.encrypted("scrypt", "AES-128-CBC", password),
                                  key.encrypted("pkcs12", "DES-EDE3-CBC", password)};
        if (kind == "RSA")
            inputs.insert(inputs.end(), {ascii(key.traditional_pem("AES-128-CBC", password)),
                                         ascii("\"private-rsa-hex:" + hex_of(key.traditional()) + "\"")});
        std::vector<Bytes> secrets = secrets_of(kind);
        secrets.push_back(ascii(password));
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            BOOST_TEST(leaks_of(secrets, [&, name = signature_algorithm] { use_in_every_way(inputs[i], name); }) == 0,
                       kind << ", input " << i);
        }
    }
}

BOOST_AUTO_TEST_CASE(nor_when_it_is_streamed_or_encrypted) {
    const std::string text = pem("PRIVATE KEY", witness("RSA").pkcs8());
    const auto work = [&] {
        Reader reader([&, at = std::size_t{0}](std::span<std::uint8_t> room) mutable -> Result<std::size_t> {
            const std::size_t count = text.copy(reinterpret_cast<char*>(room.data()), 100, at);
            at += count;
            return count;
        });
        must(must(must(reader.next())).as<PrivateKey>()->to_encrypted_pem(Secret("pw")));
    };
    BOOST_TEST(leaks_of(secrets_of("RSA"), work) == 0);
}

BOOST_AUTO_TEST_CASE(nor_as_jwk_openssh_pkcs12_or_raw) {
    const Secret password("a password, long enough");
    const PasswordSource source = [&] { return std::optional(password); };
    for (const std::string kind : {"RSA", "P-256", "ED25519"}) {
        const PrivateKey key = private_key(kind);
        std::vector<Bytes> secrets = secrets_of(kind);
        const Bytes wrapped = ascii(base64(ascii(pem("PRIVATE KEY", witness(kind).pkcs8()))));
        secrets.push_back(copy(password.reveal()));
        const auto work = [&] {
            for (const Secret& file : {must(to_private_jwk(key)), must(to_openssh_private(key)), Secret(wrapped)}) {
                must(load_private_key(file.reveal()));
                static_cast<void>(load_private_key(file.reveal().first(file.reveal().size() - 40)));
            }
            if (kind == "RSA")
                must(PrivateKey::from_rsa({must(key.rsa()).public_numbers, must(key.rsa()).private_exponent, {}}));
            if (kind != "ED25519") return;
            must(load_private_key(must(to_openssh_private(key, "", password)).reveal(), {}, source));
            must(load_private_key(must(to_pkcs12(key, {}, password)), {}, source));
            must(must(Reader(must(key.secret()).reveal(), {.raw = {{"Ed25519", true}}}).next()));
        };
        BOOST_TEST(leaks_of(secrets, work) == 0, kind);
    }
}

BOOST_AUTO_TEST_CASE(nor_by_a_generated_type_or_its_json) {
    const Bytes der = witness("RSA").traditional();
    const auto work = [&] {
        must(asn1::encode_secret(must(asn1::decode<asn1::PKCS_1::RSAPrivateKey>(der))));
        const auto type = must(asn1::Type::find("RSAPrivateKey"));
        must(type.from_json(text_of(must(type.to_json(der)).reveal())));
        must(type.to_tree(der));
    };
    BOOST_TEST(leaks_of(secrets_of("RSA"), work) == 0);
}

template <class Work>
std::size_t allocations_of(const Work& work) {
    work();  // the first use builds tables
    const std::size_t before = allocations;
    work();
    return allocations - before;
}

BOOST_AUTO_TEST_CASE(a_public_key_or_a_certificate_takes_one_allocation) {
    for (const char* kind : {"RSA", "DSA", "DH", "KEA", "EC", "X25519", "Ed448", "ML-DSA-44"}) {
        const Bytes der = sound_key(kind);
        const Bytes whole = certificate({.key = der, .extensions = {ca(), usage(KeyUsage::key_cert_sign)}});
        BOOST_TEST(allocations_of([&] { must(PublicKey::from_der(der)); }) == 1, kind);
        BOOST_TEST(allocations_of([&] { must(Certificate::from_der(whole)); }) == 1, kind);
    }
    for (const char* kind : {"RSA", "EC", "Ed25519"}) {
        const Bytes der = sound_key(kind);
        BOOST_TEST(allocations_of([&] { must(load_public_key(der)); }) == 1, kind);
    }
    const Bytes long_list = crl({}, 10'000);
    BOOST_TEST(allocations_of([&] { must(Crl::from_der(long_list)); }) == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
