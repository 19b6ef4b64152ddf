"""Test another implementation of a convolution, or of morphology, against the certified one."""

# An audit draws inputs (cases/), runs the implementation on them and shrinks a failure
# (searching/), and compares each result with the certified one (judging/). An assertion does only
# the last of these.

from .assertions import assert_dilation, assert_erosion, assert_maxcon, assert_mincon
from .auditing import audit
from .dilation_audit import audit_dilation
from .report import Report

__all__ = [
    "Report",
    "assert_dilation",
    "assert_erosion",
    "assert_maxcon",
    "assert_mincon",
    "audit",
    "audit_dilation",
]


def __dir__() -> list[str]:
    return sorted(__all__)
