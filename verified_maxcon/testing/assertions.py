"""Assert that one result is right."""

from ..aliases import Number, NumberArray
from ..arrays.api import ArrayMode
from ..morphology.arguments import BorderMode, PerAxis
from .judging.comparison import judge, read_claims
from .judging.mistakes import name_mistake
from .judging.tolerance import Tolerance
from .judging.truths import ConvolutionTruth, MorphologyTruth, Truth


def assert_maxcon(
    a: NumberArray,
    b: NumberArray,
    c: NumberArray,
    *,
    mode: ArrayMode = "full",
    atol: Number = 0,
    rtol: Number = 0,
) -> None:
    """Raise `AssertionError` unless each c[k] is the greatest a[i] + b[k - i].

    Parameters
    ----------
    a, b : NumberArray
        The inputs: two vectors, or two arrays with the same number of axes.
    c : NumberArray
        The claimed convolution.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs c holds: as in `maxcon` for vectors, and as in `maxcon_nd` for arrays.
    atol, rtol : Number
        Each c[k] may differ from its exact value x by atol + rtol * abs(x). Adding two doubles
        rounds, so it needs ``rtol=2**-53``. An infinity passes only as itself, and NaN never does.

    Raises
    ------
    AssertionError
        If c is wrong. The message names a wrong output, says if c is only shifted, mirrored or
        cropped, and for floats names a tolerance that would pass.
    InputError
        If a or b is not an array of numbers, their shapes do not suit the mode, or a tolerance is
        negative.
    LimitError
        If the true result is too large to compute.

    Examples
    --------
    >>> assert_maxcon([3, 1], [5, 3], [8, 6, 5])
    Traceback (most recent call last):
    AssertionError: 1 of 3 outputs is wrong.
    c[2] is too high: 5, but the maximum is 4 = a[1] + b[1] = 1 + 3
    """
    __tracebackhide__ = True
    truth = ConvolutionTruth(a, b, mode, minimum=False)
    _require(truth, c, Tolerance.of(atol, rtol))


def assert_mincon(
    a: NumberArray,
    b: NumberArray,
    c: NumberArray,
    *,
    mode: ArrayMode = "full",
    atol: Number = 0,
    rtol: Number = 0,
) -> None:
    """Raise `AssertionError` unless each c[k] is the least a[i] + b[k - i].

    Parameters
    ----------
    a, b : NumberArray
        The inputs: two vectors, or two arrays with the same number of axes.
    c : NumberArray
        The claimed convolution.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs c holds: as in `mincon` for vectors, and as in `mincon_nd` for arrays.
    atol, rtol : Number
        Each c[k] may differ from its exact value x by atol + rtol * abs(x). Adding two doubles
        rounds, so it needs ``rtol=2**-53``. An infinity passes only as itself, and NaN never does.

    Raises
    ------
    AssertionError
        If c is wrong. The message names a wrong output, says if c is only shifted, mirrored or
        cropped, and for floats names a tolerance that would pass.
    InputError
        If a or b is not an array of numbers, their shapes do not suit the mode, or a tolerance is
        negative.
    LimitError
        If the true result is too large to compute.

    Examples
    --------
    >>> assert_mincon([0.1], [0.2], [0.1 + 0.2], rtol=2**-53)
    """
    __tracebackhide__ = True
    truth = ConvolutionTruth(a, b, mode, minimum=True)
    _require(truth, c, Tolerance.of(atol, rtol))


def assert_dilation(
    input: NumberArray,
    result: NumberArray,
    *,
    size: PerAxis | None = None,
    footprint: NumberArray | None = None,
    structure: NumberArray | None = None,
    mode: BorderMode = "reflect",
    cval: Number = 0,
    origin: PerAxis = 0,
    atol: Number = 0,
    rtol: Number = 0,
) -> None:
    """Raise `AssertionError` unless `result` is the grey dilation of `input`.

    Parameters
    ----------
    input : NumberArray
        The image, with any number of axes. An entry of -inf is no entry.
    result : NumberArray
        The claimed dilation.
    size : int or sequence of int, optional
        The shape of a flat, full kernel. It is used only if there is no footprint or structure.
    footprint : NumberArray, optional
        The kernel consists of the positions where this is not 0.
    structure : NumberArray, optional
        The kernel's heights, which are 0 by default.
    mode : {"reflect", "constant", "nearest", "mirror", "wrap"}
        How the input continues past its edges, as in `scipy.ndimage`.
    cval : Number
        The value past the edges in mode "constant".
    origin : int or sequence of int
        How far the centre is from the middle of the kernel.
    atol, rtol : Number
        Each output may differ from its exact value x by atol + rtol * abs(x).

    Raises
    ------
    AssertionError
        If the result is wrong. The message names a wrong output, and the mistake if it is common.
    InputError
        If `morphology.grey_dilation` refuses the arguments, or a tolerance is negative.
    LimitError
        If the true result is too large to compute.

    Examples
    --------
    >>> assert_dilation([0, 0, 5, 0, 0, 0], [0, 0, 5, 5, 0, 0], size=2)
    Traceback (most recent call last):
    AssertionError: 2 of 6 outputs are wrong. result[1] is too low: 0, but the maximum is 5
    = input[2]. The values are right, but shifted by 1: output [k] stands at [k + 1]
    """
    __tracebackhide__ = True
    truth = MorphologyTruth(
        input, size, footprint, structure, mode=mode, cval=cval, origin=origin, minimum=False
    )
    _require(truth, result, Tolerance.of(atol, rtol))


def assert_erosion(
    input: NumberArray,
    result: NumberArray,
    *,
    size: PerAxis | None = None,
    footprint: NumberArray | None = None,
    structure: NumberArray | None = None,
    mode: BorderMode = "reflect",
    cval: Number = 0,
    origin: PerAxis = 0,
    atol: Number = 0,
    rtol: Number = 0,
) -> None:
    """Raise `AssertionError` unless `result` is the grey erosion of `input`.

    Parameters
    ----------
    input : NumberArray
        The image, with any number of axes. An entry of +inf is no entry.
    result : NumberArray
        The claimed erosion.
    size : int or sequence of int, optional
        The shape of a flat, full kernel. It is used only if there is no footprint or structure.
    footprint : NumberArray, optional
        The kernel consists of the positions where this is not 0.
    structure : NumberArray, optional
        The kernel's heights, which are 0 by default.
    mode : {"reflect", "constant", "nearest", "mirror", "wrap"}
        How the input continues past its edges, as in `scipy.ndimage`.
    cval : Number
        The value past the edges in mode "constant".
    origin : int or sequence of int
        How far the centre is from the middle of the kernel.
    atol, rtol : Number
        Each output may differ from its exact value x by atol + rtol * abs(x).

    Raises
    ------
    AssertionError
        If the result is wrong. The message names a wrong output, and the mistake if it is common.
    InputError
        If `morphology.grey_erosion` refuses the arguments, or a tolerance is negative.
    LimitError
        If the true result is too large to compute.

    Examples
    --------
    >>> assert_erosion([5, 5, 0, 5, 5], [5, 5, 0, 0, 5], size=2)
    """
    __tracebackhide__ = True
    truth = MorphologyTruth(
        input, size, footprint, structure, mode=mode, cval=cval, origin=origin, minimum=True
    )
    _require(truth, result, Tolerance.of(atol, rtol))


def _require(truth: Truth, result: object, tolerance: Tolerance) -> None:
    """Raise `AssertionError` unless the result passes."""
    __tracebackhide__ = True  # pytest then shows the user's line, and not this one
    claims = read_claims(result, truth)
    failure = judge(claims, truth, tolerance)
    if failure is None:
        return
    mistake = name_mistake(claims, truth, tolerance)
    raise AssertionError(f"{failure.message}. {mistake}" if mistake else failure.message)
