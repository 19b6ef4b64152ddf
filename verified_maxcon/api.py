"""`maxcon` and `mincon`."""

import math
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import Any

from .aliases import Method, Mode, Number, Vector
from .convolution import Convolution, Options, convolve
from .errors import InputError
from .exact import Exact, ExactVector, Rational, as_vector, require_room, to_count, to_rational
from .exact.vectors import affine
from .machine import within_memory
from .prooflog import Certificate
from .results import VectorResult, optional_indices
from .verification import confirm


class ConvolutionResult(VectorResult):
    """The outputs of `maxcon` or `mincon`.

    If a `tolerance` was given, `values` is the lower end of an enclosure.

    Examples
    --------
    >>> maxcon([3, 1, 2], [5, 3])
    <maxcon: 4 values [8, 6, 7, 5]>
    """

    def __init__(
        self, found: Convolution, lower: ExactVector, upper: ExactVector, certificate: Certificate
    ) -> None:
        super().__init__(lower, certificate)
        self._found = found
        self._upper = upper

    @cached_property
    @within_memory()
    def witnesses(self) -> list[int | None]:
        """For each output c[k], an i with a[i] + b[k - i] = c[k], or None if c[k] is infinite.

        Here k is the output's index in the full convolution, whatever the `mode`. With a
        `tolerance`, the sum is only known to lie between `lower` and `upper`.

        Examples
        --------
        >>> maxcon([3, 0, 2], [5, 3]).witnesses
        [0, 0, 2, 2]
        """
        return optional_indices(self._found.witnesses)

    @property
    def lower(self) -> list[Exact]:
        """A lower bound on each true output. It is the same list as `values`.

        Examples
        --------
        >>> maxcon(["0.7"], ["0.2"], tolerance="1/2").lower
        [Fraction(1, 2)]
        """
        return self.values

    @cached_property
    @within_memory()
    def upper(self) -> list[Exact]:
        """An upper bound on each true output. Without a `tolerance`, it is `values`.

        Examples
        --------
        >>> maxcon(["0.7"], ["0.2"], tolerance="1/2").upper
        [Fraction(1, 1)]
        """
        if self._upper is self._vector:
            return self.values
        return self._upper.tolist()


def maxcon(
    a: Vector,
    b: Vector,
    *,
    method: Method = "auto",
    t: Number | None = None,
    alpha: Number | None = None,
    mode: Mode = "full",
    length: int | None = None,
    tolerance: Number | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ConvolutionResult:
    """Return the max-plus convolution c[k] = max(a[i] + b[k - i]), exactly and with a proof.

    Parameters
    ----------
    a, b : Vector
        The two vectors, each taken at its exact values. An entry of -inf counts as missing.
    method : {"auto", "lse", "difference", "direct"}
        "auto" chooses the rules that it predicts to be fastest, and "direct" tries every pair.
        "lse" (log-sum-exp) and "difference" are Algorithms 1 and 2 of arXiv:2306.11506.
    t : Number, optional
        Both algorithms estimate each output from a sum of powers of this base, and then round.
        Given alone, it selects Algorithm 1.
    alpha : Number, optional
        The ratio between the two bases of Algorithm 2, which it selects.
    mode : {"full", "same", "valid"}
        Which outputs to return, as in `numpy.convolve`.
    length : int, optional
        Return at most this many outputs, from the first. It cannot go with `mode`.
    tolerance : Number, optional
        Return an enclosure, `lower` and `upper`, that is no wider than this.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless the compiled checker cannot be used and the one in plain Python would take
        over about half a second. The result's `checked` tells which happened.

    Returns
    -------
    ConvolutionResult
        The `values`, their `witnesses`, the `certificate`, and whether it was `checked`.

    Raises
    ------
    InputError
        If a vector is empty, an entry is not a number, or the keywords contradict each other.
    BoundError
        If, with this `t` or `alpha`, the estimates cannot be proved to round to the outputs.
    LimitError
        If the input exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> maxcon([3, 1, 2, 4, 1, 2], [5, 3, 0, 4]).values
    [8, 6, 7, 9, 7, 7, 8, 5, 6]
    >>> maxcon(["0.1", "-inf", 1], ["1/3"]).values
    [Fraction(13, 30), -inf, Fraction(4, 3)]
    """
    options = Options.checked(memory_limit, executor, progress, check).using(method, t, alpha)
    return _convolution(a, b, mode, length, tolerance, options, minimum=False)


def mincon(
    a: Vector,
    b: Vector,
    *,
    method: Method = "auto",
    t: Number | None = None,
    alpha: Number | None = None,
    mode: Mode = "full",
    length: int | None = None,
    tolerance: Number | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ConvolutionResult:
    """Return the min-plus convolution c[k] = min(a[i] + b[k - i]), exactly and with a proof.

    Parameters
    ----------
    a, b : Vector
        The two vectors, each taken at its exact values. An entry of +inf counts as missing.
    method : {"auto", "lse", "difference", "direct"}
        "auto" chooses the rules that it predicts to be fastest, and "direct" tries every pair.
        "lse" (log-sum-exp) and "difference" are Algorithms 1 and 2 of arXiv:2306.11506.
    t : Number, optional
        Both algorithms estimate each output from a sum of powers of this base, and then round.
        Given alone, it selects Algorithm 1.
    alpha : Number, optional
        The ratio between the two bases of Algorithm 2, which it selects.
    mode : {"full", "same", "valid"}
        Which outputs to return, as in `numpy.convolve`.
    length : int, optional
        Return at most this many outputs, from the first. It cannot go with `mode`.
    tolerance : Number, optional
        Return an enclosure, `lower` and `upper`, that is no wider than this.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless the compiled checker cannot be used and the one in plain Python would take
        over about half a second. The result's `checked` tells which happened.

    Returns
    -------
    ConvolutionResult
        The `values`, their `witnesses`, the `certificate`, and whether it was `checked`.

    Raises
    ------
    InputError
        If a vector is empty, an entry is not a number, or the keywords contradict each other.
    BoundError
        If, with this `t` or `alpha`, the estimates cannot be proved to round to the outputs.
    LimitError
        If the input exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> mincon([3, 1, 2], [5, 3], length=3).values
    [8, 6, 4]
    """
    options = Options.checked(memory_limit, executor, progress, check).using(method, t, alpha)
    return _convolution(a, b, mode, length, tolerance, options, minimum=True)


def _outputs(a_length: int, b_length: int, mode: Mode, length: int | None) -> range:
    """Return the indices, in the full convolution, of the outputs that are asked for."""
    shorter, longer = sorted((a_length, b_length))
    centred_start = (shorter - 1) // 2
    ranges = {
        "full": range(a_length + b_length - 1),
        "same": range(centred_start, centred_start + longer),
        "valid": range(shorter - 1, longer),
    }
    if not isinstance(mode, str) or mode not in ranges:
        raise InputError(f"mode must be 'full', 'same' or 'valid', not {mode!r}")
    if length is None:
        return ranges[mode]
    if mode != "full":
        raise InputError("give either a mode or a length, not both")
    return ranges[mode][: to_count(length, "length")]


@within_memory()
def _convolution(
    given_a: Vector,
    given_b: Vector,
    mode: Mode,
    length: int | None,
    tolerance: Number | None,
    options: Options,
    *,
    minimum: bool,
) -> ConvolutionResult:
    """Convert the user's arguments, solve, and check the result."""
    absent = math.inf if minimum else -math.inf
    a = as_vector(given_a, "a", absent)
    b = as_vector(given_b, "b", absent)
    outputs = _outputs(len(a), len(b), mode, length)
    require_room([a, b], len(outputs), options.memory_limit)
    width = 0 if tolerance is None else to_rational(tolerance, "tolerance")
    exponent = _grid_exponent(a, b, width)

    operation = "mincon" if minimum else "maxcon"
    claim: dict[str, Any] = {"a": a, "b": b, "first": outputs.start}
    if exponent is None:
        found = convolve(a, b, outputs, options, minimum=minimum)
        lower = upper = found.values
        claim["c"] = found.values
    else:
        # Lemma R9: with both vectors rounded down to multiples of the grid,
        # lower <= true output < lower + 2 * grid.
        grid = Fraction(2) ** exponent
        rounded_a = _rounded_down(a, exponent)
        rounded_b = _rounded_down(b, exponent)
        found = convolve(rounded_a, rounded_b, outputs, options, minimum=minimum)
        lower = found.values
        upper = _upper_ends(lower, grid, absent)
        operation += "_enclosure"
        claim |= {"tolerance": Fraction(width), "grid": grid, "lower": lower, "upper": upper}
    certificate = Certificate(operation, claim, [found.proof])
    return ConvolutionResult(found, lower, upper, confirm(certificate, options))


def _grid_exponent(a: ExactVector, b: ExactVector, tolerance: Rational) -> int | None:
    """Return e, where the entries will be rounded down to multiples of 2**e.

    That lowers a sum by less than 2 * 2**e, so e is the greatest with 2 * 2**e <= tolerance.
    Returns None if the tolerance is 0, or if rounding would not shorten the entries.
    """
    if tolerance < 0:
        raise InputError("tolerance must not be negative")
    if tolerance == 0:
        return None
    # The difference of the bit lengths is floor(log2(tolerance)), or one more.
    exponent = tolerance.numerator.bit_length() - tolerance.denominator.bit_length() - 1
    if 2 * Fraction(2) ** exponent > tolerance:
        exponent -= 1
    if a.is_coarser_than(exponent) and b.is_coarser_than(exponent):
        return None
    return exponent


def _rounded_down(vector: ExactVector, exponent: int) -> ExactVector:
    """Round each entry down to a multiple of 2**exponent."""
    grid = Fraction(2) ** exponent
    numerators = affine(vector.floor(exponent), grid.numerator)
    return ExactVector(numerators, grid.denominator, vector.missing, vector.absent)


def _upper_ends(lower: ExactVector, grid: Fraction, absent: float) -> ExactVector:
    """Add twice the grid to each finite entry of `lower`, which has the grid's denominator."""
    numerators = affine(lower.numerators, offset=2 * grid.numerator)
    if lower.missing is not None:
        numerators[lower.missing] = 0
    return ExactVector(numerators, lower.denominator, lower.missing, absent)
