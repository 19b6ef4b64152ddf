"""Each operation, reduced to convolutions on whole arrays.

A function here does what its namesake in part 5 of `checker.py` does, and returns the same words.
An operation with no row in `REDUCTIONS` goes to the plain checker.
"""

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ... import checker
from ...checker import require
from ...exact import Array, ExactVector, SparseVector, format_exact
from .arrays import check_arrays
from .claims import SIGNS, Claim
from .direct import convolve_directly
from .vectors import (
    continued,
    finite,
    magnitude,
    negated,
    numerators,
    same_missing,
    same_vector,
    starting_at_zero,
    widened,
)


def check_convolution(claim: Claim) -> str:
    """c is consecutive outputs of the convolution of a and b."""
    a = claim.input("a")
    b = claim.input("b")
    c = claim.result("c")
    first = claim.fields.take("first", int)
    claim.confirm_convolution(claim.side, a, b, range(first, first + len(c)), c)
    return f"{len(c)} outputs from index {first}"


def check_enclosure(claim: Claim) -> str:
    """Lemma R9: each output of the convolution of a and b lies between `lower` and `upper`."""
    a = claim.input("a")
    b = claim.input("b")
    lower = claim.result("lower")
    upper = claim.result("upper")
    first = claim.fields.take("first", int)
    grid = Fraction(claim.number("grid"))
    tolerance = claim.number("tolerance")
    require(claim.scale % grid.denominator == 0, "the scale does not make the grid an integer")

    # Rounding both entries of a pair down to the grid lowers their sum by less than 2 * grid.
    require(0 < 2 * grid <= tolerance, "the grid does not fit the tolerance")
    require(_is_raised_by(2 * grid, lower, upper), "upper is not two steps up")
    outputs = range(first, first + len(lower))
    claim.confirm_convolution(claim.side, _on_grid(a, grid), _on_grid(b, grid), outputs, lower)
    return f"to within {format_exact(tolerance)}, {len(lower)} outputs from index {first}"


def _is_raised_by(amount: Fraction, lower: ExactVector, upper: ExactVector) -> bool:
    """Tell whether each entry of `upper` is that of `lower` plus the amount."""
    if not same_missing(lower, upper):
        return False
    scale = math.lcm(lower.denominator, upper.denominator, amount.denominator)
    rise = int(amount * scale)
    is_raised = numerators(lower, scale, room=abs(rise)) + rise == numerators(upper, scale)
    return bool(finite(lower, is_raised).all())


def _on_grid(vector: ExactVector, grid: Fraction) -> ExactVector:
    """Round each finite entry down to a multiple of `grid`."""
    scale = math.lcm(vector.denominator, grid.denominator)
    step = int(grid * scale)
    checker.spend(len(vector) * (step.bit_length() // 64))
    steps = numerators(vector, scale, room=step) // step
    most = (magnitude(steps) + 1) * grid.numerator
    rounded = widened(steps, most) * grid.numerator
    return ExactVector(rounded, grid.denominator, vector.missing, vector.absent)


def _confirm_best_sums(
    claim: Claim, entries: Array, denominator: int, lengths: range, sums: ExactVector
) -> None:
    """Lemma R10: confirm that `sums` has the best sum of each number of consecutive entries."""
    n = len(entries)
    if entries.dtype != object:
        entries = widened(entries, n * magnitude(entries))
    prefix = np.zeros(n + 1, entries.dtype)
    np.cumsum(entries, out=prefix[1:])
    # The sums of k entries are the pairs of output n - k.
    a = ExactVector(-prefix[:n], denominator)
    b = ExactVector(prefix[:0:-1], denominator)
    outputs = range(n - lengths[-1], n - lengths[0] + 1)
    claim.confirm_convolution(claim.side, a, b, outputs, sums[::-1])


def check_subsums(claim: Claim) -> str:
    """c[k - 1] is the best sum of k consecutive entries of the series."""
    series = claim.finite_input("series")
    c = claim.result("c")
    lengths = range(1, len(series) + 1)
    _confirm_best_sums(claim, series.numerators, series.denominator, lengths, c)
    return f"for every length from 1 to {len(series)}"


def check_window_sums(claim: Claim) -> str:
    """Part 2 of Lemma R10: c[r] is the best sum of shortest + r entries of a series with gaps."""
    series = claim.input("series")
    gaps = claim.fields.take("gaps", str)
    shortest = claim.fields.take("shortest", int)
    c = claim.result("c")
    longest = shortest + len(c) - 1
    require(gaps in ("avoid", "zero"), "gaps is neither avoid nor zero")
    require(1 <= shortest <= longest <= len(series), "the lengths do not fit the series")

    # The lemma's penalty is 1 more than a sum of entries, so count in the same units as it does.
    filled = numerators(series, claim.scale)
    gap_places = np.flatnonzero([] if series.missing is None else series.missing)
    longest_window = len(series)
    treatment = "with each gap counted as 0"
    if gaps == "avoid":
        # A window that has a gap loses to every window that has none.
        sizes = np.abs(widened(filled, len(series) * magnitude(filled)))
        penalty = 1 + int(sizes.sum())
        filled = widened(filled, penalty).copy()
        filled[gap_places] = -SIGNS[claim.side] * penalty
        longest_window = int(np.diff(gap_places, prepend=-1, append=len(series)).max()) - 1
        treatment = "over the windows that have no gap"

    lengths = range(shortest, min(longest, longest_window) + 1)
    require(c[len(lengths) :].finite_count == 0, "a length that has no window has a sum")
    if lengths:
        _confirm_best_sums(claim, filled, claim.scale, lengths, c[: len(lengths)])
    return f"for every length from {shortest} to {longest}, {treatment} (gaps: {len(gap_places)})"


def check_many(claim: Claim) -> str:
    """Part 1 of Lemma R11: c is the start of the convolution of all the vectors."""
    c = claim.result("c")
    size = len(c)
    first = claim.fields.take("first", int)
    require(first == 0 and size > 0, "c is not the start of the convolution of the vectors")
    given = claim.fields.take("vectors", list)
    require(given, "an input is not a vector")
    vectors = [claim.read_input(vector, may_be_sparse=True) for vector in given]

    def total_of(pending: list[ExactVector]) -> ExactVector:
        if len(pending) == 1:
            return pending[0]
        return convolve_directly(pending, size, SIGNS[claim.side], claim.resources)

    # Stages with null proofs are put off, so that a row of them is computed in one go.
    pending = [vectors[0][:size]]
    for vector in vectors[1:]:
        if claim.take_null_proof():
            pending.append(vector)
            continue
        total = total_of(pending)
        factor = vector[:size] if isinstance(vector, SparseVector) else vector
        outputs = min(size, len(total) + len(factor) - 1)
        pending = [claim.convolve(claim.side, total, factor, outputs)]
    total = total_of(pending)
    require(same_vector(total, c), "c is not the start of the convolution of the vectors")
    return f"{size} outputs from index 0"


def check_closure(claim: Claim) -> str:
    """Part 2 of Lemma R11: c is the sub-additive closure of the curve."""
    curve = claim.input("curve")
    c = claim.result("c")
    require(curve[0] >= 0, "the curve starts below 0")

    # Each squaring takes a proof, so the loop ends.
    closure = starting_at_zero(curve)
    while True:
        square = claim.convolve("min", closure, closure, len(closure))
        if same_vector(square, closure):
            break
        closure = square
    require(same_vector(closure, c), "c is not the closure")
    return "at the times sampled"


def check_deconvolution(claim: Claim) -> str:
    """Part 1 of Lemma R12: c[k] is the greatest f[k + u] - g[u] that the samples cover."""
    f = claim.finite_input("f")
    g = claim.input("g")
    c = claim.result("c")
    require(c.missing is None, "an output is infinite")
    first = len(g) - 1
    claim.confirm_convolution("max", f, negated(g[::-1]), range(first, first + len(f)), c)
    return "over the pairs that the samples cover, so that later samples could raise an output"


def _read_service(claim: Claim, key: str, arrivals: ExactVector) -> ExactVector:
    """Take a service curve, which is finite at time 0 and lasts as long as the arrivals."""
    service = claim.input(key)
    require(len(service) >= len(arrivals) and service[0] != math.inf, "a curve is unfit")
    return service


def check_output_bounds(claim: Claim) -> str:
    """`lower` and `upper` are the min-plus convolutions of the arrivals with two services."""
    arrivals = claim.finite_input("arrivals")
    min_service = _read_service(claim, "min_service", arrivals)
    max_service = _read_service(claim, "max_service", arrivals)
    times = range(len(arrivals))
    claim.confirm_convolution("min", arrivals, min_service, times, claim.result("lower"))
    claim.confirm_convolution("min", arrivals, max_service, times, claim.result("upper"))
    return "the min-plus convolutions of the arrivals with each service, at the times sampled"


def _arrived_and_served(
    claim: Claim, arrivals: ExactVector, service: ExactVector, size: int
) -> tuple[Array, Array, int]:
    """Return the arrivals and `size` entries of S (Lemma R12, part 2), over a common denominator.

    S is finite, because the arrivals and service[0] are. The arrays can be subtracted.
    """
    from_empty = continued(arrivals, size)
    if arrivals[0] > 0:
        from_empty = starting_at_zero(from_empty)
    served = claim.convolve("min", from_empty, continued(service, size), size)
    scale = math.lcm(arrivals.denominator, served.denominator)
    left = numerators(served, scale)
    return numerators(arrivals, scale, room=magnitude(left)), left, scale


def check_backlog(claim: Claim) -> str:
    """Part 2 of Lemma R12: `value` is the greatest backlog, and `time` the first that has it."""
    arrivals = claim.finite_input("arrivals")
    service = _read_service(claim, "service", arrivals)
    arrived, served, scale = _arrived_and_served(claim, arrivals, service, len(arrivals))

    backlogs = np.maximum(arrived - served, 0)
    time = int(backlogs.argmax())
    value = claim.number("value")
    require(value * scale == int(backlogs[time]), "the backlog is not the recorded value")
    claim.fields.match("time", time)
    return (
        f"{format_exact(value)} at time {time}, the greatest at the times sampled, "
        "assuming that the server gives at least this service"
    )


def check_delay(claim: Claim) -> str:
    """Part 2 of Lemma R12: `value` is the longest wait, and `time` the first that has it."""
    arrivals = claim.finite_input("arrivals")
    service = _read_service(claim, "service", arrivals)
    size = len(arrivals) + len(service) - 1
    arrived, served, _ = _arrived_and_served(claim, arrivals, service, size)

    waits = _waiting_times(arrived, served)
    time = int(waits.argmax())
    claim.fields.match("time", time)
    value = "inf" if waits[time] == size else str(waits[time])
    require(claim.text("value") == value, f"value should be {value!r}")
    if value == "inf":
        return (
            "not determined: the samples end before the service catches up with "
            f"the arrivals at time {time}"
        )
    return (
        f"{value} at time {time}, the longest in whole steps for the arrivals sampled, "
        "assuming that the server gives at least this service "
        "and that neither curve later falls below its last sample"
    )


def _waiting_times(arrived: Array, served: Array) -> Array:
    """Return for each k the least d >= 0 with served[k + d] >= arrived[k], or else len(served)."""
    never = len(served)
    if (served[1:] < served[:-1]).any():
        waits = checker.waiting_times(arrived.tolist(), served.tolist())
        return np.array([never if wait is None else wait for wait in waits])
    reached = np.searchsorted(served, arrived)
    return np.where(reached == never, never, np.maximum(reached - np.arange(len(arrived)), 0))


def check_maximum(claim: Claim) -> str:
    """Lemma R13: `value` is the greatest finite entry of v, and occurs `multiplicity` times."""
    v = claim.input("v")
    value = claim.number("value")
    proof = claim.read_estimate(claim.next_proof())
    method = proof.take("method", str)
    proof.require(method in checker.ESTIMATES, f"unknown method {method!a:.30}")

    # Entries this far below the maximum weigh less than the precision of any margin.
    far = 4 * (100 + min(proof.written_length("margin", "t", "alpha", "p"), 3000))
    entries = finite(v, numerators(v, claim.scale, room=far))
    require(
        len(entries) > 0 and value * claim.scale == int(entries.max()),
        "the value is not the maximum",
    )
    proof.require(method != "pnorm" or entries.min() >= 0, "an entry is negative")
    # Lemma F8: raising them to that distance can only make an estimate harder to confirm.
    distinct, times = np.unique(np.maximum(entries, entries.max() - far), return_counts=True)
    multiplicity = int(times[-1])
    claim.fields.match("multiplicity", multiplicity)

    counts = Counter(dict(zip(distinct.tolist(), times.tolist(), strict=True)))
    checker.ESTIMATES[method](counts, proof)
    proof.close()
    return f"{format_exact(value)} with multiplicity {multiplicity}"


REDUCTIONS: dict[str, Callable[[Claim], str]] = {
    "maxcon": check_convolution,
    "mincon": check_convolution,
    "maxcon_enclosure": check_enclosure,
    "mincon_enclosure": check_enclosure,
    "max_subsums": check_subsums,
    "min_subsums": check_subsums,
    "max_window_sums": check_window_sums,
    "min_window_sums": check_window_sums,
    "maxcon_all": check_many,
    "mincon_all": check_many,
    "maxcon_nd": check_arrays,
    "mincon_nd": check_arrays,
    "subadditive_closure": check_closure,
    "deconvolve": check_deconvolution,
    "output_bounds": check_output_bounds,
    "backlog": check_backlog,
    "delay": check_delay,
    "max": check_maximum,
}
