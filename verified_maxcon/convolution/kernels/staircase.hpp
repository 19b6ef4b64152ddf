// List the pairs of one block that lie on or above a line, without looking at the rest (Lemma R4).
// The tilt has the range that bound.hpp states, so a height, or a sum of three, fits its type.
#pragma once

#include <utility>

#include "bound.hpp"
#include "diagonals.hpp"

namespace maxcon {

// A pair reaches the line if its height, at its offset into the block, is at least `level`.
template <class Value>
struct Line {
    Tilt<Value> tilt;
    Wide<Value> level;

    // Tells whether a pair below the line could still exceed an output's best sum, or nearly tie.
    bool leaves_open(const Sheet<Value>& sheet, const Block& block, Index output) const {
        const Value next_sum = sheet.best[output] + (1 - sheet.slack);
        return tilt.height(next_sum, output - block.start) < level && sheet.wanted(output);
    }
};

// The entries of one tile that can be in a pair on or above the line. Those of y are sorted into
// buckets from the highest down, so the partners of an entry of x are among the first few.
template <class Value>
class Staircase {
    using Number = Wide<Value>;

    struct Kept {
        Number height;
        int32_t place;
    };

    struct Partner {
        Value value;
        int32_t offset;  // plus an index of x, it gives the output within the block
    };

  public:
    Staircase(Sheet<Value>& searched, const Block& given, const Line<Value>& followed)
        : sheet(searched), block(given), line(followed) {}

    // Gathers the entries of the tile from one index, and returns how many pairs it would list.
    Index gather(Index index) {
        const Range indices = Range{0, sheet.x_length}.piece(index, block.size);
        const Index corner = sheet.first + block.start - index;
        const Range reached = {corner - indices.length() + 1,
                               corner + sheet.outputs_of(block).length()};
        const Range places = reached.within({0, sheet.y_length});
        rows.clear();
        if (places.empty()) {
            return 0;
        }
        const Number x_top = top_of(sheet.x, indices, index);
        const Number y_top = top_of(sheet.y, places, corner);
        if (x_top + y_top < line.level) {
            return 0;
        }
        keep(sheet.x, indices, index, line.level - y_top, rows);
        keep(sheet.y, places, corner, line.level - x_top, columns);
        sort_partners(y_top);
        Index pairs = 0;
        for (const Kept& row : rows) {
            pairs += partners_of(row);
        }
        return pairs;
    }

    // Compares the gathered pairs of one in `every` entries of x.
    void scatter(Index every) {
        const Range outputs = sheet.outputs_of(block);
        const uint32_t count = uint32_t(outputs.length());
        const Value* best = sheet.best + outputs.start;
        const int allowance = sheet.slack == 0 ? 0 : sheet.slack + 1;
        for (size_t row = 0; row < rows.size(); row += every) {
            const int32_t index = rows[row].place;
            const Index listed = partners_of(rows[row]);
            sheet.spend(double(listed) * sheet.prices.scatter);
            const Value entry = sheet.x[index];
            for (const Partner* next = partners.data(); next != partners.data() + listed; next++) {
                // Half of the pairs belong to other blocks. A branch on that alone would be
                // mispredicted, so both tests are made. A negative offset becomes too large.
                const uint32_t offset = uint32_t(index + next->offset);
                const bool inside = offset < count;
                const Value sum = entry + next->value;
                const bool matters = sum + allowance > best[std::min(offset, count - 1)];
                if ((inside & matters) && sum >= 0) {
                    sheet.offer(outputs.start + offset, index, sum);
                }
            }
        }
    }

  private:
    Sheet<Value>& sheet;
    const Block& block;
    const Line<Value> line;
    std::vector<Kept> rows;
    std::vector<Kept> columns;
    std::vector<Partner> partners;
    std::vector<int32_t> bucket_ends;
    Number ceiling = 0;  // heights of y from here up share the first bucket
    int shift = 0;       // a bucket holds 2^shift heights

    Number top_of(const Value* values, Range range, Index origin) {
        sheet.spend(double(range.length()) * sheet.prices.entry);
        return highest<Number>(values, range, origin, line.tilt);
    }

    void keep(const Value* values, Range range, Index origin, Number least,
              std::vector<Kept>& kept) {
        const Tilt<Value> tilt = line.tilt;
        kept.clear();
        Number ramp = tilt.slope * (range.start - origin);
        for (Index place = range.start; place < range.stop; place++) {
            const Number height = shifted_left(Number(values[place]), tilt.bits) - ramp;
            if (height >= least) {
                kept.push_back({height, int32_t(place)});
            }
            ramp = ramp + tilt.slope;
        }
        sheet.spend(double(4 * range.length()) * sheet.prices.entry +
                    double(4 * kept.size()) * sheet.prices.scatter);
    }

    Index bucket_of(const Number& height) const {
        const Number below = std::max<Number>(ceiling - height, 0) >> shift;
        return int64_t(std::min<Number>(below, Index(bucket_ends.size()) - 1));
    }

    // The last bucket may add a few pairs that miss the line, which does no harm.
    Index partners_of(const Kept& row) const {
        return bucket_ends[bucket_of(line.level - row.height)];
    }

    void sort_partners(const Number& y_top) {
        auto lower = [](const Kept& left, const Kept& right) { return left.height < right.height; };
        const Number x_least = std::min_element(rows.begin(), rows.end(), lower)->height;
        const Number y_least = std::min_element(columns.begin(), columns.end(), lower)->height;
        // An outlier that is a partner of every row must not stretch the buckets.
        ceiling = std::clamp<Number>(line.level - x_least, y_least, y_top);
        const int bucket_bits = std::min(bit_length(Index(columns.size())) + 1, 12);
        shift = std::max(bit_length(ceiling - y_least) - bucket_bits, 0);

        // A counting sort: each bucket's number goes from its count to its start, then to its end.
        bucket_ends.assign(size_t(1) << bucket_bits, 0);
        for (const Kept& column : columns) {
            bucket_ends[bucket_of(column.height)]++;
        }
        int32_t start = 0;
        for (int32_t& bucket : bucket_ends) {
            start += std::exchange(bucket, start);
        }
        partners.resize(columns.size());
        for (const Kept& column : columns) {
            const int32_t offset = int32_t(column.place - sheet.first - block.start);
            partners[bucket_ends[bucket_of(column.height)]++] = {sheet.y[column.place], offset};
        }
    }
};

// Compares the pairs of a block that reach the line, for one in `every` entries of x.
// Returns false, with only some compared, if that would list more than `most` pairs.
template <class Value>
bool list_pairs(Sheet<Value>& sheet, const Block& block, const Line<Value>& line, Index most,
                Index every) {
    Staircase<Value> staircase(sheet, block, line);
    for (const Index index : block.indices) {
        most -= staircase.gather(index) / every;
        if (most < 0) {
            return false;
        }
        staircase.scatter(every);
    }
    return true;
}

template <class Value>
std::vector<int32_t> open_outputs(Sheet<Value>& sheet, const Block& block,
                                  const Line<Value>& line) {
    const Range outputs = sheet.outputs_of(block);
    std::vector<int32_t> open;
    for (Index output = outputs.start; output < outputs.stop; output++) {
        if (line.leaves_open(sheet, block, output)) {
            open.push_back(int32_t(output));
        }
    }
    return open;
}

// Where many pairs tie just under the line, any one of them closes an output. Looks for one among
// the `reach` indices on each side of the last that was found, and gives up if that seldom works.
template <class Value>
void attain_ties(Sheet<Value>& sheet, const Block& block, const Line<Value>& line, Index centre,
                 Index reach) {
    const Range outputs = sheet.outputs_of(block);
    Index credit = 64;  // A hit adds 1 and a miss takes 4, so over a fifth of misses ends it.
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
