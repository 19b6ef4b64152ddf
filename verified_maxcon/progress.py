"""The progress bar of long work."""

import contextlib
import sys
from collections.abc import Iterable
from typing import Any

PROGRESS_DELAY = 1.0  # seconds before a bar appears by itself


def progress_bar(items: Iterable[Any], total: int, shown: bool | None, unit: str) -> Any:
    """Return a context that gives the items back, with a bar if `shown`.

    If `shown` is None, a bar appears for long work on a terminal.
    """
    if not (shown or (shown is None and sys.stderr is not None and sys.stderr.isatty())):
        return contextlib.nullcontext(items)
    from tqdm import tqdm

    return tqdm(
        items, "maxcon", total, leave=bool(shown), unit=unit, delay=0 if shown else PROGRESS_DELAY
    )
