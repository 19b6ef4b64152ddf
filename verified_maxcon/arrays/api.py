"""`maxcon_nd` and `mincon_nd`."""

import math
from concurrent.futures import Executor
from typing import Literal, TypeAlias, get_args

from ..aliases import NumberArray
from ..convolution import Options
from ..errors import InputError
from ..exact.arrays import Shape, as_array
from ..machine import within_memory
from .borders import Border
from .layout import Layout
from .result import ArrayResult
from .solver import convolve_arrays

#: Which outputs of a convolution of arrays are returned: as in `scipy.signal.convolve`, or cyclic.
ArrayMode: TypeAlias = Literal["full", "same", "valid", "wrap"]


def maxcon_nd(
    a: NumberArray,
    b: NumberArray,
    mode: ArrayMode = "full",
    *,
    check: bool | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> ArrayResult:
    """Return the max-plus convolution of two arrays exactly, with a certificate.

    Output k of the full convolution is the greatest a[i] + b[k - i], where i and k are positions
    with a coordinate for each axis. An entry of -inf is no entry.

    Parameters
    ----------
    a, b : NumberArray
        Arrays with the same number of axes, of any entries that `maxcon` takes. If b has shape
        (1, m), each row of a is convolved with it separately.
    mode : {"full", "same", "valid", "wrap"}
        The first three are as in `scipy.signal.convolve`: every output, the central ones in the
        shape of a, or those to which all of the smaller array contributes. "wrap" adds positions
        modulo the shape, which a and b must share.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.

    Returns
    -------
    ArrayResult
        The `shape`, the `values`, their `witnesses`, the `certificate`, and whether it was
        `checked`.

    Raises
    ------
    InputError
        If an array is ragged or empty, an entry is not a number or is +inf, the numbers of axes
        differ, or the shapes do not suit the mode.
    LimitError
        If an array exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> result = maxcon_nd([[1, 2], [3, 4]], [[0, 10]])
    >>> result.values
    [[1, 11, 12], [3, 13, 14]]
    >>> result.witnesses[1]
    [(1, 0), (1, 0), (1, 1)]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return _convolution(a, b, mode, options, minimum=False)


def mincon_nd(
    a: NumberArray,
    b: NumberArray,
    mode: ArrayMode = "full",
    *,
    check: bool | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> ArrayResult:
    """Return the min-plus convolution of two arrays exactly, with a certificate.

    Output k of the full convolution is the least a[i] + b[k - i], where i and k are positions
    with a coordinate for each axis. An entry of +inf is no entry.

    Parameters
    ----------
    a, b : NumberArray
        Arrays with the same number of axes, of any entries that `mincon` takes. If b has shape
        (1, m), each row of a is convolved with it separately.
    mode : {"full", "same", "valid", "wrap"}
        The first three are as in `scipy.signal.convolve`: every output, the central ones in the
        shape of a, or those to which all of the smaller array contributes. "wrap" adds positions
        modulo the shape, which a and b must share.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.

    Returns
    -------
    ArrayResult
        The `shape`, the `values`, their `witnesses`, the `certificate`, and whether it was
        `checked`.

    Raises
    ------
    InputError
        If an array is ragged or empty, an entry is not a number or is -inf, the numbers of axes
        differ, or the shapes do not suit the mode.
    LimitError
        If an array exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> mincon_nd([[0, 9, 9], [9, 9, 0]], [[1, 0, 1]], "same").values
    [[0, 1, 9], [9, 1, 0]]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return _convolution(a, b, mode, options, minimum=True)


@within_memory()
def _convolution(
    left: object, right: object, mode: ArrayMode, options: Options, *, minimum: bool
) -> ArrayResult:
    absent = math.inf if minimum else -math.inf
    a = as_array(left, "a", absent)
    b = as_array(right, "b", absent)
    layout = layout_for(a.shape, b.shape, mode)
    return convolve_arrays(a, b, layout, options, minimum=minimum)


def check_mode(mode: object) -> None:
    """Refuse anything but the name of a mode."""
    if not isinstance(mode, str) or mode not in get_args(ArrayMode):
        raise InputError(f"mode must be 'full', 'same', 'valid' or 'wrap', not {mode!r}")


def layout_for(a_shape: Shape, b_shape: Shape, mode: ArrayMode) -> Layout:
    """Return the layout of the outputs that a mode asks for, if the shapes suit it."""
    check_mode(mode)
    shapes = f"a has shape {a_shape} and b has shape {b_shape}"
    if len(a_shape) != len(b_shape):
        raise InputError(f"a and b need the same number of axes, but {shapes}")
    if mode == "wrap" and a_shape != b_shape:
        raise InputError(f"mode 'wrap' needs equal shapes, but {shapes}")
    if mode == "valid" and not one_fits_in_the_other(a_shape, b_shape):
        raise InputError(
            f"mode 'valid' needs one array to be at least as long on every axis, but {shapes}"
        )
    outputs = [_outputs(n, m, mode) for n, m in zip(a_shape, b_shape, strict=True)]
    border: Border = "wrap" if mode == "wrap" else "none"
    return Layout(a_shape, b_shape, outputs, border)


def one_fits_in_the_other(a_shape: Shape, b_shape: Shape) -> bool:
    """Tell whether one array is at least as long as the other on every axis."""
    lengths = list(zip(a_shape, b_shape, strict=True))
    return all(n <= m for n, m in lengths) or all(n >= m for n, m in lengths)


def _outputs(a_length: int, b_length: int, mode: ArrayMode) -> range:
    """Return a mode's coordinates on one axis of the full convolution."""
    if mode == "full":
        return range(a_length + b_length - 1)
    if mode == "same":
        first = (b_length - 1) // 2
        return range(first, first + a_length)
    if mode == "valid":
        return range(min(a_length, b_length) - 1, max(a_length, b_length))
    return range(a_length)  # "wrap"
