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
// That slope is at most 2 (S + 1) in size, over at most 2 * LONG_PIECE = 2^15 places. A need is
// three such heights, and it is doubled, which stays below 2^19 (S + 1).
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

    std::int64_t* data() const { return values_.get(); }

  private:
    struct Free {
        void operator()(void* memory) const { std::free(memory); }
    };
    std::unique_ptr<std::int64_t, Free> values_;
};

// What a plane is made from. Before its least entry is taken away, entry i of a column is
// factor * numerator - slope * i. The three factors and the slope come in that order in `numbers`.
// Each factor is the same number over the denominator of its column.
struct Recipe {
    std::array<Source, 3> sources;
    Integers numbers;
    Index first = 0;                  // the index of the first output
    const bool* unclaimed = nullptr;  // the outputs that are given z = S

    // Whether x and y have one double an entry and z has two, and every output is claimed.
    bool is_of_doubles() const {
        const bool has_terms = sources[X].terms.size() == 1 && sources[Y].terms.size() == 1 &&
                               sources[Z].terms.size() == 2;
        return has_terms && unclaimed == nullptr;
    }

    bool is_of_short_integers() const {
        return std::all_of(sources.begin(), sources.end(),
                           [](const Source& source) { return source.is_short(); });
    }

    // Return a b for which every number that is met in making the plane has at most b bits.
    Index bits() const {
        Index most = numbers[3].bits() + bits_of(sources[X].length + sources[Y].length);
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

    // If this is true, x[i] + y[j] = z[i + j]. It is a short cut for the witnesses of doubles.
    virtual bool is_plainly_equal(Index, Index) const { return false; }

    // The greatest entry of x or y.
    virtual Number greatest(Column column) const = 0;

  protected:
    virtual Number compute(Column column, Index index) const = 0;

    std::array<Range, 3> ranges_;
    std::array<Buffer, 3> leading_;
    Index scale_ = 0;
};

// Computes the entries of one column from the claim. `Value` holds recipe.bits() bits.
template <class Value>
struct Reader {
    const Source* source;
    const bool* unclaimed;
    Index start;
    Value factor;
    Value slope;
    bool has_factor;
    bool has_slope;
    Value least = 0;         // what is taken from every finite entry
    Value greatest_sum = 0;  // S
    Value filler = 0;        // for a missing entry

    Reader(const Recipe& recipe, Column column)
        : source(&recipe.sources[column]),
          unclaimed(column == Z ? recipe.unclaimed : nullptr),
          start(column == Z ? recipe.first : 0),
          factor(from_digits<Value>(recipe.numbers[column])),
          slope(from_digits<Value>(recipe.numbers[3])),
          has_factor(factor != 1),
          has_slope(slope != 0) {}

    // Places count from 0 in every column.
    Value without_slope(Index place) const {
        Value value = source->numerator<Value>(place);
        if (has_factor) {
            value = value * factor;
        }
        return has_slope ? value - slope * Value(start + place) : value;
    }

    // Set `least`, and return how far above it the greatest finite entry is, or -1 if there is
    // none.
    Value measure() {
        Index place = 0;
        while (place < source->length && source->is_missing(place)) {
            ++place;
        }
        if (place == source->length) {
            return -1;
        }
        Value lowest = without_slope(place);
        Value highest = lowest;
        for (; place < source->length; ++place) {
            if (!source->is_missing(place)) {
                const Value value = without_slope(place);
                lowest = value < lowest ? value : lowest;
                highest = value > highest ? value : highest;
            }
        }
        least = lowest;
        return highest - lowest;
    }

    Value entry(Index place) const {
        if (unclaimed != nullptr && unclaimed[place]) {
            return greatest_sum;
        }
        if (source->is_missing(place)) {
            return filler;
        }
        const Value value = without_slope(place) - least;
        // Only an output can fail this: every finite pair lies from 0 to S.
        if (value < 0 || value > greatest_sum) {
            reject("output ", start + place, " is outside the range of the pairs");
        }
        return value;
    }
};

// The plane of a convolution. `Number` holds `bits` + SPARE_BITS bits, with `bits` from the recipe.
template <class Number>
class OuterPlane final : public Plane<Number> {
  public:
    OuterPlane(Recipe recipe, Index bits)
        : recipe_(std::move(recipe)), is_of_doubles_(recipe_.is_of_doubles()) {
        if (bits <= LEADING_BITS && recipe_.is_of_short_integers()) {
            // The leading values will be exact, so these readers are not needed again.
            fill<std::int64_t>();
        } else {
            readers_ = fill<Number>();
        }
    }

    Number greatest(Column column) const override { return greatest_[column]; }

    // Lemma F1: the output is held as the sum of the very doubles that the pair has.
    bool is_plainly_equal(Index i, Index j) const override {
        const auto& [x, y, z] = recipe_.sources;
        const Index place = i + j - recipe_.first;
        if (!is_of_doubles_ || x.is_missing(i) || y.is_missing(j) || z.is_missing(place)) {
            return false;
        }
        const double left = x.terms[0][i];
        const double right = y.terms[0][j];
        const double one = z.terms[0][place];
        const double other = z.terms[1][place];
        const auto same = [](double u, double v) { return std::memcmp(&u, &v, sizeof u) == 0; };
        return (same(left, one) && same(right, other)) || (same(left, other) && same(right, one));
    }

    // Confirm the witnesses of some outputs. A witness is an index of x, or of y if `swapped`, and
    // a negative one stands for none.
    void check_witnesses(const std::int32_t* witnesses, Range outputs, bool swapped) const {
        for (Index k = outputs.start; k < outputs.stop; ++k) {
            const Index witness = witnesses[k - recipe_.first];
            if (witness < 0) {
                continue;
            }
            const Index i = swapped ? k - witness : witness;
            const Index j = k - i;
            if (!this->range(X).contains(i) || !this->range(Y).contains(j)) {
                reject("the witness of output ", k, " is not the index of a pair");
            }
            if (!attains(i, j)) {
                reject("the witness of output ", k, " does not attain it");
            }
        }
    }

  private:
    // Lemma R1: a pair is finite exactly when its sum is at least 0.
    bool attains(Index i, Index j) const {
        if (this->leading_is_exact()) {
            const std::int64_t sum = *this->leading(X, i) + *this->leading(Y, j);
            return sum >= 0 && sum == *this->leading(Z, i + j);
        }
        if (is_plainly_equal(i, j)) {
            return true;
        }
        const Number sum = compute(X, i) + compute(Y, j);
        return sum >= 0 && sum == compute(Z, i + j);
    }

    Number compute(Column column, Index index) const override {
        return readers_[column].entry(index - this->ranges_[column].start);
    }

    // Lemma R1. Store the leading values, and return the readers of the three columns.
    template <class Value>
    std::vector<Reader<Value>> fill() {
        std::vector<Reader<Value>> readers{{recipe_, X}, {recipe_, Y}, {recipe_, Z}};
        const Value tops[] = {readers[X].measure(), readers[Y].measure()};
        const Value greatest_sum = std::max<Value>(tops[X], 0) + std::max<Value>(tops[Y], 0);
        for (const Column column : {X, Y}) {
            readers[column].filler = -greatest_sum - 1;
            greatest_[column] = tops[column] < 0 ? readers[column].filler : tops[column];
        }
        readers[Z].least = readers[X].least + readers[Y].least;
        readers[Z].filler = -1;

        // Every entry lies from -S - 1 to S.
        const Index scale = LEADING_BITS - bits_of(greatest_sum + 1);
        this->scale_ = scale;
        for (const Column column : COLUMNS) {
            readers[column].greatest_sum = greatest_sum;
            const Reader<Value> reader = readers[column];
            const Index length = reader.source->length;
            this->ranges_[column] = {reader.start, reader.start + length};
            this->leading_[column] = Buffer(length);
            std::int64_t* __restrict leading = this->leading_[column].data();
            for (Index place = 0; place < length; ++place) {
                leading[place] = scaled_to_limb(reader.entry(place), scale);
            }
        }
        return readers;
    }

    const Recipe recipe_;
    const bool is_of_doubles_;
    std::vector<Reader<Number>> readers_;
    std::array<Number, 2> greatest_;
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
        std::fill_n(leading, modulus, scaled_to_limb(fillers_[column], this->scale_));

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
