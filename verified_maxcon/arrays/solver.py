"""One convolution of exact arrays, from laying them out to the certificate."""

import dataclasses
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ..convolution import Convolution, Options, convolve
from ..errors import LimitError
from ..exact import MAX_LENGTH, Array, DoubleVector, ExactVector, Rational, as_vector
from ..exact.arrays import ExactArray, check_shape
from ..exact.footprint import require_room
from ..exact.vectors import SAFE
from ..machine import require_memory
from ..prooflog import Certificate
from ..verification import confirm
from .layout import Layout
from .result import ArrayResult
from .separate_rows import cheapest_rows, convolve_rows

# Each laid-out entry is an 8-byte number and a 1-byte mark for missing, and the solver of vectors
# makes a copy of both. That solver estimates the rest of its own need.
LEAST_BYTES_PER_ENTRY = 18

MAX_LAID_OUT_ENTRIES = 4 * MAX_LENGTH


def refuse_too_large(layout: Layout, options: Options) -> None:
    """Refuse a convolution that is too large, before anything of its size is made."""
    check_shape(layout.c_shape, "the output")
    if layout.total_length > MAX_LAID_OUT_ENTRIES:
        raise LimitError(
            f"with their borders the arrays and the output have {layout.total_length:,} entries, "
            f"which exceeds the limit of {MAX_LAID_OUT_ENTRIES:,}"
        )
    need = layout.total_length * LEAST_BYTES_PER_ENTRY
    require_memory(need, f"an output of shape {layout.c_shape}", options.memory_limit)


def convolve_arrays(
    a: ExactArray,
    b: ExactArray,
    layout: Layout,
    options: Options,
    *,
    minimum: bool,
    fill: Rational | None = None,
) -> ArrayResult:
    """Return the outputs that `layout` claims. `fill` is the value of a "constant" border."""
    refuse_too_large(layout, options)
    fills = [] if fill is None else [as_vector([fill], "cval", a.entries.absent)]
    require_room([a.entries, b.entries, *fills], layout.total_length, options.memory_limit)
    found = _convolve_laid_out(a, b, layout, options, minimum=minimum, fill=fill)

    # The certificate holds the arrays as they were given. Each checker lays them out for itself.
    c = _rearranged(found.values, lambda array, gap: layout.claimed(array))
    witnesses = layout.claimed(found.proof.witnesses)
    proof = dataclasses.replace(found.proof, witnesses=witnesses)
    claim: dict[str, object] = {
        "a_shape": a.shape,
        "a": a.entries,
        "b_shape": b.shape,
        "b": b.entries,
        "border": layout.border,
    }
    if fills:
        claim["fill"] = fills[0]
    claim |= {"first": layout.first, "c_shape": layout.c_shape, "c": c}
    operation = "mincon_nd" if minimum else "maxcon_nd"
    certificate = confirm(Certificate(operation, claim, [proof]), options)
    return ArrayResult(ExactArray(layout.c_shape, c), certificate, layout, found)


def _convolve_laid_out(
    a: ExactArray,
    b: ExactArray,
    layout: Layout,
    options: Options,
    *,
    minimum: bool,
    fill: Rational | None,
) -> Convolution:
    """Lay out the arrays and convolve them.

    This is a function so that the long vectors are freed before the checker makes its own.
    """
    long_a = _laid_out_a(a.entries, layout, fill)
    long_b = _rearranged(b.entries, layout.spread_b)
    rows = cheapest_rows(long_a, long_b, layout)
    if rows is not None:
        return convolve_rows(long_a, long_b, rows, options, minimum=minimum)

    # If the kernel has several rows, tell the planner which outputs are claimed. A kernel of one
    # row is an ordinary vector, and is solved fastest as one.
    kernel = long_b if long_b.finite_count < long_a.finite_count else long_a
    if len(kernel) > layout.pitches[-1]:
        options = dataclasses.replace(options, claimed=layout.claimed_mask())
    return convolve(long_a, long_b, layout.outputs, options, minimum=minimum)


def _missing(vector: ExactVector) -> Array:
    return np.zeros(len(vector), bool) if vector.missing is None else vector.missing


def _rearranged(vector: ExactVector, move: Callable[[Array, object], Array]) -> ExactVector:
    """Rearrange a vector. `move(array, gap)` puts `gap` at the places that have no entry."""
    missing = move(_missing(vector), True)
    if isinstance(vector, DoubleVector):
        terms: Any = tuple(move(term, 0) for term in vector.terms)  # one array or two
        return DoubleVector(terms, missing, vector.absent, vector.places)
    return ExactVector(move(vector.numerators, 0), vector.denominator, missing, vector.absent)


def _laid_out_a(a: ExactVector, layout: Layout, fill: Rational | None) -> ExactVector:
    """Lay out a with its border. Where the border has no source, it holds `fill` or no entry."""
    if fill is None:
        return _rearranged(a, lambda array, gap: layout.spread_a(array, outside=gap, gap=gap))
    missing = layout.spread_a(_missing(a), outside=False, gap=True)
    if isinstance(a, DoubleVector) and len(a.terms) == 1 and _is_double(fill):
        doubles = layout.spread_a(a.terms[0], outside=float(fill), gap=0)
        return DoubleVector((doubles,), missing, a.absent)

    denominator = math.lcm(a.denominator, fill.denominator)
    numerators = a.over(denominator)
    outside = int(fill * denominator)
    if abs(outside) >= SAFE:  # too large to be held in int64
        numerators = numerators.astype(object)
    numerators = layout.spread_a(numerators, outside, gap=0)
    return ExactVector(numerators, denominator, missing, a.absent)


def _is_double(number: Rational) -> bool:
    try:
        return Fraction(float(number)) == number
    except OverflowError:
        return False
