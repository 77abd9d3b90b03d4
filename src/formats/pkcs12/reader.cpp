// The keys, certificates and CRLs of a PKCS #12 container (RFC 7292, RFC 9579).
#include "codec/read/ber.hpp"
#include "formats/readers.hpp"
#include "keys/private/data.hpp"
#include "keys/private/encryption.hpp"
#include "text/wrapping/wide.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::formats {
namespace {

using codec::DerReader;
using codec::view;
using crypto::Derivation;

struct Mac {
    Derivation derivation;
    std::size_t key_size;
    const tables::DigestAlgorithm* hash;
};

// RFC 9579 §5: the key's length must be given, and a short one is refused. Bouncy Castle gives 256.
Result<Mac> read_pbmac1(DerReader& reader, ByteView parameters) {
    constexpr std::size_t shortest_key = 20;
    constexpr std::size_t longest_key = 512;
    const auto fields = reader.read<wire::PBMAC1_params>(parameters, Path("macData.mac.digestAlgorithm.parameters"));
    if (!fields) return fields.error();
    std::size_t key_size = 0;
    const auto derivation = keys::read_derivation(reader, (*fields)->keyDerivationFunc, key_size);
    if (!derivation) return derivation.error();
    const auto* prf = find_by_oid(tables::all_prfs, view((*fields)->messageAuthScheme.algorithm));
    if (prf == nullptr)
        return unsupported("the MAC ", to_dotted(view((*fields)->messageAuthScheme.algorithm)), " is not supported");
    if (key_size < shortest_key || key_size > longest_key)
        return malformed("PBMAC1 must give a key length of 20 to 512 octets");
    return Mac{*derivation, key_size, prf->hash};
}

Result<Mac> read_mac(DerReader& reader, const wire::MacData& fields) {
    const wire::AlgorithmIdentifier& algorithm = fields.mac.digestAlgorithm;
    if (oid::id_pbmac1 == view(algorithm.algorithm)) return read_pbmac1(reader, view(algorithm.parameters));
    const auto* hash = find_by_oid(tables::all_digest_algorithms, view(algorithm.algorithm));
    if (hash == nullptr || hash->size == 0)
        return unsupported("the MAC's hash ", name_of_unknown(view(algorithm.algorithm)), " is not supported");
    const auto iterations =
        fields.iterations != nullptr ? keys::read_count(*fields.iterations, "iteration count") : std::uint64_t{1};
    if (!iterations) return iterations.error();
    return Mac{{Derivation::Function::pkcs12, view(fields.macSalt), *iterations, hash}, hash->size, hash};
}

constexpr std::size_t most_listed = 8;

Pkcs12Entry entry_of(const wire::Attributes* attributes) {
    Pkcs12Entry entry;
    for (const wire::Attribute* attribute : codec::elements(attributes)) {
        const ByteView type = view(attribute->type);
        const auto values = codec::elements(&attribute->values);
        const codec::Outline value(values.empty() ? ByteView() : view(values.front()));
        if (oid::friendly_name == type && entry.name.empty() && codec::tag::is_string(value.tag())) {
            const bool is_wide = value.tag() == codec::tag::bmp_string;
            entry.name = is_wide ? text::from_utf16be(value.contents()) : std::string(text_of(value.contents()));
            entry.name.erase(entry.name.find_last_not_of('\0') + 1);  // some writers end it with one
        } else if (oid::trusted_key_usage == type) {
            entry.trusted = true;
        } else if (oid::local_key_id == type) {
            entry.local_key_id = to_bytes(value.contents());
        } else if (entry.other_attributes.size() < most_listed) {
            entry.other_attributes.push_back(to_dotted(type));
        }
    }
    return entry;
}

// Java lists the purposes for which it trusts a certificate.
Object::TrustLimit trust_limit_of(const wire::Attributes* attributes) {
    const auto is_any = [](const wire::ANY_t* purpose) {
        return oid::any_extended_key_usage == codec::Outline(view(purpose)).contents();
    };
    for (const wire::Attribute* attribute : codec::elements(attributes)) {
        if (oid::trusted_key_usage == view(attribute->type) &&
            std::ranges::none_of(codec::elements(&attribute->values), is_any))
            return Object::TrustLimit::some_purposes;
    }
    return Object::TrustLimit::none;
}

class Container : public Stream {
public:
    explicit Container(ReadContext& context) : context_(context), options_(context.options) {
        options_.password = [this] { return std::optional(password()); };
    }

    Failure open(ByteView ber) {
        auto failure = with<wire::PFX>(ber, [&](DerReader& reader, const wire::PFX& pfx) { return open(reader, pfx); });
        context_.budget.guessing_password = false;
        if (failure && failure->code() == ErrorCode::wrong_password) failure = blame_password(*failure);
        if (failure && failure->code() == ErrorCode::password_required) {
            if (context_.budget.work.ran_out()) return with_hint(*failure, Hint::more_work);
            if (!contains(text_of(ber), text_of(oid::pkcs8shrouded_key_bag.contents())))
                return with_hint(*failure, Hint::no_key_locked);
        }
        if (!failure && bags_.empty())
            return Error(ErrorCode::unrecognized, concat("the PKCS #12 container holds no key, certificate or CRL",
                                                         passed_over_.empty() ? "" : ", but " + passed_over_.front()));
        has_private_key_ = std::ranges::count(bags_, Object::Kind::private_key, &Bag::kind) != 0;
        return failure;
    }

    std::optional<Result<Object>> next() override {
        if (next_ == bags_.size()) return std::nullopt;
        Bag bag = std::move(bags_[next_++]);
        auto object = read(bag);
        if (!object) return object;
        bag.entry.index = given_out_++;
        bag.entry.file_has_private_key = has_private_key_;
        bag.entry.passed_over = std::exchange(passed_over_, {});
        const bool is_key = bag.kind == Object::Kind::private_key;  // which has its cipher in its provenance
        return with_container(std::move(object), {.pkcs12 = std::move(bag.entry),
                                                  .weak_cipher = is_key ? "" : bag.provenance.weak_cipher,
                                                  .trust_limit = bag.trust_limit});
    }

private:
    struct Bag {
        Object::Kind kind;
        Buffer der;
        keys::Provenance provenance;
        Pkcs12Entry entry;
        Object::TrustLimit trust_limit;
    };

    Result<Object> read(const Bag& bag) {
        const ByteView der = bag.der.view();
        if (bag.kind == Object::Kind::crl) return make_object(Crl::from_der(der, options_.limits));
        if (bag.kind == Object::Kind::certificate) return make_object(x509::read_subject<Certificate>(der, options_));
        return make_object(keys::read_private_key(keys::PrivateForm::key_info, der, context_.options, context_.budget,
                                                  bag.provenance));
    }

    [[nodiscard]] Error blame_password(const Error& error) const {
        if (mac_ == MacState::holds)
            return {error.code(),
                    concat("the MAC holds with ", given_ ? "this" : "the empty", " password, but ",
                           in_key_ ? "the key" : "a part",
                           " inside it was encrypted with another password; export it again with one for both")};
        if (!given_)
            return {ErrorCode::password_required, "the PKCS #12 container is protected, and no password was given"};
        return {error.code(), mac_ == MacState::fails
                                  ? "the MAC does not hold: the password is wrong, or the container was changed"
                                  : "the password is wrong, or the PKCS #12 container is damaged"};
    }

    // Asks for the password once. If none is given, the empty one is tried.
    Secret password() {
        if (!std::exchange(asked_, true) && context_.options.password) given_ = context_.options.password();
        context_.budget.guessing_password = !given_;
        return given_.value_or(Secret());
    }

    // Reads DER or BER, and hands the struct to `use`.
    template <class Struct, codec::Descriptor* Table = wire::descriptor<Struct>, class Use>
    Failure with(ByteView bytes, const Use& use) {
        Buffer rewritten;
        const auto der = codec::as_der(*Table, bytes, options_.limits, rewritten);
        if (!der) return der.error();
        const auto reader =
            std::make_unique<DerReader>(*der, options_.limits, codec::ReaderOptions{.hide_bytes = true});
        const auto fields = reader->read<Struct, Table>(*der);
        return fields ? use(*reader, **fields) : fields.error();
    }

    Failure open(DerReader& reader, const wire::PFX& pfx) {
        if (codec::integer(pfx.version).value() != 3) return unsupported("the PKCS #12 container's version is not 3");
        if (oid::data != view(pfx.authSafe.contentType))
            return unsupported("this PKCS #12 container is signed instead of having a MAC, which is not supported");
        if (pfx.authSafe.content == nullptr) return malformed("the PKCS #12 container has no content");
        const auto content = reader.read_octet_string(view(pfx.authSafe.content), Path("authSafe.content"));
        if (!content) return content.error();
        if (auto failure = pfx.macData != nullptr ? verify_mac(reader, *pfx.macData, *content) : std::nullopt)
            return failure;
        return with<wire::AuthenticatedSafe>(*content, [&](DerReader& inner, const wire::AuthenticatedSafe& safes) {
            for (const wire::ContentInfo* safe : codec::elements(&safes)) {
                if (auto failure = open_safe(inner, *safe)) return failure;
            }
            return Failure();
        });
    }

    Failure verify_mac(DerReader& reader, const wire::MacData& fields, ByteView content) {
        auto mac = read_mac(reader, fields);
        if (!mac) return mac.error();
        mac->derivation.count_blocks(mac->key_size);
        const auto attempt = [&](const Derivation& derivation, ByteView password) -> Result<Buffer> {
            const auto tag =
                crypto::password_hmac(derivation, mac->key_size, *mac->hash, password, content, options_.crypto);
            if (!tag) return tag.error();
            mac_ = crypto::same_secret(*tag, view(fields.mac.digest)) ? MacState::holds : MacState::fails;
            return mac_ == MacState::holds ? Result<Buffer>(Buffer()) : crypto::wrong_password();
        };
        const auto outcome = keys::try_password(mac->derivation, options_, context_.budget, attempt);
        return outcome ? Failure() : outcome.error();
    }

    Failure open_safe(DerReader& reader, const wire::ContentInfo& safe) {
        if (oid::data == view(safe.contentType)) {
            const auto bags = reader.read_octet_string(view(safe.content), Path("authSafe.content"));
            return bags ? open_bags(*bags, {}) : bags.error();
        }
        if (oid::encrypted_data != view(safe.contentType))
            return unsupported("a part of the PKCS #12 container is encrypted to a public key, which is not supported");
        return with<wire::EncryptedData>(
            view(safe.content), [&](DerReader& inner, const wire::EncryptedData& fields) -> Failure {
                const wire::EncryptedContentInfo& info = fields.encryptedContentInfo;
                const auto scheme = keys::read_scheme(inner, info.contentEncryptionAlgorithm);
                const auto opened =
                    scheme ? keys::decrypt_sequence(*scheme, view(info.encryptedContent), options_, context_.budget)
                           : scheme.error();
                if (!opened) return opened.error();
                keys::Provenance provenance;
                provenance.note_opened(*opened->cipher);
                return open_bags(opened->bytes.view(), provenance);
            });
    }

    // The recursion is bounded: inner bags are part of an ANY, whose depth the reader has checked.
    Failure open_bags(ByteView ber, const keys::Provenance& provenance) {
        return with<wire::SafeContents>(ber, [&](DerReader& reader, const wire::SafeContents& bags) {
            for (const wire::SafeBag* bag : codec::elements(&bags)) {
                if (auto failure = open_bag(reader, *bag, provenance)) return failure;
            }
            return Failure();
        });
    }

    Failure open_bag(DerReader& reader, const wire::SafeBag& bag, keys::Provenance provenance) {
        const ByteView type = view(bag.bagId);
        const ByteView value = view(bag.bagValue);
        if (oid::safe_contents_bag == type) return open_bags(value, provenance);
        Pkcs12Entry entry = entry_of(bag.bagAttributes);
        const auto keep = [&](Object::Kind kind, Buffer der) {
            bags_.push_back({kind, std::move(der), provenance, std::move(entry), trust_limit_of(bag.bagAttributes)});
            return Failure();
        };
        if (oid::key_bag == type) return keep(Object::Kind::private_key, Buffer(value));
        if (oid::pkcs8shrouded_key_bag == type) {
            auto opened = keys::decrypt_key_info(value, options_, context_.budget);
            in_key_ = !opened;
            if (!opened) return opened.error();
            provenance.note_opened(*opened->cipher);
            return keep(Object::Kind::private_key, std::move(opened->bytes));
        }
        if (oid::secret_bag == type) return pass_over("a secret key", entry);
        if (oid::cert_bag != type && oid::crl_bag != type) return pass_over("a bag of an unknown type", entry);
        const auto fields = reader.read<wire::CertBag>(value, Path("bagValue"));
        if (!fields) return fields.error();
        const bool is_crl = oid::crl_bag == type;
        if ((is_crl ? oid::x509crl : oid::x509certificate) != view((*fields)->certId))
            return pass_over("a certificate or CRL that is not of X.509", entry);
        const auto der = reader.read_octet_string(view((*fields)->certValue), Path("bagValue.certValue"));
        if (!der) return der.error();
        return keep(is_crl ? Object::Kind::crl : Object::Kind::certificate, Buffer(*der));
    }

    Failure pass_over(std::string_view what, const Pkcs12Entry& entry) {
        if (passed_over_.size() < most_listed)
            passed_over_.push_back(concat(what, entry.name.empty() ? "" : " named " + quoted(entry.name)));
        return std::nullopt;
    }

    enum class MacState : std::uint8_t { absent, fails, holds };

    ReadContext& context_;
    ReadOptions options_;  // with the one password
    bool asked_ = false;
    std::optional<Secret> given_;
    MacState mac_ = MacState::absent;
    bool in_key_ = false;  // it was a key that did not open
    std::vector<Bag> bags_;
    std::vector<std::string> passed_over_;
    bool has_private_key_ = false;
    std::size_t next_ = 0;
    std::size_t given_out_ = 0;
};

}  // namespace

Result<StreamPtr> unpack_pkcs12(text::Piece& piece, ReadContext& context) {
    const ByteView ber = piece.bytes.view();
    if (auto failure = check_object_size(ber.size(), context.options.limits)) return *failure;
    auto container = std::make_unique<Container>(context);
    if (auto failure = container->open(ber)) return *failure;
    return StreamPtr(std::move(container));
}

}  // namespace keycodec::formats
