// The steps of one plane, in a compact form, and how they are shared out among threads.
#pragma once

#include <vector>

#include "source.hpp"

namespace verification {

// Python checks a twist, and all of a product but the outputs under its floor.
enum class Rule : std::uint8_t { enumerate, bound, window, product, twist };

// The side of the pieces in which an enumerate step is checked.
constexpr Index PIECE = 4096;
// The same for entries that are longer than their leading bits. Those cost much more to prepare.
constexpr Index LONG_PIECE = 4 * PIECE;

// What several steps may share. Their slope is rise * factor / denominator, and a window's line is
// at level / denominator at the output `anchor`. Each number is a range of the list's limbs.
struct Line {
    Range factor;
    Range denominator;
    Range level;
    Index anchor = 0;
};

struct Step {
    Rule rule = Rule::enumerate;
    Range outputs;
    Range runs;  // a range of the list's runs, which are sorted by their starts
    Range rise;
    std::int32_t line = 0;
    std::int32_t block = 1;
    std::int32_t number = 0;  // its place among the steps of a file
    double work_before = 0;   // the estimated work of all earlier steps
};

// Square tiles as `prooflog.steps.TileSteps` holds them.
template <class Position>
struct Tiles {
    Index size;
    Index count;
    const Position* outputs;
    const Position* indices;
    Index output_stop;
    Index index_stop;
    const Integers* slopes;  // null for enumerate steps
};

class StepList {
  public:
    // A window is cut into strips of at most `strip` outputs, which limits its memory.
    // `place` names the twists that the plane is inside, for messages.
    StepList(Index x_length, Index y_length, Range outputs, Index strip, std::string place)
        : x_length_(x_length),
          y_length_(y_length),
          outputs_(outputs),
          strip_(strip),
          place_(std::move(place)) {}

    Index x_length() const { return x_length_; }
    Index y_length() const { return y_length_; }
    Range outputs() const { return outputs_; }
    Index strip() const { return strip_; }
    const std::string& place() const { return place_; }
    Index count() const { return count_; }
    double work() const { return work_; }
    const std::vector<Step>& steps() const { return steps_; }
    Range run(Index number) const { return runs_[number]; }
    const Line& line(const Step& step) const { return lines_[step.line]; }
    Digits digits(Range limbs) const { return {limbs_.data() + limbs.start, limbs.size()}; }

    Range output_range(Index start, Index stop) const { return inside(outputs_, start, stop); }
    Range index_range(Index start, Index stop) const { return inside({0, x_length_}, start, stop); }

    Range keep(Digits digits) {
        const Index start = limbs_.size();
        limbs_.insert(limbs_.end(), digits.limbs, digits.limbs + digits.count);
        return {start, checked_size(limbs_)};
    }

    std::int32_t keep(const Line& line) {
        lines_.push_back(line);
        return checked_size(lines_) - 1;
    }

    // Add a run to the step that `add_step` adds next.
    void add_run(Range run) { runs_.push_back(run); }

    // Add a step, with the runs that have been added since the last one.
    void add_step(Step step, Index block, Account& account) {
        if (block < 1) {
            throw Rejected("the block is empty");
        }
        step.block = static_cast<std::int32_t>(std::min(block, LENGTH_LIMIT));
        step.runs = {used_runs_, checked_size(runs_)};
        used_runs_ = step.runs.stop;
        step.number = count_++;
        const auto by_start = [](Range one, Range other) { return one.start < other.start; };
        if (!std::is_sorted(runs_.begin() + step.runs.start, runs_.end(), by_start)) {
            std::sort(runs_.begin() + step.runs.start, runs_.end(), by_start);
        }
        Index width = 0;
        for (Index number = step.runs.start; number < step.runs.stop; ++number) {
            width += runs_[number].size();
        }
        // Lemma F5: an enumerate or window step holds exactly when each of its strips does.
        const Range outputs = step.outputs;
        const Index strip = strip_length(step);
        for (Index start = outputs.start; start < outputs.stop; start += strip) {
            account.spend(500);  // for the memory
            step.outputs = outputs.part(start, strip);
            step.work_before = work_;
            work_ += estimated_work(step, width);
            steps_.push_back(step);
        }
        checked_size(steps_);
    }

    // Tiles in a row with the same outputs form one step, and those that touch form one run.
    template <class Position>
    void add_tiles(const Tiles<Position>& tiles, std::int32_t line, Account& account) {
        if (tiles.size < 1 || tiles.size > 2 * LENGTH_LIMIT) {
            throw Rejected("the size of the tiles is out of range");
        }
        const auto tile_stop = [&](Index start, Index stop) {
            return std::min(std::min(start, 2 * LENGTH_LIMIT) + tiles.size, stop);
        };
        for (Index tile = 0; tile < tiles.count;) {
            const Index start = tiles.outputs[tile];
            Step step;
            step.rule = tiles.slopes == nullptr ? Rule::enumerate : Rule::bound;
            step.outputs = output_range(start, tile_stop(start, tiles.output_stop));
            step.line = line;
            if (tiles.slopes != nullptr) {
                step.rise = keep((*tiles.slopes)[tile]);
            }
            for (const Index first = tile; tile < tiles.count && tiles.outputs[tile] == start;
                 ++tile) {
                const Index index = tiles.indices[tile];
                const Range run = index_range(index, tile_stop(index, tiles.index_stop));
                if (tile > first && runs_.back().stop == run.start) {
                    runs_.back().stop = run.stop;
                } else {
                    add_run(run);
                }
            }
            add_step(step, tiles.size, account);
        }
    }

    // The steps of one of several shares of about equal work. Together the shares hold every step.
    Range share(Index number, Index shares) const {
        return {boundary(number, shares), boundary(number + 1, shares)};
    }

  private:
    static Range inside(Range whole, Index start, Index stop) {
        if (start < whole.start || stop <= start || stop > whole.stop) {
            throw Rejected("a range is empty or outside " + std::to_string(whole.start) + " to " +
                           std::to_string(whole.stop));
        }
        return {start, stop};
    }

    template <class Item>
    static std::int32_t checked_size(const std::vector<Item>& items) {
        if (items.size() >= LENGTH_LIMIT) {
            throw std::bad_alloc();
        }
        return static_cast<std::int32_t>(items.size());
    }

    Index strip_length(const Step& step) const {
        switch (step.rule) {
            case Rule::enumerate:
                return LONG_PIECE;
            case Rule::window:
                return strip_;
            default:
                return step.outputs.size();
        }
    }

    // In rough nanoseconds, for ordinary values.
    static double estimated_work(const Step& step, double width) {
        const double outputs = step.outputs.size();
        const double runs = step.runs.size();
        const double entries = 2 * width + (runs + 1) * outputs;
        switch (step.rule) {
            case Rule::enumerate:
                return 100 * runs + entries + width * outputs / 40;
            case Rule::bound:
                return 50 + 0.3 * (entries + width / step.block * (outputs + 50));
            case Rule::window:
                return 500 * runs + 2 * entries + 15 * outputs;
            default:
                return 0;
        }
    }

    Index boundary(Index number, Index shares) const {
        if (number >= shares) {
            return steps_.size();
        }
        const double before = work_ * number / shares;
        const auto is_earlier = [&](const Step& step) { return step.work_before < before; };
        return std::partition_point(steps_.begin(), steps_.end(), is_earlier) - steps_.begin();
    }

    Index x_length_;
    Index y_length_;
    Range outputs_;
    Index strip_;
    std::string place_;
    std::int32_t count_ = 0;
    std::vector<Step> steps_;
    std::vector<Range> runs_;
    std::vector<Line> lines_;
    std::vector<Limb> limbs_;
    Index used_runs_ = 0;
    double work_ = 0;
};

}  // namespace verification
