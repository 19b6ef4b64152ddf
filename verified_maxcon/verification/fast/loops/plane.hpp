// The plane x, y, z (Lemma R1), and the plane inside a twist (Lemma R14).
//
// Only the leading bits of each entry are stored. Where those are not the whole entry, the exact
// one is computed again from the claim each time that it is needed.
#pragma once

#include <sys/mman.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <new>

#include "source.hpp"

namespace verification {

enum Column { X, Y, Z };
constexpr Column COLUMNS[] = {X, Y, Z};

// A leading value is at most 2^LEADING_BITS in size. The bits above leave room for slopes and sums.
constexpr Index LEADING_BITS = 56;

// A `Number` holds an entry with this many bits to spare, which `zoom` needs for its slope.
constexpr Index SPARE_BITS = 20;

// An array that is not cleared. A long one asks for huge pages, which halves the time to fill it.
class Buffer {
  public:
    Buffer() = default;

    explicit Buffer(Index length) {
        constexpr std::size_t HUGE_PAGE = std::size_t{1} << 21;
        const std::size_t bytes = length * sizeof(std::int64_t);
        const bool is_long = bytes >= 2 * HUGE_PAGE;
        void* memory = nullptr;
        if (posix_memalign(&memory, is_long ? HUGE_PAGE : 64, bytes) != 0) {
            throw std::bad_alloc();
        }
#ifdef MADV_HUGEPAGE
        if (is_long) {
            madvise(memory, bytes, MADV_HUGEPAGE);
        }
#endif
        values_.reset(static_cast<std::int64_t*>(memory));
    }

    std::int64_t* data() const {
        return values_.get();
    }

  private:
    struct Free {
        void operator()(void* memory) const { std::free(memory); }
    };
    std::unique_ptr<std::int64_t, Free> values_;
};

// What a plane is made from. Before its least entry is taken away, entry i of a column is
// factor * numerator - slope * i. The three factors and the slope come in that order in `numbers`.
struct Recipe {
    std::array<Source, 3> sources;
    Integers numbers;
    Index first = 0;                  // the index of the first output
    const bool* unclaimed = nullptr;  // the outputs that are given z = S

    // Return a b for which every number that is met in making the plane has at most b bits.
    Index bits() const {
        Index most = numbers[3].bits() + 31;
        for (const Column column : COLUMNS) {
            most = std::max(most, sources[column].bits() + numbers[column].bits());
        }
        // An entry is a sum of two such terms, less the least of x and of y: six terms in all.
        return most + 4;
    }
};

template <class Number>
class Plane {
  public:
    virtual ~Plane() = default;

    Range range(Column column) const { return ranges_[column]; }

    // Every entry has at most this many bits.
    Index bits() const { return LEADING_BITS - scale_; }

    // A leading value is floor(entry * 2^scale).
    Index scale() const { return scale_; }

    bool leading_is_exact() const { return scale_ >= 0; }

    // Lemma F2: a pair is bounded if its leading values have x + y + slack <= z.
    std::int64_t slack() const { return leading_is_exact() ? 0 : 2; }

    // The leading values from an index on.
    const std::int64_t* leading(Column column, Index index) const {
        return leading_[column].data() + (index - ranges_[column].start);
    }

    Number exact(Column column, Index index) const {
        if (leading_is_exact()) {
            return Number(*leading(column, index) >> scale_);
        }
        return compute(column, index);
    }

    virtual Number greatest(Column column) const = 0;

  protected:
    virtual Number compute(Column column, Index index) const = 0;

    std::int64_t to_leading(const Number& entry) const {
        return static_cast<std::int64_t>(scaled(entry, scale_));
    }

    std::array<Range, 3> ranges_;
    std::array<Buffer, 3> leading_;
    Index scale_ = 0;
};

// The plane of a convolution. `Number` holds recipe.bits() + SPARE_BITS bits.
template <class Number>
class OuterPlane final : public Plane<Number> {
  public:
    explicit OuterPlane(Recipe recipe) : recipe_(std::move(recipe)) {
        slope_ = from_digits<Number>(recipe_.numbers[3]);
        has_slope_ = slope_ != 0;
        for (const Column column : COLUMNS) {
            const Index start = column == Z ? recipe_.first : 0;
            this->ranges_[column] = {start, start + recipe_.sources[column].length};
            factors_[column] = from_digits<Number>(recipe_.numbers[column]);
            has_factor_[column] = factors_[column] != 1;
        }
        const Number x_height = find_least(X);
        const Number y_height = find_least(Y);
        least_[Z] = least_[X] + least_[Y];
        greatest_sum_ = x_height + y_height;
        // Every entry lies from -S - 1 to S, with S the greatest sum.
        this->scale_ = LEADING_BITS - bits_of(greatest_sum_ + 1);
        for (const Column column : COLUMNS) {
            fill(column);
        }
    }

    Number greatest(Column column) const override {
        return has_entry_[column] ? greatest_[column] : filler(column);
    }

    // Confirm the witnesses of some outputs.
    // A witness is an index of x, or of y if `swapped`, and a negative one stands for none.
    void check_witnesses(const std::int32_t* witnesses, Range outputs, bool swapped) const {
        const Column own = swapped ? Y : X;
        const Column other = swapped ? X : Y;
        for (Index k = outputs.start; k < outputs.stop; ++k) {
            const Index i = witnesses[k - recipe_.first];
            if (i < 0) {
                continue;
            }
            if (!this->range(own).contains(i) || !this->range(other).contains(k - i)) {
                reject("the witness of output ", k, " is not the index of a pair");
            }
            // Lemma R1: a pair is finite exactly when its sum is at least 0.
            const Number sum = this->exact(own, i) + this->exact(other, k - i);
            if (sum < 0 || sum != this->exact(Z, k)) {
                reject("the witness of output ", k, " does not attain it");
            }
        }
    }

  private:
    Number filler(Column column) const { return column == Z ? Number(-1) : -greatest_sum_ - 1; }

    Number without_slope(Column column, Index index) const {
        const Index place = index - this->ranges_[column].start;
        Number value = recipe_.sources[column].template numerator<Number>(place);
        if (has_factor_[column]) {
            value = value * factors_[column];
        }
        return has_slope_ ? value - slope_ * Number(index) : value;
    }

    // Set the least finite entry of x or y, and return how far above it the greatest one is.
    Number find_least(Column column) {
        const Source& source = recipe_.sources[column];
        Number least = 0;
        Number most = 0;
        bool found = false;
        for (Index index = 0; index < source.length; ++index) {
            if (source.is_missing(index)) {
                continue;
            }
            const Number value = without_slope(column, index);
            if (!found || value < least) {
                least = value;
            }
            if (!found || value > most) {
                most = value;
            }
            found = true;
        }
        has_entry_[column] = found;
        least_[column] = least;
        greatest_[column] = most - least;
        return greatest_[column];
    }

    Number compute(Column column, Index index) const override {
        const Index place = index - this->ranges_[column].start;
        if (column == Z && recipe_.unclaimed != nullptr && recipe_.unclaimed[place]) {
            return greatest_sum_;
        }
        if (recipe_.sources[column].is_missing(place)) {
            return filler(column);
        }
        const Number entry = without_slope(column, index) - least_[column];
        // Only an output can fail this: every finite pair lies from 0 to S.
        if (entry < 0 || entry > greatest_sum_) {
            reject("output ", index, " is outside the range of the pairs");
        }
        return entry;
    }

    void fill(Column column) {
        const Range range = this->ranges_[column];
        this->leading_[column] = Buffer(range.size());
        std::int64_t* leading = this->leading_[column].data();
        for (Index index = range.start; index < range.stop; ++index) {
            leading[index - range.start] = this->to_leading(compute(column, index));
        }
    }

    Recipe recipe_;
    Number slope_;
    bool has_slope_;
    std::array<Number, 3> factors_;
    std::array<bool, 3> has_factor_{};
    std::array<bool, 3> has_entry_{};
    std::array<Number, 3> least_{};
    std::array<Number, 3> greatest_{};
    Number greatest_sum_;
};

// A twist's renumbering. `inverse` times `multiplier` is 1 modulo `modulus`.
struct Twist {
    Range outputs;
    Range indices;
    Index multiplier;
    Index inverse;
    Index modulus;
};

// The plane of x', of y' written twice, and of z' as outputs P to 2P - 1. The modulus P is at least
// the length of each of the three parts that are renumbered.
template <class Number>
class TwistedPlane final : public Plane<Number> {
  public:
    TwistedPlane(std::shared_ptr<const Plane<Number>> outer, const Twist& twist)
        : outer_(std::move(outer)), twist_(twist) {
        const Index modulus = twist.modulus;
        const Range y_part = partners(twist.indices, twist.outputs, outer_->range(Y).size());
        parts_ = {twist.indices, y_part, twist.outputs};
        // Entries are numbered from 0, and outputs from where the first two entries meet.
        const Index corner = Index{twist.indices.start} + y_part.start;
        first_numbers_ = {0, 0, ((twist.outputs.start - corner) % modulus + modulus) % modulus};

        const Number greatest_sum = outer_->greatest(X) + outer_->greatest(Y);
        fillers_ = {-greatest_sum - 1, -greatest_sum - 1, greatest_sum};
        this->scale_ = outer_->scale();
        if (bits_of(greatest_sum) > this->bits()) {
            throw TooWide();
        }
        this->ranges_ = {Range(0, modulus), Range(0, 2 * modulus), Range(modulus, 2 * modulus)};
        for (const Column column : COLUMNS) {
            fill(column);
        }
        std::copy_n(this->leading_[Y].data(), modulus, this->leading_[Y].data() + modulus);
    }

    Number greatest(Column column) const override {
        Number most = this->exact(column, 0);
        for (Index index = 1; index < twist_.modulus; ++index) {
            most = std::max(most, this->exact(column, index));
        }
        return most;
    }

  private:
    Number compute(Column column, Index index) const override {
        const Index modulus = twist_.modulus;
        const Index offset = (index * twist_.inverse + modulus - first_numbers_[column]) % modulus;
        if (offset >= parts_[column].size()) {
            return fillers_[column];
        }
        return outer_->exact(column, parts_[column].start + offset);
    }

    void fill(Column column) {
        const Index modulus = twist_.modulus;
        this->leading_[column] = Buffer(this->ranges_[column].size());
        std::int64_t* leading = this->leading_[column].data();
        std::fill_n(leading, modulus, this->to_leading(fillers_[column]));

        const std::int64_t* values = outer_->leading(column, parts_[column].start);
        Index place = first_numbers_[column] * twist_.multiplier % modulus;
        for (Index offset = 0; offset < parts_[column].size(); ++offset) {
            leading[place] = values[offset];
            place += twist_.multiplier;
            place -= place >= modulus ? modulus : 0;
        }
    }

    std::shared_ptr<const Plane<Number>> outer_;
    Twist twist_;
    std::array<Range, 3> parts_;
    std::array<Index, 3> first_numbers_;
    std::array<Number, 3> fillers_;
};

}  // namespace verification
