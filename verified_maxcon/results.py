"""What the convolutions and their applications return."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from .exact import Array, Exact, ExactVector, abbreviate
from .prooflog import Certificate


def optional_indices(indices: Array) -> list[int | None]:
    """Return a list with None for each -1."""
    listed = indices.tolist()
    for place in np.flatnonzero(indices < 0).tolist():
        listed[place] = None
    return listed


class VectorResult:
    """Exact values and their certificate. It can be indexed, iterated, and passed on as a vector."""

    def __init__(self, vector: ExactVector, certificate: Certificate) -> None:
        self._vector, self.certificate = vector, certificate

    @cached_property
    def values(self) -> list[Exact]:
        """`int` if every finite input is an integer, otherwise `Fraction`; infinities are `math.inf`."""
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

    def __repr__(self) -> str:
        return f"<{self.certificate.operation}: {len(self):,} values {abbreviate(self._vector)}>"
