// Writes a PrivateKeyData in each form.
#include "codec/write/writer.hpp"

#include "keys/private/data.hpp"

namespace keycodec::keys {
namespace {

using codec::as_read;
using codec::Writer;

Buffer encode_rsa(const PrivateKeyData& key) {
    Writer writer;
    std::vector<wire::OtherPrimeInfo*> others;
    for (const crypto::RsaFactor& factor : std::span(key.factors).subspan(2)) {
        wire::OtherPrimeInfo other{};
        other.prime = as_read(factor.prime);
        other.exponent = as_read(factor.exponent);
        other.coefficient = as_read(factor.coefficient);
        others.push_back(writer.present(other));
    }
    wire::RSAPrivateKey fields{};
    fields.version = writer.number(others.empty() ? 0 : 1);
    fields.modulus = as_read(key.modulus);
    fields.publicExponent = as_read(key.exponent);
    fields.privateExponent = as_read(key.private_exponent);
    fields.prime1 = as_read(key.factors[0].prime);
    fields.prime2 = as_read(key.factors[1].prime);
    fields.exponent1 = as_read(key.factors[0].exponent);
    fields.exponent2 = as_read(key.factors[1].exponent);
    fields.coefficient = as_read(key.factors[1].coefficient);
    if (!others.empty()) fields.otherPrimeInfos = writer.list<wire::OtherPrimeInfos>(others);
    return codec::encode(fields);
}

// RFC 5915 §3: the scalar is as long as the order.
Buffer encode_ec(const PrivateKeyData& key, ByteView curve, ByteView point) {
    const std::size_t width = key.order_bits() != 0 ? octets_for(key.order_bits()) : key.secret.size();
    const ByteView digits = key.secret.size() > width ? without_leading_zeros(key.secret) : key.secret;
    const Buffer scalar = padded_to(width, digits);

    Writer writer;
    wire::ECPrivateKey fields{};
    fields.version = writer.number(1);
    fields.privateKey = codec::octet_string(scalar.view());
    fields.parameters = writer.optional_any(curve);
    fields.publicKey = writer.optional_bits(point);
    return codec::encode(fields);
}

wire::Attributes* build_attributes(const std::vector<AttributeView>& attributes, Writer& writer) {
    std::vector<wire::Attribute*> built;
    for (const AttributeView& attribute : attributes) {
        std::vector<wire::ANY_t*> values;
        values.reserve(attribute.values.size());
        for (const ByteView value : attribute.values) values.push_back(writer.optional_any(value));
        wire::Attribute one{};
        one.type = codec::borrow<wire::OBJECT_IDENTIFIER_t>(attribute.type);
        one.values = *writer.list<wire::Attribute_values>(values);
        built.push_back(writer.present(one));
    }
    return writer.list<wire::Attributes>(built);
}

}  // namespace

Failure check_writable(const PrivateKeyData& key) {
    if (key.underivable && key.underivable->code() != ErrorCode::unsupported) return key.underivable;
    if (key.family() == KeyFamily::ec && !key.has_group_or_curve()) return malformed("the key's curve is not given");
    if (auto failure = key.remarks.refuse_to_drop()) return failure;
    if (key.provenance.curves_differ) return malformed("the key names two different curves");
    for (const AttachedKey& attached : key.attached) {
        if (const auto fault = attached_key_fault(key, attached)) return malformed("the attached public key ", *fault);
    }
    const auto parts = judge_parts(key, false);
    return parts.is_unsound() ? Failure(malformed(parts.reason)) : std::nullopt;
}

Buffer encode_inner_key(const PrivateKeyData& key, ByteView curve, ByteView point) {
    const codec::Descriptor* type = key.algorithm != nullptr ? key.algorithm->private_key : nullptr;
    if (type == &wire::asn_DEF_RSAPrivateKey) return encode_rsa(key);
    if (type == &wire::asn_DEF_ECPrivateKey) return encode_ec(key, curve, point);
    if (type == &wire::asn_DEF_PrivateExponent) return codec::encode_number(key.secret);
    return type == &wire::asn_DEF_CurvePrivateKey ? codec::encode_octet_string(key.secret) : Buffer(key.secret);
}

Buffer encode_key_info(const PrivateKeyData& key, ByteView inner, ByteView public_key) {
    Writer writer;
    wire::OneAsymmetricKey fields{};
    fields.version = writer.number(public_key.empty() ? 0 : 1);
    fields.privateKeyAlgorithm = writer.algorithm(key.oid, mended_parameters(key));
    fields.privateKey = codec::octet_string(inner);
    if (key.attributes) fields.attributes = build_attributes(*key.attributes, writer);
    fields.publicKey = writer.optional_bits(public_key);
    return codec::encode(fields);
}

Result<PrivateKey> assemble_private_key(const KeyParts& parts, const ReadOptions& options, Budget& budget) {
    PrivateKeyData sketch;
    codec::DerReader reader(parts.parameters, no_limits());
    if (auto failure =
            read_domain(reader, parts.algorithm->id.contents(), parts.parameters, {}, options.limits, sketch))
        return *failure;
    sketch.secret = parts.secret;
    Writer writer;
    const auto number = [&](ByteView magnitude) { return codec::integer(writer.number(magnitude)); };
    if (sketch.family() == KeyFamily::rsa) {
        sketch.modulus = number(parts.modulus);
        sketch.exponent = number(parts.exponent);
        sketch.private_exponent = number(parts.secret);
        for (const auto& [prime, exponent, coefficient] : parts.factors)
            sketch.factors.push_back({number(prime), number(exponent), number(coefficient)});
        while (sketch.factors.size() < 2) sketch.factors.push_back({number({}), number({}), number({})});
    }
    const bool inside = sketch.family() == KeyFamily::ec;
    const Buffer der = encode_key_info(sketch, encode_inner_key(sketch, {}, parts.public_key).view(),
                                       inside ? ByteView{} : parts.public_key);
    auto key = read_private_key(PrivateForm::key_info, der.view(), options, budget, parts.provenance);
    if (!key) return key;
    const PrivateKeyData& read = data_of(*key);
    if (read.malformed)
        return prefixed(ErrorCode::malformed, concat("this is no ", read.name(), " private key: "),
                        moved_to(*read.malformed, {}));
    if (!read.provenance.lacks_inner_public_key) return key;
    PrivateKeyData complete = read;
    complete.provenance.lacks_inner_public_key = false;  // it is derived, and will be written
    return Access::make<PrivateKey>(std::make_shared<const PrivateKeyData>(std::move(complete)));
}

Result<Buffer> encode_private_key(const PrivateKeyData& key, PrivateKeyForm form) {
    if (form == PrivateKeyForm::pkcs1 && key.algorithm != &tables::pk_rsa)
        return unsupported("PKCS #1 holds unrestricted RSA keys only, and this one is ", key.name(), "; use PKCS #8");
    if (form == PrivateKeyForm::sec1 && key.algorithm != &tables::pk_ec)
        return unsupported("SEC 1 holds unrestricted EC keys only, and this one is ", key.name(), "; use PKCS #8");
    if (auto failure = check_writable(key)) return *failure;
    ByteView public_key = key.derived ? key.derived->octets() : ByteView{};
    if (!key.derived && !key.attached.empty()) public_key = key.attached.front().bits.octets;

    Buffer inner =
        encode_inner_key(key, form == PrivateKeyForm::sec1 ? key.encoded_parameters : ByteView{}, public_key);
    if (form == PrivateKeyForm::pkcs8) return encode_key_info(key, inner.view());
    if (form != PrivateKeyForm::pkcs8_v2) return inner;
    if (public_key.empty())
        return unsupported("version 2 needs the public key, which can't be derived for ", key.name(), " here");
    return encode_key_info(key, inner.view(), public_key);
}

}  // namespace keycodec::keys
