// Ranges of indices, the ways in which a check can end early, and the count of its work.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace verification {

using Index = std::int64_t;

// Every vector is shorter than this, so an index or an output fits in 32 bits.
constexpr Index LENGTH_LIMIT = Index{1} << 30;

// From `start` up to, but not including, `stop`. It is empty unless start < stop.
struct Range {
    std::int32_t start = 0;
    std::int32_t stop = 0;

    Range() = default;
    Range(Index from, Index to)
        : start(static_cast<std::int32_t>(from)), stop(static_cast<std::int32_t>(to)) {}

    Index size() const { return Index{stop} - start; }
    bool empty() const { return stop <= start; }
    bool contains(Index index) const { return start <= index && index < stop; }

    // The part that begins at `from` and has at most `length` indices.
    Range part(Index from, Index length) const {
        return {from, from + std::min(length, stop - from)};
    }
};

// The indices of a vector of `length` entries that add up with one of `indices` to one of
// `outputs`.
inline Range partners(Range indices, Range outputs, Index length) {
    return {std::max<Index>(0, Index{outputs.start} - indices.stop + 1),
            std::min<Index>(length, Index{outputs.stop} - indices.start)};
}

inline Range overlap(Range one, Range other) {
    return {std::max(one.start, other.start), std::min(one.stop, other.stop)};
}

// The certificate does not prove its claim.
struct Rejected : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// A number might not fit in the integer type in use. This is no verdict.
struct TooWide : std::runtime_error {
    TooWide() : std::runtime_error("the numbers are too long") {}
};

// The meter has ended the check. This is no verdict.
struct Stopped : std::runtime_error {
    Stopped() : std::runtime_error("the check was stopped") {}
};

[[noreturn]] inline void reject(const char* before, Index number, const char* after = "") {
    throw Rejected(before + std::to_string(number) + after);
}

// Counts work, in rough nanoseconds, for all the threads of one check. It can only stop a check.
class Meter {
  public:
    explicit Meter(std::int64_t limit) : limit_(limit) {}

    void spend(std::int64_t work) {
        if ((spent_ += work) > limit_ || stopped_) {
            throw Stopped();
        }
    }

    void stop() { stopped_ = true; }
    std::int64_t spent() const { return spent_; }

  private:
    const std::int64_t limit_;
    std::atomic<std::int64_t> spent_{0};
    std::atomic<bool> stopped_{false};
};

// One thread's account with the meter. It settles in large sums, since the meter is shared.
class Account {
  public:
    explicit Account(Meter& meter) : meter_(meter) { meter_.spend(0); }

    void spend(std::int64_t work) {
        owed_ += work;
        if (owed_ > 100'000) {
            settle();
        }
    }

    void settle() {
        const std::int64_t work = owed_;
        owed_ = 0;
        meter_.spend(work);
    }

  private:
    Meter& meter_;
    std::int64_t owed_ = 0;
};

}  // namespace verification
