// A bare point, scalar or string of octets. Only the caller can say which it is.
#include "text/wrapping/raw.hpp"

#include "codec/write/writer.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/octet_keys.hpp"
#include "formats/readers.hpp"
#include "keys/private/data.hpp"

namespace keycodec::formats {
namespace {

Result<Object> read_on_curve(const tables::Curve& curve, ByteView octets, bool is_private, ReadContext& context) {
    if (is_private) {
        if (const std::size_t wanted = octets_for(curve.order_bits); octets.size() != wanted)
            return malformed("a scalar of ", curve.name, " has ", wanted, " octets, and this has ", octets.size());
        const Buffer name = codec::encode_oid(curve.id);
        return make_object(
            keys::assemble_private_key({&tables::pk_ec, name.view(), octets}, context.options, context.budget));
    }
    const std::size_t whole = crypto::point_size(curve.field_bits, PointForm::uncompressed);
    const std::size_t compressed = crypto::point_size(curve.field_bits, PointForm::compressed);
    if (octets.size() != whole && octets.size() != compressed)
        return malformed("a point of ", curve.name, " has ", whole, " or ", compressed, " octets, and this has ",
                         octets.size(), octets.size() + 1 == whole ? "; if it is x and y, put 04 before them" : "");
    return make_object(PublicKey::from_ec_point(Access::make<Curve>(&curve), octets));
}

Result<Object> read_raw(const RawKey& raw, ByteView octets, ReadContext& context) {
    if (const auto* curve = find_by_name(tables::all_curves, raw.name))
        return read_on_curve(*curve, octets, raw.is_private, context);
    const auto algorithm = KeyAlgorithm::find(raw.name);
    if (!algorithm || keys::check_plain_octets(entry_of(*algorithm)))
        return unsupported(quoted(raw.name),
                           " is no curve, and no algorithm whose keys are strings of octets, such as Ed25519");
    if (!raw.is_private) return make_object(PublicKey::from_octets(*algorithm, octets));
    const Buffer secret = crypto::wrap_secret(entry_of(*algorithm), octets);
    return make_object(
        keys::assemble_private_key({&entry_of(*algorithm), {}, secret.view()}, context.options, context.budget));
}

class OneObject : public Stream {
public:
    explicit OneObject(Result<Object> object) noexcept : object_(std::move(object)) {}
    std::optional<Result<Object>> next() override { return std::exchange(object_, std::nullopt); }

private:
    std::optional<Result<Object>> object_;
};

}  // namespace

Result<StreamPtr> scan_raw(text::Input& input, ReadContext& context) {
    const std::size_t most = context.options.limits.object_bytes;
    const std::string_view all = input.peek(text::one_past(most));
    if (auto failure = input.take_failure()) return *failure;
    if (all.size() > most) return over_limit("the raw key is longer", most, "object_bytes");
    const auto octets = text::binary_or_digits(all);
    if (!octets) return malformed("this text is not hex or base64, and so no raw key");
    return StreamPtr(
        std::make_unique<OneObject>(read_raw(context.options.raw.value_or(RawKey{}), octets->view(), context)));
}

}  // namespace keycodec::formats
