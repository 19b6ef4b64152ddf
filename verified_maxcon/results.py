"""What the convolutions and their applications return."""

import html
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .exact import Array, DoubleVector, Exact, ExactVector, abbreviate
from .exact.display import NumberStyle
from .exact.outlines import Outline
from .machine import within_memory
from .prooflog import Certificate

# A number whose denominator is a multiple of this most likely came from a float, and is easier to
# read as a decimal than as a fraction.
LONG_BINARY_FRACTION = 2**20


def optional_indices(indices: Array) -> list[int | None]:
    """Return the indices as a list, with None in place of each -1."""
    listed = indices.tolist()
    for place in np.flatnonzero(indices < 0).tolist():
        listed[place] = None
    return listed


def is_from_floats(field: Any) -> bool:
    """Tell whether a field of a claim holds numbers that look like floats."""
    if isinstance(field, list | tuple):
        return any(map(is_from_floats, field))
    if isinstance(field, DoubleVector):
        return True
    if isinstance(field, ExactVector):
        return field.denominator % LONG_BINARY_FRACTION == 0
    if isinstance(field, Outline):
        finite = (number for number in field.numbers() if not isinstance(number, float))
        return any(number.denominator % LONG_BINARY_FRACTION == 0 for number in finite)
    return False


def as_html(answer: str, certificate: Certificate | None) -> str:
    """Return an answer's text as HTML, with its proof folded under it."""
    shown = f"<pre>{html.escape(answer)}</pre>"
    if certificate is not None:
        proof = html.escape(str(certificate))
        shown += f"<details><summary>Certificate</summary><pre>{proof}</pre></details>"
    return f"<div>{shown}</div>"


class Result:
    """An answer with a certificate. It can be compared, hashed, copied and pickled.

    Two results are equal if they are of one type and make the same claim about the same inputs.
    Their proofs and witnesses may differ.

    Attributes
    ----------
    certificate : Certificate
        The claim and its proof.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> vm.maxcon([3, 1], [5, 3]) == vm.maxcon([3, 1], [5, 3], method="lse")
    True
    """

    certificate: Certificate

    @property
    def checked(self) -> bool:
        """Whether a checker has accepted this result, before it was returned or in `check`.

        The check covers the values, and the witnesses that the certificate lists. It does not cover
        `choices`, nor the `witnesses` or `starts` of outputs that Algorithm 1 or 2 found, since
        those are computed only when they are read.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> vm.maxcon([3, 1], [5, 3]).checked
        True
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
        fields = self.certificate._claim.values()
        style = NumberStyle(decimals=any(map(is_from_floats, fields)))
        summary = self._summary(style)
        return f"<{self.certificate.operation}: {summary}{style.note}>"

    def _repr_html_(self) -> str:
        """Show the answer in Jupyter."""
        answer = repr(self).removeprefix("<").removesuffix(">")
        return as_html(answer, self.certificate)


class VectorResult(Result):
    """Exact values and their certificate. It can be indexed, iterated and passed on as a vector.

    Lists such as `values` are made when they are first read, which raises `LimitError` if the
    memory runs out.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> result = vm.maxcon([3, 1], [5, 3])
    >>> len(result), result[0]
    (3, 8)
    >>> vm.maxcon(result, [10]).values
    [18, 16, 14]
    """

    def __init__(self, vector: ExactVector, certificate: Certificate) -> None:
        self._vector = vector
        self.certificate = certificate

    @cached_property
    @within_memory()
    def values(self) -> list[Exact]:
        """The outputs, as a list of exact numbers.

        They are `int` if every finite input is whole, and otherwise `Fraction`. An infinite output
        is a `float`.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> vm.maxcon(["0.5", "-inf"], [1]).values
        [Fraction(3, 2), -inf]
        """
        return self._vector.tolist()

    def __len__(self) -> int:
        return len(self._vector)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __iter__(self) -> Iterator[Exact]:
        return iter(self.values)

    @within_memory()
    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        """Return int64 where that is exact, and otherwise an array of Python numbers.

        With `dtype=float`, each exact value is rounded to the nearest double.
        """
        if copy is False:
            raise ValueError("a result cannot become an array without a copy")
        if dtype is not None and np.dtype(dtype) == np.float64:
            return self._vector.floats()
        if _fits_int64(self._vector):
            exact = self._vector.numerators.astype(np.int64)
        else:
            exact = np.array(self._vector.tolist(), object)
        if dtype is None:
            return exact
        # Going through Python integers makes a narrow type raise OverflowError instead of wrapping.
        return exact.astype(object).astype(dtype)

    def _summary(self, style: NumberStyle) -> str:
        return f"{len(self):,} values {abbreviate(self._vector, write=style.write)}"


def _fits_int64(vector: ExactVector) -> bool:
    if vector.denominator != 1 or vector.missing is not None:
        return False
    least = int(vector.numerators.min())
    greatest = int(vector.numerators.max())
    return least >= -(2**63) and greatest < 2**63
