// The sweep of many entries of x that are scattered along it, as those of a kernel for arrays are.
//
// A block of outputs meets the entries from the highest down, and skips each one that cannot reach
// its lowest output. Sums are made of leading bits, which only show where the best pairs can be:
// those are then added exactly (Lemma S4).
#pragma once

#include <numeric>

#include "diagonals.hpp"

namespace maxcon {

// With fewer entries than this, narrowing y and finding the witnesses cost more than they save.
constexpr size_t least_sorted_sweep = 48;

template <class Value>
class SortedSweep {
  public:
    SortedSweep(Sheet<Value>& swept, const std::vector<int32_t>& indices)
        : sheet(swept),
          shift(std::max(0, bit_length(Wide<Value>(swept.span)) - lane_bits)),
          margin(shift == 0 && swept.slack == 0 ? 0 : 2 + (swept.slack >> std::min(shift, 30))) {
        sort_entries(indices);
        narrow_partners();
    }

    void run() {
        for (Index start = 0; start < sheet.count; start += width) {
            screen(start);
            settle(start);
        }
    }

  private:
    // The leading bits of a finite pair add up to less than 2^30. Those of an entry of x and of a
    // missing partner add up to less than 0, and to at least -2^30.
    static constexpr int lane_bits = 30;
    static constexpr int32_t no_partner = -(1 << lane_bits);
    static constexpr int32_t unwanted = 1 << lane_bits;

    static constexpr int width = 64;       // outputs in a block
    static constexpr int group_size = 16;  // entries that share one maximum at each output
    static constexpr int cell_size = 16;   // partners that share one ceiling; it divides `width`
    static constexpr int bucket_bits = 12;

    struct Entry {
        int32_t height;  // its leading bits
        int32_t offset;  // Its partner at output k is partners[k + offset].
    };

    Sheet<Value>& sheet;
    const int shift;       // the bits that are dropped
    const int32_t margin;  // A pair further than this below an output's top is not even a near-tie.

    std::vector<Entry> entries;  // by falling buckets
    int32_t bucket_mask = 0;     // Heights in one bucket differ only in these bits.
    std::vector<int32_t> partners;
    std::vector<int32_t>
        ceilings;  // For each cell, a bound on `width` partners from any place in it.
    int32_t highest_partner = no_partner;

    // Of the current block: the entries that were not skipped, in groups, and each group's maxima.
    std::vector<Entry> kept;
    std::vector<int32_t> maxima;
    Index groups = 0;
    int32_t tops[width];

    int32_t leading(const Value& value) const { return int32_t(int64_t(value >> shift)); }

    // The order need only be rough, so a counting sort serves.
    void sort_entries(const std::vector<int32_t>& indices) {
        std::vector<Entry> finite;
        int32_t highest = 0;
        for (const int32_t index : indices) {
            if (sheet.x[index] >= 0) {
                finite.push_back({leading(sheet.x[index]), int32_t(sheet.x_length - 1 - index)});
                highest = std::max(highest, finite.back().height);
            }
        }
        const int ignored = std::max(0, bit_length(int64_t(highest)) - bucket_bits);
        bucket_mask = (1 << ignored) - 1;
        auto bucket = [&](const Entry& entry) {
            return (highest >> ignored) - (entry.height >> ignored);
        };
        std::vector<Index> starts((highest >> ignored) + 2);
        for (const Entry& entry : finite) {
            starts[bucket(entry) + 1]++;
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        entries.resize(finite.size());
        for (const Entry& entry : finite) {
            entries[starts[bucket(entry)]++] = entry;
        }
        kept.resize(entries.size() + group_size);
    }

    // Every entry gets a partner at every output of every block, so that no loop tests a bound.
    void narrow_partners() {
        const Index origin = sheet.first - (sheet.x_length - 1);  // the index in y of partners[0]
        const Index length = ((sheet.count + sheet.x_length + width) / cell_size + 1) * cell_size;
        partners.assign(length, no_partner);
        const Range present = Range{origin, origin + length}.within({0, sheet.y_length});
        for (Index index = present.start; index < present.stop; index++) {
            const Value& value = sheet.y[index];
            partners[index - origin] = value >= 0 ? leading(value) : no_partner;
        }
        // The places are cut into cells, so that the ceilings stay in the cache.
        const Index cells = length / cell_size;
        ceilings.assign(cells, no_partner);
        for (Index cell = 0; cell < cells; cell++) {
            for (int place = 0; place < cell_size; place++) {
                ceilings[cell] = std::max(ceilings[cell], partners[cell * cell_size + place]);
            }
            highest_partner = std::max(highest_partner, ceilings[cell]);
        }
        // A block's partners that start in one cell end within the next width / cell_size.
        for (Index cell = 0; cell < cells; cell++) {
            const Index stop = std::min(cell + width / cell_size + 1, cells);
            ceilings[cell] = *std::max_element(&ceilings[cell], ceilings.data() + stop);
        }
        sheet.spend(double(16 * length) * sheet.prices.entry);
    }

    // Returns the least sum of leading bits that can still matter to some output of the block.
    int32_t needed() const {
        int32_t lowest = unwanted;
        for (const int32_t top : tops) {
            lowest = std::min(lowest, top);
        }
        // With whole numbers, a pair that only ties changes nothing.
        return std::max(0, margin == 0 ? lowest + 1 : lowest - margin);
    }

    // Finds the greatest sum of leading bits at each output of a block, and that of each group.
    void screen(Index start) {
        for (int lane = 0; lane < width; lane++) {
            const Index output = start + lane;
            tops[lane] = output < sheet.count && sheet.wanted(output) ? -1 : unwanted;
        }
        const int32_t* ceiling = ceilings.data() + start / cell_size;
        const Entry* next = entries.data();
        const Entry* const end = next + entries.size();
        for (groups = 0;; groups++) {
            const int32_t least = needed();
            Entry* group = &kept[groups * group_size];
            int count = 0;
            // No later entry is higher than this one's bucket allows.
            while (count < group_size && next != end &&
                   (next->height | bucket_mask) + highest_partner >= least) {
                // Lemma R3, for one entry and a slope of 0. There is no branch to mispredict.
                group[count] = *next;
                count += next->height + ceiling[uint32_t(next->offset) / cell_size] >= least;
                next++;
            }
            if (count == 0) {
                break;
            }
            std::fill(group + count, group + group_size, group[0]);
            compare_group(start, group);
        }
        const Index scanned = (next - entries.data()) * 8 + groups * group_size * width / 2;
        sheet.spend(double(scanned) * sheet.prices.entry + width * sheet.prices.tile);
    }

    void compare_group(Index start, const Entry* group) {
        using Row = Register<int32_t>;
        constexpr int rows = std::min(8, width / Row::width);  // registers of outputs
        maxima.resize(std::max<size_t>(maxima.size(), (groups + 1) * width));
        for (int first = 0; first < width; first += rows * Row::width) {
            Row most[rows];
#pragma GCC unroll 8
            for (int row = 0; row < rows; row++) {
                most[row].fill(-1);
            }
            for (int member = 0; member < group_size; member++) {
                const int32_t* own = &partners[start + first + group[member].offset];
                Row height, partner;
                height.fill(group[member].height);
#pragma GCC unroll 8
                for (int row = 0; row < rows; row++) {
                    partner.load(own + row * Row::width);
                    most[row].raise_to(height.lanes + partner.lanes);
                }
            }
#pragma GCC unroll 8
            for (int row = 0; row < rows; row++) {
                const int lane = first + row * Row::width;
                Row top;
                top.load(tops + lane);
                top.raise_to(most[row].lanes);
                top.store(tops + lane);
                most[row].store(&maxima[groups * width + lane]);
            }
        }
    }

    // Adds exactly the pairs whose leading bits come within the margin of their output's top.
    void settle(Index start) {
        int32_t least[width];
        int32_t first_close[width];
        int32_t last_close[width];
        for (int lane = 0; lane < width; lane++) {
            least[lane] = tops[lane] == unwanted ? unwanted : std::max(0, tops[lane] - margin);
            first_close[lane] = int32_t(groups);
            last_close[lane] = -1;
        }
        for (int32_t group = 0; group < groups; group++) {
            const int32_t* most = &maxima[Index(group) * width];
            for (int lane = 0; lane < width; lane++) {
                // A mask takes the place of a branch, so that the loop is vectorised. It is -1 if
                // the group is not close. Then the candidates below are at least `unwanted`, and
                // -1, so neither changes anything. Otherwise it is 0, and both are the group.
                const int32_t far = -int32_t(most[lane] < least[lane]);
                first_close[lane] = std::min(first_close[lane], group | (far & unwanted));
                last_close[lane] = std::max(last_close[lane], group | far);
            }
        }
        for (int lane = 0; lane < width; lane++) {
            // With whole numbers, any pair that reaches the top is a witness.
            const Index last =
                margin == 0 ? std::min(first_close[lane], last_close[lane]) : last_close[lane];
            for (Index group = first_close[lane]; group <= last; group++) {
                if (maxima[group * width + lane] >= least[lane]) {
                    offer_group(start + lane, &kept[group * group_size], least[lane]);
                }
            }
        }
    }

    void offer_group(Index output, const Entry* group, int32_t least) {
        for (int member = 0; member < group_size; member++) {
            const Entry& entry = group[member];
            if (member > 0 && entry.offset == group[0].offset) {
                return;  // The rest of a short group repeats its first entry.
            }
            if (entry.height + partners[output + entry.offset] < least) {
                continue;
            }
            const Index index = sheet.x_length - 1 - entry.offset;
            const Value sum = sheet.x[index] + sheet.y[sheet.first + output - index];
            if (sum > sheet.to_beat(output)) {
                sheet.offer(output, index, sum);
            }
            if (margin == 0) {
                return;
            }
        }
        sheet.spend(sheet.prices.tile);
    }
};

// Compares the pairs of some entries of x, listed in increasing order, at all the outputs.
template <class Value>
void sweep_all(Sheet<Value>& sheet, const std::vector<int32_t>& indices) {
    if (indices.size() < least_sorted_sweep) {
        sweep(sheet, {0, sheet.count}, indices);
    } else {
        SortedSweep<Value>(sheet, indices).run();
    }
}

}  // namespace maxcon
