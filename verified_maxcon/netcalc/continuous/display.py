"""Show a curve: as the call that makes it, or as a table."""

import math
from collections.abc import Callable, Sequence

from ...exact import Exact, brief
from ...exact.display import NumberStyle
from ...exact.outlines import Breakpoint, Outline

MOST_SHOWN = 12  # breakpoints in a text


def _argument(number: Exact) -> str:
    """Write a number so that `Curve` reads it back."""
    text = brief(number)
    return text if isinstance(number, int) else repr(text)


def _without_the_middle(rows: list[str], mark: str) -> list[str]:
    if len(rows) <= MOST_SHOWN:
        return rows
    kept = MOST_SHOWN // 3
    return [*rows[:kept], mark, *rows[-kept:]]


def _near_the_ends(count: int) -> Sequence[int]:
    """Return the indices of the breakpoints that might be shown, since writing all can be slow."""
    if count <= 2 * MOST_SHOWN:
        return range(count)
    return [*range(MOST_SHOWN), *range(count - MOST_SHOWN, count)]


def as_call(outline: Outline, write: Callable[[Exact], str] = _argument) -> str:
    """Write the call of `Curve` that makes the curve, using `write` for each number."""
    points = outline.breakpoints
    rows = []
    for index in _near_the_ends(len(points)):
        fields = ", ".join(map(write, points[index]))
        rows.append(f"({fields})")
    shown = _without_the_middle(rows, f"... {len(points):,} in all ...")
    arguments = [f"[{', '.join(shown)}]"]
    if outline.repetition:
        rule = outline.repetition._asdict()
        arguments += [f"{name}={write(number)}" for name, number in rule.items()]
    return f"Curve({', '.join(arguments)})"


def in_decimals(outline: Outline) -> str:
    """Write a curve that came from floats. The brackets show that this is no exact call."""
    style = NumberStyle(decimals=True)
    call = as_call(outline, style.write)
    return f"<{call}{style.note}>"


def _plus(number: Exact) -> str:
    """Write a number as a further term of a sum."""
    return f"- {brief(-number)}" if number < 0 else f"+ {brief(number)}"


def _formula(point: Breakpoint) -> str:
    """Write the line that follows a breakpoint, as a function of t."""
    if not point.slope:
        return brief(point.right)
    elapsed = f"(t - {brief(point.time)})" if point.time else "t"
    if not point.right:
        return f"{brief(point.slope)} {elapsed}"
    return f"{brief(point.right)} {_plus(point.slope)} {elapsed}"


def as_table(outline: Outline) -> str:
    """Write one line for each interval of time, with the curve's formula there."""
    points = outline.breakpoints
    rule = outline.repetition
    stops: list[Exact] = [point.time for point in points[1:]]
    stops.append(rule.repeat_from + rule.period if rule else math.inf)

    rows = []
    for index in _near_the_ends(len(points)):
        point = points[index]
        time = brief(point.time)
        if point.value != point.right:
            rows.append((f"at {time}", brief(point.value)))
        bracket = "[" if point.value == point.right else "("
        rows.append((f"on {bracket}{time}, {brief(stops[index])})", _formula(point)))
    width = max(len(times) for times, _ in rows)
    lines = [f"{times:{width}}  {formula}" for times, formula in rows]
    lines = _without_the_middle(lines, f"... {len(points):,} breakpoints in all ...")
    if rule:
        repeated = f"f(t + {brief(rule.period)}) = f(t) {_plus(rule.increment)}"
        lines.append(f"{repeated} for t >= {brief(rule.repeat_from)}")
    return "\n".join(lines)
