"""Print figures as Markdown tables, a row at a time, so that a long run shows its progress."""

from collections.abc import Iterable, Sequence

import numpy as np

Row = Sequence[str | float]


def figure(number: float) -> str:
    """Write a measurement with no more digits than it deserves."""
    if number >= 100:
        return f"{number:,.0f}"
    digits = 3 if number >= 1 else 2
    return np.format_float_positional(number, digits, fractional=False, trim="-")


def print_table(header: Sequence[str], rows: Iterable[Row]) -> None:
    print()
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        cells = [cell if isinstance(cell, str) else figure(cell) for cell in row]
        print("| " + " | ".join(cells) + " |", flush=True)
