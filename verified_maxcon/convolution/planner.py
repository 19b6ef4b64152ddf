"""Choose among the rules from cheap measurements. A choice changes the speed, never the answer."""

import contextlib
import functools
import math
from dataclasses import replace

import numpy as np

from ..prooflog.steps import Range
from .entries import is_finite, is_machine_integer
from .kernels.backend import runs_compiled, warn_once_if_not_compiled
from .options import Options
from .problem import Part, Problem, Solution
from .product.literal import solve_literally
from .product.packed import solve_packed
from .product.plan import ProductPlan, plan_product, product_cost
from .product.witnesses import attain
from .runtime import costs
from .runtime.costs import Tuning
from .runtime.memory import Room, plan_memory, twist_fits
from .runtime.workers import Rule, Workers
from .tiles.direct import solve_directly, solve_sparse
from .tiles.search import power_above, search_within
from .twist.cycles import find_drift, find_frequency, twisting_for
from .twist.drift import Detrended
from .twist.twisting import Twisting, least_modulus, well_supplied


def solve(problem: Problem, options: Options) -> Solution:
    """Return every output of a problem, with steps that cover every pair."""
    compiled = runs_compiled(problem.x.dtype)
    prices = costs.COMPILED if compiled else costs.NUMPY
    tuning = costs.for_entries(prices, problem.x.dtype)
    if not compiled and problem.pairs() >= tuning.slow_pairs:
        warn_once_if_not_compiled()
    is_forced_product = options.method in ("lse", "difference")
    room = plan_memory(problem, tuning, options.memory_limit, for_product=is_forced_product)
    if options.claimed is not None and compiled:
        # The vectors hold the rows of arrays, with gaps between them. The outputs at both ends of
        # every row have few pairs, so no bound or window holds for a whole block.
        return _Planner(replace(problem, wanted=options.claimed), options, room).sweep()
    planner = _Planner(problem, options, room)
    if is_forced_product:
        return planner.multiply_literally()
    if options.method == "direct":
        return planner.enumerate()
    return planner.solve()


def _cut_into_strips(problem: Problem, tuning: Tuning) -> list[Part]:
    """Cut the outputs into ranges of equal size, a power of two, that can be solved apart."""
    start, stop = problem.outputs
    size = power_above(math.ceil(problem.count / tuning.strips))
    size = min(max(size, tuning.least_strip), tuning.most_strip)
    return [problem.part((first, min(first + size, stop))) for first in range(start, stop, size)]


class _Planner:
    """Builds one problem's solution. `strips` holds the parts that are still to be solved."""

    def __init__(self, problem: Problem, options: Options, room: Room) -> None:
        self.problem = problem
        self.options = options
        self.room = room
        self.tuning = room.tuning
        self.workers = Workers(options, room.tuning, room.threads)
        self.solution = Solution.empty(problem)
        self.strips = _cut_into_strips(problem, room.tuning)
        # The predicted costs of enumerating everything, and of a search at its luckiest.
        self.dense_cost = problem.pairs() * self.tuning.dense_pair(problem.span)
        self.least_search_cost = self.tuning.search_start
        self.least_search_cost += self.tuning.search_output * problem.count
        # A search may spend this much before a twist or a product is considered.
        self.patience = self.tuning.patience * problem.count

    def _for(self, problem: Problem) -> "_Planner":
        """Return a planner for another problem, with the same options and memory."""
        return _Planner(problem, self.options, self.room)

    def solve(self, frequency: float | None = None) -> Solution:
        """Try the ways to the answer from the cheapest up.

        A `frequency` is given for the ends of a problem whose middle was solved by twisting at it.
        """
        sweep_cost = self._sweep_cost()
        if sweep_cost < min(self.dense_cost, self.least_search_cost + self.patience):
            # Few entries of x are finite. A search is tried only for as long as a sweep would take.
            if sweep_cost > self.least_search_cost and self._search(sweep_cost):
                return self.solution
            return self.sweep()
        if self.dense_cost <= self.least_search_cost:
            return self.enumerate()
        return self._search_or_switch(frequency)

    def sweep(self) -> Solution:
        """Add each finite entry of x to the whole of y."""
        return self._finish(solve_sparse, self._sweep_cost())

    def _sweep_cost(self) -> float:
        finite = int(np.count_nonzero(is_finite(self.problem.x)))
        return finite * (self.problem.count * self.tuning.sweep_pair + self.tuning.sweep_entry)

    def enumerate(self) -> Solution:
        """Compare every pair."""
        return self._finish(solve_directly, self.dense_cost)

    def multiply_literally(self) -> Solution:
        """Run the paper's Algorithm 1 or 2 on the whole problem, as the user asked."""
        part = self.problem.part(self.problem.outputs)
        piece_bits = costs.COMPILED.product_bits
        room = self.room
        found = solve_literally(part.problem, self.options, room.spare, piece_bits, room.threads)
        self.solution.absorb_maxima(self.problem, part, found)
        return self.solution

    def _finish(self, rule: Rule, cost: float) -> Solution:
        """Solve the strips that are left by a rule that cannot fail."""
        for part, found in self.workers.run(rule, self.strips, cost):
            if found is not None:
                self.solution.absorb(self.problem, part, found)
        return self.solution

    def _search_or_switch(self, frequency: float | None) -> Solution:
        """Search on a budget. If that runs out, try a twist, then a product or a longer search."""
        tuning = self.tuning
        strips = len(self.strips)
        cheap_product = tuning.cheap_product * self.patience
        whole_product = product_cost(self.problem, tuning)
        if whole_product <= cheap_product:
            budget = min(self.patience, whole_product)
            tolerated = 0
        else:
            # No cheap product is in reserve, so the search gets more time, and one strip may fail.
            risked = min(tuning.hard_strip * self.patience, tuning.generous_share * self.dense_cost)
            budget = max(self.patience, risked)
            tolerated = int(strips >= tuning.strips_per_failure)
        if self.dense_cost < min(self.patience, whole_product):
            # Even enumeration costs less than a product, or than looking for a twist.
            return self.solution if self._search(self.patience) else self.enumerate()
        if frequency is None and self._search(budget, tolerated):
            return self.solution

        many_failed = len(self.strips) > strips // tuning.strips_per_failure
        if many_failed and whole_product > cheap_product:
            twisted = self._twist(frequency, whole_product)
            if twisted is not None:
                return twisted

        # FLINT takes address space when it is loaded, so a product's room is measured only now.
        room = plan_memory(self.problem, tuning, self.options.memory_limit, for_product=True)
        product = plan_product(self.problem, room.tuning)
        if product.cost <= cheap_product:
            return self._multiply(product)
        # A search with no limit cannot fail, and costs about as much as enumeration at worst.
        budget = product.cost if product.cost < self.dense_cost else math.inf
        return self.solution if self._search(budget) else self._multiply(product)

    def _search(self, budget: float, tolerated: int = 0) -> bool:
        """Search the strips that are left, and tell whether all of them are now solved.

        Each has an equal share of `budget`. The search stops once more than `tolerated` of them
        have exceeded their share.
        """
        # The longest diagonals come first: they are the likeliest to fail, and the slowest.
        self.strips.sort(key=lambda part: -part.problem.pairs())
        rule = functools.partial(search_within, budget=budget / len(self.strips))
        likely_cost = self.least_search_cost + self.tuning.likely_share * self.dense_cost
        with contextlib.closing(self.workers.run(rule, list(self.strips), likely_cost)) as results:
            for part, found in results:
                if found is not None:
                    self.solution.absorb(self.problem, part, found)
                    self.strips.remove(part)
                elif tolerated:
                    tolerated -= 1
                else:
                    break
        return not self.strips

    def _multiply(self, plan: ProductPlan) -> Solution:
        """Solve the whole problem by Algorithm 1, on the entries that can reach a floor."""
        problem = self.problem
        solution = Solution.empty(problem)
        # FLINT holds the interpreter's lock, so it is given the threads to use inside each product.
        threads = 1 if self.options.executor else self.room.threads
        rule = functools.partial(solve_packed, floor=plan.floor, threads=threads)
        for part, found in self.workers.run(rule, plan.parts(problem), plan.cost, threaded=False):
            if found is not None:
                solution.absorb_maxima(problem, part, found)
        # A sum that reaches the floor has been found. Other outputs may have lost pairs (Lemma R5).
        below = np.flatnonzero(solution.values + 1 < plan.floor)
        ceilings = np.full(len(below), plan.floor - 1, solution.values.dtype)
        values, witnesses = attain(problem, problem.first + below, ceilings)
        solution.values[below] = values
        solution.witnesses[below] = witnesses
        return solution

    def _twist(self, known: float | None, limit: float) -> Solution | None:
        """Solve by renumbering along a cycle, if there is one and that costs under `limit`."""
        problem = self.problem
        if problem.x.dtype == object or not twist_fits(problem, self.room):
            return None
        if not (is_finite(problem.x).any() and is_finite(problem.y).any()):
            return None
        supplied = well_supplied(problem, self.tuning.supplied_share)
        middle = problem.part(supplied).problem
        frequency = known or find_frequency(middle)
        if frequency is None:
            return None
        twisting = twisting_for(frequency, least_modulus(middle))
        # A proof has one slope, so only the whole problem may remove another, and only exactly.
        may_detrend = not known and not problem.slack and is_machine_integer(problem.x.dtype)
        detrended = Detrended(problem, find_drift(middle, twisting) if may_detrend else 0)
        budget = min(limit, self.tuning.twist_share * self.dense_cost)
        found = self._for(detrended.problem)._along(supplied, twisting, frequency, budget)
        return None if found is None else detrended.undo(found)

    def _along(
        self, supplied: Range, twisting: Twisting, frequency: float, budget: float
    ) -> Solution | None:
        """Solve the `supplied` outputs, which have many pairs, by one twist, and then the rest."""
        problem = self.problem
        middle = problem.part(supplied)
        inner = self._for(twisting.apply(middle.problem))
        tolerated = int(len(inner.strips) * self.tuning.twist_failures)
        solved = inner._search(budget, tolerated)
        if not solved and len(inner.strips) <= tolerated:
            # Only a few strips failed, and they now share a whole budget.
            solved = inner._search(budget)
        if not solved:
            return None
        self.solution.absorb(problem, middle, twisting.undo(middle.problem, inner.solution))
        del inner  # Its arrays are longer than the problem's.
        before = problem.outputs[0], supplied[0]
        after = supplied[1], problem.outputs[1]
        for start, stop in (before, after):
            if start < stop:
                end = problem.part((start, stop))
                self.solution.absorb(problem, end, self._for(end.problem).solve(frequency))
        return self.solution
