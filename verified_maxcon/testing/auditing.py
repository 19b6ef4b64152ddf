"""Audit a Python function that convolves."""

from collections.abc import Callable
from typing import Any

from numpy.typing import DTypeLike

from ..aliases import Number
from ..arrays.api import ArrayMode, check_mode
from ..errors import InputError
from ..exact import to_count
from .array_audit import ArrayAudit
from .cases.array_domain import ArrayDomain
from .cases.domain import VectorShapes, make_domain
from .judging.tolerance import Tolerance
from .report import Report
from .searching.pacing import Pace, to_seconds
from .vector_audit import VectorAudit


def audit(
    function: Callable[..., object],
    minimum: bool = False,
    *,
    mode: ArrayMode = "full",
    ndim: int = 1,
    values: tuple[Number, Number] | None = None,
    min_length: int = 1,
    max_length: int | None = None,
    dtype: DTypeLike | None = None,
    equal_lengths: bool = False,
    shape: VectorShapes | None = None,
    infinities: bool = False,
    atol: Number = 0,
    rtol: Number = 0,
    seed: int = 0,
    time_budget: float | None = 60,
) -> Report:
    """Test `function(a, b)` as a max-plus or min-plus convolution, and shrink the first failure.

    The keywords state the function's domain: the inputs that it claims to handle. By default a and
    b are lists of integers whose sums fit in int64. A wrong result, an exception and a changed
    input are all failures. A pass is evidence about the function, and not a proof.

    Parameters
    ----------
    function : callable
        Takes two vectors or arrays, and returns their convolution.
    minimum : bool
        Whether it is min-plus.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs it returns, as for `assert_maxcon`. The mode is not passed to it.
    ndim : int
        The number of axes of a and b, up to 8. Without a `dtype`, arrays are nested lists.
    values : pair of Number, optional
        The least and greatest entry. By default, the widest range whose sums do not overflow.
    min_length, max_length : int
        The least and greatest length of each vector, or of each axis. Without a `max_length`,
        vectors grow to 65,545 entries each, and to 262,153 in one of them.
    dtype : NumPy integer or floating type, optional
        Pass arrays of this type. Floats are tried at every scale within `values`.
    equal_lengths : bool
        Whether a and b have the same length on every axis.
    shape : {"convex", "concave", "increasing", "decreasing"}, optional
        The shape of both vectors. A pair gives one for a and one for b, where None allows any.
        It needs an `ndim` of 1.
    infinities : bool
        Whether entries may be -inf, or +inf for min-plus.
    atol, rtol : Number
        Each output may differ from its exact value x by atol + rtol * abs(x). Sums of floats are
        exact in every case, unless `rtol` allows for rounding them.
    seed : int
        The same seed gives the same cases.
    time_budget : float or None
        Seconds. Cases that would exceed them are left out, and shrinking may take as long again.
        None sets no limit.

    Returns
    -------
    Report
        True if every case passed. It prints the domain that was tried, or the counterexample.

    Raises
    ------
    InputError
        If the keywords are malformed, or leave no input to try.
    LimitError
        If a length or `ndim` exceeds the limit for generated cases.

    Examples
    --------
    >>> audit(lambda a, b: [max(0, x + b[0]) for x in a], max_length=1).counterexample
    ([0], [-1])
    """
    if not callable(function):
        raise InputError(f"audit needs a function of two vectors, not {type(function).__name__}")
    check_mode(mode)
    ndim = to_count(ndim, "ndim")
    options: dict[str, Any] = {
        "minimum": minimum,
        "values": values,
        "min_length": min_length,
        "max_length": max_length,
        "dtype": dtype,
        "equal_lengths": equal_lengths or mode == "wrap",
        "shape": shape,
        "infinities": infinities,
    }
    tolerance = Tolerance.of(atol, rtol)
    domain = make_domain(**options, rtol=tolerance.rtol)
    if ndim > 1 and any(domain.shapes):
        raise InputError("shape describes vectors, so it cannot be given with an ndim above 1")
    seed = to_count(seed, "seed", 0)
    pace = Pace(to_seconds(time_budget, "time_budget"))
    # A pasted test may repeat this call, so it needs every keyword that decides the cases.
    options |= {
        "dtype": None if domain.dtype is None else domain.dtype.name,
        "atol": atol,
        "rtol": rtol,
        "seed": seed,
        "mode": mode,
        "ndim": ndim,
    }
    if ndim == 1:
        return VectorAudit(function, domain, mode, tolerance).run(audit, options, pace)
    calls = ArrayDomain(domain, ndim, modes=(mode,))
    return ArrayAudit(function, calls, tolerance).run(audit, options, pace)
