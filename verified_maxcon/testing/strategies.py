"""Hypothesis strategies for the audit's families. Importing this module needs Hypothesis."""

from random import Random
from typing import Any

from numpy.typing import DTypeLike

from ..aliases import Number
from ..errors import InputError
from ..exact import to_rational
from .cases import families
from .cases.domain import VectorShapes, make_domain
from .cases.pairs import landmark_pair, landmarks, make_pair

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError(
        "verified_maxcon.testing.strategies needs Hypothesis: pip install hypothesis"
    ) from error

__all__ = ["FAMILIES", "vector_pairs"]

#: The names of the kinds of pair that `vector_pairs` can draw.
FAMILIES = (*families.FAMILIES, "landmark")

_DEFAULT_MAX_LENGTH = 32
_MOST_DRAWS = 128  # entries that Hypothesis chooses one by one; its record of choices is bounded


def vector_pairs(
    *,
    family: str | None = None,
    minimum: bool = False,
    values: tuple[Number, Number] | None = None,
    min_length: int = 1,
    max_length: int = _DEFAULT_MAX_LENGTH,
    dtype: DTypeLike | None = None,
    equal_lengths: bool = False,
    shape: VectorShapes | None = None,
    infinities: bool = False,
    rtol: Number = 0,
) -> st.SearchStrategy[tuple[Any, Any]]:
    """Return a Hypothesis strategy for pairs (a, b) of the kinds that `audit` tries.

    Parameters
    ----------
    family : str, optional
        One of `FAMILIES`. By default each pair is of any.
    minimum : bool
        Whether the pairs are for a min-plus convolution.
    values : pair of Number, optional
        The least and greatest entry. By default, the widest range whose sums do not overflow.
    min_length, max_length : int
        The least and greatest length of each vector.
    dtype : NumPy integer or floating type, optional
        Draw arrays of this type, and not lists of integers.
    equal_lengths : bool
        Whether a and b have the same length.
    shape : {"convex", "concave", "increasing", "decreasing"}, optional
        The shape of both vectors. A pair gives one for a and one for b, where None allows any.
    infinities : bool
        Whether entries may be -inf, or +inf for min-plus.
    rtol : Number
        The relative error that your test allows. Sums of floats are exact in every pair, unless
        this allows for rounding them.

    Returns
    -------
    hypothesis.strategies.SearchStrategy
        It draws tuples of two lists, or of two arrays.

    Raises
    ------
    InputError
        If the family is unknown, or the keywords are malformed or leave no input to draw.
    LimitError
        If a length exceeds the limit for generated cases.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from verified_maxcon.testing import assert_maxcon
    >>> @settings(max_examples=10, deadline=None, database=None)
    ... @given(vector_pairs(values=(0, 1000), max_length=1))
    ... def test_one_entry(pair):
    ...     a, b = pair
    ...     assert_maxcon(a, b, [a[0] + b[0]])
    >>> test_one_entry()
    """
    if family is not None and family not in FAMILIES:
        raise InputError(f"family must be one of {', '.join(FAMILIES)}, not {family!r}")
    domain = make_domain(
        minimum=minimum,
        values=values,
        min_length=min_length,
        max_length=max_length,
        dtype=dtype,
        equal_lengths=equal_lengths,
        shape=shape,
        infinities=infinities,
        rtol=to_rational(rtol, "rtol"),
    )
    longest = domain.max_length or max(_DEFAULT_MAX_LENGTH, domain.min_length)
    lengths = st.integers(domain.min_length, longest)
    grids = st.sampled_from(domain.grids())
    if scaled := domain.scaled_grids():
        grids |= st.sampled_from(scaled)

    @st.composite
    def pairs(draw: st.DrawFn) -> tuple[Any, Any]:
        n = draw(lengths)
        m = n if domain.equal_lengths else draw(lengths)
        chosen_family = family or draw(st.sampled_from(FAMILIES))
        grid = draw(grids)
        if chosen_family == "landmark":
            landmark = draw(st.sampled_from(landmarks(grid)))
            a, b = landmark_pair(grid, landmark, n, m)
        else:
            rng = draw(_random_generators(n + m))
            a, b = make_pair(rng, grid, chosen_family, n, m)
        return grid.argument(a), grid.argument(b)

    return pairs()


def _random_generators(entries: int) -> st.SearchStrategy[Random]:
    """Let Hypothesis make, and so shrink, every choice for a short pair. Seed a long one."""
    if entries <= _MOST_DRAWS:
        return st.randoms(use_true_random=False)
    return st.integers(min_value=0).map(Random)
