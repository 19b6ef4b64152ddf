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
          bucket_size_(std::clamp<Index>(step.outputs.size() / 2, 16, 1 << 15)),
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

    // Append the entries of a bucket that can reach the line with some partner.
    void collect(Column column, const Bucket& bucket, const std::vector<Bucket>& others,
                 std::vector<Entry>& entries) const {
        Number best = others[bucket.partners.start].top;
        for (Index number = bucket.partners.start; number < bucket.partners.stop; ++number) {
            best = std::max(best, others[number].top);
        }
        const Number threshold = level_ - best;
        if (bucket.top < threshold) {
            return;
        }
        heights_.template visit_reaching<1>(
            column, bucket.range, threshold, [&](Index index, const Number& height) {
                entries.push_back({height, *context_.plane.leading(column, index), index});
            });
    }

    // Each of the indices has a partner at some output.
    void check_high_pairs(Range indices) {
        const Range others = partners(indices, step_.outputs, list_.y_length());
        const std::vector<Bucket> x_buckets = buckets(X, indices, others);
        const std::vector<Bucket> y_buckets = buckets(Y, others, indices);

        std::vector<Entry> y_entries;
        std::vector<Index> y_starts{0};
        for (const Bucket& bucket : y_buckets) {
            collect(Y, bucket, x_buckets, y_entries);
            context_.account.spend(20 * LIMBS<Number> * (y_entries.size() - y_starts.back()));
            std::sort(
                y_entries.begin() + y_starts.back(), y_entries.end(),
                [](const Entry& one, const Entry& other) { return one.height > other.height; });
            y_starts.push_back(y_entries.size());
        }

        std::vector<Entry> x_entries;
        for (const Bucket& bucket : x_buckets) {
            x_entries.clear();
            collect(X, bucket, y_buckets, x_entries);
            for (Index number = bucket.partners.start; number < bucket.partners.stop; ++number) {
                const Entry* first = y_entries.data() + y_starts[number];
                const Entry* stop = y_entries.data() + y_starts[number + 1];
                for (const Entry& entry : x_entries) {
                    compare_with_partners(entry, first, stop);
                }
            }
        }
    }

    // The entries of y come in order of falling height. Lemma F5: a pair of an output that the step
    // does not hold may be compared too.
    void compare_with_partners(const Entry& x, const Entry* first, const Entry* stop) const {
        const Plane<Number>& plane = context_.plane;
        const Range outputs = plane.range(Z);
        const std::int64_t* z = plane.leading(Z, outputs.start);
        const Number needed = level_ - x.height;
        const std::int64_t x_bound = x.leading + plane.slack();
        const Index i = x.index;
        const Entry* y = first;
        for (; y != stop && y->height >= needed; ++y) {
            const Index k = i + y->index;
            if (outputs.contains(k) && x_bound + y->leading > z[k - outputs.start]) {
                enumerator_.compare_exactly(i, y->index);
            }
        }
        context_.account.spend(LIMBS<Number> * (2 + (y - first)));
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
