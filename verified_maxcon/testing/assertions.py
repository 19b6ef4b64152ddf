"""Assert that one result is right."""

from ..arrays.api import Mode
from ..morphology.arguments import BorderMode, PerAxis
from .comparison import explain, judge, read_claims
from .tolerance import Tolerance
from .truths import ConvolutionTruth, MorphologyTruth, Truth


def assert_maxcon(
    a: object, b: object, c: object, *, mode: Mode = "full", atol: object = 0, rtol: object = 0
) -> None:
    """Raise `AssertionError` unless each c[k] is the greatest a[i] + b[k - i].

    Parameters
    ----------
    a, b : vector or array
        The inputs, with the same number of axes.
    c : vector or array
        The claimed convolution.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs c holds: as in `maxcon` for vectors, and as in `maxcon_nd` for arrays.
    atol, rtol : number
        Each c[k] may differ from the truth by atol + rtol * abs(truth), in exact arithmetic.

    Raises
    ------
    AssertionError
        If c is wrong. The message names a wrong output, says if c is only shifted, mirrored or
        cropped, and for floats names a tolerance that would pass.
    InputError
        If a or b is not an array of numbers, or their shapes do not suit the mode.

    Examples
    --------
    >>> assert_maxcon([3, 1], [5, 3], [8, 6, 5])
    Traceback (most recent call last):
    AssertionError: 1 of 3 outputs is wrong.
    c[2] is too high: 5, but the maximum is 4 = a[1] + b[1] = 1 + 3
    """
    __tracebackhide__ = True
    _require(ConvolutionTruth(a, b, mode, minimum=False), c, Tolerance.of(atol, rtol))


def assert_mincon(
    a: object, b: object, c: object, *, mode: Mode = "full", atol: object = 0, rtol: object = 0
) -> None:
    """Raise `AssertionError` unless each c[k] is the least a[i] + b[k - i].

    Parameters
    ----------
    a, b : vector or array
        The inputs, with the same number of axes.
    c : vector or array
        The claimed convolution.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs c holds: as in `mincon` for vectors, and as in `mincon_nd` for arrays.
    atol, rtol : number
        Each c[k] may differ from the truth by atol + rtol * abs(truth), in exact arithmetic.

    Raises
    ------
    AssertionError
        If c is wrong. The message names a wrong output, says if c is only shifted, mirrored or
        cropped, and for floats names a tolerance that would pass.
    InputError
        If a or b is not an array of numbers, or their shapes do not suit the mode.

    Examples
    --------
    >>> assert_mincon([0.1], [0.2], [0.1 + 0.2], rtol=2**-53)
    """
    __tracebackhide__ = True
    _require(ConvolutionTruth(a, b, mode, minimum=True), c, Tolerance.of(atol, rtol))


def assert_dilation(
    input: object,
    result: object,
    *,
    size: PerAxis | None = None,
    footprint: object = None,
    structure: object = None,
    mode: BorderMode = "reflect",
    cval: object = 0,
    origin: PerAxis = 0,
    atol: object = 0,
    rtol: object = 0,
) -> None:
    """Raise `AssertionError` unless `result` is the grey dilation of `input`.

    Parameters
    ----------
    input, size, footprint, structure, mode, cval, origin
        As for `morphology.grey_dilation`.
    result : array
        The claimed dilation.
    atol, rtol : number
        As for `assert_maxcon`.

    Raises
    ------
    AssertionError
        If the result is wrong. The message names a wrong output, and the mistake if it is common.
    InputError
        If `grey_dilation` refuses the arguments.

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
    input: object,
    result: object,
    *,
    size: PerAxis | None = None,
    footprint: object = None,
    structure: object = None,
    mode: BorderMode = "reflect",
    cval: object = 0,
    origin: PerAxis = 0,
    atol: object = 0,
    rtol: object = 0,
) -> None:
    """Raise `AssertionError` unless `result` is the grey erosion of `input`.

    Parameters
    ----------
    input, size, footprint, structure, mode, cval, origin
        As for `morphology.grey_erosion`.
    result : array
        The claimed erosion.
    atol, rtol : number
        As for `assert_maxcon`.

    Raises
    ------
    AssertionError
        If the result is wrong. The message names a wrong output, and the mistake if it is common.
    InputError
        If `grey_erosion` refuses the arguments.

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
    __tracebackhide__ = True
    claims = read_claims(result, truth)
    failure = judge(claims, truth, tolerance)
    if failure is None:
        return
    mistake = explain(claims, truth, tolerance)
    raise AssertionError(f"{failure.message}. {mistake}" if mistake else failure.message)
