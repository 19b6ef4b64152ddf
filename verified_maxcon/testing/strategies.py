"""Hypothesis strategies for the audit's families. Importing this module needs Hypothesis."""

from random import Random
from typing import Any

from ..errors import InputError
from . import families
from .domain import make_domain
from .generator import landmark_pair, landmarks, make_pair

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError(
        "verified_maxcon.testing.strategies needs Hypothesis: pip install hypothesis"
    ) from error

__all__ = ["FAMILIES", "vector_pairs"]

FAMILIES = (*families.FAMILIES, "landmark")

_MOST_DRAWS = 128  # entries that Hypothesis chooses one by one; its record of choices is bounded


def vector_pairs(
    *, family: str | None = None, max_length: int = 32, **options: Any
) -> st.SearchStrategy[tuple[Any, Any]]:
    """Return a strategy for pairs (a, b), of one of `FAMILIES` or of any.

    The other keywords state a domain as they do for `audit`: minimum, values, min_length, dtype,
    equal_lengths, shape and infinities.
    """
    if family is not None and family not in FAMILIES:
        raise InputError(f"family must be one of {', '.join(FAMILIES)}, not {family!r}")
    domain = make_domain(max_length=max_length, **options)
    lengths = st.integers(domain.min_length, domain.max_length or max(32, domain.min_length))
    grids = st.sampled_from(domain.grids())
    if scaled := domain.scaled_grids():
        grids |= st.sampled_from(scaled)

    @st.composite
    def pairs(draw: st.DrawFn) -> tuple[Any, Any]:
        n = draw(lengths)
        m = n if domain.equal_lengths else draw(lengths)
        name = family or draw(st.sampled_from(FAMILIES))
        grid = draw(grids)
        if name == "landmark":
            a, b = landmark_pair(grid, draw(st.sampled_from(landmarks(grid))), n, m)
        else:
            randoms = (
                st.randoms(use_true_random=False)
                if n + m <= _MOST_DRAWS
                else st.integers(0).map(Random)
            )
            a, b = make_pair(draw(randoms), grid, name, n, m)
        return grid.argument(a), grid.argument(b)

    return pairs()
