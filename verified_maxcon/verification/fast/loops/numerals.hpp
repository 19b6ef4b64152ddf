// Read the numbers of a certificate file: "12", "-3/4" and the like, in lowest terms.
#pragma once

#include <numeric>
#include <optional>
#include <string_view>

#include "wide.hpp"

namespace verification {

// A numeral cut into its parts. The denominator is empty for an integer.
struct Numeral {
    bool negative;
    std::string_view digits;
    std::string_view denominator;

    // Ten to the power of the number of digits is at most two to this power.
    Index bits() const { return (static_cast<Index>(digits.size()) * 3322 + 999) / 1000; }
};

// Return nothing unless the text is 0 or -?[1-9][0-9]*, perhaps with a slash and more after it.
inline std::optional<Numeral> split_numeral(std::string_view text) {
    Numeral numeral{};
    numeral.negative = !text.empty() && text[0] == '-';
    text.remove_prefix(numeral.negative);
    std::size_t length = 0;
    while (length < text.size() && '0' <= text[length] && text[length] <= '9') {
        ++length;
    }
    numeral.digits = text.substr(0, length);
    if (length == 0 || (text[0] == '0' && (numeral.negative || text.size() > 1))) {
        return std::nullopt;
    }
    if (length == text.size()) {
        return numeral;
    }
    numeral.denominator = text.substr(length + 1);
    if (text[length] != '/' || numeral.denominator.empty()) {
        return std::nullopt;
    }
    return numeral;
}

// `Number` holds numeral.bits() bits.
template <class Number>
Number numerator_of(const Numeral& numeral) {
    constexpr std::size_t CHUNK = 18;  // digits that fit in 63 bits
    Number value = 0;
    for (std::size_t start = 0; start < numeral.digits.size(); start += CHUNK) {
        std::int64_t chunk = 0;
        std::int64_t power = 1;
        for (const char digit : numeral.digits.substr(start, CHUNK)) {
            chunk = 10 * chunk + (digit - '0');
            power *= 10;
        }
        value = value * Number(power) + Number(chunk);
    }
    return numeral.negative ? -value : value;
}

// Whether the value has no factor in common with `modulus`, which is at least 1.
template <class Number>
bool is_coprime(const Number& value, std::int64_t modulus) {
    // The remainder is below 2^63, so the last limb of each side is enough to find it.
    const Limb quotient = std::int64_t(divided(value, modulus));
    const Limb remainder = std::int64_t(value) - quotient * modulus;
    return std::gcd(remainder, static_cast<Limb>(modulus)) == 1;
}

}  // namespace verification
