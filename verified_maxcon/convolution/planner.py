"""Choose among the rules from cheap measurements. A choice changes the speed, never the answer."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..prooflog.steps import Span
from . import costs
from .enumerate import solve_directly, solve_sparse
from .memory import plan_memory
from .meter import Meter, OverBudget
from .options import Options
from .packed import slot_bits, solve_packed
from .probe import spread
from .problem import Part, Problem, Solution, clip_indices
from .product import factors, solve_literally
from .search import power_above, search
from .witnesses import best_pair
from .workers import Rule, Workers

FLOOR_SAMPLES = 48
CALL_COST = 4000.0  # of the Python around one short NumPy call


def solve(problem: Problem, options: Options) -> Solution:
    """Return every output of a problem, with steps that cover every pair."""
    return _Planner(problem, options).solve()


@dataclass(frozen=True)
class _ProductPlan:
    floor: int
    piece: int  # outputs, and indices, in one product
    cost: float


class _Planner:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options, self.solution = problem, options, Solution.empty(problem)
        self.dense_cost = problem.pairs() * costs.dense_pair(problem.span)
        self.search_cost = costs.TUNING.search_cost + costs.TUNING.direct_cost * problem.count
        self.simple = self.dense_cost <= self.search_cost
        multiplies = options.method in ("lse", "difference") or (options.method == "auto" and not self.simple)
        self.budget = plan_memory(problem, costs.TUNING, options.memory_limit, ask=multiplies)
        self.tuning = self.budget.tuning
        self.workers = Workers(options, self.tuning, self.budget.threads)

    def solve(self) -> Solution:
        problem, options = self.problem, self.options
        sparse_cost = np.count_nonzero(problem.x >= 0) * (problem.count * costs.SWEEP_PAIR + CALL_COST)
        tiny = problem.count * len(problem.x) <= self.tuning.tiny_pairs
        sparse = not tiny and sparse_cost < min(self.dense_cost + 20 * CALL_COST, self.search_cost)
        if options.method in ("lse", "difference"):
            part, limits = problem.part(problem.outputs), (self.budget.spare, costs.TUNING.product_bits)
            found = solve_literally(part.problem, options.method, options.t, options.alpha, *limits)
            self.solution.absorb(problem, part, found)
        elif options.method == "auto" and sparse:
            self._run(solve_sparse, self._strips(problem.outputs), sparse_cost)
        elif options.method == "direct" or self.simple:
            self._run(solve_directly, self._strips(problem.outputs), self.dense_cost)
        else:
            self._search_or_multiply()
        return self.solution

    def _strips(self, outputs: Span) -> list[Part]:
        size = power_above(-(-(outputs[1] - outputs[0]) // self.tuning.strips))
        size = min(max(size, self.tuning.least_strip), self.tuning.most_strip)
        return [self.problem.part((start, min(start + size, outputs[1]))) for start in range(*outputs, size)]

    def _run(self, rule: Rule, parts: list[Part], cost: float, *, threaded: bool = True) -> None:
        for part, found in self.workers.run(rule, parts, cost, threaded=threaded):
            self.solution.absorb(self.problem, part, found)

    def _search(self, parts: list[Part]) -> None:
        outputs = sum(part.problem.count for part in parts)
        self._run(search, parts, outputs * (self.tuning.direct_cost + len(self.problem.x) / 100))

    def _search_or_multiply(self) -> None:
        """Search one strip on a product's budget. If that runs out, the product is the better way."""
        strips, plan = self._strips(self.problem.outputs), self._plan_product()
        if plan is not None:
            pilot = max(strips, key=lambda part: part.problem.pairs())
            # Searches share the cores and products do not. The count is fixed, to keep the log the same.
            meter = Meter(1.5 * plan.cost * pilot.problem.count / self.problem.count)
            try:
                self.solution.absorb(self.problem, pilot, search(pilot.problem, self.tuning, meter))
                strips.remove(pilot)
            except OverBudget:
                self._multiply(plan)
                return
        self._search(strips)

    def _plan_product(self) -> _ProductPlan | None:
        """Return the cheapest product that should settle nearly every output, if it beats enumeration."""
        problem = self.problem
        whole = problem.part(problem.outputs).problem
        if whole.x.dtype == object:
            return None
        margin = problem.count // 64
        samples = spread(range(problem.first + margin, problem.outputs[1] - margin), FLOOR_SAMPLES)
        floor = max(0, min(best_pair(problem, output)[0] for output in samples))
        plans = [self._priced(whole, 0), self._priced(whole, floor)]
        # With a floor, some outputs may be left to enumerate, so it must earn its place.
        plan = plans[1] if plans[1].cost < 0.7 * plans[0].cost else plans[0]
        return plan if plan.cost < self.dense_cost else None

    def _priced(self, whole: Problem, floor: int) -> _ProductPlan:
        slot, length = slot_bits(*factors(whole, floor)), len(whole.x) + len(whole.y)
        if slot * length <= self.tuning.product_bits:
            return _ProductPlan(floor, length, slot * length * self.tuning.product_bit)
        # A piece of s outputs and s indices takes 2s entries of y.
        piece = self.tuning.product_bits // (3 * slot)
        pieces = max(whole.pairs() / piece**2, whole.count / piece) if piece else math.inf
        return _ProductPlan(floor, piece, pieces * self.tuning.product_bits * self.tuning.product_bit)

    def _multiply(self, plan: _ProductPlan) -> None:
        problem, parts = self.problem, []
        for start in range(*problem.outputs, plan.piece):
            outputs = start, min(start + plan.piece, problem.outputs[1])
            low, high = clip_indices(outputs, (0, len(problem.x)), len(problem.y))
            parts += [problem.part(outputs, (i, min(i + plan.piece, high))) for i in range(low, high, plan.piece)]
        # FLINT holds the interpreter's lock, so threads would add memory and no speed.
        self._run(functools.partial(solve_packed, floor=plan.floor), parts, plan.cost, threaded=False)
        self._settle_below(plan.floor)

    def _settle_below(self, floor: int) -> None:
        """Enumerate the outputs that the dropped entries might improve (Lemma R5)."""
        for place in np.flatnonzero(self.solution.values + 1 < floor).tolist():
            value, index = best_pair(self.problem, self.problem.first + place)
            if value >= 0:
                self.solution.values[place], self.solution.witnesses[place] = value, index
