/* The double loop, arranged so that a compiler keeps a strip of outputs in vector registers.
   Compile with -DENTRY=int16_t, int32_t, int64_t or double. `right` has STRIP very negative
   entries before and after it, and the first of them is below every sum. */
#include <stdint.h>
#include <string.h>

enum { STRIP = 512 / sizeof(ENTRY) };

static void one_strip(const ENTRY *left, const ENTRY *right, int64_t from, int64_t to, int64_t output, ENTRY *result) {
    ENTRY maxima[STRIP];
    for (int lane = 0; lane < STRIP; lane++) {
        maxima[lane] = right[-STRIP];
    }
    for (int64_t index = from; index < to; index++) {
        const ENTRY *partners = right + (output - index);
        for (int lane = 0; lane < STRIP; lane++) {
            const ENTRY candidate = left[index] + partners[lane];
            maxima[lane] = maxima[lane] < candidate ? candidate : maxima[lane];
        }
    }
    memcpy(result, maxima, sizeof maxima);
}

/* Compute the strips of outputs that begin at 0, stride, 2 * stride, and so on. */
void strips(const ENTRY *left, int64_t left_length, const ENTRY *right, int64_t right_length, int64_t stride,
            ENTRY *result) {
    for (int64_t output = 0; output < left_length + right_length - 1; output += stride, result += STRIP) {
        const int64_t from = output - right_length + 1, to = output + STRIP;
        one_strip(left, right + STRIP, from > 0 ? from : 0, to < left_length ? to : left_length, output, result);
    }
}
