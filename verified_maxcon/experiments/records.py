"""Equality for the experiments' results, which hold arrays."""

from typing import Any

import numpy as np


class Record:
    """A base for frozen dataclasses that compare by their fields, with NaN equal to itself."""

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return all(_same(value, getattr(other, name)) for name, value in vars(self).items())

    def __hash__(self) -> int:
        settings = [value for value in vars(self).values() if not isinstance(value, np.ndarray)]
        return hash(tuple(settings))


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return first == second
