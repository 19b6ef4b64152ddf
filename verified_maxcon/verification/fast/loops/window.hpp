// The window rule (Lemma R4): compare the pairs that reach a line, and all pairs of the outputs
// that are more than 1 below it.
//
// x and y are cut into buckets, so that the outputs of two buckets stay in the cache.
#pragma once

#include "enumerate.hpp"

namespace verification {

template <class Number>
class WindowStep {
  public:
    WindowStep(const Context<Number>& context, const StepList& list, const Step& step,
               Enumerator<Number>& enumerator)
        : context_(context),
          list_(list),
          step_(step),
          enumerator_(enumerator),
          bucket_size_(std::clamp<Index>(step.outputs.size() / 2, 16, 1 << 14)),
          heights_(context, list.digits(step.rise), list.digits(list.line(step).factor),
                   list.digits(list.line(step).denominator), bucket_size_) {
        const Line& line = list.line(step);
        require_room<Number>(list.digits(line.level).bits() + 4);
        level_ = from_digits<Number>(list.digits(line.level)) - heights_.p() * Number(line.anchor);
    }

    void check() {
        check_low_outputs();
        for (Index number = step_.runs.start; number < step_.runs.stop; ++number) {
            const Range run = list_.run(number);
            const Range paired =
                overlap(run, partners({0, list_.y_length()}, step_.outputs, run.stop));
            context_.account.spend(100);
            for (Index start = paired.start; start < paired.stop; start += list_.strip()) {
                check_high_pairs(paired.part(start, list_.strip()));
            }
        }
    }

    // This is also the part of a product step that lies under its floor (Lemma R5, part 3).
    void check_low_outputs() {
        // z + 1 is below the line if height + q < level, so if -height >= q - level + 1.
        const Number threshold = heights_.q() - level_ + 1;
        Range low;
        const auto note = [&](Index k, const Number&) {
            if (low.empty() || k > low.stop + NEAR) {
                enumerator_.check(list_, low, low.empty() ? Range() : step_.runs);
                low.start = static_cast<std::int32_t>(k);
            }
            low.stop = static_cast<std::int32_t>(k + 1);
        };
        const Range outputs = step_.outputs;
        for (Index start = outputs.start; start < outputs.stop; start += bucket_size_) {
            heights_.template visit_reaching<-1>(Z, outputs.part(start, bucket_size_), threshold,
                                                 note);
        }
        enumerator_.check(list_, low, step_.runs);
    }

  private:
    // Low outputs that are closer than this are enumerated together, with those between them.
    static constexpr Index NEAR = 16;

    struct Entry {
        Number height;
        std::int64_t leading;
        Index index;
    };

    struct Bucket {
        Range range;
        Number top;
        Range partners;  // the numbers of the other column's buckets that it can meet
    };

    // Cut a range into buckets. `others` is the range of the other column, which is cut likewise.
    std::vector<Bucket> buckets(Column column, Range range, Range others) const {
        std::vector<Bucket> made;
        for (Index start = range.start; start < range.stop; start += bucket_size_) {
            const Range part = range.part(start, bucket_size_);
            const Range met = overlap(others, partners(part, step_.outputs, others.stop));
            const Range numbers((met.start - others.start) / bucket_size_,
                                (met.stop - 1 - others.start) / bucket_size_ + 1);
            context_.account.spend(20 * heights_.exact_work());
            made.push_back({part, heights_.template greatest<1>(column, part), numbers});
        }
        return made;
    }

    // The entries of some buckets that can reach the line. Those of bucket b begin at starts[b].
    struct Listed {
        std::vector<Entry> entries;
        std::vector<Index> starts{0};

        Entry* begin(Index bucket) { return entries.data() + starts[bucket]; }
        Entry* end(Index bucket) { return begin(bucket + 1); }
    };

    Listed list_entries(Column column, const std::vector<Bucket>& own,
                        const std::vector<Bucket>& others) const {
        Listed listed;
        const auto add = [&](Index index, const Number& height) {
            listed.entries.push_back({height, *context_.plane.leading(column, index), index});
        };
        for (const Bucket& bucket : own) {
            Number best = others[bucket.partners.start].top;
            for (Index number = bucket.partners.start; number < bucket.partners.stop; ++number) {
                best = std::max(best, others[number].top);
            }
            const Number threshold = level_ - best;
            if (bucket.top >= threshold) {
                heights_.template visit_reaching<1>(column, bucket.range, threshold, add);
            }
            listed.starts.push_back(listed.entries.size());
        }
        return listed;
    }

    void sort_by_falling_height(Listed& listed) const {
        context_.account.spend(20 * LIMBS<Number> * listed.entries.size());
        const auto is_higher = [](const Entry& one, const Entry& other) {
            return one.height > other.height;
        };
        for (std::size_t bucket = 0; bucket + 1 < listed.starts.size(); ++bucket) {
            std::sort(listed.begin(bucket), listed.end(bucket), is_higher);
        }
    }

    // Estimate from a few of them how many of the pairs of some entries of x reach the line.
    double share_reaching(const std::vector<Entry>& rows) const {
        constexpr Index SAMPLES = 32;
        context_.account.spend(SAMPLES * heights_.exact_work());
        Index reaching = 0;
        for (Index sample = 0; sample < SAMPLES; ++sample) {
            const Entry& x = rows[sample * rows.size() / SAMPLES];
            const Range others = partners({x.index, x.index + 1}, step_.outputs, list_.y_length());
            const Index j = others.start + sample * 2654435761 % others.size();
            reaching += x.height + heights_.at(Y, j) >= level_;
        }
        return static_cast<double>(reaching) / SAMPLES;
    }

    // Lemma F5: more pairs may be compared than reach the line. `rows` has the entries of x that
    // can. The costs are in rough nanoseconds, and only choose the way.
    bool check_densely_if_quicker(Range indices, Range others, const std::vector<Entry>& rows) {
        const Range outputs = step_.outputs;
        const double pairs = 1.0 * rows.size() * std::min(outputs.size(), others.size());
        const double reaching = share_reaching(rows);
        const double listed =
            std::max(reaching, 1.0 * rows.size() / indices.size()) * others.size();
        const double listing = 50 * listed + 2 * reaching * pairs;
        const double by_rows = pairs / 5;
        const double pieces = 1.0 * (indices.size() / PIECE + 1) * (outputs.size() / PIECE + 1);
        const double piece_sides =
            std::min(indices.size(), PIECE) + std::min(outputs.size(), PIECE);
        const double in_lanes = 3 * pieces * piece_sides + pairs / 25;
        // Near ties under the line are free only when pairs are listed.
        const double caution = context_.plane.leading_is_exact() ? 1 : 4;
        if (listing < caution * std::min(by_rows, in_lanes)) {
            return false;
        }
        if (in_lanes < by_rows) {
            enumerator_.check_run(outputs, indices);
            return true;
        }
        for (Index start = outputs.start; start < outputs.stop; start += PIECE / 2) {
            for (const Entry& x : rows) {
                enumerator_.check_row(outputs.part(start, PIECE / 2), x.index);
            }
        }
        return true;
    }

    // Each of the indices has a partner at some output.
    void check_high_pairs(Range indices) {
        const Range others = partners(indices, step_.outputs, list_.y_length());
        const std::vector<Bucket> x_buckets = buckets(X, indices, others);
        const std::vector<Bucket> y_buckets = buckets(Y, others, indices);
        Listed x = list_entries(X, x_buckets, y_buckets);
        if (x.entries.empty() || check_densely_if_quicker(indices, others, x.entries)) {
            return;
        }
        Listed y = list_entries(Y, y_buckets, x_buckets);
        sort_by_falling_height(x);
        sort_by_falling_height(y);

        // Two buckets whose numbers have the same sum have the same outputs, so they go together.
        Index least_sum = LENGTH_LIMIT;
        Index greatest_sum = 0;
        const Index x_count = x_buckets.size();
        for (Index number = 0; number < x_count; ++number) {
            least_sum = std::min(least_sum, number + x_buckets[number].partners.start);
            greatest_sum = std::max(greatest_sum, number + x_buckets[number].partners.stop - 1);
        }
        for (Index sum = least_sum; sum <= greatest_sum; ++sum) {
            for (Index number = 0; number < x_count; ++number) {
                const Index partner = sum - number;
                if (x_buckets[number].partners.contains(partner)) {
                    compare_buckets(x.begin(number), x.end(number), y.begin(partner),
                                    y.end(partner));
                }
            }
        }
    }

    // Compare the pairs of two buckets that reach the line. Lemma F5: a pair of an output that the
    // step does not hold may be compared too.
    void compare_buckets(const Entry* x, const Entry* x_stop, const Entry* y_first,
                         const Entry* y_stop) const {
        const Plane<Number>& plane = context_.plane;
        const Range outputs = plane.range(Z);
        const std::int64_t* z = plane.leading(Z, outputs.start);
        const Limb output_count = outputs.size();
        Index compared = y_stop - y_first;
        // As the height of x falls, ever fewer entries of y are high enough.
        for (; x != x_stop && y_stop != y_first; ++x) {
            const Number needed = level_ - x->height;
            while (y_stop != y_first && y_stop[-1].height < needed) {
                --y_stop;
            }
            const std::int64_t x_bound = x->leading + plane.slack();
            const Index x_place = x->index - outputs.start;
            for (const Entry* y = y_first; y != y_stop; ++y) {
                // As an unsigned number, a place before the first output is past the last.
                const Limb place = x_place + y->index;
                if (__builtin_expect(place < output_count && x_bound + y->leading > z[place],
                                     false)) {
                    enumerator_.compare_exactly(x->index, y->index);
                }
            }
            compared += 2 + (y_stop - y_first);
        }
        context_.account.spend(LIMBS<Number> * compared);
    }

    const Context<Number>& context_;
    const StepList& list_;
    const Step& step_;
    Enumerator<Number>& enumerator_;
    const Index bucket_size_;
    const Heights<Number> heights_;
    Number level_;  // A pair reaches the line if its two heights add up to this.
};

}  // namespace verification
