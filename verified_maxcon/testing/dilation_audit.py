"""Audit a Python function that dilates or erodes as `scipy.ndimage` does."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..aliases import Number
from ..errors import InputError
from ..exact import to_count
from ..morphology.arguments import BORDER_MODES, BorderMode, border_and_fill
from .array_audit import ArrayAudit
from .calling import call_function
from .cases.array_domain import ArrayDomain, KernelForm
from .cases.domain import make_domain
from .judging.comparison import Failure
from .judging.tolerance import Tolerance
from .report import Report
from .searching.pacing import Pace, to_seconds


def audit_dilation(
    function: Callable[..., object],
    minimum: bool = False,
    *,
    mode: BorderMode | Sequence[BorderMode] | None = None,
    ndim: int = 2,
    flat: bool = False,
    even_kernels: bool = True,
    long_kernels: bool = True,
    values: tuple[Number, Number] | None = None,
    min_length: int = 1,
    max_length: int | None = None,
    dtype: DTypeLike | None = None,
    equal_lengths: bool = False,
    infinities: bool = False,
    atol: Number = 0,
    rtol: Number = 0,
    seed: int = 0,
    time_budget: float | None = 60,
) -> Report:
    """Test a function as `scipy.ndimage.grey_dilation`, and shrink the first failure.

    Parameters
    ----------
    function : callable
        It is called as ``function(input, footprint=..., structure=..., mode=...)`` with NumPy
        arrays, and is to use ``cval=0`` and ``origin=0``. The footprint or the structure may be
        None, unless the function gives that argument no default and raises when it is None.
    minimum : bool
        Whether it is an erosion.
    mode : str or sequence of str, optional
        The border modes that it has. By default, all five.
    ndim : int
        The number of axes, up to 8.
    flat : bool
        Whether it takes only footprints. The structure is then always None.
    even_kernels, long_kernels : bool
        Whether it takes kernels of even length, and kernels longer than the input.
    values : pair of Number, optional
        The least and greatest entry. By default, the widest range whose sums do not overflow.
    min_length, max_length : int
        The least and greatest length of each axis, of the input and of the kernel.
    dtype : NumPy integer or floating type, optional
        The type of the input and the structure: int64 by default, or float64 with `infinities`.
    equal_lengths : bool
        Whether the kernel has the shape of the input.
    infinities : bool
        Whether entries of the input may be -inf, or +inf for an erosion.
    atol, rtol : Number
        Each output may differ from its exact value x by atol + rtol * abs(x).
    seed : int
        The same seed gives the same cases.
    time_budget : float or None
        Seconds. Cases that would exceed them are left out, and shrinking may take as long again.
        None sets no limit.

    Returns
    -------
    Report
        True if every case passed. Its `counterexample` is a pair of the input and the keywords.

    Raises
    ------
    InputError
        If the keywords are malformed, or leave no input to try.
    LimitError
        If a length or `ndim` exceeds the limit for generated cases.

    Examples
    --------
    >>> def forgetful(input, footprint, structure, mode):
    ...     return input
    >>> audit_dilation(forgetful, ndim=1).counterexample[0]
    array([0])
    """
    if not callable(function):
        raise InputError(f"audit_dilation needs a function, not {type(function).__name__}")
    if dtype is None:
        dtype = np.float64 if infinities else np.int64
    options: dict[str, Any] = {
        "minimum": minimum,
        "values": values,
        "min_length": min_length,
        "max_length": max_length,
        "dtype": dtype,
        "equal_lengths": equal_lengths,
        "infinities": infinities,
    }
    tolerance = Tolerance.of(atol, rtol)
    domain = make_domain(**options, rtol=tolerance.rtol)
    modes = _modes(mode)
    ndim = to_count(ndim, "ndim")
    seed = to_count(seed, "seed", 0)
    pace = Pace(to_seconds(time_budget, "time_budget"))
    calls = ArrayDomain(
        domain,
        ndim,
        modes,
        is_morphology=True,
        kernel_forms=("footprint",),
        even_kernels=even_kernels,
        long_kernels=long_kernels,
    )
    if not flat:
        calls = replace(calls, kernel_forms=_kernel_forms(function, calls))
    # A pasted test may repeat this call, so it needs every keyword that decides the cases.
    options |= {
        "dtype": np.dtype(dtype).name,
        "mode": mode,
        "ndim": ndim,
        "flat": flat,
        "even_kernels": even_kernels,
        "long_kernels": long_kernels,
        "atol": atol,
        "rtol": rtol,
        "seed": seed,
    }
    return ArrayAudit(function, calls, tolerance).run(audit_dilation, options, pace)


def _modes(mode: object) -> tuple[str, ...]:
    """Read the keyword `mode`: one name, several, or None for all."""
    if mode is None:
        return BORDER_MODES
    modes: tuple[Any, ...] = (mode,)
    if isinstance(mode, list | tuple) and len(mode) > 0:
        modes = tuple(mode)
    for name in modes:
        border_and_fill(name, 0, -np.inf)  # refuses an unknown mode
    return modes


def _kernel_forms(function: Callable[..., object], calls: ArrayDomain) -> tuple[KernelForm, ...]:
    """Return the ways of giving a kernel that the function takes.

    It is spared a None only for an argument that has no default, and for which None makes the
    simplest call raise.
    """
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):  # a compiled function may have no signature
        return "both", "footprint", "structure"

    grid = calls.domain.grids()[0]
    mode = calls.modes[0]
    one_entry = (1,) * calls.axes
    _, shape = calls.fitted(one_entry, one_entry, mode)
    [simplest] = grid.argument([grid.simplest])
    image = np.full(shape, simplest)
    keywords = {"footprint": np.ones(shape, bool), "structure": image, "mode": mode}

    def insists_on(name: str) -> bool:
        if name not in parameters or parameters[name].default is not inspect.Parameter.empty:
            return False
        result = call_function(function, {"input": image}, keywords | {name: None})
        return isinstance(result, Failure)

    forms: list[KernelForm] = ["both"]
    if not insists_on("structure"):
        forms.append("footprint")
    if not insists_on("footprint"):
        forms.append("structure")
    return tuple(forms)
