"""Choose among the rules from cheap measurements. A choice changes the speed, never the answer."""

import contextlib
import functools
import math

import numpy as np

from ..prooflog.steps import Range
from .kernels.enumerate import solve_directly, solve_sparse
from .options import Options
from .problem import Part, Problem, Solution
from .product.literal import solve_literally
from .product.packed import solve_packed
from .product.plan import ProductPlan, plan_product, product_cost
from .product.witnesses import attain
from .runtime import costs
from .runtime.memory import Budget, plan_memory, twist_fits
from .runtime.workers import Rule, Workers
from .tiles.search import power_above, search_within
from .twist.cycles import find_drift, find_frequency, twisting_for
from .twist.drift import Detrended
from .twist.twisting import Twisting, least_modulus, well_supplied

CORES = (
    1.2  # a search gains this much more from the cores than a product; fixed, so that logs are too
)


def solve(problem: Problem, options: Options) -> Solution:
    """Return every output of a problem, with steps that cover every pair."""
    multiplies = options.method in ("lse", "difference")
    multiplies |= options.method == "auto" and _dense_cost(problem) > _least_search_cost(problem)
    planner = _Planner(
        problem, options, plan_memory(problem, costs.TUNING, options.memory_limit, ask=multiplies)
    )
    if options.method == "auto":
        return planner.solve()
    return planner.enumerate() if options.method == "direct" else planner.multiply_literally()


def _dense_cost(problem: Problem) -> float:
    return problem.pairs() * costs.dense_pair(problem.span)


def _least_search_cost(problem: Problem) -> float:
    return costs.TUNING.search_cost + costs.TUNING.direct_cost * problem.count


class _Planner:
    def __init__(self, problem: Problem, options: Options, budget: Budget) -> None:
        self.problem, self.options, self.budget, self.tuning = (
            problem,
            options,
            budget,
            budget.tuning,
        )
        self.workers, self.solution = (
            Workers(options, budget.tuning, budget.threads),
            Solution.empty(problem),
        )
        self.dense_cost, self.strips = _dense_cost(problem), self._strips()

    def _strips(self) -> list[Part]:
        (start, stop), tuning = self.problem.outputs, self.tuning
        size = min(
            max(power_above(-(-(stop - start) // tuning.strips)), tuning.least_strip),
            tuning.most_strip,
        )
        return [
            self.problem.part((first, min(first + size, stop)))
            for first in range(start, stop, size)
        ]

    def _for(self, problem: Problem) -> "_Planner":
        return _Planner(problem, self.options, self.budget)

    def _run(
        self, rule: Rule, parts: list[Part], cost: float, *, threaded: bool = True
    ) -> Solution:
        for part, found in self.workers.run(rule, parts, cost, threaded=threaded):
            if found is not None:
                self.solution.absorb(self.problem, part, found)
        return self.solution

    def solve(self, frequency: float | None = None) -> Solution:
        """Try the ways to the answer from the cheapest up. `frequency` is that of a cycle known to pay."""
        problem, least = self.problem, _least_search_cost(self.problem)
        sweeps = np.count_nonzero(problem.x >= 0) * (problem.count * costs.SWEEP_PAIR + costs.CALL)
        tiny = problem.count * len(problem.x) <= self.tuning.tiny_pairs
        if not tiny and sweeps < min(self.dense_cost + costs.DENSE_SETUP, least):
            return self._run(solve_sparse, self.strips, sweeps)
        return self.enumerate() if self.dense_cost <= least else self._search_or_switch(frequency)

    def _search_or_switch(self, frequency: float | None) -> Solution:
        strips, patience = len(self.strips), self.tuning.patience * self.problem.count
        # One hard strip is common and proves little, unless the range is so small that a product is cheap.
        small = product_cost(self.problem, self.tuning) < 2 * patience
        generous = max(patience, min(self.tuning.hard_strip * patience, self.dense_cost / 8))
        budget, tolerated = (patience, 0) if small else (generous, int(strips >= 6))
        if (frequency is None or self.dense_cost < patience) and self._search(budget, tolerated):
            return self.solution
        product = plan_product(self.problem, self.tuning)
        limit = CORES * product.cost if product.cost < self.dense_cost else math.inf
        if limit <= 2 * patience:
            return self._multiply(product)
        if len(self.strips) > strips // 6 and (twisted := self._twist(frequency, limit)):
            return twisted
        return self.solution if self._search(limit) else self._multiply(product)

    def enumerate(self) -> Solution:
        return self._run(solve_directly, self.strips, self.dense_cost)

    def multiply_literally(self) -> Solution:
        part = self.problem.part(self.problem.outputs)
        found = solve_literally(
            part.problem, self.options, self.budget.spare, costs.TUNING.product_bits
        )
        self.solution.absorb(self.problem, part, found)
        return self.solution

    def _search(self, budget: float, tolerated: int = 0) -> bool:
        """Search the strips that are left, each on an equal share of `budget`, until too many run out."""
        # The longest diagonals come first, since they are the likeliest to fail and the slowest to finish.
        self.strips.sort(key=lambda part: -part.problem.pairs())
        cost = self.problem.count * (self.tuning.direct_cost + len(self.problem.x) / 100)
        rule = functools.partial(search_within, budget=budget / len(self.strips))
        with contextlib.closing(self.workers.run(rule, list(self.strips), cost)) as results:
            for part, found in results:
                if found is not None:
                    self.solution.absorb(self.problem, part, found)
                    self.strips.remove(part)
                elif (tolerated := tolerated - 1) < 0:
                    break
        return not self.strips

    def _multiply(self, plan: ProductPlan) -> Solution:
        self.solution = Solution.empty(self.problem)
        # FLINT holds the interpreter's lock, so it is given the threads to use inside each product.
        threads = 1 if self.options.executor else self.budget.threads
        rule = functools.partial(solve_packed, floor=plan.floor, threads=threads)
        self._run(rule, plan.parts(self.problem), plan.cost, threaded=False)
        # A sum that reaches the floor has been found. The others may have pairs that were left out (Lemma R5).
        values, witnesses = self.solution.values, self.solution.witnesses
        below = np.flatnonzero(values + 1 < plan.floor)
        ceilings = np.full(len(below), plan.floor - 1, values.dtype)
        values[below], witnesses[below] = attain(self.problem, self.problem.first + below, ceilings)
        return self.solution

    def _twist(self, known: float | None, limit: float) -> Solution | None:
        """Solve the problem by renumbering it along a cycle, if it has one and that costs under `limit`."""
        problem = self.problem
        if problem.x.dtype == object or problem.x.max() < 0 or not twist_fits(problem, self.budget):
            return None
        middle = problem.part(supplied := well_supplied(problem))
        if (frequency := known or find_frequency(middle.problem)) is None:
            return None
        twisting = twisting_for(frequency, least_modulus(middle.problem))
        # A proof has one slope, so only the whole problem may remove another.
        detrended = Detrended(problem, 0 if known else find_drift(middle.problem, twisting))
        budget = min(limit, self.tuning.twist_share * self.dense_cost)
        found = self._for(detrended.problem)._along(supplied, twisting, frequency, budget)
        return found and detrended.undo(found)

    def _along(
        self, supplied: Range, twisting: Twisting, frequency: float, budget: float
    ) -> Solution | None:
        problem, (start, stop), (low, high) = self.problem, self.problem.outputs, supplied
        middle = problem.part(supplied)
        inner = self._for(twisting.apply(middle.problem))
        tolerated = len(inner.strips) // 4
        # Some phases are much harder than the rest, so a few strips may have a second, larger share.
        if not inner._search(budget, tolerated) and (
            len(inner.strips) > tolerated or not inner._search(budget)
        ):
            return None
        self.solution.absorb(problem, middle, twisting.undo(middle.problem, inner.solution))
        del inner
        for end in (
            problem.part(outputs)
            for outputs in ((start, low), (high, stop))
            if outputs[0] < outputs[1]
        ):
            self.solution.absorb(problem, end, self._for(end.problem).solve(frequency))
        return self.solution
