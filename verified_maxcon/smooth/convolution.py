"""L or D of every output of a convolution: section 6's values before they are rounded."""

import math

import numpy as np

from ..aliases import Number, Vector
from ..bounds.balls import Ball, Real, Scalar, ball, logarithm, minus, plus, product, size_of
from ..bounds.parameters import positive, read_alpha
from ..bounds.powers import Terms, collect, powers_of
from ..bounds.shared_precision import precision
from ..errors import InputError
from ..exact import entries_of, require_room
from ..machine import require_memory, within_memory
from .inputs import Entries, dominant, read_entries, refuse_one, tally
from .logarithms import difference_quantity, logsumexp_quantity
from .products import BallProduct
from .refinement import (
    GUARD_BITS,
    POWER_COST,
    Output,
    Quantity,
    Value,
    check_output,
    check_work,
    enclose,
    is_tight,
    minus_infinity,
    rounded,
    wanted_bits,
)

_OUTPUT_COST = 4 * POWER_COST  # in ball operations, of one output of one product
_PAIRS_PER_OPERATION = 4  # listing this many pairs costs about one ball operation
_ATTEMPTS = 4  # at the products, each with twice the precision of the last
_SAMPLED_OUTPUTS = 32
_OUTPUT_BYTES = 500  # of the integers, lists and dictionaries around the balls
_BALL_BYTES = 130  # of a ball and its place in a dictionary, without its digits
_BALLS_PER_OUTPUT = 3  # in each product: a power, a sum and its logarithm
_REMEDY = "use shorter vectors"

Offsets = dict[int, Real]  # by index, each finite entry less the vector's dominant entry


@within_memory()
def convolve(
    a: Vector, b: Vector, t: Number, alpha: Number | None = None, *, output: Output = "rounded"
) -> list[Value]:
    """Return a smooth convolution: for each k, a smooth maximum of the sums a[i] + b[k - i].

    These are the values that the paper's Algorithms 1 and 2 round. They tend to the max-plus
    convolution as t grows, and to the min-plus one as t nears 0.

    Parameters
    ----------
    a, b : Vector
        The two vectors, each taken at its exact values. They may hold mpmath constants such as
        ``mp.e``. An entry of -inf is no entry.
    t : Number
        The base, which must be positive. It may be 1 only if `alpha` is given.
    alpha : Number, optional
        If given, each output is the `difference` D with this alpha. Otherwise it is the `logsumexp`
        L.
    output : {"rounded", "enclosure"}
        Whether to return mpmath numbers at ``mp.prec``, or FLINT balls that are proved to contain
        the values.

    Returns
    -------
    list of mpf or arb
        The len(a) + len(b) - 1 outputs. One with no finite pair is -inf.

    Raises
    ------
    InputError
        If an argument is not as described, or `output` is "exact".
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> [round(float(x), 5) for x in convolve([3, 1, 2, 4, 1, 2], [5, 3, 0, 4], 6)]
    [8.0, 6.38685, 7.00301, 9.01571, 7.09923, 7.09045, 8.00258, 5.00258, 6.0]
    """
    check_output(output)
    if output == "exact":
        raise InputError('convolve has no output="exact"; maxcon and mincon give the exact limits')
    base = positive(t, "t")
    exact_alpha = None if alpha is None else read_alpha(alpha)
    if exact_alpha is None:
        refuse_one(base)
    bits = wanted_bits()

    # The lengths alone may exceed a limit, and then no entry needs converting.
    given_a = entries_of(a, "a")
    given_b = entries_of(b, "b")
    count = len(given_a) + len(given_b) - 1
    check_work(_OUTPUT_COST * count * _product_count(exact_alpha), bits, _REMEDY)
    _check_products(count, _least_working_bits(bits, count), exact_alpha)

    left = read_entries(given_a, "a")
    right = read_entries(given_b, "b")
    require_room([left.vector, right.vector], count, None, as_integers=True)
    values = _Convolution(left, right, base, exact_alpha).enclose(bits)
    if output == "rounded":
        values = {k: rounded(enclosure, bits) for k, enclosure in values.items()}
    absent = minus_infinity(output)
    return [values.get(k, absent) for k in range(count)]


def _product_count(alpha: Real | None) -> int:
    """L needs one product, at t. D needs a second, at alpha t."""
    return 1 if alpha is None else 2


def _least_working_bits(bits: int, count: int) -> int:
    """Return the precision that leaves `bits` after the rounding errors of `count` additions."""
    return bits + 2 * GUARD_BITS + count.bit_length()


def _check_products(count: int, bits: int, alpha: Real | None) -> None:
    """Refuse products with this many outputs, at this precision, if they are too long or large."""
    check_work(_OUTPUT_COST * count, bits, _REMEDY)
    balls = _BALLS_PER_OUTPUT * _product_count(alpha)
    bytes_per_output = _OUTPUT_BYTES + balls * (_BALL_BYTES + bits // 8)
    require_memory(count * bytes_per_output, f"a smooth convolution with {count:,} outputs")


class _Convolution:
    """Encloses the outputs: all at once by products, and singly where a product is too coarse.

    The power sum of output k is coefficient k in the product of the polynomials whose coefficients
    are t**a[i] and t**b[j].
    """

    def __init__(self, a: Entries, b: Entries, t: Real, alpha: Real | None) -> None:
        self.a = a
        self.b = b
        self.t = t
        self.alpha = alpha
        self.finite_a = a.finite()
        self.finite_b = b.finite()
        self.length = len(a.vector) + len(b.vector)

    def enclose(self, bits: int) -> dict[int, Ball]:
        """Return a tight ball for each output that has a finite pair."""
        if not self.finite_a or not self.finite_b:
            return {}
        origin_a, offsets_a = self._offsets(self.finite_a)
        origin_b, offsets_b = self._offsets(self.finite_b)
        origin = plus(origin_a, origin_b)
        working = _least_working_bits(bits, self.length) + self._lost_bits(offsets_a, offsets_b)

        # An output near 0 needs more digits than the others. If such outputs have few pairs in
        # all, summing them one by one is quicker than new products at a higher precision.
        for attempt in range(_ATTEMPTS):
            balls = self._from_products(offsets_a, offsets_b, origin, working << attempt)
            loose = [k for k, enclosure in balls.items() if not is_tight(enclosure, bits)]
            if self._pair_count(loose) <= 4 * self.length:
                break
        return balls | self._one_by_one(loose, bits)

    def _offsets(self, entries: dict[int, Real]) -> tuple[Real, Offsets]:
        """Return the dominant entry and the offsets from it, whose powers are at most about 1."""
        origin = dominant(set(entries.values()), self.t)
        return origin, {index: minus(entry, origin) for index, entry in entries.items()}

    def _lost_bits(self, offsets_a: Offsets, offsets_b: Offsets) -> int:
        """Estimate the bits lost to large exponents, and to dividing by a small logarithm."""
        distinct = {*offsets_a.values(), *offsets_b.values()}
        with precision(64 + size_of(self.t)):
            largest = max(abs(ball(offset)).upper() for offset in distinct)
            divisor = abs(logarithm(self.t if self.alpha is None else self.alpha))
            loss_in_powers = 1 + largest * (abs(logarithm(self.t)) + divisor)
            loss_in_division = 1 + 1 / divisor
            return math.ceil(float((loss_in_powers * loss_in_division).log_base(2)))

    def _from_products(
        self, offsets_a: Offsets, offsets_b: Offsets, origin: Real, bits: int
    ) -> dict[int, Ball]:
        """Enclose every output at this working precision, however wide the balls come out."""
        _check_products(self.length, bits, self.alpha)
        with precision(bits):
            at_t = _planned_product(offsets_a, offsets_b, self.t, bits)
            if self.alpha is None:
                arguments = at_t.run()
                divisor = logarithm(self.t)
            else:
                # Both products are planned, and so may be refused, before either is run.
                alpha_t = product(self.t, self.alpha)
                sums_at_alpha_t = _planned_product(offsets_a, offsets_b, alpha_t, bits).run()
                arguments = {k: sums_at_alpha_t[k] / total for k, total in at_t.run().items()}
                divisor = logarithm(self.alpha)
            shift = ball(origin)
            return {k: shift + argument.log() / divisor for k, argument in arguments.items()}

    def _rows(self, k: int) -> range:
        """Return the i for which a[i] and b[k - i] both exist."""
        first = max(0, k - len(self.b.vector) + 1)
        return range(first, min(k + 1, len(self.a.vector)))

    def _pair_count(self, outputs: list[int]) -> int:
        return sum(len(self._rows(k)) for k in outputs)

    def _one_by_one(self, outputs: list[int], bits: int) -> dict[int, Ball]:
        """Enclose each of these outputs from its own pairs."""
        listing = self._pair_count(outputs) // _PAIRS_PER_OPERATION
        check_work(listing, remedy=_REMEDY)
        # Evenly spaced outputs predict the work of all, so that a refusal comes before that work.
        # An output that cancels is evaluated about four times.
        stride = len(outputs) // _SAMPLED_OUTPUTS + 1
        sampled = {k: self._quantity(k) for k in outputs[stride // 2 :: stride]}
        summing = 4 * stride * sum(quantity.operations for quantity in sampled.values())
        check_work(listing + summing, remedy=_REMEDY)
        return {k: enclose(sampled.get(k) or self._quantity(k), bits) for k in outputs}

    def _quantity(self, k: int) -> Quantity:
        terms = self._sums(k)
        if self.alpha is None:
            return logsumexp_quantity(terms, self.t)
        return difference_quantity(terms, self.t, self.alpha)

    def _sums(self, k: int) -> Terms:
        """Return each distinct finite sum a[i] + b[k - i] with its count."""
        rows = self._rows(k)
        if self.a.constants or self.b.constants:
            finite_rows = [i for i in rows if i in self.finite_a and k - i in self.finite_b]
            return collect((plus(self.finite_a[i], self.finite_b[k - i]), 1) for i in finite_rows)
        from_a = self.a.vector[rows.start : rows.stop]
        from_b = self.b.vector[k - rows[-1] : k - rows[0] + 1][::-1]
        present = np.ones(len(rows), bool)
        for part in (from_a, from_b):
            if part.missing is not None:
                present &= ~part.missing
        denominator = math.lcm(from_a.denominator, from_b.denominator)
        numerators = from_a.over(denominator) + from_b.over(denominator)
        return tally(numerators[present], denominator)


def _planned_product(offsets_a: Offsets, offsets_b: Offsets, t: Scalar, bits: int) -> BallProduct:
    power = powers_of(t)
    left = {index: power(offset) for index, offset in offsets_a.items()}
    right = {index: power(offset) for index, offset in offsets_b.items()}
    return BallProduct(left, right, bits)
