"""Checking: the fast checker, the choice among the checkers, and the check of every result."""

from .always import confirm

__all__ = ["confirm"]
