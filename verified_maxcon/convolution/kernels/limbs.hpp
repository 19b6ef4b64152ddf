// Signed integers of a fixed number of 64-bit limbs, for ties that leading bits cannot break.
//
// They have just the operations that the kernels use on machine integers, so one template serves
// both. Like those they do not check for overflow: entries.py leaves room above the span.
#pragma once

#include <cmath>
#include <cstdint>
#include <type_traits>

namespace maxcon {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "limbs are exchanged as little-endian");

__extension__ using DoubleLimb = unsigned __int128;

// Two's complement, with the least significant limb first.
template <int count>
struct Limbs {
    static_assert(count % 2 == 0);

    uint64_t limb[count];

    Limbs() = default;

    Limbs(int64_t value) {
        limb[0] = uint64_t(value);
        for (int place = 1; place < count; place++) {
            limb[place] = value < 0 ? UINT64_MAX : 0;
        }
    }

    explicit operator int64_t() const { return int64_t(limb[0]); }

    bool negative() const { return int64_t(limb[count - 1]) < 0; }

    // Beyond its ends, a number goes on with zeros below and with its sign above.
    uint64_t at(int place) const {
        if (place >= count) {
            return negative() ? UINT64_MAX : 0;
        }
        return place < 0 ? 0 : limb[place];
    }

    // The 64 bits from a position on, which may be negative.
    uint64_t bits_from(int position) const {
        const int place = position >> 6;
        const DoubleLimb both = DoubleLimb(at(place + 1)) << 64 | at(place);
        return uint64_t(both >> (position & 63));
    }

    // Two limbs at a time make a number that the compiler adds with one carry.
    DoubleLimb pair(int place) const { return DoubleLimb(limb[place + 1]) << 64 | limb[place]; }

    void set_pair(int place, DoubleLimb value) {
        limb[place] = uint64_t(value);
        limb[place + 1] = uint64_t(value >> 64);
    }

    friend Limbs operator+(const Limbs& left, const Limbs& right) {
        Limbs sum;
        bool carry = false;
        for (int place = 0; place < count; place += 2) {
            const DoubleLimb total = left.pair(place) + right.pair(place) + carry;
            carry = carry ? total <= left.pair(place) : total < left.pair(place);
            sum.set_pair(place, total);
        }
        return sum;
    }

    friend Limbs operator-(const Limbs& left, const Limbs& right) {
        Limbs difference;
        bool borrow = false;
        for (int place = 0; place < count; place += 2) {
            const DoubleLimb from = left.pair(place);
            difference.set_pair(place, from - right.pair(place) - borrow);
            borrow = borrow ? from <= right.pair(place) : from < right.pair(place);
        }
        return difference;
    }

    friend Limbs operator-(const Limbs& value) { return Limbs(0) - value; }

    friend Limbs operator*(const Limbs& value, int64_t factor) {
        const uint64_t size = factor < 0 ? 0 - uint64_t(factor) : uint64_t(factor);
        Limbs product;
        DoubleLimb carry = 0;
        for (int place = 0; place < count; place++) {
            carry += DoubleLimb(value.limb[place]) * size;
            product.limb[place] = uint64_t(carry);
            carry >>= 64;
        }
        return factor < 0 ? -product : product;
    }

    // Rounds towards zero, as machine integers do. The divisor is positive.
    friend Limbs operator/(const Limbs& value, int64_t divisor) {
        Limbs quotient = value.negative() ? -value : value;
        DoubleLimb rest = 0;
        for (int place = count - 1; place >= 0; place--) {
            rest = rest << 64 | quotient.limb[place];
            quotient.limb[place] = uint64_t(rest / uint64_t(divisor));
            rest %= uint64_t(divisor);
        }
        return value.negative() ? -quotient : quotient;
    }

    // Rounds down. A negative shift is one to the left.
    friend Limbs operator>>(const Limbs& value, int shift) {
        Limbs shifted;
        for (int place = 0; place < count; place++) {
            shifted.limb[place] = value.bits_from(64 * place + shift);
        }
        return shifted;
    }

    friend bool operator<(const Limbs& left, const Limbs& right) {
        // Flipping the sign bit makes the order of signed numbers that of unsigned ones.
        DoubleLimb flip = DoubleLimb(1) << 127;
        int place = count - 2;
        for (; place > 0 && left.pair(place) == right.pair(place); place -= 2) {
            flip = 0;
        }
        return (left.pair(place) ^ flip) < (right.pair(place) ^ flip);
    }

    friend bool operator>(const Limbs& left, const Limbs& right) { return right < left; }
    friend bool operator<=(const Limbs& left, const Limbs& right) { return !(right < left); }
    friend bool operator>=(const Limbs& left, const Limbs& right) { return !(left < right); }
};

// The type in which entries are scaled and tilted.
template <class Value>
using Wide = std::conditional_t<std::is_integral_v<Value>, int64_t, Value>;

// Returns value * 2^bits. Shifting a negative machine integer directly would be undefined.
template <class Number>
Number shifted_left(const Number& value, int bits) {
    if constexpr (std::is_integral_v<Number>) {
        return Number(std::make_unsigned_t<Number>(value) << bits);
    } else {
        return bits == 0 ? value : value >> -bits;
    }
}

// Returns the number of binary digits of a value that is at least 0.
inline int bit_length(int64_t value) {
    return value == 0 ? 0 : 64 - __builtin_clzll(uint64_t(value));
}

template <int count>
int bit_length(const Limbs<count>& value) {
    for (int place = count - 1; place >= 0; place--) {
        if (value.limb[place] != 0) {
            return 64 * (place + 1) - __builtin_clzll(value.limb[place]);
        }
    }
    return 0;
}

constexpr int all_zeros = 1 << 20;  // more than the bits of any type

// Returns how many times 2 divides a value, or `all_zeros` for 0.
inline int trailing_zeros(int64_t value) {
    return value == 0 ? all_zeros : __builtin_ctzll(uint64_t(value));
}

template <int count>
int trailing_zeros(const Limbs<count>& value) {
    for (int place = 0; place < count; place++) {
        if (value.limb[place] != 0) {
            return 64 * place + __builtin_ctzll(value.limb[place]);
        }
    }
    return all_zeros;
}

// Returns a finite double times 2^places, which must be an integer, modulo the size of the type.
template <class Number>
Number scaled_double(double value, int places) {
    int exponent;
    const double fraction = std::frexp(value, &exponent);
    const int64_t mantissa = int64_t(fraction * 0x1p53);
    return shifted_left(Number(mantissa), exponent - 53 + places);
}

}  // namespace maxcon
