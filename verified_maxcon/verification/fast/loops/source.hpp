// A vector of the claim, read in place.
#pragma once

#include <memory>
#include <vector>

#include "wide.hpp"

namespace verification {

// Integers of `width` limbs each, one after another.
struct Integers {
    const Limb* limbs = nullptr;
    Index count = 0;
    Index width = 1;
    std::shared_ptr<const void> owner;

    Digits operator[](Index index) const { return {limbs + index * width, width}; }
};

// A double as mantissa * 2^exponent, with the mantissa below 2^53 in size (Lemma F1).
struct Binary {
    std::int64_t mantissa;
    Index exponent;
    bool finite;

    explicit Binary(double value) {
        Limb word;
        std::memcpy(&word, &value, sizeof word);
        const Index field = word >> 52 & 2047;
        const Limb fraction = word & ((Limb{1} << 52) - 1);
        // A subnormal has no hidden bit, and the exponent of the least normal number.
        const auto size = static_cast<std::int64_t>(fraction | Limb{field != 0} << 52);
        // The signs are often random, so this is arithmetic and not a branch.
        mantissa = size * (1 - 2 * static_cast<std::int64_t>(word >> 63));
        exponent = std::max<Index>(field, 1) - 1075;
        finite = field != 2047;
    }
};

// The numerators of a vector: either `integers`, or 2^places times the exact sum of the `terms`.
struct Source {
    Index length = 0;
    Integers integers;
    std::vector<const double*> terms;  // one or two arrays, or none
    Index places = 0;
    const bool* missing = nullptr;
    std::vector<std::shared_ptr<const void>> owners;

    bool is_missing(Index index) const { return missing != nullptr && missing[index]; }

    // Whether each numerator is one limb.
    bool is_short() const { return terms.empty() && integers.width == 1; }

    // Return a b for which every numerator is at most 2^b in size, having made sure that each is an
    // integer.
    Index bits() const {
        if (is_short()) {
            Limb differing = 0;  // the bits in which some entry differs from its sign
            for (Index index = 0; index < length; ++index) {
                differing |= integers.limbs[index] ^ (0 - (integers.limbs[index] >> 63));
            }
            return bits_of(differing);
        }
        Index most = 0;
        for (Index index = 0; index < integers.count; ++index) {
            most = std::max(most, integers[index].bits());
        }
        for (const double* term : terms) {
            for (Index index = 0; index < length; ++index) {
                const Binary binary(term[index]);
                if (binary.mantissa == 0) {
                    continue;
                }
                const Index shift = binary.exponent + places;
                if (!binary.finite || shift + __builtin_ctzll(binary.mantissa) < 0) {
                    reject("entry ", index, " of a vector is not a multiple of its last place");
                }
                // Two terms, each below 2^(53 + shift), add up to less than twice that.
                most = std::max(most, 54 + shift);
            }
        }
        return most;
    }

    // `Number` must hold `bits()` bits, and is one limb only if the source is short.
    template <class Number>
    Number numerator(Index index) const {
        if constexpr (LIMBS<Number> == 1) {
            return static_cast<Number>(integers.limbs[index]);
        } else if (terms.empty()) {
            return from_digits<Number>(integers[index]);
        } else {
            Number sum = 0;
            for (const double* term : terms) {
                const Binary binary(term[index]);
                // A mantissa that is shifted down loses only zeros. That of 0 needs no shift.
                const Index shift = binary.mantissa == 0 ? 0 : binary.exponent + places;
                const Index down = std::max<Index>(-shift, 0);
                add_scaled(sum, binary.mantissa >> down, shift + down);
            }
            return sum;
        }
    }
};

}  // namespace verification
