#include "crypto/curves/curves.hpp"
#include "crypto/curves/ec_group.hpp"
#include "crypto/curves/normal_field.hpp"
#include "crypto/numbers.hpp"

namespace keycodec::crypto {
namespace {

using Coordinate = NormalField::Element;
constexpr Coordinate nought{};

struct Affine {
    Coordinate x, y;
};

// López and Dahab's coordinates: x is X/Z and y is Y/Z². Z is zero at infinity.
struct Projective {
    Coordinate x, y, z;
};

// The parameters have passed `usability`.
class NormalCurve {
public:
    explicit NormalCurve(const SpecifiedCurve& curve)
        : field_(curve.field_bits()),
          width_(octets_for(curve.field_bits())),
          a_(field_.read(curve.a).value()),
          b_(field_.read(curve.b).value()) {}

    // X9.62 §4.3.7. None if it is not on the curve.
    [[nodiscard]] std::optional<Affine> decode(ByteView point) const {
        const bool compressed = form_of(point) == PointForm::compressed;
        if ((!form_of(point) && !is_hybrid(point)) || point.size() != 1 + (compressed ? 1 : 2) * width_)
            return std::nullopt;
        const auto x = field_.read(point.subspan(1, width_));
        const auto y = compressed && x ? find_y(*x, point[0] & 1U) : field_.read(point.last(width_));
        if (!x || !y || times(*y, *y + *x) != times(field_.square(*x), *x + a_) + b_) return std::nullopt;
        if (point[0] != 0x04 && y_bit({*x, *y}) != (point[0] & 1U)) return std::nullopt;
        return Affine{*x, *y};
    }

    [[nodiscard]] Bytes encode(const Affine& point, PointForm form) const {
        Bytes octets{static_cast<std::uint8_t>(form == PointForm::compressed ? 0x02 + y_bit(point) : 0x04)};
        field_.append(octets, point.x);
        if (form != PointForm::compressed) field_.append(octets, point.y);
        return octets;
    }

    // The x of the sum of the multiples, as octets; none at infinity.
    [[nodiscard]] std::optional<Bytes> x_of_sum(
        std::initializer_list<std::pair<const BIGNUM*, Affine>> multiples) const {
        Projective sum{};
        for (auto bit = static_cast<int>(8 * width_) + 1; bit-- > 0;) {
            if (sum.z != nought) sum = twice(sum);
            for (const auto& [scalar, point] : multiples) {
                if (BN_is_bit_set(scalar, bit) == 1) sum = plus(sum, point);
            }
        }
        if (sum.z == nought) return std::nullopt;
        Bytes x;
        field_.append(x, times(sum.x, field_.inverse(sum.z)));
        return x;
    }

private:
    [[nodiscard]] Coordinate times(const Coordinate& a, const Coordinate& b) const { return field_.multiply(a, b); }
    [[nodiscard]] Limb y_bit(const Affine& point) const { return times(point.y, field_.inverse(point.x))[0] & 1U; }

    [[nodiscard]] std::optional<Coordinate> find_y(const Coordinate& x, Limb bit) const {
        if (x == nought) return field_.root(b_);
        const auto z = field_.solve(x + a_ + times(b_, field_.square(field_.inverse(x))));
        if (!z) return std::nullopt;
        return times(x, ((*z)[0] & 1U) == bit ? *z : *z + field_.one());
    }

    [[nodiscard]] Projective twice(const Projective& p) const {
        const Coordinate xx = field_.square(p.x);
        const Coordinate zz = field_.square(p.z);
        const Coordinate bz4 = times(b_, field_.square(zz));
        const Coordinate z = times(xx, zz);
        const Coordinate x = field_.square(xx) + bz4;
        return {x, times(bz4, z) + times(x, times(a_, z) + field_.square(p.y) + bz4), z};
    }

    [[nodiscard]] Projective plus(const Projective& p, const Affine& q) const {
        if (p.z == nought) return {q.x, q.y, field_.one()};
        const Coordinate zz = field_.square(p.z);
        const Coordinate rise = times(q.y, zz) + p.y;
        const Coordinate run = times(q.x, p.z) + p.x;
        if (run == nought) return rise == nought ? twice(p) : Projective{};
        const Coordinate c = times(p.z, run);
        const Coordinate z = field_.square(c);
        const Coordinate e = times(rise, c);
        const Coordinate x = field_.square(rise) + times(field_.square(run), c + times(a_, zz)) + e;
        return {x, times(e + z, x + times(q.x, z)) + times(q.x + q.y, field_.square(z)), z};
    }

    NormalField field_;
    std::size_t width_;
    Coordinate a_;
    Coordinate b_;
};

Judgement usability(const SpecifiedCurve& curve) noexcept {
    if (const char* fault = shape_fault(curve)) return Judgement::unsound(fault);
    if (curve.field_bits() > NormalField::max_bits)
        return Judgement::unchecked("there is no arithmetic for a normal basis of that size");
    return NormalField::type_for(curve.field_bits()) != 0
               ? Judgement{}
               : Judgement::unsound("its field has no Gaussian normal basis");
}

}  // namespace

Judgement judge_normal_curve(const SpecifiedCurve& curve, bool thorough) {
    if (const auto usable = usability(curve); !usable.is_sound()) return usable;
    if (bit_length(curve.b) == 0) return Judgement::unsound("it is singular");
    if (!NormalCurve(curve).decode(curve.base)) return Judgement::unsound("its base point is not on it");
    if (!thorough) return {};
    if (!judge_normal_point(curve, curve.base).is_sound())
        return Judgement::unsound("its base point does not have the stated order");
    return judge_prime(curve.order, "its order is composite");
}

Judgement judge_normal_point(const SpecifiedCurve& curve, ByteView point) {
    if (const auto usable = usability(curve); !usable.is_sound()) return Judgement::unchecked(usable.reason);
    const NormalCurve arithmetic(curve);
    const auto decoded = arithmetic.decode(point);
    if (!decoded) return Judgement::unsound(off_curve);
    Scratch scratch;
    if (arithmetic.x_of_sum({{scratch.number(curve.order), *decoded}}))
        return Judgement::unsound("it lies outside the subgroup of the base point");
    return {};
}

Result<Bytes> encode_normal_point(const SpecifiedCurve& curve, ByteView point, PointForm form) {
    if (const auto usable = usability(curve); !usable.is_sound()) return error_of(usable, "curve");
    const NormalCurve arithmetic(curve);
    const auto decoded = arithmetic.decode(point);
    if (!decoded) return error_of(Judgement::unsound(off_curve), "point");
    return arithmetic.encode(*decoded, form);
}

// X9.62 §5.4. r comes from the bits of x as they stand in the normal basis.
bool verify_on_normal_curve(const SpecifiedCurve& curve, ByteView point, ByteView digest, const IntegerView& r,
                            const IntegerView& s) {
    if (compare_numbers(r.contents(), curve.order.contents()) >= 0 ||
        compare_numbers(s.contents(), curve.order.contents()) >= 0)
        return false;
    Scratch scratch;
    BN_CTX* context = scratch.context();
    const BIGNUM* order = scratch.number(curve.order);
    BIGNUM* of_base = scratch.number(digest);
    BIGNUM* of_key = scratch.zero();
    require(BN_rshift(of_base, of_base, std::max(static_cast<int>(8 * digest.size()) - BN_num_bits(order), 0)));
    if (BN_mod_inverse(of_key, scratch.number(s), order, context) == nullptr) return false;
    require(BN_mod_mul(of_base, of_base, of_key, order, context));
    require(BN_mod_mul(of_key, of_key, scratch.number(r), order, context));
    const NormalCurve arithmetic(curve);
    const auto base = arithmetic.decode(curve.base);
    const auto key = arithmetic.decode(point);
    const auto x = base && key ? arithmetic.x_of_sum({{of_base, *base}, {of_key, *key}}) : std::nullopt;
    if (!x) return false;
    require(BN_mod(of_key, scratch.number(*x), order, context));
    return BN_cmp(of_key, scratch.number(r)) == 0;
}

}  // namespace keycodec::crypto
