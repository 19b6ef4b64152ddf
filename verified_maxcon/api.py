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

    With a tolerance, `values` is the lower end of the enclosure.
    """

    def __init__(
        self, found: Convolution, lower: ExactVector, upper: ExactVector, certificate: Certificate
    ) -> None:
        super().__init__(lower, certificate)
        self._found, self._upper = found, upper

    @cached_property
    def witnesses(self) -> list[int | None]:
        """For output k of the full convolution, an i with a[i] + b[k - i] equal to it.

        An infinite output has None.

        With a tolerance, that sum lies within the enclosure.
        """
        return optional_indices(self._found.witnesses)

    @property
    def lower(self) -> list[Exact]:
        return self.values

    @cached_property
    def upper(self) -> list[Exact]:
        return self.values if self._upper is self._vector else self._upper.tolist()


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
        The two vectors, each taken at its exact values. An entry of -inf is no entry.
    method : {"auto", "lse", "difference", "direct"}
        "auto" chooses the fastest rules. "lse" is the paper's Algorithm 1, "difference" is its
        Algorithm 2, and "direct" tries every pair.
    t : Number, optional
        The base at which Algorithm 1 or 2 evaluates. Given alone, it selects Algorithm 1.
    alpha : Number, optional
        The ratio between the two bases of Algorithm 2, which it selects.
    mode : {"full", "same", "valid"}
        Which outputs to return, as in `numpy.convolve`.
    length : int, optional
        Return only this many outputs, from the first. It cannot go with `mode`.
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
        must, unless only the plain checker applies and would be slow.

    Returns
    -------
    ConvolutionResult
        The `values`, their `witnesses`, the `certificate`, and whether it was `checked`.

    Raises
    ------
    InputError
        If a vector is empty, an entry is not a number, or the keywords contradict each other.
    BoundError
        If the given `t` or `alpha` does not prove the rounding.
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
        The two vectors, each taken at its exact values. An entry of +inf is no entry.
    method : {"auto", "lse", "difference", "direct"}
        "auto" chooses the fastest rules. "lse" is the paper's Algorithm 1, "difference" is its
        Algorithm 2, and "direct" tries every pair.
    t : Number, optional
        The base at which Algorithm 1 or 2 evaluates. Given alone, it selects Algorithm 1.
    alpha : Number, optional
        The ratio between the two bases of Algorithm 2, which it selects.
    mode : {"full", "same", "valid"}
        Which outputs to return, as in `numpy.convolve`.
    length : int, optional
        Return only this many outputs, from the first. It cannot go with `mode`.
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
        must, unless only the plain checker applies and would be slow.

    Returns
    -------
    ConvolutionResult
        The `values`, their `witnesses`, the `certificate`, and whether it was `checked`.

    Raises
    ------
    InputError
        If a vector is empty, an entry is not a number, or the keywords contradict each other.
    BoundError
        If the given `t` or `alpha` does not prove the rounding.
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


def _outputs(n: int, m: int, mode: Any, length: Any) -> range:
    short, long = sorted((n, m))
    ranges = {
        "full": range(n + m - 1),
        "same": range((short - 1) // 2, n + m - 1)[:long],
        "valid": range(short - 1, long),
    }
    if not isinstance(mode, str) or mode not in ranges:
        raise InputError(f"mode must be 'full', 'same' or 'valid', not {mode!r}")
    if length is not None and mode != "full":
        raise InputError("give either a mode or a length, not both")
    return ranges[mode][: None if length is None else to_count(length, "length")]


def _convolution(
    left: Any,
    right: Any,
    mode: Any,
    length: Any,
    tolerance: Any,
    options: Options,
    *,
    minimum: bool,
) -> ConvolutionResult:
    operation, absent = ("mincon", math.inf) if minimum else ("maxcon", -math.inf)
    with within_memory():
        a, b = as_vector(left, "a", absent), as_vector(right, "b", absent)
        outputs = _outputs(len(a), len(b), mode, length)
        require_room([a, b], len(outputs), options.memory_limit)
        claim: dict[str, Any] = {"a": a, "b": b, "first": outputs.start}
        width = 0 if tolerance is None else to_rational(tolerance, "tolerance")
        exponent = _grid_exponent(a, b, width)
        if exponent is None:
            found = convolve(a, b, outputs, options, minimum=minimum)
            certificate = confirm(
                Certificate(operation, claim | {"c": found.values}, [found.proof]), options
            )
            return ConvolutionResult(found, found.values, found.values, certificate)
        # Lemma R9: rounding both vectors down to the grid lowers each output by under two steps.
        grid = Fraction(2) ** exponent
        found = convolve(
            _rounded(a, exponent), _rounded(b, exponent), outputs, options, minimum=minimum
        )
        lower = found.values
        raised = affine(lower.numerators, offset=2 * grid.numerator)
        if lower.missing is not None:
            raised[lower.missing] = 0
        upper = ExactVector(raised, lower.denominator, lower.missing, absent)
        claim |= {"tolerance": Fraction(width), "grid": grid, "lower": lower, "upper": upper}
        return ConvolutionResult(
            found,
            lower,
            upper,
            confirm(Certificate(f"{operation}_enclosure", claim, [found.proof]), options),
        )


def _grid_exponent(a: ExactVector, b: ExactVector, tolerance: Rational) -> int | None:
    """Return the greatest e with 2 * 2**e <= tolerance, or None if the exact answer is as cheap."""
    if tolerance < 0:
        raise InputError("tolerance must not be negative")
    if tolerance == 0:
        return None
    exponent = tolerance.numerator.bit_length() - tolerance.denominator.bit_length() - 1
    exponent -= Fraction(2) ** (exponent + 1) > tolerance
    return None if a.is_coarser_than(exponent) and b.is_coarser_than(exponent) else exponent


def _rounded(vector: ExactVector, exponent: int) -> ExactVector:
    steps = affine(vector.floor(exponent), 1 << max(exponent, 0))
    return ExactVector(steps, 1 << max(-exponent, 0), vector.missing, vector.absent)
