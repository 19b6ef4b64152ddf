"""The record of a result's proof, and its text, JSON and LaTeX forms."""

from .certificate import Certificate
from .verdicts import Verified

__all__ = ["Certificate", "Verified"]
