"""The record of a result's proof, and its text, JSON, LaTeX and Coq forms.

`steps` and `claims` define the record, and `Certificate` holds one. `encode` and `decode` write and
read its file. `narrative` puts a proof into words, which `text` and `latex` lay out.
"""

from typing import TYPE_CHECKING, Any

from .certificate import Certificate
from .verdicts import Verified

if TYPE_CHECKING:
    from ..verification import check

__all__ = ["Certificate", "Verified", "check"]


def __getattr__(name: str) -> Any:
    # Programs for release 1.0.0 import `check` from here. It is fetched on first use, because
    # `verification` imports this package.
    if name == "check":
        from ..verification import check

        return check
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
