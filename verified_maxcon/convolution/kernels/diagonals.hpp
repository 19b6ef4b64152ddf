// Single lines of pairs: those behind one output, or those of one entry (Lemma R2).
// Every loop here only adds two entries, which the type of the entries holds.
#pragma once

#include "registers.hpp"
#include "sheet.hpp"

namespace maxcon {

// Returns the greatest x[i] + y[total - i] over some indices, or -1.
template <class Value>
Value greatest_sum(const Value* x, const Value* y, Index total, Range indices) {
    Value greatest = -1;
    for (Index index = indices.start; index < indices.stop; index++) {
        greatest = std::max<Value>(greatest, x[index] + y[total - index]);
    }
    return greatest;
}

// Compares the pairs of one output over some indices. Returns their greatest sum, or -1.
template <class Value>
Value offer_diagonal(Sheet<Value>& sheet, Index output, Range given) {
    constexpr Index piece_size = 256;
    constexpr Index short_piece_size = 32;
    const Range indices = given.within(sheet.indices_for({output, output + 1}));
    const Index total = sheet.first + output;
    const int slack = sheet.slack;

    // Find the greatest sum piece by piece, and note which pieces come within the slack of it.
    Value top = -1;
    Range close = {0, 0};
    for (Index from = indices.start; from < indices.stop; from += piece_size) {
        const Range piece = indices.piece(from, piece_size);
        const Value most = greatest_sum(sheet.x, sheet.y, total, piece);
        if (most > top + slack || top < 0) {
            close = piece;
        } else if (slack != 0 && most + slack >= top) {
            close.stop = piece.stop;
        }
        top = std::max(top, most);
    }
    if (top <= sheet.to_beat(output)) {
        return top;
    }
    const Value least = std::max<Value>(top - slack, 0);
    for (Index from = close.start; from < close.stop; from += short_piece_size) {
        const Range piece = close.piece(from, short_piece_size);
        if (greatest_sum(sheet.x, sheet.y, total, piece) < least) {
            continue;
        }
        for (Index index = piece.start; index < piece.stop; index++) {
            const Value sum = sheet.x[index] + sheet.y[total - index];
            if (sum >= least && sum > sheet.to_beat(output)) {
                sheet.offer(output, index, sum);
                if (slack == 0) {
                    return top;
                }
            }
        }
    }
    return top;
}

// Compares the pairs of some outputs in each of some stretches of indices.
// Returns the greatest sums, with a row for each stretch.
template <class Value>
std::vector<Value> offer_diagonals(Sheet<Value>& sheet, const std::vector<int32_t>& outputs,
                                   const std::vector<Range>& stretches) {
    std::vector<Value> maxima;
    for (const Range& stretch : stretches) {
        for (const Index output : outputs) {
            maxima.push_back(offer_diagonal(sheet, output, stretch));
            sheet.spend(double(stretch.length()) * sheet.prices.entry + sheet.prices.tile);
        }
    }
    return maxima;
}

// Raises each output to fixed + moving[shift + output], with the witness that `index_at` gives.
// It lists no near-ties, so on leading bits it may only seed outputs that are compared later.
template <class Value, class IndexAt>
void raise_along(Sheet<Value>& sheet, Range outputs, Value fixed, const Value* moving, Index shift,
                 IndexAt index_at) {
    Value* best = sheet.best;
    int32_t* witness = sheet.witness;
    for (int32_t output = int32_t(outputs.start); output < int32_t(outputs.stop); output++) {
        const Value sum = fixed + moving[shift + output];
        const Value before = best[output];
        const int32_t kept = witness[output];
        best[output] = std::max(before, sum);
        witness[output] = sum > before ? index_at(output) : kept;
    }
}

// Compares the pairs of one entry of x at some outputs.
template <class Value>
void sweep_entry(Sheet<Value>& sheet, Range given, Index index) {
    const Range outputs = given.within(sheet.outputs_for(index));
    const Index shift = sheet.first - index;
    if (sheet.slack == 0) {
        raise_along(sheet, outputs, sheet.x[index], sheet.y, shift,
                    [same = int32_t(index)](int32_t) { return same; });
        return;
    }
    for (Index output = outputs.start; output < outputs.stop; output++) {
        const Value sum = sheet.x[index] + sheet.y[shift + output];
        if (sum > sheet.to_beat(output)) {
            sheet.offer(output, index, sum);
        }
    }
}

// The outputs that `sweep_in_registers` holds: at least four registers of int32.
constexpr int sweep_width = std::max(register_bytes, 32);

// Compares entries of x at `sweep_width` outputs, at all of which each entry has a partner.
template <class Value>
void sweep_in_registers(Sheet<Value>& sheet, Index start, const int32_t* from, const int32_t* to) {
    const Value* x = sheet.x;
    const Value* y = sheet.y;
    const Index total = sheet.first + start;
    Value* best = sheet.best + start;
    int32_t* witness = sheet.witness + start;

    using Row = Register<Value>;
    constexpr int rows = std::min(4, sweep_width / Row::width);  // registers of outputs
    for (int offset = 0; offset < sweep_width; offset += rows * Row::width) {
        Row sums[rows];
        Row winners[rows];
#pragma GCC unroll 4
        for (int row = 0; row < rows; row++) {
            sums[row].load(best + offset + row * Row::width);
            winners[row].fill(-1);
        }
        for (const int32_t* next = from; next != to; next++) {
            Row index, entry, sum;
            index.fill(*next);
            entry.fill(x[*next]);
#pragma GCC unroll 4
            for (int row = 0; row < rows; row++) {
                sum.load(y + (total - *next) + offset + row * Row::width);
                sum.lanes += entry.lanes;
                const auto wins = sum.lanes > sums[row].lanes;
                winners[row].lanes = wins ? index.lanes : winners[row].lanes;
                sums[row].raise_to(sum.lanes);
            }
        }
        Value found[rows * Row::width];
#pragma GCC unroll 4
        for (int row = 0; row < rows; row++) {
            sums[row].store(best + offset + row * Row::width);
            winners[row].store(found + row * Row::width);
        }
        for (int lane = 0; lane < rows * Row::width; lane++) {
            const int32_t kept = witness[offset + lane];
            witness[offset + lane] = found[lane] < 0 ? kept : int32_t(found[lane]);
        }
    }
}

// Compares the pairs of some entries of x, listed in increasing order, at some outputs.
template <class Value>
void sweep(Sheet<Value>& sheet, Range outputs, const std::vector<int32_t>& indices) {
    const bool in_registers = std::is_integral_v<Value> && sheet.slack == 0;
    const Index width = in_registers ? sweep_width : 1024;
    const int32_t* end = indices.data() + indices.size();
    auto position = [&](Index index) { return std::lower_bound(indices.data(), end, index); };

    for (Index start = outputs.start; start < outputs.stop; start += width) {
        const Range piece = outputs.piece(start, width);
        const Range paired = sheet.indices_for(piece);
        const int32_t* next = position(paired.start);
        const int32_t* last = std::max(next, position(paired.stop));
        sheet.spend(double((last - next) * width) * sheet.prices.entry + sheet.prices.tile);
        while (next != last) {
            const Range reach = sheet.outputs_for(*next);
            if constexpr (std::is_integral_v<Value>) {
                if (in_registers && piece.within(reach).length() == width) {
                    // Later entries have partners throughout too, up to the index first + start.
                    const int32_t* stop = position(sheet.first + start + 1);
                    stop = std::min(stop, last);
                    sweep_in_registers(sheet, start, next, stop);
                    next = stop;
                    continue;
                }
            }
            sweep_entry(sheet, piece, *next++);
        }
    }
}

// Returns the first `count` outputs of a convolution with a few entries, and no witnesses.
// A missing entry of `total` is so low that it stays negative, and `missing` is such a value.
template <class Value>
void shifted_maxima(const Value* total, Index length, const int32_t* indices, const Value* entries,
                    Index terms, Value missing, Value* result, Index count) {
    constexpr Index piece_size = 2048;
    for (Index start = 0; start < count; start += piece_size) {
        const Range piece = Range{0, count}.piece(start, piece_size);
        std::fill(result + piece.start, result + piece.stop, missing);
        for (Index term = 0; term < terms; term++) {
            const Index index = indices[term];
            const Value entry = entries[term];
            const Range outputs = piece.within({index, index + length});
            for (Index output = outputs.start; output < outputs.stop; output++) {
                result[output] = std::max<Value>(result[output], entry + total[output - index]);
            }
        }
    }
}

}  // namespace maxcon
