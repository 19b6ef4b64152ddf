"""The paper's smooth maxima for mpmath, each correct to the last place at the caller's precision.

For a vector v and a base t, the power sum F(t) adds up t**x over the entries x. As t grows, the
maximum's terms outweigh the rest, so that these all tend to the maximum:

- L = log F / log t, from `logsumexp`;
- R = t F' / F, from `ratio`;
- D = log(F(alpha t) / F(t)) / log alpha, from `difference`.

The keyword `output` chooses the form of a result:

"rounded"
    The default. An `mpf` at ``mp.prec``, or an `mpc` for complex t.
"enclosure"
    A FLINT ball, `arb` or `acb`, that is proved to contain the value.
"exact"
    The `Fraction`, where the value is rational.
"""

from .conversion import conversion_matrix, cumulants_from_ratios, ratios_from_cumulants
from .convolution import convolve
from .derivatives import accelerated, cumulant, ratio, second_gap
from .integral import cauchy, cauchy_error
from .norms import pnorm
from .series import coefficients
from .sums import difference, logsumexp, multiplicity, power_sum

__all__ = [
    "accelerated",
    "cauchy",
    "cauchy_error",
    "coefficients",
    "conversion_matrix",
    "convolve",
    "cumulant",
    "cumulants_from_ratios",
    "difference",
    "logsumexp",
    "multiplicity",
    "pnorm",
    "power_sum",
    "ratio",
    "ratios_from_cumulants",
    "second_gap",
]


def __dir__() -> list[str]:
    return sorted(__all__)
