"""Solve a plane of long numbers from its leading bits, and still exactly (Lemma S2).

A tile or a pair that loses by more than the slack has lost. The few near-ties are then compared
exactly. If there are many, as with plateaus or rounded decimals, the whole numbers are searched.
"""

import dataclasses

import numpy as np

from ..exact.vectors import integer_bytes
from ..machine import require_memory
from ..prooflog.steps import Record, TileSteps, Twist, Window
from . import planner
from .long_numbers import LongPlane
from .options import Options
from .problem import Problem, Solution, TooManyTies


def solve_long(plane: LongPlane, options: Options) -> Solution:
    """Return exact witnesses, and steps about the whole numbers.

    The values may be only leading bits, so the caller adds up the witnesses' entries itself.
    """
    leading = plane.leading()
    entries = len(leading.x) + len(leading.y)
    try:
        return _from_leading_bits(plane, leading, options)
    except TooManyTies:
        del leading  # Leaving the handler frees the other arrays, which its traceback holds.
    whole_bytes = entries * integer_bytes(plane.span.bit_length())
    require_memory(whole_bytes, "this convolution", options.memory_limit)
    return planner.solve(plane.whole(), options)


def _from_leading_bits(plane: LongPlane, problem: Problem, options: Options) -> Solution:
    """Search the leading bits, and then decide each near-tie on the whole numbers."""
    solution = planner.solve(problem, options)
    witnesses = solution.witnesses
    for ties in solution.ties:
        places, challengers = np.transpose(ties)
        # An output may have several challengers. One of those that beat its witness takes its
        # place, and the others are compared with the new witness in the next round.
        while len(places):
            wins = plane.exceeds(places + problem.first, challengers, witnesses[places])
            places = places[wins]
            challengers = challengers[wins]
            witnesses[places] = challengers
    records = [_magnified(record, 1 << plane.shift) for record in solution.records]
    return Solution(solution.values, witnesses, records)


def _magnified(record: Record, factor: int) -> Record:
    """Return a step about leading bits as it reads for the whole numbers."""
    match record:
        case TileSteps():
            return dataclasses.replace(record, slope_unit=record.slope_unit * factor)
        case Window():
            slope = record.slope * factor
            floor = record.floor * factor
            return dataclasses.replace(record, slope=slope, floor=floor)
        case Twist():
            steps = tuple(_magnified(step, factor) for step in record.steps)
            return dataclasses.replace(record, steps=steps)
    return record
