"""Grey dilation and erosion, placed as `scipy.ndimage` places them (Lemma A2)."""

import math
from concurrent.futures import Executor

from ..aliases import Number, NumberArray
from ..arrays import ArrayResult
from ..arrays.layout import Layout
from ..arrays.solver import convolve_arrays
from ..convolution import Options
from ..exact import require_room
from ..exact.arrays import ExactArray, as_array
from ..machine import within_memory
from .arguments import BorderMode, PerAxis, border_and_fill, centre_of, kernel_of


@within_memory()
def grey_dilation(
    input: NumberArray,
    size: PerAxis | None = None,
    footprint: NumberArray | None = None,
    structure: NumberArray | None = None,
    *,
    mode: BorderMode = "reflect",
    cval: Number = 0,
    origin: PerAxis = 0,
    check: bool | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> ArrayResult:
    """Return the grey dilation of an array exactly, with a certificate.

    Output p is the greatest input[p - (j - centre)] + structure[j] over the positions j of the
    footprint. On an axis where the kernel has length m, the centre is m // 2 + origin.

    Parameters
    ----------
    input : NumberArray
        Any entries that `maxcon` takes. An entry of -inf is no entry.
    size : int or sequence of int, optional
        The shape of a flat, full kernel. It is used only if there is no footprint or structure.
    footprint : NumberArray, optional
        The kernel consists of the positions where this is not 0.
    structure : NumberArray, optional
        The kernel's heights, which are 0 by default. A height of -inf leaves its position out.
    mode : {"reflect", "constant", "nearest", "mirror", "wrap"}
        How the input continues past its edges, as in `scipy.ndimage`.
    cval : Number
        The value past the edges in mode "constant". With -inf there is nothing there.
    origin : int or sequence of int
        How far the centre is from the middle of the kernel.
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
        It has the shape of the input, and its witnesses are positions in the input.

    Raises
    ------
    InputError
        If an array is ragged or empty or holds NaN or +inf, the numbers of axes differ, the
        footprint is empty, or the origin is outside the kernel.
    LimitError
        If an array exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> grey_dilation([0, 0, 5, 0, 0], size=2).values
    [0, 5, 5, 0, 0]
    >>> grey_dilation([[250, 0, 0]], structure=[[0, 10, 3]]).values
    [[260, 253, 10]]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    image = as_array(input, "input", -math.inf)
    kernel = kernel_of(size, footprint, structure, len(image.shape))
    centre = centre_of(kernel.shape, origin)
    return _filtered(image, kernel, centre, mode, cval, options, minimum=False)


@within_memory()
def grey_erosion(
    input: NumberArray,
    size: PerAxis | None = None,
    footprint: NumberArray | None = None,
    structure: NumberArray | None = None,
    *,
    mode: BorderMode = "reflect",
    cval: Number = 0,
    origin: PerAxis = 0,
    check: bool | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> ArrayResult:
    """Return the grey erosion of an array exactly, with a certificate.

    Output p is the least input[p + (j - centre)] - structure[j] over the positions j of the
    footprint. On an axis where the kernel has length m, the centre is m // 2 + origin.

    Parameters
    ----------
    input : NumberArray
        Any entries that `mincon` takes. An entry of +inf is no entry.
    size : int or sequence of int, optional
        The shape of a flat, full kernel. It is used only if there is no footprint or structure.
    footprint : NumberArray, optional
        The kernel consists of the positions where this is not 0.
    structure : NumberArray, optional
        The kernel's heights, which are 0 by default. A height of -inf leaves its position out.
    mode : {"reflect", "constant", "nearest", "mirror", "wrap"}
        How the input continues past its edges, as in `scipy.ndimage`.
    cval : Number
        The value past the edges in mode "constant". With +inf there is nothing there.
    origin : int or sequence of int
        How far the centre is from the middle of the kernel.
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
        It has the shape of the input, and its witnesses are positions in the input. Its
        certificate is of the min-plus convolution with the structure negated and mirrored.

    Raises
    ------
    InputError
        If an array is ragged or empty or holds NaN, the input holds -inf or the structure +inf, the
        numbers of axes differ, the footprint is empty, or the origin is outside the kernel.
    LimitError
        If an array exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> grey_erosion([5, 5, 0, 5, 5], size=2).values
    [5, 5, 0, 0, 5]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    image = as_array(input, "input", math.inf)
    kernel = kernel_of(size, footprint, structure, len(image.shape))
    centre = centre_of(kernel.shape, origin)
    require_room([image.entries, kernel.entries], 0, options.memory_limit)
    # An erosion is a min-plus convolution with the kernel negated and mirrored (Lemma A2).
    # Reversing the flat entries mirrors every axis.
    mirrored = ExactArray(kernel.shape, -kernel.entries[::-1])
    axes = zip(kernel.shape, centre, strict=True)
    mirrored_centre = tuple(length - 1 - coordinate for length, coordinate in axes)
    return _filtered(image, mirrored, mirrored_centre, mode, cval, options, minimum=True)


def _filtered(
    image: ExactArray,
    kernel: ExactArray,
    centre: tuple[int, ...],
    mode: BorderMode,
    cval: object,
    options: Options,
    *,
    minimum: bool,
) -> ArrayResult:
    """Return the outputs of the convolution at which the kernel's centre meets each pixel."""
    border, fill = border_and_fill(mode, cval, image.entries.absent)
    layout = Layout.of_filter(image.shape, kernel.shape, centre, border)
    return convolve_arrays(image, kernel, layout, options, minimum=minimum, fill=fill)
