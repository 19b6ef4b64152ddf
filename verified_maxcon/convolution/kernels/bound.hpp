// The bound rule: rule out a whole tile by one inequality along a slope (Lemma R3).
//
// With q = 2^bits and S the span, a tilt keeps q (S + 1) <= 2^room and |slope| size <= 2 q (S + 1).
// A height within one tile's width is then at most 3 * 2^room in size. The room is 28 bits in
// int32 lanes, and otherwise 6 less than the type has, so a sum of a few heights fits too.
#pragma once

#include "sheet.hpp"

namespace maxcon {

constexpr int narrow_room = 28;
constexpr int wide_room = 58;

// Returns the greatest sign * height of `count` values, which is at least 1, at offsets from 0.
template <class Lane, int sign, class Value>
Lane extreme_height(const Value* values, Index count, Lane slope, int bits) {
    Lane extreme = shifted_left(Lane(values[0]), bits);
    Lane ramp = 0;
    for (Index offset = 0; offset < count; offset++) {
        const Lane height = shifted_left(Lane(values[offset]), bits) - ramp;
        extreme = sign > 0 ? std::max(extreme, height) : std::min(extreme, height);
        ramp = ramp + slope;
    }
    return extreme;
}

// Returns the greatest height of values[r] over a range, which is not empty, at offsets r - origin.
template <class Lane, class Value>
Wide<Value> highest(const Value* values, Range range, Index origin, const Tilt<Value>& tilt) {
    const Lane top =
        extreme_height<Lane, 1>(values + range.start, range.length(), Lane(tilt.slope), tilt.bits);
    return Wide<Value>(top) - tilt.slope * (range.start - origin);
}

// Returns how many binary places a slope may have across `size` outputs, within some room.
template <class Value>
int slope_bits(const Value& span, Index size, int room) {
    if constexpr (std::is_integral_v<Value>) {
        return std::clamp(room - bit_length(span), 0, bit_length(size) - 1);
    } else {
        return 0;  // Whole slopes are fine enough over so wide a range.
    }
}

// Tells whether int32 lanes leave enough places for slopes. Eight are enough for any size.
template <class Value>
bool fits_narrow_lanes(const Value& span, Index size) {
    return std::is_same_v<Value, int32_t> &&
           bit_length(span) + std::min(bit_length(size) - 1, 8) <= narrow_room;
}

// Returns the tilt nearest to rise / run that keeps the heights across `size` in range.
template <class Value>
Tilt<Value> tilt_for(const Value& span, Index size, const Wide<Value>& rise, Index run) {
    using Number = Wide<Value>;
    const int room = fits_narrow_lanes(span, size) ? narrow_room : wide_room;
    const int bits = slope_bits(span, size, room);
    const Number steepest = shifted_left(Number(span) + 1, bits + 1) / size;
    const Number half = rise < 0 ? -(run / 2) : run / 2;
    const Number nearest = (shifted_left(rise, bits) + half) / run;
    return {std::clamp<Number>(nearest, -steepest, steepest), bits};
}

template <class Lane, class Value>
void excesses_in_lanes(const Sheet<Value>& sheet, const Block& block, const Tilt<Value>& tilt,
                       Wide<Value>* excesses) {
    using Number = Wide<Value>;
    const Range outputs = sheet.outputs_of(block);
    const Index size = block.size;
    const Number lowest = Number(extreme_height<Lane, -1>(
        sheet.best + outputs.start, outputs.length(), Lane(tilt.slope), tilt.bits));
    const Number limit = lowest + shifted_left(Number(1 - sheet.slack), tilt.bits);
    // No height is this low, so it stands for a half with no entries.
    const Number none = -shifted_left(Number(sheet.span) + 1, tilt.bits + 3);

    // The partners of a tile lie in two halves about its corner, where its first output and
    // index meet. Its upper half is the lower half of the tile before it.
    Number lower = none;
    for (size_t tile = 0; tile < block.indices.size(); tile++) {
        const Index index = block.indices[tile];
        const Index corner = sheet.first + block.start - index;
        auto half_from = [&](Index start) {
            const Range half = Range{start, start + size}.within({0, sheet.y_length});
            return half.empty() ? none : highest<Lane>(sheet.y, half, corner, tilt);
        };
        const bool follows = tile > 0 && block.indices[tile - 1] + size == index;
        const Number upper = follows ? lower - tilt.slope * size : half_from(corner + 1);
        lower = half_from(corner + 1 - size);
        const Range indices = Range{0, sheet.x_length}.piece(index, size);
        const Number x_top = highest<Lane>(sheet.x, indices, index, tilt);
        excesses[tile] = x_top + std::max(lower, upper) - limit;
    }
}

// Finds how far each tile's bound reaches past its outputs. A negative excess rules it out.
// It is max(q x_i - p i) + max(q y_j - p j) - min(q (best_k + 1 - slack) - p k), with p the slope,
// over some more j than Lemma R3 needs.
template <class Value>
void find_excesses(Sheet<Value>& sheet, const Block& block, const Tilt<Value>& tilt,
                   std::vector<Wide<Value>>& excesses) {
    excesses.resize(block.indices.size());

    if constexpr (std::is_same_v<Value, int32_t>) {
        if (fits_narrow_lanes(sheet.span, block.size)) {
            return excesses_in_lanes<int32_t>(sheet, block, tilt, excesses.data());
        }
    }
    excesses_in_lanes<Wide<Value>>(sheet, block, tilt, excesses.data());
}

}  // namespace maxcon
