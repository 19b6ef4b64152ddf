"""Checking: the fast checker, the choice among the checkers, and the check of every result."""

from .always import confirm
from .choice import CHECKERS, check

__all__ = ["CHECKERS", "check", "confirm"]
