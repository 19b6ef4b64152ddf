// Heights above a line of slope p / q. The height of entry v at index i is the integer q v - p i.
//
// Every answer here is exact. The leading values only tell which entries need not be looked at.
#pragma once

#include "backends.hpp"
#include "plane.hpp"

namespace verification {

// What checking a step needs at hand.
template <class Number>
struct Context {
    const Plane<Number>& plane;
    const Backend& backend;
    Account& account;

    // The rough nanoseconds that one exact entry takes to compute and use.
    Index exact_work() const {
        return plane.leading_is_exact() ? LIMBS<Number> : 8 * LIMBS<Number>;
    }
};

template <class Number>
class Heights {
  public:
    // The heights are asked for over at most `extent` indices at a time.
    Heights(const Context<Number>& context, Digits rise, Digits factor, Digits denominator,
            Index extent)
        : context_(context), plane_(context.plane) {
        // Indices are below 2^31, and no sum has more than eight terms like q v and p i.
        require_room<Number>(rise.bits() + factor.bits() + 31 + 4);
        require_room<Number>(denominator.bits() + plane_.bits() + 4);
        p_ = from_digits<Number>(rise) * from_digits<Number>(factor);
        q_ = from_digits<Number>(denominator);
        // A height takes a pass over the limbs of a number for each limb of q, and three more.
        exact_work_ = context.exact_work() + LIMBS<Number> * (denominator.count + 3);

        if (!in_leading_units(p_, leading_slope_) || !can_tilt(leading_slope_, extent)) {
            return;
        }
        has_leading_slope_ = true;
        slope_is_exact_ = is_leading_value_of(p_, leading_slope_);
    }

    const Number& p() const { return p_; }
    const Number& q() const { return q_; }
    Index exact_work() const { return exact_work_; }

    // Lemma F3: the slope in the units of the leading values, rounded down, if that is usable.
    bool has_leading_slope() const { return has_leading_slope_; }
    std::int64_t leading_slope() const { return leading_slope_; }

    // How much the rounding of the slope can add up to, over this many indices.
    Index slope_error(Index indices) const { return slope_is_exact_ ? 0 : indices; }

    Number at(Column column, Index index) const {
        return plane_.exact(column, index) * q_ - p_ * Number(index);
    }

    // The greatest SIGN * height over a range that is not empty.
    template <int SIGN>
    Number greatest(Column column, Range range) const {
        std::int64_t cut = 0;
        if (has_leading_slope_) {
            const auto extreme = SIGN > 0 ? context_.backend.highest : context_.backend.deepest;
            const std::int64_t top =
                extreme(plane_.leading(column, range.start), range.size(), leading_slope_);
            context_.account.spend(range.size() / 4);
            if (plane_.leading_is_exact() && slope_is_exact_ && has_room_to_convert()) {
                return scaled(Number(top) * q_, -plane_.scale()) - p_ * Number(SIGN * range.start);
            }
            cut = top - error(range);
        }
        Number most = 0;
        bool found = false;
        visit_candidates<SIGN>(column, range, has_leading_slope_, cut,
                               [&](Index, const Number& height) {
                                   if (!found || height > most) {
                                       most = height;
                                   }
                                   found = true;
                               });
        return most;
    }

    // Call visit(index, SIGN * height) for each index at which that is at least `threshold`.
    template <int SIGN, class Visit>
    void visit_reaching(Column column, Range range, const Number& threshold, Visit visit) const {
        std::int64_t cut = 0;
        const Number from_start = threshold + p_ * Number(SIGN * range.start);
        const bool has_cut = has_leading_slope_ && in_leading_units(from_start, cut);
        visit_candidates<SIGN>(column, range, has_cut, cut - error(range),
                               [&](Index index, const Number& height) {
                                   if (height >= threshold) {
                                       visit(index, height);
                                   }
                               });
    }

  private:
    // Lemma F3: a height from the leading values is within this of the true one, in their units.
    Index error(Range range) const { return plane_.slack() + 2 * slope_error(range.size()); }

    bool has_room_to_convert() const { return bits_of(q_) + 63 <= CAPACITY<Number>; }

    // Find floor(value / q * 2^scale), or return false if that is long or hard to compute.
    bool in_leading_units(const Number& value, std::int64_t& result) const {
        if (bits_of(q_) > 62 || bits_of(value) + plane_.scale() > CAPACITY<Number>) {
            return false;
        }
        const Number quotient = divided(scaled(value, plane_.scale()), std::int64_t(q_));
        if (bits_of(quotient) > 61) {
            return false;
        }
        result = std::int64_t(quotient);
        return true;
    }

    // Whether `in_leading_units` gave `result` for `value` without rounding.
    bool is_leading_value_of(const Number& value, std::int64_t result) const {
        const Number product = Number(result) * q_;
        if (plane_.leading_is_exact()) {
            return product == scaled(value, plane_.scale());
        }
        return scaled(product, -plane_.scale()) == value;
    }

    // Call visit(index, SIGN * height) where the leading values reach `cut`, or everywhere.
    template <int SIGN, class Visit>
    void visit_candidates(Column column, Range range, bool has_cut, std::int64_t cut,
                          Visit visit) const {
        const std::int64_t* values = plane_.leading(column, range.start);
        const std::int64_t slope = has_cut ? leading_slope_ : 0;
        const std::int64_t least = has_cut ? cut : std::numeric_limits<std::int64_t>::min();
        const Index count = range.size();
        context_.account.spend(count / 2);
        std::int64_t line = 0;
        for (Index offset = 0; offset < count; ++offset) {
            if (__builtin_expect(SIGN * (values[offset] - line) >= least, false)) {
                context_.account.spend(exact_work_);
                const Number height = at(column, range.start + offset);
                visit(range.start + offset, SIGN > 0 ? height : -height);
            }
            line += slope;
        }
    }

    const Context<Number>& context_;
    const Plane<Number>& plane_;
    Number p_;
    Number q_;
    Index exact_work_;
    bool has_leading_slope_ = false;
    bool slope_is_exact_ = false;
    std::int64_t leading_slope_ = 0;
};

}  // namespace verification
