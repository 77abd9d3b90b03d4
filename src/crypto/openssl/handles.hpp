// Owners for OpenSSL's objects. Only files in this folder include it.
#pragma once

#include <openssl/bn.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/kdf.h>

#include <new>

#include "codec/values/integer.hpp"
#include "core/buffer.hpp"

namespace keycodec::crypto {

template <auto Free>
struct Deleter {
    template <class T>
    void operator()(T* object) const noexcept {
        Free(object);
    }
};

template <class T, auto Free>
using Owner = std::unique_ptr<T, Deleter<Free>>;

using CipherContextPtr = Owner<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free>;
using CipherPtr = Owner<EVP_CIPHER, EVP_CIPHER_free>;
using DigestContextPtr = Owner<EVP_MD_CTX, EVP_MD_CTX_free>;
using DigestPtr = Owner<EVP_MD, EVP_MD_free>;
using GroupPtr = Owner<EC_GROUP, EC_GROUP_free>;
using KdfContextPtr = Owner<EVP_KDF_CTX, EVP_KDF_CTX_free>;
using KdfPtr = Owner<EVP_KDF, EVP_KDF_free>;
using KeyContextPtr = Owner<EVP_PKEY_CTX, EVP_PKEY_CTX_free>;
using NumberPtr = Owner<BIGNUM, BN_clear_free>;
using PointPtr = Owner<EC_POINT, EC_POINT_clear_free>;

// Wraps a call that fails only when memory runs out, and throws if it does.
template <class T>
T require(T outcome) {
    if (!outcome) throw std::bad_alloc();
    return outcome;
}

// Drops whatever is put on this thread's error queue during its life, and keeps what was there before.
class ErrorMark {
public:
    ErrorMark() noexcept { ERR_set_mark(); }
    ErrorMark(const ErrorMark&) = delete;
    ErrorMark& operator=(const ErrorMark&) = delete;
    ~ErrorMark() { ERR_pop_to_mark(); }
};

// A context of our own, with OpenSSL's default provider. Plain arithmetic is no provider's work, but draws random
// numbers for blinding and for primality tests, so it must not depend on what the host has loaded or will free.
OSSL_LIB_CTX* arithmetic_library();

// The numbers of one computation. They are wiped when it ends.
class Scratch {
public:
    Scratch() : context_(require(BN_CTX_secure_new_ex(arithmetic_library()))) { BN_CTX_start(context()); }

    [[nodiscard]] BN_CTX* context() const noexcept { return context_.get(); }

    BIGNUM* zero() {  // NOLINT(readability-make-member-function-const): it takes a number from the context
        return require(BN_CTX_get(context_.get()));
    }

    BIGNUM* number(ByteView magnitude) {
        return require(BN_bin2bn(magnitude.data(), static_cast<int>(magnitude.size()), zero()));
    }
    BIGNUM* number(const IntegerView& positive) { return number(positive.contents()); }

    // Arithmetic on it takes OpenSSL's constant-time paths.
    BIGNUM* secret(ByteView magnitude = {}) {
        BIGNUM* value = number(magnitude);
        BN_set_flags(value, BN_FLG_CONSTTIME);
        return value;
    }

    BIGNUM* minus_one(const BIGNUM* value) {
        BIGNUM* result = zero();
        BN_set_flags(result, BN_get_flags(value, BN_FLG_CONSTTIME));
        require(BN_sub(result, value, BN_value_one()));
        return result;
    }

private:
    ErrorMark mark_;
    Owner<BN_CTX, BN_CTX_free> context_;
};

// Big-endian, in at least `width` octets.
inline Buffer to_buffer(const BIGNUM* value, std::size_t width = 0) {
    const int size = std::max(BN_num_bytes(value), static_cast<int>(width));
    Buffer bytes;
    BN_bn2binpad(value, bytes.extend(static_cast<std::size_t>(size)), size);
    return bytes;
}

}  // namespace keycodec::crypto
