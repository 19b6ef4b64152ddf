"""The one reader: a vector of exact numbers from a list, a table, a workbook or an array."""

from .reader import load_vector, read_vector

__all__ = ["load_vector", "read_vector"]
