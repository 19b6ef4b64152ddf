// The bound rule (Lemma R3): max(x - s i) + max(y - s j) < min(z + 1 - s k) for each block.
#pragma once

#include <optional>

#include "heights.hpp"
#include "steps.hpp"

namespace verification {

template <class Number>
class BoundStep {
  public:
    BoundStep(const Context<Number>& context, const StepList& list, const Step& step)
        : context_(context),
          list_(list),
          step_(step),
          heights_(context, list.digits(step.rise), list.digits(list.line(step).factor),
                   list.digits(list.line(step).denominator),
                   step.outputs.size() + std::min<Index>(step.block, list.x_length())) {
        if (heights_.has_leading_slope()) {
            leading_lowest_ =
                -context.backend.deepest(context.plane.leading(Z, step.outputs.start),
                                         step.outputs.size(), heights_.leading_slope());
        }
        context.account.spend(50 + step.outputs.size() / 4);
    }

    void check() {
        for (Index number = step_.runs.start; number < step_.runs.stop; ++number) {
            const Range run = list_.run(number);
            for (Index start = run.start; start < run.stop; start += step_.block) {
                const Range block = run.part(start, step_.block);
                const Range others = partners(block, step_.outputs, list_.y_length());
                context_.account.spend(10);
                if (others.empty() || holds_by_leading(block, others)) {
                    continue;
                }
                if (!holds_exactly(block, others)) {
                    reject("the bound fails for the block from index ", start);
                }
            }
        }
    }

  private:
    // Lemma F3: if this is true, so is the inequality.
    bool holds_by_leading(Range block, Range others) const {
        if (!heights_.has_leading_slope()) {
            return false;
        }
        const Plane<Number>& plane = context_.plane;
        const std::int64_t slope = heights_.leading_slope();
        context_.account.spend((block.size() + others.size()) / 4);
        const std::int64_t x_top =
            context_.backend.highest(plane.leading(X, block.start), block.size(), slope);
        const std::int64_t y_top =
            context_.backend.highest(plane.leading(Y, others.start), others.size(), slope);
        // Each of the three extremes measures its slope from the start of its own range.
        const Index offset = Index{step_.outputs.start} - block.start - others.start;
        const Index reach = step_.outputs.size() + block.size();
        const std::int64_t error = plane.slack() + heights_.slope_error(reach);
        const std::int64_t one = plane.leading_is_exact() ? std::int64_t{1} << plane.scale() : 0;
        return x_top + y_top + slope * offset + error < leading_lowest_ + one;
    }

    bool holds_exactly(Range block, Range others) {
        if (!lowest_) {
            lowest_ = -heights_.template greatest<-1>(Z, step_.outputs);
        }
        const Number x_top = heights_.template greatest<1>(X, block);
        const Number y_top = heights_.template greatest<1>(Y, others);
        return x_top + y_top < *lowest_ + heights_.q();
    }

    const Context<Number>& context_;
    const StepList& list_;
    const Step& step_;
    const Heights<Number> heights_;
    std::int64_t leading_lowest_ = 0;
    std::optional<Number> lowest_;
};

}  // namespace verification
