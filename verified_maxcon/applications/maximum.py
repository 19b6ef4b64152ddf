"""`certify_max`: the maximum of one vector, by rounding a smooth approximation (Lemma R13)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .. import bounds
from ..aliases import Number, Vector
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

SmoothMaximum = Literal["lse", "ratio", "difference", "pnorm", "cauchy"]

# The keywords that each method takes.
KEYWORDS = {
    "lse": ("t",),
    "ratio": ("t",),
    "difference": ("t", "alpha"),
    "pnorm": ("p",),
    "cauchy": ("radius", "nodes"),
}
# If the user gives no number of nodes, the least is taken whose error bound is at most this.
CAUCHY_ERROR = Fraction(1, 1000)
# The precision of the enclosures, in bits, before any allowance for long parameters.
PRECISION = 160


@dataclass(frozen=True, repr=False, eq=False)
class Maximum(Result):
    """The result of `certify_max`.

    Attributes
    ----------
    value : int or Fraction
        The greatest entry.
    multiplicity : int
        How many entries equal it.
    certificate : Certificate
        The claim and its proof.

    Examples
    --------
    >>> found = certify_max([1, 7, 3, 7])
    >>> found.value, found.multiplicity
    (7, 2)
    """

    value: Exact
    multiplicity: int
    certificate: Certificate

    def _summary(self, style: NumberStyle) -> str:
        return f"{style.write(self.value)} with multiplicity {self.multiplicity}"


@within_memory()
def certify_max(
    v: Vector,
    method: SmoothMaximum = "lse",
    *,
    t: Number | None = None,
    alpha: Number | None = None,
    p: Number | None = None,
    radius: Number | None = None,
    nodes: Number | None = None,
    check: bool | None = None,
) -> Maximum:
    """Return the maximum and its multiplicity, with a proof that a smooth maximum rounds to it.

    Parameters
    ----------
    v : Vector
        The entries. Fractions are first scaled to integers, and -inf is no entry.
    method : {"lse", "ratio", "difference", "pnorm", "cauchy"}
        The smooth maximum to round, as `verified_maxcon.smooth` defines it. Any of its parameters
        that you leave out is chosen so that the rounding is proved.
    t : Number, optional
        The base, for "lse", "ratio" and "difference".
    alpha : Number, optional
        The ratio between the two bases, for "difference".
    p : int, optional
        The exponent, for "pnorm".
    radius : Number, optional
        The radius of the circle, for "cauchy".
    nodes : int, optional
        The number of points on that circle.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.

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
        If the input exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> certify_max([1, 7, 3, 7], method="ratio")
    <max: 7 with multiplicity 2>
    """
    _require_own_keywords(method, t=t, alpha=alpha, p=p, radius=radius, nodes=nodes)
    options = Options.checked(check=check)
    vector = as_vector(v, "v")
    entries = vector.numerators if vector.missing is None else vector.numerators[~vector.missing]
    if not len(entries):
        raise InputError("v has no finite entry")
    top = int(entries.max())
    require_memory(len(entries) * integer_bytes(top.bit_length()), "subtracting the maximum")
    # Adding a constant to every entry adds it to each estimate but the p-norm. The maximum is moved
    # to 1 and not to 0, because relative accuracy near 0 would need unbounded precision.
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
    certificate = Certificate("max", claim, [estimate])
    return Maximum(value, multiplicity, confirm(certificate, options))


def _require_own_keywords(method: str, **given: Number | None) -> None:
    """Refuse an unknown method, and any parameter that belongs to another method."""
    if not isinstance(method, str) or method not in KEYWORDS:
        names = ", ".join(map(repr, KEYWORDS))
        raise InputError(f"method must be one of {names}, not {method!r}")
    for keyword, value in given.items():
        if value is not None and keyword not in KEYWORDS[method]:
            own = " and ".join(KEYWORDS[method])
            raise InputError(f"method {method!r} has no {keyword}; it takes {own}")


def _distance(name: str, *arguments: Any, target: int, bits: int) -> Fraction:
    """Return an upper bound on |smooth.<name>(*arguments) - target|."""
    # These imports bring mpmath and FLINT, which `import verified_maxcon` must not load.
    from .. import smooth
    from ..bounds.shared_precision import precision
    from ..smooth.refinement import wanting_bits

    function = getattr(smooth, name)
    with wanting_bits(bits):
        enclosure = function(*arguments, output="enclosure")
    with precision(bits):
        return _rounded_up(abs(enclosure - target), bits)


def _rounded_up(ball: Any, bits: int) -> Fraction:
    """Return a number that is at least 2**-bits above every point of a FLINT ball.

    Adding that much keeps the fraction short when the ball is as small as 2**-(10**100).
    """
    scaled_top = (ball * 2**bits + 1).upper()
    mantissa, exponent = map(int, scaled_top.man_exp())
    return mantissa * Fraction(2) ** (exponent - bits)


def _logarithmic(
    shifted: ExactVector, method: str, t: Rational | None, alpha: Rational | None
) -> Estimate:
    """Prove "lse", "ratio" or "difference" for a vector whose maximum is 1."""
    if method == "lse":
        function_name = "logsumexp"
        rounding = for_logsumexp(len(shifted), t)
    else:
        # Lemmas B3 and B4: the ratio and the difference round under the same bound on t.
        function_name = method
        rounding = for_difference(len(shifted), t, alpha)
    parameters = {"t": rounding.t}
    if method == "difference":
        assert rounding.alpha is not None
        parameters["alpha"] = rounding.alpha
    distance = _distance(
        function_name, shifted, *parameters.values(), target=1, bits=rounding.precision
    )
    theorem = "Theorem 3.3, sharpened" if method == "ratio" else rounding.theorem
    return Estimate(method, theorem, parameters, rounding.bound, format_margin(1 - distance))


def _pnorm(entries: ExactVector, top: int, given_p: Rational | None) -> Estimate:
    """Prove that the p-norm of integer entries rounds down to their maximum, `top`."""
    if int(entries.numerators.min()) < 0:
        raise InputError(
            "the p-norm needs entries of at least 0; shift them, or use another method"
        )
    if top >= 10**PARAMETER_DIGITS:
        raise LimitError(
            f"the p-norm takes entries of up to {PARAMETER_DIGITS} digits "
            "over their common denominator"
        )
    least_p = int(bounds.pnorm_exponent(len(entries), maximum=top)) if top else 1
    p = least_p if given_p is None else to_count(given_p, "p")
    if p < least_p:
        raise BoundError(
            f"p = {brief(p)} proves nothing: Theorem 3.7 needs N M^p < (M + 1)^p, "
            f"with N = {len(entries)} and M = {brief(top)}; {advice('p', least_p)}"
        )
    bits = PRECISION + 3 * (top + p).bit_length()
    distance = _distance("pnorm", entries, p, target=top, bits=bits)
    bound = f"N M^p < (M + 1)^p: N = {len(entries)}, p = {p}"
    return Estimate("pnorm", "Theorem 3.7", {"p": p}, bound, format_margin(1 - distance))


def _trapezoid_error(decay: Fraction, nodes: int) -> Fraction:
    """Return an upper bound on the error of the trapezoid sum.

    Lemma B7, with log 2 < 0.7: the error is at most 0.7 K x / (1 - x)**2, where K is the number of
    nodes and x = decay**K. The decay is 2 N r, for N entries and the radius r.
    """
    from ..bounds.balls import ball
    from ..bounds.shared_precision import precision

    with precision(PRECISION + decay.denominator.bit_length()):
        x = ball(decay) ** nodes
        error = 7 * nodes * x / (10 * (1 - x) ** 2)
        return _rounded_up(error, bits=100)


def _enough_nodes(decay: Fraction) -> int:
    """Return the least number of nodes whose error bound is at most `CAUCHY_ERROR`."""
    from ..bounds.search import least

    def is_enough(nodes: Any) -> bool:
        return _trapezoid_error(decay, int(nodes)) <= CAUCHY_ERROR

    return int(least(is_enough, 1))


def _cauchy(shifted: ExactVector, radius: Rational | None, given_nodes: Number | None) -> Estimate:
    """Prove that the trapezoid sum rounds to the maximum of a vector, which is 1."""
    from ..smooth.integral import MAX_NODES

    terms = len(shifted)
    default_radius = Fraction(1, 4 * terms)  # at which the decay is 1/2
    if given_nodes is None:
        use_defaults = f"radius = {default_radius} works"
    else:
        default_nodes = _enough_nodes(Fraction(1, 2))
        use_defaults = f"radius = {default_radius} and nodes = {default_nodes} work"

    if radius is None:
        radius = default_radius
    decay = Fraction(2 * terms * radius)
    if not 0 < decay < 1:
        raise BoundError(
            f"radius = {brief(radius)} proves nothing: the certificate needs 0 < 2 N r < 1, "
            f"with N = {terms}; {use_defaults}"
        )

    enough = _enough_nodes(decay)
    if given_nodes is not None:
        nodes = to_count(parameter(given_nodes, "nodes"), "nodes")
    elif enough <= MAX_NODES:
        nodes = enough
    else:
        raise LimitError(
            f"radius = {brief(radius)} needs more than the limit of {MAX_NODES:,} nodes; "
            f"{use_defaults}"
        )
    error = _trapezoid_error(decay, nodes)
    if error >= Fraction(1, 2):
        remedy = advice("nodes", enough) if enough <= MAX_NODES else use_defaults
        raise BoundError(
            f"nodes = {nodes} proves nothing: the error bound must be under 1/2; {remedy}"
        )

    order = 1  # the first derivative of log F, whose limit is the maximum
    distance = _distance("cauchy", shifted, order, radius, nodes, target=1, bits=PRECISION)
    if distance > error:
        raise MaxconError("the trapezoid sum is outside its proven error; no result was made")
    parameters = {"radius": radius, "nodes": nodes}
    bound = f"2 N r < 1: 2 * {terms} * {format_exact(radius)} < 1"
    margin = format_margin(Fraction(1, 2) - error)
    return Estimate("cauchy", "Remark 2.5", parameters, bound, margin)
