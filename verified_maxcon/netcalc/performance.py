"""What a server does to a flow: bounds on its output, its backlog and its delay (Lemma R12)."""

import dataclasses
import math
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..aliases import Vector
from ..convolution import Options, convolve
from ..errors import InputError
from ..exact import Array, Exact, ExactVector, abbreviate, require_room
from ..exact.display import NumberStyle
from ..machine import within_memory
from ..prooflog import Certificate
from ..prooflog.steps import Proof
from ..results import Result
from ..verification import confirm
from .horizon import rising_stretch, wait_is_rising
from .samples import as_curve, held, over_one_denominator, starting_at, warn


class OutputBounds(Result):
    """Bounds on the amount that has left a server, as `output_bounds` returns them.

    Attributes
    ----------
    lower, upper : list of int or Fraction
        The two bounds at each sampled time.
    certificate : Certificate
        Their proof.
    checked : bool
        Whether a checker has accepted the proof.

    Examples
    --------
    >>> output_bounds([0, 4, 4, 5], [0, 0, 2, 4]).lower
    [0, 0, 2, 4]
    """

    def __init__(self, lower: ExactVector, upper: ExactVector, certificate: Certificate) -> None:
        self._lower = lower
        self._upper = upper
        self.certificate = certificate

    @cached_property
    @within_memory()
    def lower(self) -> list[Exact]:
        """The least that has left by each sampled time."""
        return self._lower.tolist()

    @cached_property
    @within_memory()
    def upper(self) -> list[Exact]:
        """The most that has left by each sampled time."""
        return self._upper.tolist()

    def _summary(self, style: NumberStyle) -> str:
        lower = abbreviate(self._lower, write=style.write)
        upper = abbreviate(self._upper, write=style.write)
        return f"lower {lower}, upper {upper}"


@dataclass(frozen=True, repr=False, eq=False)
class Worst(Result):
    """The worst value over the sampled times, as `backlog` and `delay` return it.

    Attributes
    ----------
    value : int, Fraction or math.inf
        The backlog or the delay. A delay is `math.inf` if the samples end too soon to tell it.
    time : int
        The first sample that has this value.
    certificate : Certificate
        The proof of both.
    checked : bool
        Whether a checker has accepted the proof.

    Examples
    --------
    >>> worst = backlog([0, 6, 7, 8, 9, 10], [0, 0, 0, 3, 6, 10])
    >>> worst.value, worst.time
    (7, 2)
    """

    value: Exact
    time: int
    certificate: Certificate

    def _summary(self, style: NumberStyle) -> str:
        if self.value == math.inf:
            return f"unknown; the samples end before the arrivals at time {self.time} are served"
        return f"{style.write(self.value)} at time {self.time}"


def _as_service(
    samples: Vector, name: str, arrivals: ExactVector, limit: int | None
) -> ExactVector:
    """Convert a service curve, which must cover the times of the arrivals."""
    curve = as_curve(samples, name, limit)
    if len(curve) < len(arrivals):
        raise InputError(
            f"{name} ends after {len(curve):,} samples and the arrivals after {len(arrivals):,}; "
            "sample the service at least as far as the arrivals"
        )
    if isinstance(curve[0], float):
        raise InputError(f"{name}[0] must be finite")
    require_room([arrivals, curve], len(arrivals), limit, as_integers=True)
    return curve


def _instant_service(length: int) -> ExactVector:
    """Return the curve of a server that passes everything at once: 0, and then +inf."""
    is_infinite = np.arange(length) > 0
    return ExactVector(np.zeros(length, np.int64), 1, is_infinite, math.inf)


@within_memory()
def output_bounds(
    arrivals: Vector,
    min_service: Vector,
    max_service: Vector | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> OutputBounds:
    """Return bounds on the amount that has left a server, at each time of the arrivals.

    Parameters
    ----------
    arrivals : Vector
        The finite amount that has arrived by each time.
    min_service, max_service : Vector
        The least and the greatest service curve, sampled at least as far as the arrivals. With no
        greatest, the upper bound is the arrivals themselves.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    OutputBounds
        `lower` and `upper`, the min-plus convolutions of the arrivals with each service curve, and
        their `certificate`.

    Raises
    ------
    InputError
        If an entry is not a number, or a service has fewer samples than the arrivals.
    LimitError
        If the work does not fit in memory.

    See Also
    --------
    convolve : The same bounds from `Curve` objects, which hold between the samples too.

    Examples
    --------
    >>> output_bounds([0, 4, 4, 5], [0, 0, 2, 4], [0, 3, 6, 9])
    <output_bounds: lower [0, 0, 2, 4], upper [0, 3, 4, 5]>
    """
    options = Options.checked(memory_limit, executor, progress, check)
    flow = as_curve(arrivals, "arrivals", options.memory_limit, finite=True)
    if flow[0] > 0:
        warn(
            "arrivals[0] is above 0, and these bounds count it as served already; "
            "start the curve at 0"
        )
    least = _as_service(min_service, "min_service", flow, options.memory_limit)
    if max_service is None:
        most = _instant_service(len(flow))
    else:
        most = _as_service(max_service, "max_service", flow, options.memory_limit)
    times = range(len(flow))
    lower = convolve(flow, least, times, options, minimum=True)
    upper = convolve(flow, most, times, options, minimum=True)
    crossed = np.greater(*over_one_denominator(lower.values, upper.values))
    if crossed.any():
        warn(
            f"the lower bound exceeds the upper at time {int(crossed.argmax())}; "
            "are the service curves swapped?"
        )
    claim = {
        "arrivals": flow,
        "min_service": least,
        "max_service": most,
        "lower": lower.values,
        "upper": upper.values,
    }
    certificate = Certificate("output_bounds", claim, [lower.proof, upper.proof])
    return OutputBounds(lower.values, upper.values, confirm(certificate, options))


def _served(
    flow: ExactVector, service: ExactVector, count: int, options: Options
) -> tuple[ExactVector, Proof]:
    """Return the least amount that is served by each of `count` times, and its proof."""
    # The server is empty before time 0, so an amount at time 0 is a burst that must be served too.
    from_empty = starting_at(held(flow, count), min(int(flow.numerators[0]), 0))
    found = convolve(from_empty, held(service, count), range(count), options, minimum=True)
    return found.values, dataclasses.replace(found.proof, c=found.values)


@within_memory()
def backlog(
    arrivals: Vector,
    service: Vector,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> Worst:
    """Return the most that can be waiting at any sampled time, and when.

    Parameters
    ----------
    arrivals : Vector
        A finite cumulative trace, or an arrival curve.
    service : Vector
        The minimum service curve, sampled at least as far as the arrivals.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    Worst
        The backlog as `value`, the first `time` that has it, and their `certificate`.

    Raises
    ------
    InputError
        If an entry is not a number, or a service has fewer samples than the arrivals.
    LimitError
        If the work does not fit in memory.

    Warns
    -----
    CurveWarning
        If the backlog is still growing where the samples end, as it does for an overloaded server.

    See Also
    --------
    vertical_deviation : A bound for all time, on a `Curve`. Samples can miss the worst time.

    Examples
    --------
    >>> backlog([0, 6, 7, 8, 9, 10], [0, 0, 0, 3, 6, 10])
    <backlog: 7 at time 2>
    """
    options = Options.checked(memory_limit, executor, progress, check)
    flow = as_curve(arrivals, "arrivals", options.memory_limit, finite=True)
    curve = _as_service(service, "service", flow, options.memory_limit)
    output, proof = _served(flow, curve, len(flow), options)
    arrived, served = over_one_denominator(flow, output)
    waiting = np.maximum(arrived - served, 0)
    time = int(waiting.argmax())
    # This 0 is an int or a Fraction as the output is, so the type does not depend on the value.
    zero = 0 * output[time]
    value = max(flow[time] - output[time], zero)
    if rising_stretch(waiting):
        warn(
            "the samples end before the service catches up, with the backlog still growing; "
            "it may be greater after them, and has no bound if the server is overloaded"
        )
    claim = {"arrivals": flow, "service": curve, "value": value, "time": time}
    certificate = Certificate("backlog", claim, [proof])
    return Worst(value, time, confirm(certificate, options))


@within_memory()
def delay(
    arrivals: Vector,
    service: Vector,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> Worst:
    """Return the longest wait, in whole steps, of what has arrived by a sampled time, and when.

    Parameters
    ----------
    arrivals : Vector
        A finite cumulative trace, or an arrival curve.
    service : Vector
        The minimum service curve, sampled at least as far as the arrivals.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    Worst
        The delay as `value`, the first `time` that has it, and their `certificate`. If the samples
        end before the service catches up, the delay is unknown and `value` is `math.inf`.

    Raises
    ------
    InputError
        If an entry is not a number, or a service has fewer samples than the arrivals.
    LimitError
        If the work does not fit in memory.

    Warns
    -----
    CurveWarning
        If the delay is unknown, or is still growing where the samples of the arrivals end, as it
        does for an overloaded server.

    See Also
    --------
    horizontal_deviation : A bound for all time, on a `Curve`. Samples can miss the worst time.

    Examples
    --------
    >>> delay([0, 6, 7, 8, 9, 10], [0, 0, 0, 3, 6, 10])
    <delay: 3 at time 1>
    """
    options = Options.checked(memory_limit, executor, progress, check)
    flow = as_curve(arrivals, "arrivals", options.memory_limit, finite=True)
    curve = _as_service(service, "service", flow, options.memory_limit)
    # Later arrivals cannot delay earlier ones, and service never falls, so both curves may be held
    # at their last sample.
    output, proof = _served(flow, curve, len(flow) + len(curve) - 1, options)
    arrived, served = over_one_denominator(flow, output)
    caught_up = _first_reaching(arrived, served)
    never = len(served)  # longer than any wait that the samples show
    waits = np.where(caught_up < never, caught_up - np.arange(len(flow)), never)
    time = int(waits.argmax())
    value = math.inf if waits[time] == never else int(waits[time])
    if value == math.inf:
        warn(
            f"the samples end before the service catches up with the arrivals at time {time}, "
            "so the delay is unknown; sample the service further"
        )
    elif wait_is_rising(waits, backlogs=arrived - served[: len(flow)]):
        warn(
            "the delay is still growing where the samples of the arrivals end; later arrivals may "
            "wait longer, and without bound if the server is overloaded"
        )
    claim = {"arrivals": flow, "service": curve, "value": value, "time": time}
    certificate = Certificate("delay", claim, [proof])
    return Worst(value, time, confirm(certificate, options))


def _first_reaching(amounts: Array, served: Array) -> Array:
    """Return, for each time k, the first s >= k with served[s] >= amounts[k], or len(served)."""
    times = np.arange(len(amounts))
    if (served[1:] >= served[:-1]).all():
        return np.maximum(times, np.searchsorted(served, amounts))
    # A curve that decreases cannot be bisected. So let maxima[level][s] be the most that is served
    # in the 2**level times from s.
    maxima = [served]
    while 2 ** len(maxima) <= len(served):
        last = maxima[-1]
        half = 2 ** (len(maxima) - 1)
        of_both_halves = np.maximum(last[:-half], last[half:])
        maxima.append(np.concatenate([of_both_halves, last[-half:]]))
    # From the longest stretch down, skip each one in which too little is served.
    for level, most in reversed(list(enumerate(maxima))):
        is_too_little = most.take(times, mode="clip") < amounts
        times = np.minimum(times + 2**level * is_too_little, len(served))
    return times
