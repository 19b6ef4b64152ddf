"""What the convolutions and their applications return."""

import html
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from .exact import Array, DoubleVector, Exact, ExactVector, abbreviate
from .exact.display import NumberStyle
from .exact.outlines import Outline
from .prooflog import Certificate

# A denominator with this factor comes from binary floats, or would be as hard to read as theirs.
LONG_BINARY_FRACTION = 2**20


def optional_indices(indices: Array) -> list[int | None]:
    """Return a list with None for each -1."""
    listed = indices.tolist()
    for place in np.flatnonzero(indices < 0).tolist():
        listed[place] = None
    return listed


def is_from_floats(item: Any) -> bool:
    """Tell whether a field of a claim holds binary floats."""
    if isinstance(item, list | tuple):
        return any(map(is_from_floats, item))
    if isinstance(item, DoubleVector):
        return True
    if isinstance(item, Outline):
        finite = (number for number in item.numbers() if not isinstance(number, float))
        return any(number.denominator % LONG_BINARY_FRACTION == 0 for number in finite)
    return isinstance(item, ExactVector) and item.denominator % LONG_BINARY_FRACTION == 0


def as_html(answer: str, certificate: Certificate | None) -> str:
    """Return an answer's text as HTML, with its proof folded under it."""
    shown = f"<pre>{html.escape(answer)}</pre>"
    if certificate is not None:
        proof = html.escape(str(certificate))
        shown += f"<details><summary>Certificate</summary><pre>{proof}</pre></details>"
    return f"<div>{shown}</div>"


class Result:
    """An answer with a certificate. It is a value: it compares, hashes, copies and pickles.

    Results are equal if they are of one type and make the same claim, about the same inputs. Their
    proofs and witnesses may differ.
    """

    certificate: Certificate

    @property
    def checked(self) -> bool:
        """Whether a checker has accepted this result, before it was returned or in `check`.

        That covers the values, and the witnesses that the certificate lists. It does not cover
        `choices`, nor `witnesses` or `starts` at outputs that a product attained, since those are
        worked out only when they are read.
        """
        return self.certificate._accepted

    def _view(self) -> Hashable:
        """Return whatever else sets apart two results of one type with the same claim."""
        return ()

    def _summary(self, style: NumberStyle) -> str:
        """Return the answer in a few words, with its numbers written by `style`."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result) or type(self) is not type(other):
            return NotImplemented
        return self.certificate == other.certificate and self._view() == other._view()

    def __hash__(self) -> int:
        return hash(self.certificate)

    def __repr__(self) -> str:
        style = NumberStyle(decimals=any(map(is_from_floats, self.certificate._claim.values())))
        summary = self._summary(style)
        return f"<{self.certificate.operation}: {summary}{style.note}>"

    def _repr_html_(self) -> str:
        """Show the answer in Jupyter."""
        return as_html(repr(self).removeprefix("<").removesuffix(">"), self.certificate)


class VectorResult(Result):
    """Exact values and their certificate. It can be indexed, iterated and passed on as a vector."""

    def __init__(self, vector: ExactVector, certificate: Certificate) -> None:
        self._vector, self.certificate = vector, certificate

    @cached_property
    def values(self) -> list[Exact]:
        """`int` if every finite input is whole, otherwise `Fraction`. Infinities are floats."""
        return self._vector.tolist()

    def __len__(self) -> int:
        return len(self._vector)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __iter__(self) -> Iterator[Exact]:
        return iter(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        """Return int64 where that is exact, and otherwise an array of Python numbers.

        With `dtype=float`, each exact value is rounded to the nearest double.
        """
        if copy is False:
            raise ValueError("a result cannot become an array without a copy")
        vector = self._vector
        if dtype is not None and np.dtype(dtype) == np.float64:
            return vector.floats()
        whole = vector.denominator == 1 and vector.missing is None
        if (
            whole
            and int(vector.numerators.min()) >= -(2**63)
            and int(vector.numerators.max()) < 2**63
        ):
            exact = vector.numerators.astype(np.int64)
        else:
            exact = np.array(vector.tolist(), object)
        # Going through Python integers makes a narrow type raise OverflowError instead of wrapping.
        return exact if dtype is None else exact.astype(object).astype(dtype)

    def _summary(self, style: NumberStyle) -> str:
        return f"{len(self):,} values {abbreviate(self._vector, write=style.write)}"
