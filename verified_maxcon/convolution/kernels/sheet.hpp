// The working state of one search: the two vectors, and the best pair so far for each output.
//
// The ranges that every loop relies on are those of problem.py. With S the span:
//   - an entry lies in [-S - 1, S], and a sum of two in [-2S - 2, S];
//   - S < 2^30 - 1 for int32, so that a sum fits, and 64 (S + 1) <= 2^bits for the wider types.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "limbs.hpp"

namespace maxcon {

using Index = int64_t;

// From `start` up to, but not including, `stop`.
struct Range {
    Index start;
    Index stop;

    Index length() const { return stop - start; }
    bool empty() const { return stop <= start; }

    Range within(Range other) const {
        return {std::max(start, other.start), std::min(stop, other.stop)};
    }

    // The first `size` numbers from `from` on, or as many as there are.
    Range piece(Index from, Index size) const { return {from, std::min(from + size, stop)}; }
};

// Square tiles that share their outputs: `size` of them from `start`, by `size` from each index.
struct Block {
    Index start;
    Index size;
    std::vector<int32_t> indices;

    // Calls `visit` with each run of tiles that touch.
    template <class Visit>
    void for_each_run(Visit visit) const {
        for (size_t tile = 0; tile < indices.size();) {
            Range run = {indices[tile], indices[tile]};
            for (; tile < indices.size() && indices[tile] == run.stop; tile++) {
                run.stop += size;
            }
            visit(run);
        }
    }
};

// The height of a value at an offset is value * 2^bits - slope * offset.
template <class Value>
struct Tilt {
    Wide<Value> slope;
    int bits;

    Wide<Value> height(const Value& value, Index offset) const {
        return shifted_left(Wide<Value>(value), bits) - slope * offset;
    }
};

// Modelled nanoseconds for each kind of work; see runtime/costs.py.
struct Prices {
    double entry;
    double tile;
    double lane_byte;
    double scatter;
};

template <class Value>
struct Sheet {
    const Value* x;
    const Value* y;
    Index x_length;
    Index y_length;
    Index first;  // Output k of the sheet pairs x[i] with y[first + k - i].
    Index count;
    Value span;

    // best[k] is the sum of the pair with index witness[k]. With no witness it is -1, or the span
    // for an output that is not wanted, so that nothing exceeds it.
    Value* best;
    int32_t* witness;

    // If the entries are only leading bits, sums within `slack` of each other are near-ties. Their
    // outputs and indices are listed, for Python to compare exactly (Lemma S2).
    int slack;
    size_t most_ties;
    std::vector<std::array<int32_t, 2>> ties;
    std::function<void()> refuse_ties;  // It throws.

    Prices prices;
    std::function<void(double)> report;  // It throws to stop the search.
    double unreported = 0;

    // Reporting lets Python see Ctrl-C and the budget, but takes its lock, so it is done seldom.
    void spend(double cost) {
        unreported += cost;
        constexpr double four_milliseconds = 4e6;
        if (unreported > four_milliseconds) {
            report_cost();
        }
    }

    void report_cost() {
        const double cost = unreported;
        unreported = 0;
        report(cost);
    }

    bool wanted(Index output) const { return witness[output] >= 0 || best[output] < 0; }

    Range outputs_of(const Block& block) const {
        return Range{0, count}.piece(block.start, block.size);
    }

    // The indices of x that form a pair with any of some outputs.
    Range indices_for(Range outputs) const {
        return Range{first + outputs.start - y_length + 1, first + outputs.stop}.within(
            {0, x_length});
    }

    // The outputs that have a pair with one index of x.
    Range outputs_for(Index index) const { return {index - first, index - first + y_length}; }

    // A pair can matter to an output only if its sum exceeds this.
    Value to_beat(Index output) const {
        return slack == 0 ? best[output] : std::max<Value>(best[output] - slack - 1, -1);
    }

    // Drops the ties that a better pair has left behind, and those that were listed twice.
    void drop_stale_ties() {
        auto is_stale = [this](const std::array<int32_t, 2>& tie) {
            const auto [output, index] = tie;
            return x[index] + y[first + output - index] <= to_beat(output);
        };
        ties.erase(std::remove_if(ties.begin(), ties.end(), is_stale), ties.end());
        if (ties.size() > most_ties) {
            std::sort(ties.begin(), ties.end());
            ties.erase(std::unique(ties.begin(), ties.end()), ties.end());
        }
        if (ties.size() > most_ties) {
            refuse_ties();
        }
    }

    // Takes a pair whose sum exceeds `to_beat`.
    void offer(Index output, Index index, const Value& sum) {
        const bool better = sum > best[output];
        if (slack != 0 && witness[output] >= 0 && witness[output] != index &&
            sum <= best[output] + slack) {
            if (ties.size() >= 2 * most_ties) {
                drop_stale_ties();
            }
            ties.push_back({int32_t(output), better ? witness[output] : int32_t(index)});
        }
        if (better) {
            best[output] = sum;
            witness[output] = int32_t(index);
        }
    }
};

}  // namespace maxcon
