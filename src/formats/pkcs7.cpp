// The certificates and CRLs of a PKCS #7 bundle. The bundle's own signatures are not read.
#include "codec/tlv/contents.hpp"
#include "codec/tlv/tlv.hpp"
#include "codec/values/oid.hpp"
#include "formats/readers.hpp"
#include "tables.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::formats {
namespace {

// Each member gets an answer of its own, so a bundle of tiny ones would be a flood of errors.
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

// A signed request carries its signer's certificates, whose keys are not the one that is asked for.
Failure refuse_request(ByteView ber) {
    const codec::Outline type = codec::Outline(ber).inside().next().inside().inside().next().next().inside();
    codec::Outline string = type.next().inside();
    while (string.tag() == (codec::tag::octet_string | codec::tag::constructed)) string = string.inside();
    const codec::Outline content(string.contents());
    const char* what = nullptr;
    if (x509::layout_by_tags(content) == &x509::request_layout) what = "a request inside a PKCS #7 signature";
    if (oid::enveloped_data == content.inside().contents()) what = "an encrypted message, such as one of SCEP";
    if (oid::id_cct_pkidata == type.contents()) what = "a CMC request (RFC 5272)";
    if (what == nullptr) return std::nullopt;
    return unsupported(
        "this is ", what,
        ", which is not read here, and its certificates are only its signer's; ask for a plain PKCS #10 request");
}

class Bundle : public Stream {
public:
    Bundle(Buffer ber, const wire::SignedData& content, const ReadOptions& options)
        : ber_(std::move(ber)),
          next_(first_of(content.certificates)),
          crls_(first_of(content.crls)),
          options_(options) {}

    [[nodiscard]] bool empty() const noexcept { return next_.done() && crls_.done(); }

    std::optional<Result<Object>> next() override {
        if (empty()) return std::nullopt;
        if (next_.done()) std::swap(next_, crls_);
        const codec::Outline member = std::exchange(next_, next_.next());
        if (x509::layout_by_tags(member) == &x509::crl_layout)
            return make_object(Crl::from_der(member.whole(), options_.limits));
        return make_object(x509::read_subject<Certificate>(member.whole(), options_));
    }

private:
    static codec::Outline first_of(const wire::EncodedSet* list) noexcept {
        return list != nullptr ? codec::Outline(codec::original(*list)).inside() : codec::Outline();
    }

    Buffer ber_;  // the outlines point into it
    codec::Outline next_;
    codec::Outline crls_;
    const ReadOptions& options_;
};

}  // namespace

Result<StreamPtr> unpack_pkcs7(text::Piece& piece, ReadContext& context) {
    static constexpr std::array lists{&wire::asn_DEF_EncodedSet, &wire::asn_DEF_EncodedSequence};
    const ByteView ber = piece.bytes.view();
    const Limits& limits = context.options.limits;
    if (ber.size() > limits.crl_bytes)
        return over_limit(concat("the bundle has ", ber.size(), " bytes"), limits.crl_bytes, "crl_bytes");
    if (const auto type = codec::Outline(ber).inside(); type.size() && oid::signed_data != type.contents()) {
        if (type.tag() != codec::tag::oid || codec::oid_fault(type.contents()) != nullptr)
            return malformed("the data does not start with a well-formed OID, as a PKCS #7 message does");
        const auto is_under = [&](const asn1::Oid& arc) {
            return text_of(type.contents()).starts_with(text_of(arc.contents()));
        };
        if (is_under(oid::pkcs_7) || is_under(oid::id_smime_ct))
            return unsupported("this PKCS #7 message is not signedData, and so holds no certificates");
        return unsupported("the data is of the type ", to_dotted(type.contents()),
                           ", which is no key or certificate that is read here");
    }
    if (auto failure = check_density(ber)) return *failure;
    codec::DerReader reader(ber, limits, {.allow_ber = true, .skip_contents_of_any = true, .skimmed_lists = lists});
    const auto value = reader.read<wire::SignedContentInfo>(ber);
    if (!value) return value.error();
    if (auto failure = refuse_request(ber)) return *failure;
    auto bundle = std::make_unique<Bundle>(std::move(piece.bytes), (*value)->content, context.options);
    if (bundle->empty())
        return Error(ErrorCode::unrecognized, "the PKCS #7 bundle is empty: it holds no certificate or CRL");
    return StreamPtr(std::move(bundle));
}

}  // namespace keycodec::formats
