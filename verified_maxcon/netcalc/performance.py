"""What a server does to a flow: bounds on its output, its backlog and its delay (Lemma R12)."""

import dataclasses
import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from ..convolution import Options, convolve
from ..convolution.options import Work
from ..errors import InputError
from ..exact import Array, Exact, ExactVector, abbreviate, brief
from ..prooflog import Certificate
from .curves import CurveWarning, as_curve, held, starting_at


class OutputBounds:
    """At each sampled time, the amount that has left the server is between `lower` and `upper`."""

    def __init__(self, lower: ExactVector, upper: ExactVector, certificate: Certificate) -> None:
        self._lower, self._upper, self.certificate = lower, upper, certificate

    @cached_property
    def lower(self) -> list[Exact]:
        return self._lower.tolist()

    @cached_property
    def upper(self) -> list[Exact]:
        return self._upper.tolist()

    def __repr__(self) -> str:
        return f"<output_bounds: lower {abbreviate(self._lower)}, upper {abbreviate(self._upper)}>"


@dataclass(frozen=True, repr=False)
class Worst:
    """The worst value over the sampled times, and the first time that has it."""

    value: Exact
    time: int
    certificate: Certificate = field(compare=False)

    def __repr__(self) -> str:
        return f"<{self.certificate.operation}: {brief(self.value)} at time {self.time}>"


def _as_service(samples: Any, name: str, arrivals: ExactVector) -> ExactVector:
    curve = as_curve(samples, name, depth=4)
    if len(curve) < len(arrivals):
        raise InputError(
            f"{name} ends after {len(curve):,} samples and the arrivals after {len(arrivals):,}; "
            "sample the service at least as far as the arrivals"
        )
    if isinstance(curve[0], float):
        raise InputError(f"{name}[0] must be finite")
    return curve


def output_bounds(
    arrivals: Iterable[Any],
    min_service: Iterable[Any],
    max_service: Iterable[Any] | None = None,
    **work: Unpack[Work],
) -> OutputBounds:
    """Return the min-plus convolutions of the arrivals with each service curve, over the span of the arrivals.

    With no maximum service curve, the upper bound is the arrivals themselves.

    >>> output_bounds([0, 4, 4, 5], [0, 0, 2, 4], [0, 3, 6, 9])
    <output_bounds: lower [0, 0, 2, 4], upper [0, 3, 4, 5]>
    """
    flow, options = as_curve(arrivals, "arrivals", finite=True), Options.checked(**work)
    if flow[0] > 0:
        message = "arrivals[0] is above 0, and these bounds count it as served already; start the curve at 0"
        warnings.warn(message, CurveWarning, stacklevel=2)
    least = _as_service(min_service, "min_service", flow)
    if max_service is None:  # a server that may pass everything at once
        most = ExactVector(np.zeros(len(flow), np.int64), 1, np.arange(len(flow)) > 0, math.inf)
    else:
        most = _as_service(max_service, "max_service", flow)
    lower, upper = (
        convolve(flow, curve, range(len(flow)), options, minimum=True) for curve in (least, most)
    )
    crossed = np.greater(*_over_one_denominator(lower.values, upper.values))
    if crossed.any():
        message = f"the lower bound exceeds the upper at time {int(crossed.argmax())}; are the service curves swapped?"
        warnings.warn(message, CurveWarning, stacklevel=2)
    claim = {
        "arrivals": flow,
        "min_service": least,
        "max_service": most,
        "lower": lower.values,
        "upper": upper.values,
    }
    return OutputBounds(
        lower.values, upper.values, Certificate("output_bounds", claim, [lower.proof, upper.proof])
    )


def _over_one_denominator(first: ExactVector, second: ExactVector) -> tuple[Array, Array]:
    denominator = math.lcm(first.denominator, second.denominator)
    return first.over(denominator), second.over(denominator)


def _served(flow: ExactVector, service: ExactVector, count: int, options: Options) -> Any:
    """Return the proof, with its outputs, of the least amount that has left by each of `count` times."""
    # The server is empty before time 0, so an amount at time 0 is a burst that must be served too.
    from_empty = starting_at(held(flow, count), min(int(flow.numerators[0]), 0))
    found = convolve(from_empty, held(service, count), range(count), options, minimum=True)
    return dataclasses.replace(found.proof, c=found.values)


def backlog(arrivals: Iterable[Any], service: Iterable[Any], **work: Unpack[Work]) -> Worst:
    """Return the most that can be waiting at any sampled time, and when.

    `arrivals` may be a cumulative trace or an arrival curve.

    >>> backlog([0, 6, 7, 8, 9, 10], [0, 0, 0, 3, 6, 10])
    <backlog: 7 at time 2>
    """
    flow = as_curve(arrivals, "arrivals", finite=True)
    curve = _as_service(service, "service", flow)
    proof = _served(flow, curve, len(flow), Options.checked(**work))
    waiting = np.maximum(np.subtract(*_over_one_denominator(flow, proof.c)), 0)
    time = int(waiting.argmax())
    value = max(flow[time] - proof.c[time], 0 * proof.c[time])
    if curve[len(flow) - 1] < flow[-1]:
        message = (
            "the samples end before the service catches up; the backlog may be greater after them"
        )
        warnings.warn(message, CurveWarning, stacklevel=2)
    claim = {"arrivals": flow, "service": curve, "value": value, "time": time}
    return Worst(value, time, Certificate("backlog", claim, [proof]))


def delay(arrivals: Iterable[Any], service: Iterable[Any], **work: Unpack[Work]) -> Worst:
    """Return the most whole steps that anything arrived by a sampled time can wait, and that time.

    Where the samples end before the service catches up, the value is `math.inf`, with a warning.

    >>> delay([0, 6, 7, 8, 9, 10], [0, 0, 0, 3, 6, 10])
    <delay: 3 at time 1>
    """
    flow = as_curve(arrivals, "arrivals", finite=True)
    curve = _as_service(service, "service", flow)
    # Later arrivals cannot delay earlier ones, and service never falls, so both may be held at their last sample.
    proof = _served(flow, curve, len(flow) + len(curve) - 1, Options.checked(**work))
    caught_up = _first_reaching(*_over_one_denominator(flow, proof.c))
    waits = np.where(caught_up < len(proof.c), caught_up - np.arange(len(flow)), len(proof.c))
    time = int(waits.argmax())
    value = math.inf if waits[time] == len(proof.c) else int(waits[time])
    if value == math.inf:
        message = f"the samples end before the service catches up with the arrivals at time {time}; sample it further"
        warnings.warn(message, CurveWarning, stacklevel=2)
    claim = {"arrivals": flow, "service": curve, "value": value, "time": time}
    return Worst(value, time, Certificate("delay", claim, [proof]))


def _first_reaching(amounts: Array, served: Array) -> Array:
    """Return, for each time, the first time from then on with served >= its amount, or len(served)."""
    times = np.arange(len(amounts))
    if (served[1:] >= served[:-1]).all():
        return np.maximum(times, np.searchsorted(served, amounts))
    # maxima[level][s] is the most served in the 2**level times from s. Skip each stretch that falls short.
    maxima = [served]
    while 2 ** len(maxima) <= len(served):
        last, half = maxima[-1], 2 ** (len(maxima) - 1)
        maxima.append(np.concatenate([np.maximum(last[:-half], last[half:]), last[-half:]]))
    for level, most in reversed(list(enumerate(maxima))):
        times = np.minimum(
            times + 2**level * (most.take(times, mode="clip") < amounts), len(served)
        )
    return times
