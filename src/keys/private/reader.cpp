// Reads each form of private key into a PrivateKeyData.
#include "codec/read/ber.hpp"
#include "codec/tlv/tlv.hpp"
#include "codec/write/writer.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/octet_keys.hpp"
#include "keys/private/data.hpp"
#include "keys/private/encryption.hpp"

namespace keycodec::keys {
namespace {

using codec::DerReader;
using codec::integer;
using codec::view;

bool is_of_rfc8410(ByteView key_info) noexcept {
    const auto* algorithm =
        find_by_oid(tables::all_public_keys, codec::Outline(key_info).inside().next().inside().contents());
    return algorithm != nullptr && algorithm->private_key == &wire::asn_DEF_CurvePrivateKey;
}

// How early libraries laid a key out, before its standard wrapped it in a type.
struct EarlyLayout {
    const char* name = nullptr;  // null if it is none of them
    ByteView secret{};
    ByteView public_key{};
};

EarlyLayout early_layout(const tables::PublicKey& algorithm, ByteView octets) noexcept {
    if (algorithm.seed_size == 0) return {};
    const codec::Outline string(octets);
    const ByteView inside =
        string.tag() == codec::tag::octet_string && string.size() == octets.size() ? string.contents() : ByteView();
    if (octets.size() == algorithm.seed_size) return {"a bare seed", octets};
    if (octets.size() == algorithm.expanded_size) return {"a bare expanded key", octets};
    if (inside.size() == algorithm.seed_size) return {"a seed in a plain OCTET STRING", inside};
    for (const ByteView both : {octets, inside}) {
        if (both.size() == algorithm.expanded_size + algorithm.key_size)
            return {"a bare expanded key followed by the public key", both.first(algorithm.expanded_size),
                    both.last(algorithm.key_size)};
    }
    return {};
}

// A number that is zero is missing. One that is given stays, to be judged.
Failure complete_rsa(PrivateKeyData& key, Work& work) {
    if (key.malformed || key.factors.size() != 2) return std::nullopt;
    crypto::RsaFactor& p = key.factors[0];
    crypto::RsaFactor& q = key.factors[1];
    const std::array numbers{&p.prime, &q.prime, &p.exponent, &q.exponent, &q.coefficient};
    const auto is_missing = [](const IntegerView* number) { return number->magnitude().empty(); };
    if (std::ranges::none_of(numbers, is_missing)) return std::nullopt;
    key.provenance.incomplete = !key.provenance.form_omits_crt;
    auto found = crypto::complete_rsa(key.modulus, key.exponent, key.private_exponent, p.prime, q.prime, work);
    if (!found) return found.error();
    std::optional<crypto::CrtNumbers>& all = *found;
    for (std::size_t i = 0; all && i < numbers.size(); ++i) {
        if (is_missing(numbers[i])) *numbers[i] = IntegerView(key.own(std::move((*all)[i])));
    }
    return std::nullopt;
}

// Parameters and attributes are written back as they came, so leniency does not reach into them.
template <class Struct>
bool copied_parts_are_der(const Struct& fields, const Limits& limits) {
    std::vector<ByteView> parts;
    if constexpr (std::is_same_v<Struct, wire::ECPrivateKey>) {
        parts.push_back(view(fields.parameters));
    } else if constexpr (std::is_same_v<Struct, wire::OneAsymmetricKey>) {
        parts.push_back(view(fields.privateKeyAlgorithm.parameters));
        for (const wire::Attribute* attribute : codec::elements(fields.attributes)) {
            for (const auto* value : codec::elements(&attribute->values)) parts.push_back(view(value));
        }
    }
    return std::ranges::all_of(
        parts, [&](ByteView part) { return part.empty() || DerReader(part, limits).read(wire::asn_DEF_ANY, part); });
}

class KeyReader {
public:
    KeyReader(PrivateKeyData& key, const ReadOptions& options) noexcept
        : key_(key), limits_(options.limits), lenient_(options.lenient) {}

    Failure read(PrivateForm form, ByteView bytes) {
        key_.provenance.bare = form != PrivateForm::key_info;
        switch (form) {
            case PrivateForm::key_info: return read_key_info(bytes);
            case PrivateForm::dsa: return read_traditional_dsa(bytes);
            case PrivateForm::ec:
                if (auto failure = set_domain(oid::id_ec_public_key.contents(), {}, {})) return failure;
                return read_ec(bytes);
            default:
                if (auto failure = set_domain(oid::rsa_encryption.contents(), codec::encoded_null(), {}))
                    return failure;
                return read_rsa(bytes);
        }
    }

private:
    // Reads DER, or else BER (RFC 5958 §2, RFC 5915 §4), or else leniently, and hands the struct to `use`.
    template <class Struct, codec::Descriptor* Table = wire::descriptor<Struct>, class Use>
    Failure with(ByteView bytes, const Use& use) {
        const auto der = as_der(*Table, bytes);
        DerReader reader(der ? *der : bytes, limits_, {.allow_small_faults = !der, .hide_bytes = true});
        const auto fields = reader.read<Struct, Table>(der ? *der : bytes);
        if (!fields) return der ? fields.error() : der.error();
        if (!der && !copied_parts_are_der(**fields, limits_)) return der.error();
        if (!der && !lenient_) return with_hint(der.error(), Hint::lenient, "; ");
        reader.hand_over_remarks(key_.remarks);
        return use(**fields);
    }

    Result<ByteView> as_der(codec::Descriptor& table, ByteView bytes) {
        Buffer rewritten;
        auto der = codec::as_der(table, bytes, limits_, rewritten);
        if (!der || rewritten.size() == 0) return der;
        key_.provenance.ber = true;
        return key_.own(std::move(rewritten));
    }

    Failure set_domain(ByteView oid, ByteView parameters, const Path& path) {
        return read_domain_into(key_, oid, parameters, path);
    }

    Failure read_domain_into(Domain& domain, ByteView oid, ByteView parameters, const Path& path) const {
        DerReader reader(parameters, limits_);
        const auto failure = read_domain(reader, oid, parameters, path, limits_, domain);
        if (!failure) return std::nullopt;
        return moved_to(*failure, {.path = path.str()});
    }

    void expect_version(const wire::INTEGER_t& version, std::uint64_t wanted, std::string_view what) {
        const auto found = integer(version).value();
        if (found == wanted) return;
        key_.provenance.wrong_version =
            concat(what, " has version ", wanted, ", not ", found && *found < 256 ? concat(*found) : "this");
    }

    Failure read_key_info(ByteView bytes) {
        // Tried first because it is also BER, in which a tag may be constructed, and would be reported as that.
        DerReader reader(bytes, limits_);
        if (const auto mistagged = reader.read<wire::MistaggedAsymmetricKey>(bytes)) {
            key_.provenance.mistagged_public_key = true;
            reader.hand_over_remarks(key_.remarks);
            return use_key_info(**mistagged, &(*mistagged)->publicKey);
        }
        auto failure = with<wire::OneAsymmetricKey>(
            bytes, [&](const auto& fields) { return use_key_info(fields, fields.publicKey); });
        if (!failure || failure->code() == ErrorCode::truncated) return failure;
        const auto strict = reader.read<wire::OneAsymmetricKey>(bytes);
        if (strict || strict.error().place().path != "publicKey" || !is_of_rfc8410(bytes)) return failure;
        const codec::Outline piece = codec::Outline(bytes.subspan(strict.error().place().offset.value_or(0))).inside();
        if (codec::tag::primitive(piece.tag()) == codec::tag::bit_string) return failure;
        return Error(
            ErrorCode::malformed,
            "publicKey is not a BIT STRING; an early draft of RFC 8410 made it an OCTET STRING by mistake (appendix A)",
            strict.error().place());
    }

    template <class Fields>
    Failure use_key_info(const Fields& fields, const wire::BIT_STRING_t* public_key) {
        const bool attached = public_key != nullptr;
        expect_version(fields.version, attached ? 1 : 0,
                       attached ? "a OneAsymmetricKey with a public key" : "a OneAsymmetricKey without a public key");
        if (attached) attach(codec::BitsView(*public_key), "publicKey");
        if (fields.attributes != nullptr) read_attributes(*fields.attributes);
        const wire::AlgorithmIdentifier& algorithm = fields.privateKeyAlgorithm;
        if (auto failure = set_domain(view(algorithm.algorithm), view(algorithm.parameters),
                                      Path("privateKeyAlgorithm.parameters"))) {
            return failure;
        }
        auto failure = read_inner(view(fields.privateKey));
        if (failure && failure->code() == ErrorCode::limit) return failure;
        key_.malformed = std::move(failure);
        return std::nullopt;
    }

    void read_attributes(const wire::Attributes& attributes) {
        auto& views = key_.attributes.emplace();
        for (const wire::Attribute* attribute : codec::elements(&attributes)) {
            views.push_back({view(attribute->type), {}});
            for (const auto* value : codec::elements(&attribute->values)) views.back().values.push_back(view(value));
        }
    }

    void attach(codec::BitsView bits, const char* path) {
        key_.attached.push_back({bits, path});
        key_.point_form = crypto::form_of(bits.octets).value_or(PointForm::uncompressed);
    }

    Failure read_inner(ByteView octets) {
        codec::Descriptor* type = key_.algorithm != nullptr ? key_.algorithm->private_key : nullptr;
        if (type == &wire::asn_DEF_RSAPrivateKey) return read_rsa(octets);
        if (type == &wire::asn_DEF_ECPrivateKey) return read_ec(octets);
        if (type == &wire::asn_DEF_PrivateExponent) {
            return with<wire::INTEGER_t, &wire::asn_DEF_PrivateExponent>(
                octets, [&](const auto& x) { return use_exponent(x); });
        }
        if (type == &wire::asn_DEF_CurvePrivateKey) {
            const auto use = [&](const auto& inner) { return use_octets(view(inner)); };
            if (octets.size() != key_.algorithm->private_key_size)
                return with<wire::OCTET_STRING_t, &wire::asn_DEF_CurvePrivateKey>(octets, use);
            key_.provenance.early_layout = "it lacks the inner OCTET STRING that RFC 8410 §7 wraps it in";
            return use_octets(octets);
        }
        const auto der = type != nullptr ? as_der(*type, octets) : octets;
        if (der) return use_octets(*der);
        const EarlyLayout early = early_layout(*key_.algorithm, octets);
        if (early.name == nullptr) return der.error();
        key_.provenance.early_layout =
            concat("it is ", early.name, ", as early libraries wrote it, without the CHOICE that tags it");
        if (!early.public_key.empty()) attach(codec::BitsView(early.public_key), "privateKey");
        return use_octets(key_.own(crypto::wrap_secret(*key_.algorithm, early.secret)));
    }

    Failure use_octets(ByteView octets) {
        key_.secret = octets;
        const std::size_t wanted = key_.algorithm != nullptr ? key_.algorithm->private_key_size : 0;
        if (wanted == 0 || octets.size() == wanted) return std::nullopt;
        return malformed("it has ", octets.size(), " octets, and must have ", wanted);
    }

    Failure use_exponent(const wire::INTEGER_t& x) {
        key_.secret = view(x);
        key_.negative_secret = integer(x).negative();
        return std::nullopt;
    }

    Failure read_rsa(ByteView bytes) {
        return with<wire::RSAPrivateKey>(bytes, [&](const wire::RSAPrivateKey& fields) {
            key_.modulus = integer(fields.modulus);
            key_.exponent = integer(fields.publicExponent);
            key_.private_exponent = integer(fields.privateExponent);
            key_.factors = {{integer(fields.prime1), integer(fields.exponent1), {}},
                            {integer(fields.prime2), integer(fields.exponent2), integer(fields.coefficient)}};
            for (const wire::OtherPrimeInfo* other : codec::elements(fields.otherPrimeInfos)) {
                key_.factors.push_back({integer(other->prime), integer(other->exponent), integer(other->coefficient)});
            }
            expect_version(fields.version, key_.factors.size() > 2 ? 1 : 0,
                           concat("an RSAPrivateKey with ", key_.factors.size(), " primes"));
            return admit_modulus(key_.modulus, limits_, key_);
        });
    }

    Failure read_ec(ByteView bytes) {
        return with<wire::ECPrivateKey>(bytes, [&](const wire::ECPrivateKey& fields) {
            expect_version(fields.version, 1, "an ECPrivateKey");
            key_.secret = view(fields.privateKey);
            key_.provenance.lacks_inner_public_key = fields.publicKey == nullptr;
            if (fields.publicKey != nullptr)
                attach(codec::BitsView(*fields.publicKey), key_.provenance.bare ? "publicKey" : "privateKey.publicKey");
            return use_inner_curve(view(fields.parameters));
        });
    }

    Failure use_inner_curve(ByteView parameters) {
        if (parameters.empty() || equal(parameters, key_.encoded_parameters)) return std::nullopt;
        if (key_.encoded_parameters.empty()) {
            key_.provenance.lacks_outer_curve = !key_.provenance.bare;
            return set_domain(key_.oid, parameters, Path("parameters"));
        }
        Domain inner;
        auto failure = read_domain_into(inner, key_.oid, parameters, Path("privateKey.parameters"));
        key_.provenance.curves_differ = !failure && !same_domain(inner, key_);
        key_.provenance.explicit_inner_curve =
            inner.get<SpecifiedCurve>() != nullptr && key_.get<NamedCurve>() != nullptr;
        return failure;
    }

    Failure read_traditional_dsa(ByteView bytes) {
        return with<wire::TraditionalDSAPrivateKey>(bytes, [&](const wire::TraditionalDSAPrivateKey& fields) {
            expect_version(fields.version, 0, "a DSA private key");
            use_exponent(fields.x);
            attach(codec::BitsView(key_.own(codec::encode(wire::asn_DEF_DSAPublicKey, &fields.y))), "y");
            return set_domain(oid::id_dsa.contents(), key_.own(encode_dsa_group(fields)), {});
        });
    }

    PrivateKeyData& key_;
    const Limits& limits_;
    bool lenient_;
};

}  // namespace

Result<PrivateKey> read_private_key(PrivateForm form, ByteView bytes, const ReadOptions& options, Budget& budget,
                                    Provenance so_far) {
    if (auto failure = check_object_size(bytes.size(), options.limits)) return *failure;
    if (form == PrivateForm::encrypted) {
        const auto plaintext = decrypt_key_info(bytes, options, budget);
        if (!plaintext) return plaintext.error();
        so_far.note_opened(*plaintext->cipher);
        return read_private_key(PrivateForm::key_info, plaintext->bytes.view(), options, budget, std::move(so_far));
    }
    PrivateKeyData key;
    key.crypto = options.crypto;
    key.provenance = std::move(so_far);
    if (auto failure = KeyReader(key, options).read(form, key.own(Buffer(bytes)))) return *failure;
    if (auto failure = complete_rsa(key, budget.work)) return *failure;
    if (auto failure = budget.work.spend(cost_of_deriving(key), "deriving the public key")) return *failure;
    return finish_private_key(std::move(key));
}

}  // namespace keycodec::keys
