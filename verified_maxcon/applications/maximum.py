"""`certify_max`: the maximum of one vector, by rounding a smooth approximation (Lemma R13)."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .. import bounds
from ..convolution.options import PARAMETER_DIGITS, Options, checked_alpha, parameter
from ..convolution.product.rounding import advice, for_difference, for_logsumexp, format_margin
from ..errors import BoundError, InputError, LimitError, MaxconError
from ..exact import (
    Exact,
    ExactVector,
    Rational,
    as_vector,
    brief,
    format_exact,
    to_count,
)
from ..exact.display import NumberStyle
from ..exact.vectors import affine, integer_bytes
from ..machine import require_memory, within_memory
from ..prooflog import Certificate
from ..prooflog.steps import Estimate
from ..results import Result
from ..verification import confirm

Method = Literal["lse", "ratio", "difference", "pnorm", "cauchy"]

KEYWORDS = {
    "lse": ("t",),
    "ratio": ("t",),
    "difference": ("t", "alpha"),
    "pnorm": ("p",),
    "cauchy": ("radius", "nodes"),
}
CAUCHY_ERROR = Fraction(1, 1000)  # aimed for when the nodes are left out


@dataclass(frozen=True, repr=False, eq=False)
class Maximum(Result):
    """The greatest entry, and how many entries equal it."""

    value: Exact
    multiplicity: int
    certificate: Certificate

    def _summary(self, style: NumberStyle) -> str:
        return f"{style.write(self.value)} with multiplicity {self.multiplicity}"


@within_memory()
def certify_max(
    v: Iterable[Any],
    method: Method = "lse",
    *,
    t: Any = None,
    alpha: Any = None,
    p: Any = None,
    radius: Any = None,
    nodes: Any = None,
    check: bool | None = None,
) -> Maximum:
    """Return the maximum and its multiplicity, with the bound under which `method` rounds to it.

    Parameters
    ----------
    v : vector
        The entries. Fractions are first scaled to integers, and -inf is no entry.
    method : "lse", "ratio", "difference", "pnorm" or "cauchy"
        The smooth maximum to round. Its parameters, if left out, are chosen for you.
    t : rational
        The base, for "lse", "ratio" and "difference".
    alpha : rational
        The ratio of the two bases, for "difference".
    p : int
        The exponent, for "pnorm".
    radius, nodes : rational, int
        The circle and the number of points on it, for "cauchy".
    check : bool or None
        As for `maxcon`.

    Returns
    -------
    Maximum
        The `value`, its `multiplicity`, and their `certificate`.

    Raises
    ------
    BoundError
        If the given parameters prove nothing. The message names a value that works.
    InputError
        If v has no finite entry, or a parameter belongs to another method.
    LimitError
        If the work is past a limit, or does not fit in memory.

    Examples
    --------
    >>> certify_max([1, 7, 3, 7], method="ratio")
    <max: 7 with multiplicity 2>
    """
    if not isinstance(method, str) or method not in KEYWORDS:
        raise InputError(f"method must be one of {', '.join(map(repr, KEYWORDS))}, not {method!r}")
    given = {"t": t, "alpha": alpha, "p": p, "radius": radius, "nodes": nodes}
    for key, value in given.items():
        if value is not None and key not in KEYWORDS[method]:
            raise InputError(
                f"method {method!r} has no {key}; it takes {' and '.join(KEYWORDS[method])}"
            )
    options = Options.checked(check=check)
    vector = as_vector(v, "v")
    entries = vector.numerators if vector.missing is None else vector.numerators[~vector.missing]
    if not len(entries):
        raise InputError("v has no finite entry")
    top = int(entries.max())
    require_memory(len(entries) * integer_bytes(top.bit_length()), "subtracting the maximum")
    # The sums are taken relative to the greatest term, and the estimate then confirms that term.
    # It is put at 1, because an enclosure of a value near 0 would need unbounded precision.
    shifted = ExactVector(affine(entries, offset=1 - top))
    if method == "pnorm":
        estimate = _pnorm(ExactVector(entries), top, parameter(p, "p"))
    elif method == "cauchy":
        estimate = _cauchy(shifted, parameter(radius, "radius"), nodes)
    else:
        estimate = _logarithmic(shifted, method, parameter(t, "t"), checked_alpha(alpha))
    value = top if vector.denominator == 1 else Fraction(top, vector.denominator)
    multiplicity = int((entries == top).sum())
    claim = {"v": vector, "value": value, "multiplicity": multiplicity}
    return Maximum(value, multiplicity, confirm(Certificate("max", claim, [estimate]), options))


def _distance(name: str, bits: int, target: int, *arguments: Any) -> Fraction:
    """Return an upper bound on the distance from one of `smooth`'s functions to an integer."""
    from .. import smooth
    from ..bounds.balls import precision
    from ..smooth.refinement import wanting_bits

    with wanting_bits(bits):
        enclosure = getattr(smooth, name)(*arguments, output="enclosure")
    with precision(bits):
        return _rounded_up(abs(enclosure - target), bits)


def _rounded_up(ball: Any, bits: int) -> Fraction:
    """Return a number that is at least 2**-bits above a ball.

    Adding that much keeps the fraction short when the ball is astronomically small.
    """
    mantissa, exponent = map(int, (ball * 2**bits + 1).upper().man_exp())
    return mantissa * Fraction(2) ** (exponent - bits)


def _logarithmic(
    shifted: ExactVector, method: str, t: Rational | None, alpha: Rational | None
) -> Estimate:
    rounding = (
        for_logsumexp(len(shifted), t)
        if method == "lse"
        else for_difference(len(shifted), t, alpha)
    )
    parameters = {"t": rounding.t} | (
        {"alpha": rounding.alpha or 0} if method == "difference" else {}
    )
    distance = _distance(
        "logsumexp" if method == "lse" else method,
        rounding.precision,
        1,
        shifted,
        *parameters.values(),
    )
    theorem = "Theorem 3.3, sharpened" if method == "ratio" else rounding.theorem
    return Estimate(method, theorem, parameters, rounding.bound, format_margin(1 - distance))


def _pnorm(entries: ExactVector, top: int, given: Rational | None) -> Estimate:
    if int(entries.numerators.min()) < 0:
        raise InputError(
            "the p-norm needs entries of at least 0; shift them, or use another method"
        )
    if top >= 10**PARAMETER_DIGITS:
        raise LimitError(
            f"the p-norm takes entries of up to {PARAMETER_DIGITS} digits "
            "over their common denominator"
        )
    least = bounds.pnorm_exponent(len(entries), maximum=top) if top else 1
    p = least if given is None else to_count(given, "p")
    if p < least:
        raise BoundError(
            f"p = {brief(p)} proves nothing: Theorem 3.7 needs N M^p < (M + 1)^p, "
            f"with N = {len(entries)} and M = {brief(top)}; {advice('p', int(least))}"
        )
    distance = _distance("pnorm", 160 + 3 * (top + p).bit_length(), top, entries, p)
    bound = f"N M^p < (M + 1)^p: N = {len(entries)}, p = {p}"
    return Estimate("pnorm", "Theorem 3.7", {"p": p}, bound, format_margin(1 - distance))


def _trapezoid_error(shrink: Fraction, nodes: int) -> Fraction:
    """Bound 0.7 K x / (1 - x)**2 from above, where x = shrink**K and log 2 < 0.7 (Lemma B7)."""
    from ..bounds.balls import ball, precision

    with precision(160 + shrink.denominator.bit_length()):
        x = ball(shrink) ** nodes
        return _rounded_up(7 * nodes * x / (10 * (1 - x) ** 2), 100)


def _enough_nodes(shrink: Fraction) -> int:
    from ..bounds.search import least

    return int(least(lambda count: _trapezoid_error(shrink, int(count)) <= CAUCHY_ERROR, 1))


def _cauchy(shifted: ExactVector, radius: Rational | None, given: Any) -> Estimate:
    from ..smooth.integral import MAX_NODES

    terms = len(shifted)
    safe = Fraction(1, 4 * terms)
    safe_choice = f"radius = {safe} works"
    if given is not None:
        safe_choice = f"radius = {safe} and nodes = {_enough_nodes(2 * terms * safe)} work"
    radius = safe if radius is None else radius
    shrink = Fraction(2 * terms * radius)
    if not 0 < shrink < 1:
        raise BoundError(
            f"radius = {brief(radius)} proves nothing: the certificate needs 0 < 2 N r < 1, "
            f"with N = {terms}; {safe_choice}"
        )
    enough = _enough_nodes(shrink)
    if given is None and enough > MAX_NODES:
        raise LimitError(
            f"radius = {brief(radius)} needs more than the limit of {MAX_NODES:,} nodes; "
            f"{safe_choice}"
        )
    nodes = enough if given is None else to_count(parameter(given, "nodes"), "nodes")
    error = _trapezoid_error(shrink, nodes)
    if error >= Fraction(1, 2):
        remedy = advice("nodes", enough) if enough <= MAX_NODES else safe_choice
        raise BoundError(
            f"nodes = {nodes} proves nothing: the error bound must be under 1/2; {remedy}"
        )
    if _distance("cauchy", 160, 1, shifted, 1, radius, nodes) > error:
        raise MaxconError("the trapezoid sum is outside its proven error; no result was made")
    bound = f"2 N r < 1: 2 * {terms} * {format_exact(radius)} < 1"
    return Estimate(
        "cauchy",
        "Remark 2.5",
        {"radius": radius, "nodes": nodes},
        bound,
        format_margin(Fraction(1, 2) - error),
    )
