// List the pairs of one block that lie on or above a line, without looking at the rest (Lemma R4).
//
// A height is at most 3 * 2^room in size (see bound.hpp), so a sum of three fits its type. So does
// a sum of two with `done_level`, the height from which pairs were compared before: compiled.py
// keeps that within 8 * 2^room.
#pragma once

#include <numeric>

#include "bound.hpp"
#include "diagonals.hpp"
#include "select.hpp"

namespace maxcon {

// A pair reaches the line if its height, at its offset into the block, is at least `level`.
template <class Value>
struct Line {
    Tilt<Value> tilt;
    Wide<Value> level;

    // A pair can beat an output's best only if its sum is at least the *next sum*. That is best +
    // 1, less any slack (Lemma S2, part 1). Tells whether the line is above it.
    bool is_above_next_sum(const Sheet<Value>& sheet, const Block& block, Index output) const {
        const Value next_sum = sheet.best[output] + (1 - sheet.slack);
        return tilt.height(next_sum, output - block.start) < level;
    }

    // Tells whether a pair below the line could still matter to an output.
    bool leaves_open(const Sheet<Value>& sheet, const Block& block, Index output) const {
        return is_above_next_sum(sheet, block, output) && sheet.wanted(output);
    }
};

// The entries of one tile that can be in a pair on or above the line.
//
// Those of y are cut by position into *segments*. An entry of x then meets only the segments that
// reach the block's outputs, and one segment's outputs stay in the cache. Each segment is sorted
// into buckets from the highest down, so the partners of an entry of x are among its first few.
template <class Value>
class Staircase {
    using Number = Wide<Value>;

    struct Kept {
        Number height;
        int32_t place;
    };

    // A kept entry of x. Its partners lie in some segments, and in the same buckets of each.
    struct Row {
        int32_t index;
        int32_t first_bucket;
        int32_t last_bucket;
        int32_t first_segment;
        int32_t segments;
    };

    struct Partner {
        Value value;
        int32_t offset;  // plus an index of x, it gives the output within the block
    };

  public:
    Staircase(Sheet<Value>& searched, const Block& given, const Line<Value>& followed, Number done)
        : sheet(searched), block(given), line(followed), done_level(done) {}

    // Gathers the entries of the tile from one index, taking one in `every` of those of x.
    // Returns how many pairs they would list.
    Index gather(Index index, Index every) {
        const Range indices = Range{0, sheet.x_length}.piece(index, block.size);
        // The place of y that meets the tile's first index at the block's first output.
        const Index corner = sheet.first + block.start - index;
        const Range places = partners_in_block(indices);
        rows.clear();
        if (places.empty()) {
            return 0;
        }
        const Number x_top = top_of(sheet.x, indices, index);
        const Number y_top = top_of(sheet.y, places, corner);
        if (x_top + y_top < line.level) {
            return 0;
        }
        keep(sheet.x, indices, index, line.level - y_top, x_kept);
        keep(sheet.y, places, corner, line.level - x_top, y_kept);
        choose_segments(places);
        choose_buckets(places, y_top);
        sort_partners(places);
        return make_rows(places, every);
    }

    // Compares the gathered pairs. Each turn takes every row's next segment, and so it stays within
    // two segments' length of outputs.
    void scatter() {
        for (int32_t turn = 0; turn < most_segments; turn++) {
            for (const Row& row : rows) {
                if (turn < row.segments) {
                    const Range listed = listed_in(row, row.first_segment + turn);
                    compare(row.index, listed);
                    sheet.spend(double(listed.length()) * sheet.prices.scatter);
                }
            }
        }
    }

  private:
    static constexpr Index partners_per_segment = 32;  // With fewer, starting a row costs more.
    static constexpr int least_segment_bits = 11;      // Shorter segments gain nothing.
    static constexpr int most_bucket_bits = 12;        // More buckets would miss the cache.
    static constexpr Index most_samples = 64;          // A rough share is enough to size a segment.

    Sheet<Value>& sheet;
    const Block& block;
    const Line<Value> line;
    const Number done_level;  // Pairs of this height or more may be left out.
    std::vector<Kept> x_kept;
    std::vector<Kept> y_kept;
    std::vector<Row> rows;
    std::vector<Partner> partners;
    std::vector<int32_t> bucket_starts;  // by segment and then by bucket, and last their total
    int32_t most_segments = 0;           // of any row
    int segment_bits = 0;                // a segment holds 2^segment_bits places of y
    int bucket_bits = 0;                 // and has 2^bucket_bits buckets
    int shift = 0;                       // a bucket holds 2^shift heights
    Number ceiling = 0;                  // heights of y from here up share the first bucket

    // The places of y that meet some indices of x at an output of the block.
    Range partners_in_block(Range indices) const {
        const Range outputs = sheet.outputs_of(block);
        const Range reached = {sheet.first + outputs.start - (indices.stop - 1),
                               sheet.first + outputs.stop - indices.start};
        return reached.within({0, sheet.y_length});
    }

    Number top_of(const Value* values, Range range, Index origin) {
        sheet.spend(double(range.length()) * sheet.prices.entry);
        return highest<Number>(values, range, origin, line.tilt);
    }

    // Finds the values whose height is at least `least`.
    void keep(const Value* values, Range range, Index origin, Number least,
              std::vector<Kept>& kept) {
        const Tilt<Value> tilt = line.tilt;
        kept.clear();
        auto reaches = [&](Index place) {
            return tilt.height(values[place], place - origin) >= least;
        };
        for_each_that(range, reaches, [&](Index place) {
            kept.push_back({tilt.height(values[place], place - origin), int32_t(place)});
        });
        constexpr Index scans = 4;           // Testing the heights costs about so many plain scans,
        constexpr Index pairs_per_kept = 4;  // and sorting an entry so many listed pairs.
        sheet.spend(double(scans * range.length()) * sheet.prices.entry +
                    double(pairs_per_kept * Index(kept.size())) * sheet.prices.scatter);
    }

    // Makes a segment long enough to hold `partners_per_segment` partners of the mean row.
    // The share of the kept pairs that reach the line is judged from a few of them.
    void choose_segments(Range places) {
        const Index samples = std::min<Index>(x_kept.size(), most_samples);
        Index reaching = 0;
        for (Index sample = 0; sample < samples; sample++) {
            reaching += x_kept[sample].height + y_kept[sample % y_kept.size()].height >= line.level;
        }
        const Index mean_partners = Index(y_kept.size()) * reaching / samples + 1;
        const Index length = places.length() * partners_per_segment / mean_partners;
        segment_bits = std::max(bit_length(length), least_segment_bits);
    }

    void choose_buckets(Range places, const Number& y_top) {
        const Index segments = ((places.length() - 1) >> segment_bits) + 1;
        // Two to four buckets for each kept entry of a mean segment.
        bucket_bits = std::min(bit_length(Index(y_kept.size()) / segments) + 1, most_bucket_bits);
        bucket_starts.assign((segments << bucket_bits) + 1, 0);

        auto lower = [](const Kept& left, const Kept& right) { return left.height < right.height; };
        const Number x_least = std::min_element(x_kept.begin(), x_kept.end(), lower)->height;
        const Number y_least = std::min_element(y_kept.begin(), y_kept.end(), lower)->height;
        // An outlier that is a partner of every row must not stretch the buckets.
        ceiling = std::clamp<Number>(line.level - x_least, y_least, y_top);
        shift = std::max(bit_length(ceiling - y_least) - bucket_bits, 0);
    }

    Index bucket_of(const Number& height) const {
        const Number below = std::max<Number>(ceiling - height, 0) >> shift;
        return int64_t(std::min<Number>(below, (Index(1) << bucket_bits) - 1));
    }

    // A counting sort: each bucket's number goes from its count to its end, and then to its start.
    void sort_partners(Range places) {
        auto key_of = [&](const Kept& entry) {
            const Index segment = (entry.place - places.start) >> segment_bits;
            return (segment << bucket_bits) + bucket_of(entry.height);
        };
        for (const Kept& entry : y_kept) {
            bucket_starts[key_of(entry)]++;
        }
        std::partial_sum(bucket_starts.begin(), bucket_starts.end(), bucket_starts.begin());
        partners.resize(y_kept.size());
        for (const Kept& entry : y_kept) {
            const int32_t offset = int32_t(entry.place - sheet.first - block.start);
            partners[--bucket_starts[key_of(entry)]] = {sheet.y[entry.place], offset};
        }
    }

    // Makes a row of one in `every` kept entries of x, and returns how many pairs they list.
    Index make_rows(Range places, Index every) {
        Index pairs = 0;
        most_segments = 0;
        for (size_t number = 0; number < x_kept.size(); number += every) {
            const Kept& entry = x_kept[number];
            const Range met = partners_in_block({entry.place, entry.place + 1});
            if (met.empty()) {
                continue;
            }
            const Index first = (met.start - places.start) >> segment_bits;
            const Index last = (met.stop - 1 - places.start) >> segment_bits;
            Row row;
            row.index = entry.place;
            // A height in an earlier bucket than that of h is greater than h.
            row.first_bucket = int32_t(bucket_of(done_level - entry.height));
            row.last_bucket = int32_t(bucket_of(line.level - entry.height));
            row.first_segment = int32_t(first);
            row.segments = int32_t(last - first + 1);
            rows.push_back(row);
            most_segments = std::max(most_segments, row.segments);
            for (Index segment = first; segment <= last; segment++) {
                pairs += listed_in(row, segment).length();
            }
        }
        return pairs;
    }

    // A row's first and last buckets may add a few needless pairs, which does no harm.
    Range listed_in(const Row& row, Index segment) const {
        const int32_t* starts = &bucket_starts[segment << bucket_bits];
        return {starts[row.first_bucket], starts[row.last_bucket + 1]};
    }

    // Compares the pairs of one entry of x with some of `partners`. Their outputs all differ.
    // Inlined, this loop would run short of registers.
    [[gnu::noinline]] void compare(int32_t index, Range listed) {
        const uint32_t count = uint32_t(sheet.outputs_of(block).length());
        const Value* best = sheet.best + block.start;
        const Partner* partner = partners.data();
        const Value entry = sheet.x[index];
        // The test below, with sum >= 0, says that the sum exceeds `Sheet::to_beat`. With a slack
        // the entries have only the LEADING_BITS of long_numbers.py, so this fits.
        const Value raised = entry + (sheet.slack == 0 ? 0 : sheet.slack + 1);

        auto beats_or_nearly_ties = [=](Index number) {
            // As an unsigned number, an offset before the block is past its end.
            const uint32_t offset = uint32_t(index + partner[number].offset);
            const bool is_inside = offset < count;
            return is_inside & (raised + partner[number].value > best[std::min(offset, count - 1)]);
        };
        for_each_that(listed, beats_or_nearly_ties, [&](Index number) {
            const Value sum = entry + partner[number].value;
            if (sum >= 0) {
                sheet.offer(block.start + index + partner[number].offset, index, sum);
            }
        });
    }
};

// Compares the pairs of a block that reach the line, for one in `every` entries of x.
// Those whose height is `done_level` or more may be left out. It is at least the line's level.
// Returns false, with only some compared, if that would list more than `most` pairs.
template <class Value>
bool list_pairs(Sheet<Value>& sheet, const Block& block, const Line<Value>& line, Index most,
                Index every, const Wide<Value>& done_level) {
    Staircase<Value> staircase(sheet, block, line, done_level);
    for (const Index index : block.indices) {
        most -= staircase.gather(index, every);
        if (most < 0) {
            return false;
        }
        staircase.scatter();
    }
    return true;
}

template <class Value>
std::vector<int32_t> open_outputs(Sheet<Value>& sheet, const Block& block,
                                  const Line<Value>& line) {
    const Range outputs = sheet.outputs_of(block);
    std::vector<int32_t> open(outputs.length());
    int32_t* next = open.data();
    auto is_low = [&](Index output) { return line.is_above_next_sum(sheet, block, output); };
    for_each_that(outputs, is_low, [&](Index output) {
        if (sheet.wanted(output)) {
            *next++ = int32_t(output);
        }
    });
    open.resize(next - open.data());
    return open;
}

// Where many pairs tie just under the line, any one of them closes an output. Looks for one among
// about `reach` indices on each side of the last that was found, and gives up if that seldom works.
template <class Value>
void attain_ties(Sheet<Value>& sheet, const Block& block, const Line<Value>& line, Index centre,
                 Index reach) {
    const Range outputs = sheet.outputs_of(block);
    // A hit adds 1 and a miss takes 4, so this runs out if over a fifth of the tries miss.
    Index credit = 64;
    for (Index output = outputs.start; output < outputs.stop && credit > 0; output++) {
        if (!line.leaves_open(sheet, block, output)) {
            continue;
        }
        bool open = true;
        Index done = 0;
        for (Index step = 16; open && done < reach; step = std::min<Index>(2 * step, 1024)) {
            offer_diagonal(sheet, output, {centre + done, centre + done + step});
            if (line.leaves_open(sheet, block, output)) {
                offer_diagonal(sheet, output, {centre - done - step, centre - done});
            }
            open = line.leaves_open(sheet, block, output);
            done += step;
        }
        sheet.spend(double(2 * done) * sheet.prices.entry + 2 * sheet.prices.tile);
        credit += open ? -4 : 1;
        centre = open ? centre : sheet.witness[output];
    }
}

}  // namespace maxcon
