"""The fast checker's compiled loops, and the choice of an instruction set for them."""

import importlib
import os
from typing import Any

from ....errors import InputError

try:
    compiled: Any = importlib.import_module("._loops", __name__)
except ImportError:  # The package was installed without a compiler.
    compiled = None

_AVAILABLE: list[str] = [] if compiled is None else compiled.backends()


def backend() -> str | None:
    """Return the instruction set to use, or None if the fast checker cannot or must not run."""
    asked = os.environ.get("VERIFIED_MAXCON_BACKEND", "").strip().lower()
    if compiled is None or asked == "numpy":
        return None
    if not asked:
        return _AVAILABLE[0]
    if asked not in _AVAILABLE:
        choices = ", ".join([*_AVAILABLE, "numpy"])
        raise InputError(f"VERIFIED_MAXCON_BACKEND is {asked!r}, and this machine has {choices}")
    return asked
