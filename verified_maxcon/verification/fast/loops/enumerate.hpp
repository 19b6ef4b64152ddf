// The enumerate rule (Lemma R2): no pair of a region exceeds its output.
//
// The pairs are screened by their leading values, and the suspects are compared exactly. Where that
// finds many near ties, the piece is screened again with the bits that decide them.
#pragma once

#include "heights.hpp"
#include "steps.hpp"

namespace verification {

template <class Number>
class Enumerator {
  public:
    explicit Enumerator(const Context<Number>& context)
        : context_(context),
          plane_(context.plane),
          side_(plane_.leading_is_exact() ? PIECE : LONG_PIECE) {}

    void check(const StepList& list, Range outputs, Range runs) {
        for (Index number = runs.start; number < runs.stop; ++number) {
            context_.account.spend(10);
            check_run(outputs, list.run(number));
        }
    }

    void check_run(Range outputs, Range run) {
        for (Index start = outputs.start; start < outputs.stop; start += side_) {
            check_strip(outputs.part(start, side_), run);
        }
    }

    // Compare the pairs that one entry of x has at some outputs.
    void check_row(Range outputs, Index i) const {
        const Range others = partners({i, i + 1}, outputs, plane_.range(Y).size());
        const std::int64_t x = *plane_.leading(X, i) + plane_.slack();
        context_.account.spend(10 + std::max<Index>(others.size(), 0) / 4);
        for (Index j = others.start; j < others.stop; ++j) {
            j += context_.backend.first_sum_above(x, plane_.leading(Y, j), plane_.leading(Z, i + j),
                                                  others.stop - j);
            if (j < others.stop) {
                compare_exactly(i, j);
            }
        }
    }

    void compare_exactly(Index i, Index j) const {
        context_.account.spend(3 * context_.exact_work());
        if (plane_.is_plainly_equal(i, j)) {
            return;
        }
        if (plane_.exact(X, i) + plane_.exact(Y, j) > plane_.exact(Z, i + j)) {
            reject("a pair exceeds output ", i + j);
        }
    }

  private:
    // Below this many outputs, or indices, it is quicker to take each by itself than to fill lanes.
    static constexpr Index FEW = 8;

    void check_strip(Range outputs, Range run) {
        const Range paired = overlap(run, partners(plane_.range(Y), outputs, run.stop));
        for (Index start = paired.start; start < paired.stop; start += side_) {
            const Range indices = paired.part(start, side_);
            if (outputs.size() < FEW) {
                check_one_by_one(outputs, indices);
            } else if (indices.size() < FEW) {
                for (Index i = indices.start; i < indices.stop; ++i) {
                    check_row(outputs, i);
                }
            } else {
                check_piece(outputs, indices);
            }
        }
    }

    void check_one_by_one(Range outputs, Range indices) const {
        for (Index k = outputs.start; k < outputs.stop; ++k) {
            const Range paired =
                overlap(indices, partners(plane_.range(Y), {k, k + 1}, indices.stop));
            if (paired.empty()) {
                continue;
            }
            const std::int64_t* x = plane_.leading(X, paired.start);
            const std::int64_t* y = plane_.leading(Y, k - paired.start);
            const std::int64_t allowed = *plane_.leading(Z, k) - plane_.slack();
            context_.account.spend(10 + paired.size() / 4);
            if (!context_.backend.any_sum_above(x, y, paired.size(), allowed)) {
                continue;
            }
            for (Index r = 0; r < paired.size(); ++r) {
                if (x[r] + y[-r] > allowed) {
                    compare_exactly(paired.start + r, k - paired.start - r);
                }
            }
        }
    }

    // Each of the indices has a partner at some output.
    void check_piece(Range all_outputs, Range indices) {
        const Range others = partners(indices, all_outputs, plane_.range(Y).size());
        // Outputs with no pair here would only spoil the choice of a slope.
        const Range outputs = overlap(all_outputs, {Index{indices.start} + others.start,
                                                    Index{indices.stop} + others.stop - 1});
        Piece piece;
        piece.x = plane_.leading(X, indices.start);
        piece.y = plane_.leading(Y, others.start);
        piece.z = plane_.leading(Z, outputs.start);
        piece.x_count = indices.size();
        piece.y_count = others.size();
        piece.z_count = outputs.size();
        piece.offset = Index{outputs.start} - indices.start - others.start;
        piece.slack = plane_.slack();
        piece.grain = std::max<Index>(plane_.scale(), 0);

        // This many exact comparisons cost about what a second screening does.
        const struct {
            Range indices;
            Range others;
            mutable Index patience;
        } state{indices, others, outputs.size() + others.size() / 2};
        const bool finished = screen(piece, [this, &state](Index i, Index j) {
            compare_exactly(state.indices.start + i, state.others.start + j);
            return --state.patience > 0;
        });
        if (!finished) {
            zoom(piece, {indices, others, outputs});
        }
    }

    bool screen(const Piece& piece, const Suspect& suspect) {
        scratch_.work = 0;
        const bool finished = context_.backend.screen(piece, scratch_, suspect);
        context_.account.spend(scratch_.work);
        return finished;
    }

    // Lemma F4, exactly: screen the leading bits of the deficits in place of those of the entries.
    void zoom(Piece piece, const std::array<Range, 3>& ranges) {
        const Index last = piece.z_count - 1;
        const Number rise = plane_.exact(Z, ranges[Z].stop - 1) - plane_.exact(Z, ranges[Z].start);
        const Number chord = divided(rise + last / 2, std::max<Index>(last, 1));
        for (const Column column : COLUMNS) {
            context_.account.spend(3 * ranges[column].size() * context_.exact_work());
            heights_[column].clear();
            for (Index index = ranges[column].start; index < ranges[column].stop; ++index) {
                heights_[column].push_back(plane_.exact(column, index));
            }
        }
        // Near ties are often level, and then the chord of a few outputs only adds to the needs.
        const Number level_need = subtract_tops();
        tilt(chord, piece.offset);
        Number greatest_need = subtract_tops();
        if (level_need < greatest_need) {
            tilt(-chord, piece.offset);
            greatest_need = subtract_tops();
        }

        // Now x and y are at most 0. No x or y below `lowest` matters, nor how far z is above 0.
        const Number lowest = -std::max(greatest_need, Number(0)) * 2;
        const Index scale = std::min<Index>(0, LEADING_BITS - bits_of(lowest));
        const Number highest = -lowest;
        for (const Column column : COLUMNS) {
            leading_[column].clear();
            for (const Number& height : heights_[column]) {
                const Number kept = std::clamp(height, lowest, highest);
                leading_[column].push_back(scaled_to_limb(kept, scale));
            }
        }
        piece.x = leading_[X].data();
        piece.y = leading_[Y].data();
        piece.z = leading_[Z].data();
        piece.slack = scale == 0 ? 0 : 2;
        piece.grain = 0;
        screen(piece, [&](Index i, Index j) {
            const Index k = i + j - piece.offset;
            context_.account.spend(2 * LIMBS<Number>);
            if (heights_[X][i] + heights_[Y][j] > heights_[Z][k]) {
                reject("a pair exceeds output ", ranges[Z].start + k);
            }
            return true;
        });
    }

    // Take a slope from the heights. That changes both sides of x + y <= z alike.
    void tilt(const Number& slope, Index offset) {
        for (const Column column : COLUMNS) {
            Number line = column == Z ? slope * Number(offset) : Number(0);
            for (Number& height : heights_[column]) {
                height = height - line;
                line = line + slope;
            }
        }
    }

    // Lower x and y until the top of each is 0, and z by as much as both. Return -min z.
    Number subtract_tops() {
        std::array<Number, 3> tops;
        tops[X] = *std::max_element(heights_[X].begin(), heights_[X].end());
        tops[Y] = *std::max_element(heights_[Y].begin(), heights_[Y].end());
        tops[Z] = tops[X] + tops[Y];
        for (const Column column : COLUMNS) {
            for (Number& height : heights_[column]) {
                height = height - tops[column];
            }
        }
        return -*std::min_element(heights_[Z].begin(), heights_[Z].end());
    }

    const Context<Number>& context_;
    const Plane<Number>& plane_;
    const Index side_;  // of a piece
    Scratch scratch_;
    std::array<std::vector<Number>, 3> heights_;
    std::array<std::vector<std::int64_t>, 3> leading_;
};

}  // namespace verification
