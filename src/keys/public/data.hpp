// A SubjectPublicKeyInfo, decoded but not judged.
#pragma once

#include <keycodec/public_key.hpp>

#include "codec/write/writer.hpp"
#include "core/work.hpp"
#include "crypto/openssl/key_cache.hpp"
#include "keys/domain.hpp"

namespace keycodec::keys {

struct PublicKeyData : Domain {
    ByteView der;
    codec::BitsView bits;
    Failure malformed;     // why the bits are not a key of the algorithm
    bool readable = true;  // false if that leaves nothing that the other rules could look at
    IntegerView modulus;
    IntegerView exponent;
    IntegerView y;
    ByteView kea_y;
    bool kea_wrapped = false;
    crypto::KeyCache cache;
};

inline const PublicKeyData& data_of(const PublicKey& key) noexcept {
    return static_cast<const PublicKeyData&>(domain_of(key));
}

// Fills `key`. What is wrong inside the parameters or the bits is noted for the rules; only a limit is a failure.
Failure read_public_key(codec::DerReader& reader, const wire::SubjectPublicKeyInfo& fields, const Path& path,
                        const Limits& limits, PublicKeyData& key);

// Notes the size of an RSA modulus, and holds it against the limit.
Failure admit_modulus(const IntegerView& modulus, const Limits& limits, Domain& domain);

Buffer encode_key_info(ByteView oid, ByteView parameters, ByteView bits);

// Writes a SubjectPublicKeyInfo and reads it back, malformed or not.
Result<PublicKey> assemble_public_key(ByteView oid, ByteView parameters, ByteView bits,
                                      const Limits& limits = no_limits());

// The Dss-Parms of any struct with a p, a q and a g.
template <class Fields>
Buffer encode_dsa_group(const Fields& fields) {
    wire::Dss_Parms group{};
    group.p = fields.p;
    group.q = fields.q;
    group.g = fields.g;
    return codec::encode(group);
}

// y, p, q and g, as KeyNote and OpenSSL's "DSA PUBLIC KEY" have them.
Result<PublicKey> read_bare_dsa_key(ByteView der, const Limits& limits);

// The contents of subjectPublicKey for an RSA key. A negative number stays negative.
Buffer encode_rsa_key(const IntegerView& modulus, const IntegerView& exponent);

// The key is an EC key. A point that is uncompressed already is given as it is, even if it is off its curve.
Result<Bytes> uncompressed_point(const PublicKeyData& key);

// Whether two values of subjectPublicKey are the same key in that domain.
bool same_bits(const Domain& domain, ByteView a, ByteView b);

// As `same_key`, with its arithmetic counted.
Result<bool> compare_keys(const PublicKey& a, const PublicKey& b, Work& work);

}  // namespace keycodec::keys
