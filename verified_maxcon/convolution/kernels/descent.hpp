// The descent below a block: seed its outputs, bound its tiles, and split those that survive.
// descent.py does the same a level at a time. This goes depth first, to stay in the cache.
#pragma once

#include <map>

#include "bound.hpp"
#include "enumerate.hpp"

namespace maxcon {

// When to stop splitting; runtime/costs.py gives the reasons.
struct DescentLimits {
    Index leaf;
    Index stalled_leaf;
    Index least_window;
    Index least_width;
    Index few_leaves;
    double stalled_share;
    double slowing_share;
    double crowded_share;
};

// Tiles of one size that one rule has settled.
template <class Value>
struct TileLog {
    std::vector<int32_t> outputs;
    std::vector<int32_t> indices;
    std::vector<Wide<Value>> slopes;
    int bits = 0;
};

// A large block on which bounding has stopped paying, which the planner decides about.
template <class Value>
struct Stalled {
    Block block;
    Wide<Value> slope;
    Wide<Value> depth;
};

template <class Value>
class Descent {
    using Number = Wide<Value>;
    static constexpr Index no_output = -1;

  public:
    std::map<Index, TileLog<Value>> bounded;  // by the size of the tiles
    std::map<Index, TileLog<Value>> enumerated;
    std::vector<Stalled<Value>> stalled;

    Descent(Sheet<Value>& searched, DescentLimits given) : sheet(searched), limits(given) {}

    // Searches a block, or with `split_first` the parts of one that has been bounded already.
    void search(Block& block, bool split_first) {
        const Range outputs = sheet.outputs_of(block);
        const Index left = first_wanted(outputs);
        Index right = outputs.stop - 1;
        while (left != no_output && !sheet.wanted(right)) {
            right--;
        }
        if (left != no_output) {
            settle(block, left);
            settle(block, right);
        }
        if (split_first) {
            split(block, right);
        } else {
            prune(block, left, right);
        }
    }

  private:
    Sheet<Value>& sheet;
    const DescentLimits limits;
    std::vector<Number> excesses;
    Block scratch[32];  // one for each size, so that the descent does not allocate

    Index first_wanted(Range outputs) const {
        for (Index output = outputs.start; output < outputs.stop; output++) {
            if (sheet.wanted(output)) {
                return output;
            }
        }
        return no_output;
    }

    void settle(const Block& block, Index output) {
        block.for_each_run([&](Range run) { offer_diagonal(sheet, output, run); });
    }

    // The best pair of a settled output is often good nearby. Keep one entry and move the other.
    void follow(Range outputs, Index anchor) {
        const Index index = sheet.witness[anchor];
        if (index < 0) {
            return;
        }
        raise_along(sheet, outputs.within(sheet.outputs_for(index)), sheet.x[index], sheet.y,
                    sheet.first - index, [same = int32_t(index)](int32_t) { return same; });
        const Index shift = index - anchor;
        raise_along(sheet, outputs.within({-shift, sheet.x_length - shift}),
                    sheet.y[sheet.first - shift], sheet.x, shift,
                    [step = int32_t(shift)](int32_t output) { return output + step; });
    }

    // `left` is the block's first wanted output and `right` one at its far end. Both are settled.
    void prune(Block& block, Index left, Index right) {
        const size_t tested = block.indices.size();
        if (left == no_output) {
            // Every output holds the span, which no pair exceeds.
            log(bounded, block, tilt_for(sheet.span, block.size, Number(0), 1));
            return;
        }
        // Each tile scans x, y and a diagonal. Following and starting cost about four more tiles.
        const double entries = double(block.size) * double(3 * (tested + 4));
        sheet.spend(entries * sheet.prices.entry + double(tested + 4) * sheet.prices.tile);
        follow(sheet.outputs_of(block), left);
        follow(sheet.outputs_of(block), right);
        const bool has_chord = sheet.witness[left] >= 0 && sheet.witness[right] >= 0;
        const Number rise = has_chord ? Number(sheet.best[right]) - sheet.best[left] : 0;
        const Tilt<Value> tilt =
            tilt_for(sheet.span, block.size, rise, std::max<Index>(right - left, 1));
        find_excesses(sheet, block, tilt, excesses);
        const Number deepest = *std::max_element(excesses.begin(), excesses.end());
        drop_bounded(block, tilt);

        const Index survivors = Index(block.indices.size());
        const bool has_stalled =
            double(survivors) > std::min(limits.stalled_share * double(tested),
                                         limits.crowded_share * double(block.size));
        const bool is_slowing = double(survivors) > limits.slowing_share * double(tested);
        const Number half = shifted_left(Number(1), tilt.bits) >> 1;
        const Number whole_slope = (tilt.slope + half) >> tilt.bits;
        if (survivors == 0) {
            return;
        }
        const bool is_small = block.size <= limits.stalled_leaf && survivors > limits.few_leaves;
        if (block.size <= limits.leaf || (has_stalled && is_small)) {
            const Range outputs = sheet.outputs_of(block);
            block.for_each_run([&](Range run) { enumerate(sheet, outputs, run, whole_slope); });
            log(enumerated, block, tilt);
        } else if ((has_stalled || is_slowing) && block.size >= limits.least_window &&
                   survivors * block.size >= limits.least_width) {
            stalled.push_back({block, whole_slope, deepest >> tilt.bits});
        } else {
            split(block, right);
        }
    }

    // Logs the tiles that the bound rules out, and leaves the others in the block.
    void drop_bounded(Block& block, const Tilt<Value>& tilt) {
        TileLog<Value>& tiles = bounded[block.size];
        size_t kept = 0;
        for (size_t tile = 0; tile < block.indices.size(); tile++) {
            if (excesses[tile] < 0) {
                tiles.indices.push_back(block.indices[tile]);
            } else {
                block.indices[kept++] = block.indices[tile];
            }
        }
        block.indices.resize(kept);
        complete(tiles, block, tilt);
    }

    void log(std::map<Index, TileLog<Value>>& logs, const Block& block, const Tilt<Value>& tilt) {
        TileLog<Value>& tiles = logs[block.size];
        tiles.indices.insert(tiles.indices.end(), block.indices.begin(), block.indices.end());
        complete(tiles, block, tilt);
    }

    // Gives the tiles that were just logged their block's first output and slope.
    static void complete(TileLog<Value>& tiles, const Block& block, const Tilt<Value>& tilt) {
        tiles.outputs.resize(tiles.indices.size(), int32_t(block.start));
        tiles.slopes.resize(tiles.indices.size(), tilt.slope);
        tiles.bits = tilt.bits;
    }

    // Splits four ways, after one split in two if that is needed to arrive at the leaves.
    void split(const Block& parent, Index right) {
        const int parts = bit_length(parent.size / limits.leaf) % 2 == 1 ? 4 : 2;
        const Index size = std::max<Index>(parent.size / parts, 1);
        const Range all = sheet.outputs_of(parent);

        // Each part's first wanted output is also the far anchor of the part before it.
        Index lefts[4];
        Index rights[4];
        for (int part = parts - 1; part >= 0; part--) {
            lefts[part] = first_wanted(all.piece(all.start + part * size, size));
            rights[part] = right;
            if (lefts[part] != no_output && part > 0) {
                settle(parent, lefts[part]);
                right = lefts[part];
            }
        }
        Block& child = scratch[bit_length(size)];
        child.size = size;
        for (int part = 0; part < parts && all.start + part * size < all.stop; part++) {
            child.start = all.start + part * size;
            const Range paired = sheet.indices_for(sheet.outputs_of(child));
            child.indices.clear();
            for (const Index tile : parent.indices) {
                for (Index index = tile; index < tile + parent.size; index += size) {
                    if (index < paired.stop && index + size > paired.start) {
                        child.indices.push_back(int32_t(index));
                    }
                }
            }
            if (!child.indices.empty()) {
                prune(child, lefts[part], rights[part]);
            }
        }
    }
};

}  // namespace maxcon
