"""Test another implementation of the convolution against the certified one."""

from .auditing import audit
from .comparison import assert_maxcon, assert_mincon
from .report import Report

__all__ = ["Report", "assert_maxcon", "assert_mincon", "audit"]


def __dir__() -> list[str]:
    return sorted(__all__)
