// The enumerate rule: compare every pair of a region, in the narrowest lanes that serve (Lemma R2).
//
// Tilted and clipped, the entries lie in [0, depth] (Lemma S1). Lanes hold them, or their leading
// bits rounded up. Lanes only show where a better pair can be: `offer_diagonal` then adds exactly.
#pragma once

#include <limits>
#include <numeric>

#include "bound.hpp"
#include "diagonals.hpp"

namespace maxcon {

constexpr Index region_side = 16384;  // outputs, and indices, that are narrowed at once

constexpr Index pass_width = 512;  // outputs in one pass: a multiple of eight registers

// A region, its tilt, and the heights that clip it. As in bound.hpp, the tilt keeps each height
// within 3 (S + 1) of 0, so the depth is at most 9 (S + 1) + slack.
template <class Value>
struct Frame {
    Range outputs;
    Range indices;
    Range partners;
    Index corner;  // the partner of the first index at the first output
    Tilt<Value> tilt;
    Wide<Value> x_top;
    Wide<Value> y_top;
    Wide<Value> floor;  // no sum at or below this height matters

    Wide<Value> depth() const { return x_top + y_top - floor; }
};

template <class Value>
Frame<Value> frame_of(const Sheet<Value>& sheet, Range outputs, Range indices, Wide<Value> slope) {
    using Number = Wide<Value>;
    const Index corner = sheet.first + outputs.start - indices.start;
    const Range reached = {corner - indices.length() + 1, corner + outputs.length()};
    Frame<Value> frame = {
        outputs, indices, reached.within({0, sheet.y_length}), corner, {slope, 0}, 0, 0, 0};

    frame.x_top = highest<Number>(sheet.x, indices, indices.start, frame.tilt);
    frame.y_top = highest<Number>(sheet.y, frame.partners, corner, frame.tilt);
    frame.floor =
        extreme_height<Number, -1>(sheet.best + outputs.start, outputs.length(), slope, 0);
    frame.floor = frame.floor - (sheet.slack == 0 ? 0 : sheet.slack + 1);
    return frame;
}

// The sums of a region all lie on one grid, whose step is a power of two. Doubles of like size
// have a coarse one. A pair that only ties is then a whole step short, which leading bits can see.
template <class Value>
class Grid {
  public:
    Grid(const Sheet<Value>& sheet, const Frame<Value>& frame, bool is_needed)
        : origin(Wide<Value>(sheet.x[frame.indices.start]) + sheet.y[frame.partners.start]) {
        if (is_needed && sheet.slack == 0) {
            bits = bit_length(sheet.span);
            fit(sheet.x, frame.indices);
            fit(sheet.y, frame.partners);
        }
    }

    // Returns the greatest value below the first point of the grid that exceeds `value`.
    // The step is at most twice the span, so a height of this still fits its type.
    Wide<Value> before_next(const Value& value) const {
        const Wide<Value> steps = (Wide<Value>(value) - origin) >> bits;
        return origin + shifted_left<Wide<Value>>(steps + 1, bits) - 1;
    }

  private:
    Wide<Value> origin;
    int bits = 0;

    void fit(const Value* values, Range range) {
        for (Index place = range.start; place < range.stop && bits > 0; place++) {
            bits = std::min(bits, trailing_zeros(Wide<Value>(values[place]) - values[range.start]));
        }
    }
};

// Writes max(0, height - zero) / 2^shift, rounded up, for values at offsets from 0.
template <class Lane, class Value>
void narrow(const Value* values, Index count, Wide<Value> slope, Wide<Value> zero, int shift,
            Lane* lanes) {
    using Number = Wide<Value>;

    const Number round_up = shifted_left(Number(1), shift) - 1;
    Number line = zero;
    for (Index offset = 0; offset < count; offset++) {
        const Number above = std::max<Number>(Number(values[offset]) - line, 0);
        lanes[offset] = Lane(int64_t((above + round_up) >> shift));
        line = line + slope;
    }
}

// Writes, for each group of x and each output up to `count`, the greatest x[i] + y[output - i].
// Both are at most half of what a lane holds, so their sum fits. `tops` is over all the groups.
template <class Lane>
void group_maxima(const Lane* x, Index groups, Index group_size, const Lane* y, Index count,
                  Lane* maxima, Lane* tops) {
    using Row = Register<Lane>;
    constexpr int rows = 8;  // registers of outputs
    std::fill_n(tops, pass_width, Lane(0));
    for (Index start = 0; start < count; start += rows * Row::width) {
        for (Index group = 0; group < groups; group++) {
            Row most[rows] = {};
            // Two entries one register apart have the same partners, one register along.
            // Taking them together halves the loads, which are what limits the speed.
            for (Index pair = 0; pair < group_size / 2; pair++) {
                const Index index = group * group_size + pair + (pair & -Row::width);
                const Lane* partners = y + (start - index);
                Row near, far, before, here;
                near.fill(x[index]);
                far.fill(x[index + Row::width]);
                before.load(partners - Row::width);
#pragma GCC unroll 8
                for (int row = 0; row < rows; row++) {
                    here.load(partners + row * Row::width);
                    here.pin();
                    most[row].raise_to(near.lanes + here.lanes);
                    most[row].raise_to(far.lanes + before.lanes);
                    before = here;
                }
            }
#pragma GCC unroll 8
            for (int row = 0; row < rows; row++) {
                const Index output = start + row * Row::width;
                Row top;
                top.load(tops + output);
                top.raise_to(most[row].lanes);
                top.store(tops + output);
                most[row].store(maxima + group * pass_width + output);
            }
        }
    }
}

// For each output of a pass, finds the first and the last group whose maximum is at least `least`.
template <class Lane>
void find_close_groups(const Lane* maxima, Index groups, Index count, const Lane* least,
                       Lane* __restrict firsts, Lane* __restrict lasts) {
    // Masks take the place of branches, so that the loop is vectorised. There are under 256 groups.
    std::fill_n(firsts, count, Lane(255));
    std::fill_n(lasts, count, Lane(0));
    for (Index group = 0; group < groups; group++) {
        for (Index lane = 0; lane < count; lane++) {
            const Lane mask = Lane(-Lane(maxima[group * pass_width + lane] >= least[lane]));
            firsts[lane] = std::min(firsts[lane], Lane((Lane(group) | ~mask) & 255));
            lasts[lane] = std::max(lasts[lane], Lane(Lane(group) & mask));
        }
    }
}

// Returns the places in one group from the first to the last with x[i] + y[-i] >= least.
template <class Lane>
Range close_places(const Lane* x, const Lane* y, Index group_size, Lane least) {
    Lane first = 255;
    Lane last = 0;
    Lane place = 0;
    for (Index index = 0; index < group_size; index++, place++) {
        const Lane mask = Lane(-Lane(Lane(x[index] + y[-index]) >= least));
        first = std::min(first, Lane((place | ~mask) & 255));
        last = std::max(last, Lane(place & mask));
    }
    return {Index(first), Index(last) + 1};
}

// Enumerates a region in lanes of one type. Returns false, with part of the work done, if leading
// bits of that width tie so often that wider lanes would be cheaper.
template <class Lane, class Value>
bool enumerate_in_lanes(Sheet<Value>& sheet, const Frame<Value>& frame) {
    using Number = Wide<Value>;
    constexpr int lane_bits = std::numeric_limits<Lane>::digits - 1;
    const Number depth = frame.depth();
    const bool whole = bit_length(depth) <= lane_bits;
    // Rounding up can add a bit.
    const int shift = whole ? 0 : bit_length(depth) + 1 - lane_bits;
    // A group can hold the best pair, or a near-tie with it, only if it is this close to the top.
    const int64_t margin = (whole ? 0 : 2) + int64_t(Number(sheet.slack) >> shift);

    // Indices in a group share one maximum. Each output looks through the groups and then adds up
    // one of them, so their number and size are kept alike. A group fills two of the widest
    // registers.
    constexpr Index short_group = sizeof(Lane) == 1 ? 128 : 64;
    const Index group_size = frame.indices.length() > short_group * short_group ? 256 : short_group;

    // Places with no entry hold 0, like the entries that are too low to matter.
    const Index groups = (frame.indices.length() + group_size - 1) / group_size;
    const Index before = groups * group_size;
    std::vector<Lane> x(before);
    std::vector<Lane> y(before + frame.outputs.length() + pass_width);
    const Number& slope = frame.tilt.slope;
    const Index partner_offset = frame.partners.start - frame.corner;
    narrow(sheet.x + frame.indices.start, frame.indices.length(), slope, frame.x_top - depth, shift,
           x.data());
    narrow(sheet.y + frame.partners.start, frame.partners.length(), slope,
           frame.y_top - depth + slope * partner_offset, shift, &y[before + partner_offset]);

    const Grid<Value> grid(sheet, frame, !whole);
    // A sum exceeds `to_beat` only if its lanes add up to more than this.
    auto lanes_to_beat = [&](Index offset) {
        const Number sum = grid.before_next(sheet.to_beat(frame.outputs.start + offset));
        const Number above_floor = sum - slope * offset - frame.floor;
        return int64_t((std::min(above_floor, depth) + depth) >> shift);
    };

    std::vector<Lane> maxima(groups * pass_width);
    Lane tops[pass_width];
    Lane least[pass_width];
    Lane firsts[pass_width];
    Lane lasts[pass_width];
    for (Index offset = 0; offset < frame.outputs.length(); offset += pass_width) {
        const Index count = std::min(pass_width, frame.outputs.length() - offset);
        const Lane* partners = &y[before + offset];
        group_maxima(x.data(), groups, group_size, partners, count, maxima.data(), tops);
        for (Index lane = 0; lane < count; lane++) {
            least[lane] = Lane(std::max<int64_t>(int64_t(tops[lane]) - margin, 0));
        }
        find_close_groups(maxima.data(), groups, count, least, firsts, lasts);

        const double lane_cost = double(count * before * sizeof(Lane)) * sheet.prices.lane_byte;
        // Any width would rescan each output once or twice, and twice the width costs double.
        const double most_rescan_cost = lane_cost + double(3 * count) * sheet.prices.tile;
        double rescan_cost = 0;
        for (Index lane = 0; lane < count; lane++) {
            const Index output = frame.outputs.start + offset + lane;
            // Adds up some pairs exactly, and tells whether others could still matter.
            auto rescan = [&](Range places) {
                const Index start = frame.indices.start + places.start;
                offer_diagonal(sheet, output, frame.indices.piece(start, places.length()));
                rescan_cost += sheet.prices.tile + double(places.length()) * sheet.prices.entry;
                return margin != 0 && int64_t(tops[lane]) > lanes_to_beat(offset + lane);
            };
            bool is_open = int64_t(tops[lane]) > lanes_to_beat(offset + lane);
            for (Index group = firsts[lane]; is_open && group <= Index(lasts[lane]); group++) {
                if (maxima[group * pass_width + lane] < least[lane]) {
                    continue;
                }
                const Index from = group * group_size;
                const Range close =
                    close_places(&x[from], partners + (lane - from), group_size, least[lane]);
                // The first close pair often settles the output. With no margin, it always does.
                is_open = rescan({from + close.start, from + close.start + 1});
                if (is_open && close.length() > 1) {
                    is_open = rescan({from + close.start + 1, from + close.stop});
                }
            }
            if (!whole && sizeof(Lane) < 8 && rescan_cost > most_rescan_cost) {
                sheet.spend(lane_cost + rescan_cost);
                return false;
            }
        }
        sheet.spend(lane_cost + rescan_cost);
    }
    return true;
}

// Enumerates a region of at most `region_side` a side. `lane_bytes` grows as widths prove too
// tight.
template <class Value>
void enumerate_region(Sheet<Value>& sheet, Range outputs, Range indices, const Wide<Value>& slope,
                      int& lane_bytes) {
    using Number = Wide<Value>;
    Frame<Value> frame = frame_of(sheet, outputs, indices, Number(0));
    const Index side = std::max(outputs.length(), indices.length());
    const Number steepest = (Number(sheet.span) + 1) * 2 / side;
    if ((slope < 0 || slope > 0) && -steepest <= slope && slope <= steepest) {
        const Frame<Value> tilted = frame_of(sheet, outputs, indices, slope);
        frame = tilted.depth() < frame.depth() ? tilted : frame;
    }
    constexpr Index scans = 24;  // Two frames and the narrowing cost about so many plain scans.
    sheet.spend(double(scans * side) * sheet.prices.entry);
    if (frame.depth() <= 0) {
        return;
    }
    if (bit_length(frame.depth()) <= 7) {
        enumerate_in_lanes<uint8_t>(sheet, frame);
        return;
    }
    if (lane_bytes == 2 || bit_length(frame.depth()) <= 15) {
        if (enumerate_in_lanes<uint16_t>(sheet, frame)) {
            return;
        }
        lane_bytes = 4;
    }
    if (lane_bytes == 4 || bit_length(frame.depth()) <= 31) {
        if (enumerate_in_lanes<uint32_t>(sheet, frame)) {
            return;
        }
        lane_bytes = 8;
    }
    enumerate_in_lanes<int64_t>(sheet, frame);
}

// Compares every pair of some outputs with a run of indices. A whole `slope` along which the
// outputs are nearly level allows narrower lanes.
template <class Value>
void enumerate(Sheet<Value>& sheet, Range outputs, Range run, const Wide<Value>& slope) {
    // Narrowing has a cost for each entry and for each output, which only long sides repay.
    const bool in_registers = std::is_integral_v<Value> && sheet.slack == 0;
    constexpr Index least_side = 64;
    const Index least_indices = in_registers ? 8 * least_side : least_side;  // A sweep is quick.
    const Range paired = run.within(sheet.indices_for(outputs));
    if (paired.length() >= least_indices && outputs.length() >= least_side) {
        int lane_bytes = 2;
        constexpr int regions_per_retry = 8;
        int regions = 0;
        for (Index start = outputs.start; start < outputs.stop; start += region_side) {
            const Range rows = outputs.piece(start, region_side);
            const Range indices = run.within(sheet.indices_for(rows));
            for (Index index = indices.start; index < indices.stop; index += region_side) {
                // Ties in one region need not last, so now and then narrow lanes get another try.
                lane_bytes = regions++ % regions_per_retry == 0 ? 2 : lane_bytes;
                enumerate_region(sheet, rows, indices.piece(index, region_side), slope, lane_bytes);
            }
        }
    } else if (in_registers && outputs.length() >= sweep_width) {
        std::vector<int32_t> indices(std::max<Index>(paired.length(), 0));
        std::iota(indices.begin(), indices.end(), int32_t(paired.start));
        sweep(sheet, outputs, indices);
    } else if (!paired.empty()) {
        for (Index output = outputs.start; output < outputs.stop; output++) {
            offer_diagonal(sheet, output, paired);
            sheet.spend(double(paired.length()) * sheet.prices.entry + sheet.prices.tile);
        }
    }
}

}  // namespace maxcon
