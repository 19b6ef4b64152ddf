// The vector loops, compiled for each instruction set, so that one build runs on any machine.
#pragma once

#include <string>
#include <vector>

#include "screen.hpp"

namespace verification {

struct Backend {
    const char* name;
    // The greatest values[r] - slope * r, and the greatest of its negative.
    std::int64_t (*highest)(const std::int64_t* values, Index count, std::int64_t slope);
    std::int64_t (*deepest)(const std::int64_t* values, Index count, std::int64_t slope);
    bool (*any_sum_above)(const std::int64_t* x, const std::int64_t* y, Index count,
                          std::int64_t allowed);
    Index (*first_sum_above)(std::int64_t x, const std::int64_t* y, const std::int64_t* z,
                             Index count);
    bool (*screen)(const Piece& piece, Scratch& scratch, const Suspect& suspect);
};

#define DEFINE_BACKEND(NAME, BYTES, TARGET)                                                       \
    namespace NAME {                                                                              \
    TARGET inline std::int64_t highest(const std::int64_t* values, Index count,                   \
                                       std::int64_t slope) {                                      \
        return greatest_height<1, BYTES>(values, count, slope);                                   \
    }                                                                                             \
    TARGET inline std::int64_t deepest(const std::int64_t* values, Index count,                   \
                                       std::int64_t slope) {                                      \
        return greatest_height<-1, BYTES>(values, count, slope);                                  \
    }                                                                                             \
    TARGET inline bool any_above(const std::int64_t* x, const std::int64_t* y, Index count,       \
                                 std::int64_t allowed) {                                          \
        return any_sum_above(x, y, count, allowed);                                               \
    }                                                                                             \
    TARGET inline Index first_above(std::int64_t x, const std::int64_t* y, const std::int64_t* z, \
                                    Index count) {                                                \
        return first_sum_above(x, y, z, count);                                                   \
    }                                                                                             \
    TARGET inline bool screen(const Piece& piece, Scratch& scratch, const Suspect& suspect) {     \
        return Screen<BYTES>(piece, scratch, suspect).run();                                      \
    }                                                                                             \
    constexpr Backend BACKEND{#NAME, highest, deepest, any_above, first_above, screen};           \
    }

DEFINE_BACKEND(baseline, 16, )
#if defined(__x86_64__)
DEFINE_BACKEND(avx2, 32, __attribute__((target("avx2"))))
DEFINE_BACKEND(avx512, 64, __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl"))))
#elif defined(__aarch64__)
DEFINE_BACKEND(neon, 16, )
#endif

// The back ends that this machine can run, with the fastest first.
inline std::vector<const Backend*> available_backends() {
    std::vector<const Backend*> backends;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
        backends.push_back(&avx512::BACKEND);
    }
    if (__builtin_cpu_supports("avx2")) {
        backends.push_back(&avx2::BACKEND);
    }
#elif defined(__aarch64__)
    backends.push_back(&neon::BACKEND);
#endif
    backends.push_back(&baseline::BACKEND);
    return backends;
}

}  // namespace verification
