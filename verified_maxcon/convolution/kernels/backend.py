"""Which inner loops run: the compiled ones, with which vector instructions, or NumPy's."""

import functools
import importlib
import os
import warnings
from typing import Any

import numpy as np

from ...errors import InputError

VARIABLE = "VERIFIED_MAXCON_BACKEND"


@functools.cache
def _module(name: str) -> Any:
    """Return the kernels compiled for one back end, or None if they were not built."""
    # Every aarch64 processor has NEON, so the baseline is compiled with it.
    built_as = "baseline" if name == "neon" else name
    try:
        return importlib.import_module(f"._kernels_{built_as}", __package__)
    except ImportError:
        return None


@functools.cache
def available_backends() -> tuple[str, ...]:
    """Return the back ends that can run here, from the fastest down."""
    baseline = _module("baseline")
    if baseline is None:
        return ("numpy",)
    # Only what the processor supports is ever loaded.
    built = [name for name in baseline.extensions() if _module(name) is not None]
    return *built, "baseline", "numpy"


def backend() -> str:
    """Return the name of the inner loops that the package runs.

    The fastest that this installation and processor have is used, unless the environment variable
    ``VERIFIED_MAXCON_BACKEND`` names another. All give the same values.

    Returns
    -------
    str
        ``"avx512"``, ``"avx2"``, ``"neon"``, ``"baseline"`` (compiled, with no extensions) or
        ``"numpy"`` (not compiled).

    Raises
    ------
    InputError
        If the variable names a back end that cannot run here.

    Examples
    --------
    >>> backend() in ("avx512", "avx2", "neon", "baseline", "numpy")
    True
    """
    available = available_backends()
    forced = os.environ.get(VARIABLE, "").strip().lower()
    if forced and forced not in available:
        raise InputError(
            f"{VARIABLE} is {forced!r}, which cannot run here; "
            f"unset it, or choose from {', '.join(available)}"
        )
    return forced or available[0]


def compiled_class(dtype: np.dtype[Any]) -> Any:
    """Return the compiled kernels for one type of entries. The longest are in the baseline only."""
    name = f"Bytes{dtype.itemsize}"
    return getattr(_module(backend()), name, None) or getattr(_module("baseline"), name)


def runs_compiled(dtype: np.dtype[Any]) -> bool:
    """Tell whether entries of this type go to the compiled kernels."""
    return backend() != "numpy" and dtype != np.dtype(object)


@functools.cache
def warn_once_if_not_compiled() -> None:
    """Say that a large problem is slower than it need be, unless the user asked for NumPy."""
    if _module("baseline") is None and not os.environ.get(VARIABLE):
        warnings.warn(
            "verified_maxcon was installed without its compiled loops, so large problems are "
            "slower and are not checked by default; install GCC or Clang with C++17 and the Python "
            "headers, then reinstall with pip's --force-reinstall and --no-cache-dir",
            RuntimeWarning,
            stacklevel=2,
        )
