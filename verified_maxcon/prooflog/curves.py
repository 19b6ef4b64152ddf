"""Curves in a certificate: how they are saved, loaded and put into words."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..exact import Exact, Rational, brief, format_exact
from ..exact.outlines import Breakpoint, Outline, Repetition
from ..exact.text import parse_canonical

NOTATION = (
    "Each breakpoint is (time, value there, limit from the right, slope until the next). A curve "
    "that repeats rises by its increment over each period. Let"
)
MOST_SHOWN = 6  # breakpoints of one curve, in a proof log
MOST_SCALE_BITS = 128  # With a longer scale, the checker is quicker on fractions.


@dataclass(frozen=True)
class Split:
    """The proof of a convolution of curves: the two parts whose minimum it is (Lemma C4)."""

    period: Rational
    early: Outline
    late: Outline


def helpful_scale(curves: Iterable[Outline]) -> int:
    """Return the common denominator, which lets the checker use integers, or 1 if it is long."""
    scale = 1
    for curve in curves:
        for number in curve.numbers():
            if not isinstance(number, float):
                scale = math.lcm(scale, number.denominator)
            if scale.bit_length() > MOST_SCALE_BITS:
                return 1
    return scale


def write_curve(curve: Outline) -> dict[str, Any]:
    """Return a curve's JSON object."""
    rows = [list(map(format_exact, point)) for point in curve.breakpoints]
    written: dict[str, Any] = {"breakpoints": rows}
    if curve.repetition is not None:
        for key, number in curve.repetition._asdict().items():
            written[key] = format_exact(number)
    return written


def write_split(split: Split) -> dict[str, Any]:
    """Return the JSON object that proves a convolution of curves."""
    return {
        "period": format_exact(split.period),
        "early": write_curve(split.early),
        "late": write_curve(split.late),
    }


def _height(text: str) -> Exact:
    """Read a value of a curve, which may be +inf."""
    if text == "-inf":
        raise ValueError("a curve is -inf")
    return parse_canonical(text)


def _finite(text: str) -> Rational:
    number = parse_canonical(text)
    if isinstance(number, float):
        raise ValueError("an infinity stands where a finite number belongs")
    return number


def _breakpoint(row: Any) -> Breakpoint:
    if not isinstance(row, list):
        raise TypeError("a breakpoint is not a list")
    time, value, right, slope = row
    return Breakpoint(_finite(time), _height(value), _height(right), _finite(slope))


def read_curve(written: dict[str, Any]) -> Outline:
    """Read a curve's JSON object. Whether its breakpoints are in order is for a checker to say."""
    breakpoints = tuple(map(_breakpoint, written.pop("breakpoints")))
    if not breakpoints:
        raise ValueError("a curve has no breakpoints")
    if not written:
        return Outline(breakpoints, None)
    if set(written) != set(Repetition._fields):
        raise ValueError("a curve has the wrong fields")
    numbers = {key: _finite(text) for key, text in written.items()}
    return Outline(breakpoints, Repetition(**numbers))


def read_split(written: dict[str, Any]) -> Split:
    """Read what `write_split` writes."""
    if set(written) != {"period", "early", "late"}:
        raise ValueError("a proof has the wrong fields")
    early = read_curve(written["early"])
    late = read_curve(written["late"])
    return Split(_finite(written["period"]), early, late)


def is_about_curves(claim: Mapping[str, Any]) -> bool:
    """Tell whether a claim is about continuous curves, and not about vectors."""
    return isinstance(claim.get("f"), Outline)


def curve_in_words(curve: Outline) -> str:
    """Describe a curve, in prose that has its formulas between dollar signs."""
    rows = []
    for point in curve.breakpoints[:MOST_SHOWN]:
        numbers = ", ".join(map(brief, point))
        rows.append(f"$({numbers})$")
    if len(curve.breakpoints) > MOST_SHOWN:
        rows.append(f"and {len(curve.breakpoints) - MOST_SHOWN:,} more")
    words = f"the curve with the breakpoints {', '.join(rows)}"
    if curve.repetition is None:
        return f"{words}, whose last piece goes on for ever"
    start, period, increment = map(brief, curve.repetition)
    return (
        f"{words}, which repeats from ${start}$ with period ${period}$ and increment ${increment}$"
    )


def split_in_words(split: Split) -> list[str]:
    """Return the paragraphs that give the period and the two parts."""
    return [
        f"Take the common period $D = {brief(split.period)}$.",
        f"$E$ is {curve_in_words(split.early)}.",
        f"$L$ is {curve_in_words(split.late)}.",
    ]
