// The loops that run in vector registers: the greatest height, and the screening of many pairs.
//
// `backends.hpp` compiles them once for each instruction set, which is why they are forced inline.
#pragma once

#include <functional>
#include <limits>
#include <tuple>
#include <vector>

#include "wide.hpp"

#define INLINE inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

// GCC would otherwise load a value again at each use.
#if defined(__x86_64__) && !defined(__clang__)
#define KEEP_IN_REGISTER(value) asm("" : "+v"(value))
#else
#define KEEP_IN_REGISTER(value)
#endif

namespace verification {

// A slope times the length over which it is used is at most 2^TILT_BITS in size. With values of at
// most 2^56, a height is below 2^60 in size, and a sum of four heights is below 2^62.
constexpr Index TILT_BITS = 59;

inline bool can_tilt(std::int64_t slope, Index length) {
    const Int128 rise = Int128{slope} * length;
    return -(Int128{1} << TILT_BITS) <= rise && rise <= (Int128{1} << TILT_BITS);
}

// A vector register, in the extension that GCC and Clang share. Operators act on each lane.
template <class Lane, Index BYTES>
struct VectorOf {
    typedef Lane Type __attribute__((vector_size(BYTES)));
};

// The greatest SIGN * (values[r] - slope * r), for r below `count`, which is at least 1.
template <int SIGN, Index BYTES>
INLINE std::int64_t greatest_height(const std::int64_t* values, Index count, std::int64_t slope) {
    using Register = typename VectorOf<std::int64_t, BYTES>::Type;
    using AsDoubles = typename VectorOf<double, BYTES>::Type;
    constexpr Index ONE = BYTES / 8;
    constexpr Index GROUP = 4 * ONE;
    std::int64_t greatest = SIGN * values[0];
    if (count < GROUP) {
        for (Index r = 1; r < count; ++r) {
            greatest = std::max(greatest, SIGN * (values[r] - slope * r));
        }
        return greatest;
    }

    // Lemma F1: integers from 2^61 to 3 * 2^61 are ordered like the doubles with the same bits.
    // Most processors have a maximum of doubles, and none of 64-bit integers.
    constexpr std::int64_t BIAS = std::int64_t{1} << 62;
    AsDoubles tops[4] = {};
    for (Index next = 0; next < count; next += GROUP) {
        // The last group overlaps the one before. All of a group is measured from its first entry.
        const Index start = std::min(next, count - GROUP);
        const Register base = Register{} + (BIAS - SIGN * slope * start);
        UNROLLED for (Index part = 0; part < 4; ++part) {
            Register loaded;
            std::memcpy(&loaded, values + start + part * ONE, BYTES);
            const auto height =
                reinterpret_cast<AsDoubles>(SIGN > 0 ? base + loaded : base - loaded);
            const AsDoubles before = tops[part];
            tops[part] = before > height ? before : height;
        }
    }
    // Take the slope away within the group too.
    Register rise{};
    UNROLLED for (Index lane = 0; lane < ONE; ++lane) {
        rise[lane] = SIGN * slope * lane;
    }
    AsDoubles top = {};
    UNROLLED for (Index part = 0; part < 4; ++part) {
        const auto height = reinterpret_cast<AsDoubles>(reinterpret_cast<Register>(tops[part]) -
                                                        rise - SIGN * slope * part * ONE);
        top = top > height ? top : height;
    }
    const auto biased = reinterpret_cast<Register>(top);
    UNROLLED for (Index lane = 0; lane < ONE; ++lane) {
        greatest = std::max<std::int64_t>(greatest, biased[lane] - BIAS);
    }
    return greatest;
}

// Some pairs, with x, y and z each indexed from 0: x[i] and y[j] meet at z[i + j - offset].
// The three counts are from 1 to 2 * LONG_PIECE, and every entry of y meets some output.
struct Piece {
    const std::int64_t* x;
    const std::int64_t* y;
    const std::int64_t* z;
    Index x_count;
    Index y_count;
    Index z_count;
    Index offset;
    std::int64_t slack;  // A pair is suspect if x + y + slack > z.
    Index grain;         // Every value is a multiple of 2^grain.
};

// It is told the i and j of a suspect pair, and returns whether the screening should go on.
using Suspect = std::function<bool(Index, Index)>;

// Lemma F4. Once a slope is taken away, the deficit of an entry is how far it is below the top of
// its vector. A pair is suspect if its two deficits add up to less than its output needs.
struct Tilt {
    std::int64_t slope;
    std::int64_t x_top;
    std::int64_t y_top;
    std::int64_t need_base;  // Output k needs need_base - (z[k] - slope * k).
    std::int64_t greatest_need;
};

// What one thread keeps from piece to piece.
struct Scratch {
    template <class Lane>
    struct Lanes {
        std::vector<Lane> x;
        std::vector<Lane> y;
        std::vector<Lane> needs;
        int pieces_to_skip = 0;  // in this type, after it proved too coarse
    };
    std::tuple<Lanes<std::uint8_t>, Lanes<std::uint16_t>, Lanes<std::uint32_t>, Lanes<std::int64_t>>
        lanes;
    std::vector<std::int32_t> rows;
    Index work = 0;  // in rough nanoseconds
};

// Finds every suspect pair of a piece, and may report one twice.
//
// BYTES is the size of a vector register, and ONE the number of lanes in one. A *row* is an entry
// of x that is screened. A type of lane is *coarse* if it has to drop bits. An *alarm* is an output
// that fails the test in lanes, and is then compared in full.
template <Index BYTES>
class Screen {
  public:
    INLINE Screen(const Piece& piece, Scratch& scratch, const Suspect& suspect)
        : piece_(piece), scratch_(scratch), suspect_(suspect) {}

    // Return false if `suspect` ended the screening.
    INLINE bool run() {
        choose_tilt();
        scratch_.work += 100 + piece_.x_count + piece_.y_count + piece_.z_count;
        if (tilt_.greatest_need <= 0) {
            return true;
        }
        list_rows();
        // Each type goes on from the output at which the one before proved too coarse.
        screen_in<std::uint8_t>();
        screen_in<std::uint16_t>();
        screen_in<std::uint32_t>();
        // Needs are below 2^62 (see TILT_BITS), so the last type drops no bits and never gives up.
        screen_in<std::int64_t>();
        return !ended_;
    }

  private:
    static constexpr Index REGISTERS = 8;  // that hold outputs
    static constexpr Index CHUNK = 64;     // rows between two looks at the outputs
    static constexpr int PIECES_TO_SKIP = 8;

    // Each of these has a cost that fewer rows would not repay.
    static constexpr Index ROWS_FOR_COARSE_LANES = 1024;
    static constexpr Index ROWS_FOR_SECOND_TILT = 256;
    static constexpr Index ROWS_FOR_TWOS = 256;

    INLINE Tilt tilt_by(std::int64_t slope) const {
        Tilt tilt;
        tilt.slope = slope;
        tilt.x_top = greatest_height<1, BYTES>(piece_.x, piece_.x_count, slope);
        tilt.y_top = greatest_height<1, BYTES>(piece_.y, piece_.y_count, slope);
        tilt.need_base = tilt.x_top + tilt.y_top + piece_.slack + slope * piece_.offset;
        tilt.greatest_need =
            tilt.need_base + greatest_height<-1, BYTES>(piece_.z, piece_.z_count, slope);
        return tilt;
    }

    // Any slope is sound. The chord of the outputs usually leaves the smallest needs.
    INLINE void choose_tilt() {
        const Index last = piece_.z_count - 1;
        const std::int64_t rise = (piece_.z[last] - piece_.z[0]) >> piece_.grain;
        std::int64_t chord = rise / std::max<Index>(last, 1) * (std::int64_t{1} << piece_.grain);
        if (!can_tilt(chord, piece_.x_count + piece_.z_count)) {
            chord = 0;
        }
        tilt_ = tilt_by(chord);
        if (chord != 0 && piece_.x_count >= ROWS_FOR_SECOND_TILT) {
            const Tilt level = tilt_by(0);
            if (level.greatest_need < tilt_.greatest_need) {
                tilt_ = level;
            }
        }
    }

    // List the entries of x whose deficit is below some need. No other is in a suspect pair.
    INLINE void list_rows() {
        grow(scratch_.rows, piece_.x_count);
        std::int32_t* rows = scratch_.rows.data();
        const std::int64_t* x = piece_.x;
        const std::int64_t slope = tilt_.slope;
        std::int64_t line = tilt_.x_top - tilt_.greatest_need;
        Index count = 0;
        // The tests of 64 entries make the bits of one limb, so that they can be vectorised.
        for (Index start = 0; start < piece_.x_count; start += 64) {
            const Index length = std::min<Index>(64, piece_.x_count - start);
            Limb above = 0;
            for (Index place = 0; place < length; ++place) {
                above |= Limb{x[start + place] > line} << place;
                line += slope;
            }
            while (above != 0) {
                rows[count++] = static_cast<std::int32_t>(start + __builtin_ctzll(above));
                above &= above - 1;  // Clear the bit that was taken.
            }
        }
        row_count_ = count;
    }

    // Make every entry of x a row. As far as they fill whole groups, they come in twos that are ONE
    // apart. Such rows share their loads, which are what limits the speed.
    template <Index ONE>
    INLINE void list_all_rows_in_twos() {
        constexpr Index GROUP = std::max(2 * ONE, CHUNK);
        std::int32_t* rows = scratch_.rows.data();
        row_count_ = piece_.x_count;
        rows_in_twos_ = row_count_ / GROUP * GROUP;
        for (Index start = 0; start < rows_in_twos_; start += 2 * ONE) {
            for (Index i = start; i < start + ONE; ++i) {
                *rows++ = static_cast<std::int32_t>(i);
                *rows++ = static_cast<std::int32_t>(i + ONE);
            }
        }
        for (Index i = rows_in_twos_; i < row_count_; ++i) {
            *rows++ = static_cast<std::int32_t>(i);
        }
    }

    template <class Item>
    static void grow(std::vector<Item>& items, Index count) {
        if (static_cast<Index>(items.size()) < count) {
            items.resize(count);
        }
    }

    static INLINE std::int64_t rounded_up(std::int64_t need, Index shift) {
        return static_cast<Limb>(need + ((std::int64_t{1} << shift) - 1)) >> shift;
    }

    template <class Lane>
    INLINE void screen_in() {
        if (ended_ || next_output_ >= piece_.z_count) {
            return;
        }
        // Two deficits of at most half the range add up without wrapping.
        constexpr std::int64_t HALF = std::numeric_limits<Lane>::max() / 2;
        Index shift = std::max(piece_.grain, bits_of(tilt_.greatest_need) - bits_of(HALF));
        shift += rounded_up(tilt_.greatest_need, shift) > HALF;

        // Lanes that drop bits raise false alarms, which only many rows can pay for.
        auto& lanes = std::get<Scratch::Lanes<Lane>>(scratch_.lanes);
        const bool is_coarse = shift > piece_.grain;
        if (is_coarse && sizeof(Lane) < 4 && row_count_ < ROWS_FOR_COARSE_LANES) {
            return;
        }
        if (is_coarse && lanes.pieces_to_skip > 0) {
            --lanes.pieces_to_skip;
            return;
        }
        constexpr Index ONE = BYTES / sizeof(Lane);
        // Two rows together take about 2/3 of the time that they take apart.
        if (row_count_ >= ROWS_FOR_TWOS && 3 * row_count_ > 2 * piece_.x_count) {
            list_all_rows_in_twos<ONE>();
        }
        narrow(lanes, shift);

        while (!ended_ && next_output_ < piece_.z_count) {
            const Index registers = (piece_.z_count - next_output_ + ONE - 1) / ONE;
            bool finished;
            if (registers >= REGISTERS - 1) {
                finished = screen_block<Lane, REGISTERS>(lanes, is_coarse);
            } else if (registers >= 3) {
                finished = screen_block<Lane, 4>(lanes, is_coarse);
            } else {
                finished = screen_block<Lane, 2>(lanes, is_coarse);
            }
            if (!finished) {
                lanes.pieces_to_skip = PIECES_TO_SKIP;
                return;
            }
        }
    }

    // Round deficits down and needs up, and cut the deficits off at the greatest need.
    template <class Lane>
    INLINE void narrow(Scratch::Lanes<Lane>& lanes, const Index shift) {
        const Piece piece = piece_;
        const Tilt tilt = tilt_;
        const std::int64_t cap = rounded_up(tilt.greatest_need, shift);
        const Index padded_outputs = piece.z_count + REGISTERS * BYTES / sizeof(Lane);
        scratch_.work += piece.x_count + piece.y_count + piece.z_count;

        grow(lanes.x, row_count_);
        Lane* x = lanes.x.data();
        const std::int32_t* rows = scratch_.rows.data();
        for (Index row = 0, count = row_count_; row < count; ++row) {
            const Index i = rows[row];
            const std::int64_t deficit = (tilt.x_top + tilt.slope * i - piece.x[i]) >> shift;
            x[row] = static_cast<Lane>(deficit < cap ? deficit : cap);
        }

        // The partner of x[i] at output k is at k + x_count - 1 - i. Places outside y hold the cap.
        const Index before = piece.x_count - 1 - piece.offset;
        const Index length = padded_outputs + piece.x_count;
        grow(lanes.y, length);
        Lane* y = lanes.y.data() + before;
        std::fill(y - before, y, static_cast<Lane>(cap));
        std::fill(y + piece.y_count, y - before + length, static_cast<Lane>(cap));
        std::int64_t line = tilt.y_top;
        for (Index j = 0; j < piece.y_count; ++j) {
            const std::int64_t deficit = static_cast<Limb>(line - piece.y[j]) >> shift;
            y[j] = static_cast<Lane>(deficit < cap ? deficit : cap);
            line += tilt.slope;
        }

        grow(lanes.needs, padded_outputs);
        Lane* needs = lanes.needs.data();
        line = tilt.need_base;
        for (Index k = 0; k < piece.z_count; ++k) {
            const std::int64_t need = line - piece.z[k];
            needs[k] = static_cast<Lane>(rounded_up(need > 0 ? need : 0, shift));
            line += tilt.slope;
        }
        std::fill(needs + piece.z_count, needs + padded_outputs, Lane{0});
    }

    // Screen the next outputs, as many as COUNT registers hold. Return false if `is_coarse` lanes
    // raised too many alarms.
    template <class Lane, Index COUNT>
    INLINE bool screen_block(const Scratch::Lanes<Lane>& lanes, bool is_coarse) {
        using Register = typename VectorOf<Lane, BYTES>::Type;
        constexpr Index ONE = BYTES / sizeof(Lane);
        constexpr Index WIDTH = COUNT * ONE;
        const Lane* x = lanes.x.data();
        const Lane* y = lanes.y.data() + next_output_ + piece_.x_count - 1;
        const Lane* needs = lanes.needs.data() + next_output_;
        const std::int32_t* rows = scratch_.rows.data();
        const Index row_count = row_count_;
        // Each output may raise one alarm for its witness. An alarm costs about what 16 rows do.
        Index alarms_left = WIDTH + row_count / 16;
        scratch_.work += row_count * (1 + COUNT / 4);

        for (Index first = 0; first < row_count && !ended_; first += CHUNK) {
            const Index stop = std::min(first + CHUNK, row_count);
            // The least of each output's need and of the sums of its deficits.
            Register least[COUNT];
            UNROLLED for (Index part = 0; part < COUNT; ++part) {
                std::memcpy(&least[part], needs + part * ONE, BYTES);
            }
            if (stop <= rows_in_twos_) {
                for (Index row = first; row < stop; row += 2) {
                    lower_by_two_rows(least, x[row], x[row + 1], y - rows[row]);
                }
            } else {
                for (Index row = first; row < stop; ++row) {
                    lower_by_row(least, x[row], y - rows[row]);
                }
            }

            // An alarm is a lane that has fallen below its need.
            Lane alarms[WIDTH];
            Register any_alarm{};
            UNROLLED for (Index part = 0; part < COUNT; ++part) {
                Register fallen;
                std::memcpy(&fallen, needs + part * ONE, BYTES);
                fallen ^= least[part];
                any_alarm |= fallen;
                std::memcpy(alarms + part * ONE, &fallen, BYTES);
            }
            if (is_zero<BYTES>(&any_alarm)) {
                continue;
            }
            for (Index lane = 0; lane < WIDTH; ++lane) {
                if (alarms[lane] == 0) {
                    continue;
                }
                if (is_coarse && --alarms_left < 0) {
                    return false;
                }
                look_closely(next_output_ + lane, first, stop);
            }
        }
        next_output_ += WIDTH;
        return true;
    }

    // Lower each lane of `least` to the sum of one deficit of x and that of its partner there.
    template <class Register, std::size_t COUNT, class Lane>
    static INLINE void lower_by_row(Register (&least)[COUNT], Lane x, const Lane* partners) {
        constexpr Index ONE = BYTES / sizeof(Lane);
        UNROLLED for (std::size_t part = 0; part < COUNT; ++part) {
            Register loaded;
            std::memcpy(&loaded, partners + part * ONE, BYTES);
            lower_to(least[part], loaded + x);
        }
    }

    // The same, and also for the entry ONE later in x, whose partners are one register earlier.
    template <class Register, std::size_t COUNT, class Lane>
    static INLINE void lower_by_two_rows(Register (&least)[COUNT], Lane x, Lane later_x,
                                         const Lane* partners) {
        constexpr Index ONE = BYTES / sizeof(Lane);
        Register earlier;
        std::memcpy(&earlier, partners - ONE, BYTES);
        UNROLLED for (std::size_t part = 0; part < COUNT; ++part) {
            Register loaded;
            std::memcpy(&loaded, partners + part * ONE, BYTES);
            KEEP_IN_REGISTER(loaded);
            lower_to(least[part], loaded + x);
            lower_to(least[part], earlier + later_x);
            earlier = loaded;
        }
    }

    template <class Register>
    static INLINE void lower_to(Register& least, const Register& sum) {
        const Register before = least;
        least = sum < before ? sum : before;
    }

    template <Index SIZE>
    static INLINE bool is_zero(const void* bytes) {
        Limb words[SIZE / 8];
        std::memcpy(words, bytes, SIZE);
        Limb any = 0;
        for (const Limb word : words) {
            any |= word;
        }
        return any == 0;
    }

    // Compare in full the pairs of output k that have their x in some of the rows.
    INLINE void look_closely(Index k, Index first_row, Index stop_row) {
        const Piece piece = piece_;
        const std::int32_t* rows = scratch_.rows.data();
        const std::int64_t allowed = piece.z[k] - piece.slack;
        scratch_.work += CHUNK;
        for (Index row = first_row; row < stop_row; ++row) {
            const Index i = rows[row];
            const Index j = k + piece.offset - i;
            if (0 <= j && j < piece.y_count && piece.x[i] + piece.y[j] > allowed) {
                ended_ = ended_ || !suspect_(i, j);
            }
        }
    }

    const Piece piece_;
    Scratch& scratch_;
    const Suspect& suspect_;
    Tilt tilt_{};
    Index row_count_ = 0;
    Index rows_in_twos_ = 0;  // a multiple of CHUNK
    Index next_output_ = 0;
    bool ended_ = false;
};

// The first r below `count` with x + y[r] > z[r], or else `count`.
INLINE Index first_sum_above(std::int64_t x, const std::int64_t* y, const std::int64_t* z,
                             Index count) {
    constexpr Index GROUP = 64;
    Index r = 0;
    for (; r + GROUP <= count; r += GROUP) {
        std::int64_t signs = 0;
        for (Index place = 0; place < GROUP; ++place) {
            signs |= z[r + place] - x - y[r + place];
        }
        if (signs < 0) {
            break;
        }
    }
    while (r < count && x + y[r] <= z[r]) {
        ++r;
    }
    return r;
}

// Whether any x[r] + y[-r] is above `allowed`, for r below `count`.
INLINE bool any_sum_above(const std::int64_t* x, const std::int64_t* y, Index count,
                          std::int64_t allowed) {
    std::int64_t signs = 0;
    for (Index r = 0; r < count; ++r) {
        signs |= allowed - x[r] - y[-r];
    }
    return signs < 0;
}

}  // namespace verification
