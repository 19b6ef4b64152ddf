// Select a few numbers of a range by a test, without a branch for each.
#pragma once

#include "sheet.hpp"

namespace maxcon {

// Calls `visit`, in increasing order, with each number of a range for which `holds` is true.
//
// A group of numbers is tested before any of them is visited, so a visit must not change the test
// of another number. The results are kept as bits. The tests can then be vectorised, and one that
// goes either way at random costs no mispredicted branch.
template <class Test, class Visit>
void for_each_that(Range range, Test holds, Visit visit) {
    constexpr Index group_size = 64;
    for (Index from = range.start; from < range.stop; from += group_size) {
        const Index count = range.piece(from, group_size).length();
        uint64_t bits = 0;
        for (Index place = 0; place < count; place++) {
            bits |= uint64_t(holds(from + place)) << place;
        }
        while (bits != 0) {
            visit(from + __builtin_ctzll(bits));
            bits &= bits - 1;  // This clears the lowest bit that is set.
        }
    }
}

}  // namespace maxcon
