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
    tuning = costs.for_entries(costs.COMPILED if compiled else costs.NUMPY, problem.x.dtype)
    if not compiled and problem.pairs() >= tuning.slow_pairs:
        warn_once_if_not_compiled()
    is_forced_product = options.method in ("lse", "difference")
    room = plan_memory(problem, tuning, options.memory_limit, for_product=is_forced_product)
    if options.claimed is not None and compiled:
        # The gaps defeat the other rules: every row has outputs at its ends with few pairs.
        return _Planner(replace(problem, wanted=options.claimed), options, room).sweep()
    planner = _Planner(problem, options, room)
    if is_forced_product:
        return planner.multiply_literally()
    return planner.enumerate() if options.method == "direct" else planner.solve()


def _cut_into_strips(problem: Problem, tuning: Tuning) -> list[Part]:
    start, stop = problem.outputs
    size = power_above(-(-problem.count // tuning.strips))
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
        self.dense_cost = problem.pairs() * self.tuning.dense_pair(problem.span)
        self.least_search_cost = self.tuning.search_start
        self.least_search_cost += self.tuning.search_output * problem.count
        self.patience = self.tuning.patience * problem.count

    def _for(self, problem: Problem) -> "_Planner":
        return _Planner(problem, self.options, self.room)

    def solve(self, frequency: float | None = None) -> Solution:
        """Try the ways to the answer from the cheapest up.

        A `frequency` is given for the ends of a problem whose middle was solved by twisting at it.
        """
        sweep_cost = self._sweep_cost()
        if sweep_cost < min(self.dense_cost, self.least_search_cost + self.patience):
            if sweep_cost > self.least_search_cost and self._search(sweep_cost):
                return self.solution
            return self.sweep()
        if self.dense_cost <= self.least_search_cost:
            return self.enumerate()
        return self._search_or_switch(frequency)

    def sweep(self) -> Solution:
        return self._finish(solve_sparse, self._sweep_cost())

    def _sweep_cost(self) -> float:
        finite = int(np.count_nonzero(is_finite(self.problem.x)))
        return finite * (self.problem.count * self.tuning.sweep_pair + self.tuning.sweep_entry)

    def enumerate(self) -> Solution:
        return self._finish(solve_directly, self.dense_cost)

    def multiply_literally(self) -> Solution:
        part = self.problem.part(self.problem.outputs)
        spare, threads = self.room.spare, self.room.threads
        piece_bits = costs.COMPILED.product_bits
        found = solve_literally(part.problem, self.options, spare, piece_bits, threads)
        self.solution.absorb_maxima(self.problem, part, found)
        return self.solution

    def _finish(self, rule: Rule, cost: float) -> Solution:
        """Solve the strips that are left by a rule that cannot fail."""
        for part, found in self.workers.run(rule, self.strips, cost):
            if found is not None:
                self.solution.absorb(self.problem, part, found)
        return self.solution

    def _search_or_switch(self, frequency: float | None) -> Solution:
        tuning = self.tuning
        strips = len(self.strips)
        cheap_product = tuning.cheap_product * self.patience
        whole_product = product_cost(self.problem, tuning)
        if whole_product <= cheap_product:
            budget, tolerated = self.patience, 0
        else:
            risked = min(tuning.hard_strip * self.patience, tuning.generous_share * self.dense_cost)
            budget = max(self.patience, risked)
            tolerated = int(strips >= tuning.strips_per_failure)
        if self.dense_cost < self.patience:
            # Nothing else could save what it costs to look for it.
            return self.solution if self._search(self.patience) else self.enumerate()
        if frequency is None and self._search(budget, tolerated):
            return self.solution

        if whole_product > cheap_product and len(self.strips) > strips // tuning.strips_per_failure:
            twisted = self._twist(frequency, whole_product)
            if twisted is not None:
                return twisted

        # FLINT takes address space when it is loaded, so a product's room is measured only now.
        room = plan_memory(self.problem, tuning, self.options.memory_limit, for_product=True)
        product = plan_product(self.problem, room.tuning)
        if product.cost <= cheap_product:
            return self._multiply(product)
        budget = product.cost if product.cost < self.dense_cost else math.inf
        return self.solution if self._search(budget) else self._multiply(product)

    def _search(self, budget: float, tolerated: int = 0) -> bool:
        """Search the strips that are left, on equal shares of `budget`, until too many run out."""
        # The longest diagonals come first: they are the likeliest to fail, and the slowest.
        self.strips.sort(key=lambda part: -part.problem.pairs())
        rule = functools.partial(search_within, budget=budget / len(self.strips))
        likely_cost = self.least_search_cost + self.tuning.generous_share * self.dense_cost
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
        """Solve the well supplied outputs by one twist, and then those on either side."""
        problem = self.problem
        middle = problem.part(supplied)
        inner = self._for(twisting.apply(middle.problem))
        tolerated = int(len(inner.strips) * self.tuning.twist_failures)
        solved = inner._search(budget, tolerated)
        if not solved and (len(inner.strips) > tolerated or not inner._search(budget)):
            return None
        self.solution.absorb(problem, middle, twisting.undo(middle.problem, inner.solution))
        del inner  # Its arrays are longer than the problem's.
        for start, stop in (problem.outputs[0], supplied[0]), (supplied[1], problem.outputs[1]):
            if start < stop:
                end = problem.part((start, stop))
                self.solution.absorb(problem, end, self._for(end.problem).solve(frequency))
        return self.solution
