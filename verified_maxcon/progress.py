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
    is_automatic = shown is None and sys.stderr is not None and sys.stderr.isatty()
    if not (shown or is_automatic):
        return contextlib.nullcontext(items)
    from tqdm import tqdm

    return tqdm(
        items,
        desc="maxcon",
        total=total,
        unit=unit,
        leave=not is_automatic,
        delay=PROGRESS_DELAY if is_automatic else 0,
    )
