"""The operations on curves, each exact for all t >= 0 and each with a certificate."""

from dataclasses import dataclass

from ...errors import InputError
from ...exact import Exact, brief
from ...exact.display import NumberStyle
from ...machine import within_memory
from ...prooflog import Certificate
from ...prooflog.curves import Split
from ...results import Result
from . import algebra, delay
from .certifying import certify
from .conversion import exact, outline_of, rational
from .curve import Curve
from .periodic import Periodic, horizon
from .pieces import INFINITY, ZERO, Scalar, aligned, is_infinite


@dataclass(frozen=True, eq=False, repr=False)
class Deviation(Result):
    """The greatest distance between two curves over all time.

    `horizontal_deviation` and `vertical_deviation` return one.

    Attributes
    ----------
    value : int, Fraction or math.inf
        The distance, which is infinite if it has no bound.
    certificate : Certificate
        Its proof.
    checked : bool
        Whether a checker has accepted the proof.

    Examples
    --------
    >>> delay = horizontal_deviation(Curve.token_bucket(1, 5), Curve.rate_latency(2, 1))
    >>> delay.value, delay.checked
    (Fraction(7, 2), True)
    """

    value: Exact
    certificate: Certificate

    def _summary(self, style: NumberStyle) -> str:
        return style.write(self.value)


def _function(curve: object, name: str) -> Periodic:
    """Return the function inside a user's curve. `name` is what an error calls it."""
    if not isinstance(curve, Curve):
        raise InputError(
            f"{name} must be a Curve, not {type(curve).__name__}; make one with Curve(...), "
            "Curve.from_trace or a named shape such as Curve.token_bucket"
        )
    return curve._function


def _refuse_infinite_difference(f: Periodic, g: Periodic, names: str) -> None:
    """Raise an error if both functions are infinite at one time."""
    if not (f.is_ever_infinite() and g.is_ever_infinite()):
        return
    stop = horizon(f, g)
    for one, other, _ in aligned(f.window(ZERO, stop, g), g.window(ZERO, stop, f)):
        if is_infinite(one.value) and is_infinite(other.value):
            when = "at"
        # Every window is infinite after `stop`, which says nothing of the function.
        elif is_infinite(one.right) and is_infinite(other.right) and one.time < stop:
            when = "after"
        else:
            continue
        time = brief(rational(one.time))
        raise InputError(f"inf - inf has no value: {names} are both infinite {when} time {time}")


def _infinite_times(function: Periodic) -> list[tuple[Scalar, int]]:
    """List where the infinite stretches of a function's pieces begin and end.

    A time comes with -1 for "just before", 0 for "at" or 1 for "just after".
    """
    times = []
    for index, piece in enumerate(function.pieces):
        if is_infinite(piece.value):
            times.append((piece.time, 0))
        if is_infinite(piece.right):
            is_last = function.period is None and piece is function.pieces[-1]
            stop = INFINITY if is_last else function.piece(index + 1).time
            times += [(piece.time, 1), (stop, -1)]
    return times


def _is_infinite_as_late(f: Periodic, g: Periodic) -> bool:
    """Say whether f is infinite at or after some time at which g is."""
    if not (f.is_ever_infinite() and g.is_ever_infinite()):
        return False
    if any(map(is_infinite, f.tail_levels())):
        return True
    last_of_f = _infinite_times(f)[-1]
    first_of_g = _infinite_times(g)[0]
    return last_of_f >= first_of_g


def _refuse_always_infinite(g: Periodic) -> None:
    if all(is_infinite(piece.value) and is_infinite(piece.right) for piece in g.pieces):
        raise InputError("g is infinite at every time, so the result would be -inf")


@within_memory()
def convolve(f: Curve, g: Curve, *, check: bool | None = None) -> Curve:
    """Return the min-plus convolution: the infimum of f(s) + g(t - s) over 0 <= s <= t.

    The convolution of two service curves is that of the two servers in a row.

    Parameters
    ----------
    f, g : Curve
        The two curves, in either order.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Curve
        The result for all time, with its `certificate`.

    Raises
    ------
    InputError
        If the result never repeats, which can happen only if a curve is infinite in a part of each
        period.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> convolve(Curve.rate_latency(5, 1), Curve.rate_latency(3, 2)) == Curve.rate_latency(3, 3)
    True
    """
    found = algebra.convolve(_function(f, "f"), _function(g, "g"))
    split = Split(rational(found.period), outline_of(found.early), outline_of(found.late))
    return f._certified("curve_convolve", g, found.result, check, proofs=[split])


def deconvolve(f: Curve, g: Curve, *, check: bool | None = None) -> Curve:
    """Return the supremum of f(t + u) - g(u) over u >= 0. `netcalc.deconvolve` documents it."""
    flow = _function(f, "f")
    service = _function(g, "g")
    _refuse_always_infinite(service)
    if _is_infinite_as_late(flow, service):
        raise InputError(
            "inf - inf has no value: f(t + u) and g(u) are both infinite for some t, u"
        )
    result = algebra.deconvolve(flow, service)
    return f._certified("curve_deconvolve", g, result, check)


@within_memory()
def minimum(f: Curve, g: Curve, *, check: bool | None = None) -> Curve:
    """Return the lesser of two curves at each time.

    Parameters
    ----------
    f, g : Curve
        The two curves, in either order.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Curve
        The result for all time, with its `certificate`.

    Raises
    ------
    InputError
        If the result never repeats, which can happen only if a curve is infinite in a part of each
        period.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> minimum(Curve.token_bucket(5, 1), Curve.token_bucket(1, 9))
    Curve([(0, 0, 1, 5), (2, 11, 11, 1)])
    """
    result = algebra.minimum(_function(f, "f"), _function(g, "g"))
    return f._certified("curve_minimum", g, result, check)


@within_memory()
def maximum(f: Curve, g: Curve, *, check: bool | None = None) -> Curve:
    """Return the greater of two curves at each time.

    Parameters
    ----------
    f, g : Curve
        The two curves, in either order.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Curve
        The result for all time, with its `certificate`.

    Raises
    ------
    InputError
        If an argument is not a `Curve`.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> maximum(Curve.rate_latency(1, 0), Curve.rate_latency(3, 2))
    Curve([(0, 0, 0, 1), (3, 3, 3, 3)])
    """
    result = algebra.maximum(_function(f, "f"), _function(g, "g"))
    return f._certified("curve_maximum", g, result, check)


@within_memory()
def left_over(service: Curve, traffic: Curve, *, check: bool | None = None) -> Curve:
    """Return the service that other traffic leaves to a flow, in whatever order they are served.

    At time t it is the supremum of 0 and of service(s) - traffic(s) over s <= t. That is a service
    curve for the flow only if `service` is *strict*: in every interval throughout which something
    is waiting, the server delivers at least service(its length). A link or a scheduler usually has
    a strict service curve. The convolution of several servers usually does not.

    Parameters
    ----------
    service : Curve
        A strict service curve of one server.
    traffic : Curve
        An arrival curve of all the other flows, where they enter that server.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Curve
        The result for all time, with its `certificate`. It never decreases.

    Raises
    ------
    InputError
        If both curves are infinite at one time.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> left_over(Curve.rate_latency(5, 1), Curve.token_bucket(2, 4)) == Curve.rate_latency(3, 3)
    True
    """
    offered = _function(service, "service")
    taken = _function(traffic, "traffic")
    _refuse_infinite_difference(offered, taken, "the service and the traffic")
    result = algebra.left_over(offered, taken)
    return service._certified("curve_left_over", traffic, result, check)


def _deviation(operation: str, f: Curve, g: Curve, found: Scalar, check: bool | None) -> Deviation:
    value = exact(found)
    certificate = certify(operation, f._outline, g._outline, {"value": value}, check)
    return Deviation(value, certificate)


@within_memory()
def horizontal_deviation(f: Curve, g: Curve, *, check: bool | None = None) -> Deviation:
    """Return the supremum over t of the infimum of the d >= 0 with f(t) <= g(t + d).

    This bounds the delay of a flow with arrival curve f, whose data leave in the order in which
    they came, at a server with service curve g.

    Parameters
    ----------
    f : Curve
        An arrival curve. For a measured flow, pass `deconvolve(flow, flow)`.
    g : Curve
        A service curve, which must never decrease.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Deviation
        Its `value` is `math.inf` if the server is overloaded. It has a `certificate`.

    Raises
    ------
    InputError
        If g decreases.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> horizontal_deviation(Curve.token_bucket(0, 2), Curve.rate_latency(2, 2))
    <horizontal_deviation: 3>
    """
    flow = _function(f, "f")
    service = _function(g, "g")
    fall = service.first_fall()
    if fall is not None:
        raise InputError(
            f"g decreases at time {brief(rational(fall))}; the horizontal deviation needs a "
            "service curve that never does"
        )
    longest_wait = delay.horizontal_deviation(flow, service)
    return _deviation("horizontal_deviation", f, g, longest_wait, check)


@within_memory()
def vertical_deviation(f: Curve, g: Curve, *, check: bool | None = None) -> Deviation:
    """Return the supremum of f(t) - g(t) over t >= 0.

    This bounds the backlog of a flow with arrival curve f at a server with service curve g.

    Parameters
    ----------
    f : Curve
        An arrival curve. For a measured flow, pass `deconvolve(flow, flow)`.
    g : Curve
        A service curve.
    check : bool, optional
        The result is checked before it is returned, unless this is False.

    Returns
    -------
    Deviation
        Its `value` is `math.inf` if the server is overloaded. It has a `certificate`.

    Raises
    ------
    InputError
        If both curves are infinite at one time, or g is infinite at every time.
    LimitError
        If it needs too many pieces, as when the periods have a large common multiple, or too much
        memory.

    Examples
    --------
    >>> vertical_deviation(Curve.token_bucket(1, 12), Curve.rate_latency(3, 4))
    <vertical_deviation: 16>
    """
    flow = _function(f, "f")
    service = _function(g, "g")
    _refuse_always_infinite(service)
    _refuse_infinite_difference(flow, service, "f and g")
    greatest_backlog = algebra.vertical_deviation(flow, service)
    return _deviation("vertical_deviation", f, g, greatest_backlog, check)
