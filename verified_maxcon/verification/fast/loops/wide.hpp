// Integers of a fixed number of 64-bit limbs, in two's complement.
//
// A `Number` is `Int128` or `Wide<N>`. Neither detects overflow: the code that picks the type, or
// that takes in a slope, compares lengths in bits first and throws `TooWide`.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#include "basics.hpp"

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "limbs are copied as bytes");

namespace verification {

using Limb = std::uint64_t;
using Int128 = __int128;
using Unsigned128 = unsigned __int128;

// An integer of any length that lives elsewhere, with its least significant limb first.
struct Digits {
    const Limb* limbs;
    Index count;

    // What the limbs beyond the last would hold.
    Limb sign_limb() const { return limbs[count - 1] >> 63 ? ~Limb{0} : 0; }

    // The least b for which the integer is in [-2^b, 2^b).
    Index bits() const {
        for (Index place = count - 1; place >= 0; --place) {
            if (const Limb differing = limbs[place] ^ sign_limb()) {
                return 64 * place + 64 - __builtin_clzll(differing);
            }
        }
        return 0;
    }
};

template <int N>
struct Wide {
    std::array<Limb, N> limbs;

    Wide(std::int64_t value = 0) {
        limbs.fill(value < 0 ? ~Limb{0} : 0);
        limbs[0] = static_cast<Limb>(value);
    }

    explicit operator std::int64_t() const { return static_cast<std::int64_t>(limbs[0]); }
    bool negative() const { return limbs[N - 1] >> 63; }

    friend Wide operator+(Wide left, const Wide& right) {
        Limb carry = 0;
#pragma GCC unroll 4
        for (int place = 0; place < N; ++place) {
            const Unsigned128 sum = Unsigned128{left.limbs[place]} + right.limbs[place] + carry;
            left.limbs[place] = static_cast<Limb>(sum);
            carry = static_cast<Limb>(sum >> 64);
        }
        return left;
    }

    friend Wide operator-(Wide left, const Wide& right) {
        Limb borrow = 0;
#pragma GCC unroll 4
        for (int place = 0; place < N; ++place) {
            const Unsigned128 rest = Unsigned128{left.limbs[place]} - right.limbs[place] - borrow;
            left.limbs[place] = static_cast<Limb>(rest);
            borrow = static_cast<Limb>(rest >> 127);
        }
        return left;
    }

    friend Wide operator-(const Wide& value) { return Wide{} - value; }

    // The time is in proportion to the limbs of the size of `right` that are not 0.
    __attribute__((noinline)) friend Wide operator*(const Wide& left, const Wide& right) {
        const Wide size = right.negative() ? -right : right;
        Wide product;
        for (int row = 0; row < N; ++row) {
            if (size.limbs[row] == 0) {
                continue;
            }
            Limb carry = 0;
            for (int place = row; place < N; ++place) {
                const Unsigned128 term = Unsigned128{left.limbs[place - row]} * size.limbs[row];
                const Unsigned128 sum = term + product.limbs[place] + carry;
                product.limbs[place] = static_cast<Limb>(sum);
                carry = static_cast<Limb>(sum >> 64);
            }
        }
        return right.negative() ? -product : product;
    }

    friend bool operator<(const Wide& left, const Wide& right) {
        if (left.negative() != right.negative()) {
            return left.negative();
        }
#pragma GCC unroll 1
        for (int place = N - 1; place >= 0; --place) {
            if (left.limbs[place] != right.limbs[place]) {
                return left.limbs[place] < right.limbs[place];
            }
        }
        return false;
    }

    friend bool operator>(const Wide& left, const Wide& right) { return right < left; }
    friend bool operator>=(const Wide& left, const Wide& right) { return !(left < right); }
    friend bool operator==(const Wide& left, const Wide& right) {
        return left.limbs == right.limbs;
    }
    friend bool operator!=(const Wide& left, const Wide& right) { return !(left == right); }
};

template <class Number>
constexpr Index LIMBS = sizeof(Number) / sizeof(Limb);

// A `Number` holds every integer of this many bits.
template <class Number>
constexpr Index CAPACITY = 64 * LIMBS<Number> - 1;

template <class Number>
void require_room(Index bits) {
    if (bits > CAPACITY<Number>) {
        throw TooWide();
    }
}

// The least b for which the value is in [-2^b, 2^b).
template <class Number>
Index bits_of(const Number& value) {
    Limb limbs[LIMBS<Number>];
    std::memcpy(limbs, &value, sizeof limbs);
    return Digits{limbs, LIMBS<Number>}.bits();
}

// The caller has made sure that the integer fits.
template <class Number>
Number from_digits(Digits digits) {
    if (digits.count == 1) {
        return Number(static_cast<std::int64_t>(digits.limbs[0]));
    }
    Limb limbs[LIMBS<Number>];
    for (Index place = 0; place < LIMBS<Number>; ++place) {
        limbs[place] = place < digits.count ? digits.limbs[place] : digits.sign_limb();
    }
    Number value;
    std::memcpy(static_cast<void*>(&value), limbs, sizeof limbs);
    return value;
}

// floor(value * 2^exponent), for an exponent of either sign and below the capacity in size.
inline std::int64_t scaled(std::int64_t value, Index exponent) {
    if (exponent < 0) {
        return value >> -exponent;
    }
    return static_cast<std::int64_t>(static_cast<Limb>(value) << exponent);
}

inline Int128 scaled(Int128 value, Index exponent) {
    if (exponent < 0) {
        return value >> -exponent;
    }
    return static_cast<Int128>(static_cast<Unsigned128>(value) << exponent);
}

template <int N>
__attribute__((noinline)) Wide<N> scaled(const Wide<N>& value, Index exponent) {
    const Limb sign_limb = value.negative() ? ~Limb{0} : 0;
    const auto limb = [&](Index place) {
        if (place < 0) {
            return Limb{0};
        }
        return place < N ? value.limbs[place] : sign_limb;
    };
    // Bit b of the result is bit b + 64 * whole + rest of the value.
    const Index whole = -exponent >> 6;
    const Index rest = -exponent & 63;
    Wide<N> result;
    for (Index place = 0; place < N; ++place) {
        const Unsigned128 both = Unsigned128{limb(place + whole + 1)} << 64 | limb(place + whole);
        result.limbs[place] = static_cast<Limb>(both >> rest);
    }
    return result;
}

// The same as `scaled`, where the result fits in one limb and the exponent is at most 63.
template <class Number>
std::int64_t scaled_to_limb(const Number& value, Index exponent) {
    return std::int64_t(scaled(value, exponent));
}

template <int N>
std::int64_t scaled_to_limb(const Wide<N>& value, Index exponent) {
    if (exponent >= 0) {
        return scaled(std::int64_t(value), exponent);
    }
    const Index place = -exponent / 64;
    const Limb above = place + 1 < N ? value.limbs[place + 1] : 0 - Limb{value.negative()};
    return static_cast<std::int64_t>((Unsigned128{above} << 64 | value.limbs[place]) >>
                                     (-exponent % 64));
}

// sum + mantissa * 2^exponent, which fits, for an exponent of at least 0.
inline void add_scaled(Int128& sum, std::int64_t mantissa, Index exponent) {
    sum += scaled(Int128{mantissa}, exponent);
}

template <int N>
void add_scaled(Wide<N>& sum, std::int64_t mantissa, Index exponent) {
    // What is still to be added, from each limb on. It soon becomes 0, unless the sign changes.
    Int128 carry = scaled(Int128{mantissa}, exponent % 64);
    for (Index place = exponent / 64; place < N && carry != 0; ++place) {
        carry += sum.limbs[place];
        sum.limbs[place] = static_cast<Limb>(carry);
        carry >>= 64;
    }
}

// floor(value / divisor), for a divisor of at least 1.
inline Int128 divided(Int128 value, std::int64_t divisor) {
    if ((divisor & (divisor - 1)) == 0) {
        return value >> __builtin_ctzll(divisor);
    }
    return value / divisor - (value % divisor < 0);
}

template <int N>
__attribute__((noinline)) Wide<N> divided(Wide<N> value, std::int64_t divisor) {
    if (value.negative()) {
        // floor(v / d) = -1 - floor((-1 - v) / d)
        return -1 - divided(-1 - value, divisor);
    }
    Unsigned128 remainder = 0;
    for (int place = N - 1; place >= 0 && divisor > 1; --place) {
        const Unsigned128 both = remainder << 64 | value.limbs[place];
        value.limbs[place] = static_cast<Limb>(both / static_cast<Limb>(divisor));
        remainder = both % static_cast<Limb>(divisor);
    }
    return value;
}

// Return job(Number{}) for the shortest type that holds `bits` bits. Doubles need up to 36 limbs.
template <class Job>
auto with_number_type(Index bits, Job job) {
    if (bits <= CAPACITY<Int128>) {
        return job(Int128{});
    }
    if (bits <= CAPACITY<Wide<4>>) {
        return job(Wide<4>{});
    }
    if (bits <= CAPACITY<Wide<12>>) {
        return job(Wide<12>{});
    }
    if (bits <= CAPACITY<Wide<36>>) {
        return job(Wide<36>{});
    }
    require_room<Wide<160>>(bits);
    return job(Wide<160>{});
}

}  // namespace verification
