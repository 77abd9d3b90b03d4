#include "x509/bundle.hpp"

#include "codec/tlv.hpp"
#include "codec/views.hpp"
#include "tables.hpp"

namespace keycodec::x509 {
namespace {

// asn1c's decoder spends over a hundred bytes on each member of a list, however short the member is.
Failure check_density(ByteView ber) {
    constexpr std::size_t smallest_average = 32;  // no certificate, CRL or SignerInfo is shorter
    constexpr std::size_t spare = 64;
    std::size_t members = 0;
    const codec::Outline signed_data = codec::Outline(ber).inside().next().inside();
    for (auto list = signed_data.inside(); !list.done(); list = list.next()) {
        for (auto member = list.inside(); !member.done(); member = member.next()) {
            if (++members > spare + ber.size() / smallest_average)
                return malformed("the bundle's members are too short to be certificates");
        }
    }
    return std::nullopt;
}

}  // namespace

Bundle::Bundle(codec::BerValue value) : value_(std::move(value)) {
    const wire::SignedData& content = value_.as<wire::SignedContentInfo>().content;
    for (const wire::EncodedSet* list : {content.certificates, content.crls}) {
        for (const auto* member : codec::elements(list)) members_.push_back(codec::view(member));
    }
}

Result<Bundle> Bundle::read(ByteView ber, const Limits& limits) {
    if (ber.size() > limits.crl_bytes)
        return over_limit(concat("the bundle has ", ber.size(), " bytes"), limits.crl_bytes, "crl_bytes");
    if (const auto type = codec::Outline(ber).inside(); type.size() && oid::signed_data != type.contents()) {
        return unsupported("this PKCS #7 message is not signedData, and so holds no certificates");
    }
    if (auto failure = check_density(ber)) return *failure;
    auto value = codec::BerValue::read(wire::asn_DEF_SignedContentInfo, ber, limits);
    if (!value) return value.error();
    Bundle bundle(std::move(*value));
    if (bundle.members().empty())
        return Error(ErrorCode::unrecognized, "the PKCS #7 bundle is empty: it holds no certificate or CRL");
    return bundle;
}

}  // namespace keycodec::x509
