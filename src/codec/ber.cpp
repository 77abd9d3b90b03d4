#include "codec/ber.hpp"

#include "codec/contents.hpp"
#include "codec/der_reader.hpp"
#include "codec/writer.hpp"

namespace keycodec::codec {
namespace {

// Checks the framing of one BER value. Given somewhere to write, it also checks the simple types, and copies the value
// with shortest lengths and its strings in one piece. That reaches inside ANYs, which asn1c leaves as they are.
class Scan {
public:
    Scan(ByteView ber, const Limits& limits, Buffer* copy, bool trims_integers = false) noexcept
        : ber_(ber), max_depth_(limits.nesting), copy_(copy), trims_integers_(trims_integers) {}

    Failure run() {
        if (auto failure = element(ber_.size(), 0, nullptr)) return failure;
        if (position_ == ber_.size()) return std::nullopt;
        return fail(ErrorCode::trailing_data, "more data follows the end of the object");
    }

private:
    // A string that is being joined from its pieces.
    struct Pieces {
        std::uint8_t tag;
        std::uint8_t unused_bits = 0;
    };

    Failure element(std::size_t end, std::size_t depth, Pieces* pieces) {
        const ByteView rest = ber_.subspan(position_, end - position_);
        const Header header = read_header(rest);
        if (header.form == Header::Form::invalid) return fail(ErrorCode::malformed, "a tag or length is invalid");
        if (!header.readable() || header.length > rest.size() - header.size)
            return end == ber_.size() ? fail(ErrorCode::truncated, "the data is cut short, in the middle of a value")
                                      : fail(ErrorCode::malformed, "a value is longer than the value that holds it");
        if (tag::primitive(header.tag) == tag::end_of_contents)
            return fail(ErrorCode::malformed, "an end-of-contents marker is out of place, or has a length");
        if (pieces != nullptr && (tag::primitive(header.tag) != pieces->tag || pieces->unused_bits != 0))
            return fail(ErrorCode::malformed, "the pieces of a constructed string do not fit together");
        const std::size_t mark = copy_ != nullptr ? copy_->size() : 0;
        auto failure = tag::is_constructed(header.tag)
                           ? constructed(header, end, depth + 1, pieces)
                           : primitive(header, rest.subspan(header.size, header.length), pieces);
        if (!failure && copy_ != nullptr && pieces == nullptr) insert_header(rest.first(header.tag_size), mark);
        return failure;
    }

    Failure primitive(const Header& header, ByteView contents, Pieces* pieces) {
        if (copy_ != nullptr) {
            if (trims_integers_ && header.tag == tag::integer) contents = trim_integer(contents);
            if (const char* fault = content_fault(header.tag, contents)) return fail(ErrorCode::malformed, fault);
            const bool counts_unused_bits = pieces != nullptr && pieces->tag == tag::bit_string;
            if (counts_unused_bits) pieces->unused_bits = contents[0];
            copy_->append(contents.subspan(counts_unused_bits ? 1 : 0));
            if (header.tag == tag::boolean && contents[0] != 0) copy_->data()[copy_->size() - 1] = 0xFF;
        }
        position_ += header.size + header.length;
        return std::nullopt;
    }

    Failure constructed(const Header& header, std::size_t end, std::size_t depth, Pieces* pieces) {
        if (depth > max_depth_)
            return over_limit(concat("values are nested ", depth, " deep"), max_depth_, "nesting",
                              {.offset = position_});
        const bool joins = copy_ != nullptr && pieces == nullptr && tag::is_string(header.tag);
        const bool joins_bits = joins && tag::primitive(header.tag) == tag::bit_string;
        Pieces own{joins_bits ? tag::bit_string : tag::octet_string};
        const std::size_t mark = joins_bits ? copy_->size() : 0;
        if (joins_bits) copy_->push_back(0);

        position_ += header.size;
        const bool indefinite = header.form == Header::Form::indefinite;
        if (!indefinite) end = position_ + header.length;
        while (indefinite ? !take_end_of_contents(end) : position_ < end) {
            if (auto failure = element(end, depth, joins ? &own : pieces)) return failure;
        }
        if (joins_bits) copy_->data()[mark] = own.unused_bits;
        return std::nullopt;
    }

    bool take_end_of_contents(std::size_t end) noexcept {
        const bool found = end - position_ >= 2 && ber_[position_] == 0 && ber_[position_ + 1] == 0;
        if (found) position_ += 2;
        return found;
    }

    // Puts the tag and a length before the contents that were copied from `mark` on.
    void insert_header(ByteView identifier, std::size_t mark) {
        const std::size_t length = copy_->size() - mark;
        std::array<std::uint8_t, 16> header{};
        std::ranges::copy(identifier, header.begin());
        if (tag::is_string(header[0])) header[0] = tag::primitive(header[0]);
        const std::size_t size = identifier.size() + wire::der_tlv_length_serialize(
                                                         static_cast<wire::ber_tlv_len_t>(length),
                                                         &header[identifier.size()], header.size() - identifier.size());
        copy_->extend(size);
        std::memmove(copy_->data() + mark + size, copy_->data() + mark, length);
        std::memcpy(copy_->data() + mark, header.data(), size);
    }

    [[nodiscard]] Error fail(ErrorCode code, std::string message) const {
        return {code, std::move(message), {.offset = position_}};
    }

    ByteView ber_;
    std::size_t max_depth_;
    Buffer* copy_;
    bool trims_integers_;
    std::size_t position_ = 0;
};

struct StrictOutcome {
    Failure failure;
    bool may_be_ber;
};

StrictOutcome read_strictly(Descriptor& table, ByteView bytes, const Limits& limits) {
    DerReader reader(bytes, limits);
    reader.keep_secret();
    const auto value = reader.read(table, bytes);
    return {value ? Failure() : value.error(), !value && reader.stopped_at_ber()};
}

}  // namespace

Result<BerValue> BerValue::read(Descriptor& table, ByteView ber, const Limits& limits) {
    if (auto failure = Scan(ber, limits, nullptr).run()) return *failure;
    // The scan has bounded the depth, so asn1c's stack guard, which misfires under ASan, is turned off.
    wire::asn_codec_ctx_t context{.max_stack_size = 0};
    void* structure = nullptr;
    const auto outcome = wire::ber_decode(&context, type_of(table).descriptor, &structure, ber.data(), ber.size());
    BerValue value(table, structure);
    if (outcome.code == wire::RC_OK && outcome.consumed == ber.size()) return value;
    return Error(ErrorCode::malformed,
                 concat("the data is well-formed BER, but not of the type ", type_of(table).terms->name));
}

Buffer BerValue::to_der() const { return encode(*value_.get_deleter().table, value_.get()); }

Buffer mend(ByteView value, const Limits& limits) {
    Buffer mended;
    return Scan(value, limits, &mended, true).run() ? Buffer(value) : std::move(mended);
}

Result<std::optional<Buffer>> der_if_ber(Descriptor& table, ByteView bytes, const Limits& limits) {
    const auto [fault, may_be_ber] = read_strictly(table, bytes, limits);
    if (!fault) return std::optional<Buffer>();
    if (!may_be_ber) return *fault;

    Buffer reframed;
    if (auto failure = Scan(bytes, limits, &reframed).run()) return *failure;
    // What is left of BER by now is a string in pieces under an IMPLICIT tag, and the order of a SET OF.
    // The strict reader names any other fault, which asn1c would pass over or fail on in silence.
    if (const auto [other, still_ber] = read_strictly(table, reframed.view(), limits); other && !still_ber)
        return Error(other->code(), other->message(), {.path = other->place().path});
    const auto value = BerValue::read(table, reframed.view(), limits);
    if (!value) return value.error();
    Buffer der = value->to_der();
    if (read_strictly(table, der.view(), limits).failure) return *fault;
    return std::optional(std::move(der));
}

}  // namespace keycodec::codec
