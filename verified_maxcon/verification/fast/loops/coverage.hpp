// Lemma F6: every pair is in the region of some step.
//
// A sweep goes through the outputs with a stack of layers. A layer holds the indices that the steps
// seen so far leave open, from the present output up to the layer's stop. Upper layers stop sooner.
#pragma once

#include <queue>
#include <vector>

#include "steps.hpp"

namespace verification {

class Coverage {
  public:
    Coverage(const StepList& list, Account& account)
        : list_(list), account_(account), position_(list.outputs().start) {
        layers_.push_back({list.outputs().stop, 0});
        open_.push_back({0, list.x_length()});
    }

    void check() {
        std::vector<Item> items;
        items.reserve(list_.steps().size());
        for (const Step& step : list_.steps()) {
            items.push_back({step.outputs, step.runs});
        }
        // The log is made of long sorted stretches, on which merging is quickest.
        std::stable_sort(items.begin(), items.end(), Earlier());
        for (const Item& item : items) {
            while (!postponed_.empty() && Earlier()(postponed_.top(), item)) {
                take_postponed();
            }
            take(item);
        }
        while (!postponed_.empty()) {
            take_postponed();
        }
        advance_to(list_.outputs().stop);
    }

  private:
    struct Item {
        Range outputs;
        Range runs;
    };

    // Of two steps that start together, the longer goes first, so that the shorter nests in it.
    struct Earlier {
        bool operator()(const Item& one, const Item& other) const {
            if (one.outputs.start != other.outputs.start) {
                return one.outputs.start < other.outputs.start;
            }
            return one.outputs.stop > other.outputs.stop;
        }
    };

    struct Later {
        bool operator()(const Item& one, const Item& other) const { return Earlier()(other, one); }
    };

    struct Layer {
        Index stop;
        std::size_t first_open;  // Its ranges run from here to the next layer's, in `open_`.
    };

    void take_postponed() {
        const Item item = postponed_.top();
        postponed_.pop();
        take(item);
    }

    void take(const Item& item) {
        advance_to(item.outputs.start);
        const Layer below = layers_.back();
        if (item.outputs.stop > below.stop) {
            postponed_.push({{below.stop, item.outputs.stop}, item.runs});
        }
        subtract(item.runs);
        if (item.outputs.stop < below.stop) {
            layers_.push_back({item.outputs.stop, open_.size()});
        } else {
            open_.resize(below.first_open);
        }
        open_.insert(open_.end(), left_.begin(), left_.end());
    }

    // Put in `left_` what the top layer has open and the runs do not hold.
    void subtract(Range runs) {
        const std::size_t first_open = layers_.back().first_open;
        account_.spend(50 + 10 * (runs.size() + open_.size() - first_open));
        left_.clear();
        Index next_run = runs.start;
        Index reached = 0;  // The runs that have been passed hold no index from here on.
        for (std::size_t number = first_open; number < open_.size(); ++number) {
            const Range open = open_[number];
            reached = std::max<Index>(reached, open.start);
            for (; next_run < runs.stop && list_.run(next_run).start < open.stop; ++next_run) {
                const Range run = list_.run(next_run);
                if (reached < run.start) {
                    left_.push_back({reached, run.start});
                }
                reached = std::max<Index>(reached, run.stop);
            }
            if (reached < open.stop) {
                left_.push_back({reached, open.stop});
            }
        }
    }

    // Pass the outputs before `target`. No further step holds any of them.
    void advance_to(Index target) {
        while (position_ < target) {
            const Layer top = layers_.back();
            const Range outputs(position_, std::min(target, top.stop));
            const Range paired = partners({0, list_.y_length()}, outputs, list_.x_length());
            account_.spend(open_.size() - top.first_open);
            for (std::size_t number = top.first_open; number < open_.size(); ++number) {
                const Range uncovered = overlap(open_[number], paired);
                if (!uncovered.empty()) {
                    throw Rejected(list_.place() + "no step covers index " +
                                   std::to_string(uncovered.start) + " at outputs " +
                                   std::to_string(outputs.start) + " to " +
                                   std::to_string(outputs.stop - 1));
                }
            }
            position_ = outputs.stop;
            if (position_ == top.stop) {
                open_.resize(top.first_open);
                layers_.pop_back();
            }
        }
    }

    const StepList& list_;
    Account& account_;
    Index position_;
    std::vector<Layer> layers_;
    std::vector<Range> open_;
    std::vector<Range> left_;
    std::priority_queue<Item, std::vector<Item>, Later> postponed_;
};

}  // namespace verification
