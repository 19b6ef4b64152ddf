"""A measured series: values in order of time on a regular step, with their gaps."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..exact import ExactVector
from .cells import Values
from .codes import warn_of_likely_codes, with_coded_gaps
from .options import Options, counted
from .reader import read_values, refuse_infinities, summarise
from .source import Source
from .times.grid import Grid, make_grid
from .times.labels import warn_unless_regular

_BYTES_PER_STEP = 9  # for a value, and whether it is a gap
_GAP_REMEDY = (
    "give --gaps avoid to take only windows without a gap, or --gaps zero to count a gap as 0"
)


@dataclass(frozen=True)
class Series:
    """`vector` has a missing entry at each gap, and `grid` has the times if they were asked for."""

    vector: ExactVector
    grid: Grid | None
    summary: str


def load_series(source: Source, options: Options) -> Series:
    """Read a series, and refuse a gap unless the options accept gaps."""
    values, stamps = read_values(source, options)
    values = with_coded_gaps(values, options)
    refuse_infinities(values, None)
    grid = None
    if stamps and options.time:
        grid = make_grid(stamps.cells, stamps.fields, options)
        options.require_room(values.name, _BYTES_PER_STEP * len(grid))
    if not options.accepts_gaps:
        _refuse_gaps(values, grid)
    if stamps and not options.time:
        warn_unless_regular(stamps.cells, stamps.fields, stamps.option)
    warn_of_likely_codes(values)
    vector = ExactVector(values.finite.numerators, values.finite.denominator, values.gaps)
    if grid is not None:
        vector = _on_grid(vector, grid)
    return Series(vector, grid, _summarise(values, vector, grid))


def _refuse_gaps(values: Values, grid: Grid | None) -> None:
    if values.gaps is not None:
        raise InputError(f"{values.describe_first_gap()}; {_GAP_REMEDY}")
    if grid is not None and len(grid) > len(grid.order):
        rank = int((np.diff(grid.places) > 1).argmax())
        raise InputError(f"{grid.describe_skip(rank)}; {_GAP_REMEDY}")


def _on_grid(rows: ExactVector, grid: Grid) -> ExactVector:
    """Move each row's value to its step. A step that has no row is a gap."""
    numerators = np.zeros(len(grid), rows.numerators.dtype)
    numerators[grid.places] = rows.numerators[grid.order]
    gaps = np.ones(len(grid), bool)
    gaps[grid.places] = False if rows.missing is None else rows.missing[grid.order]
    return ExactVector(numerators, rows.denominator, gaps)


def _summarise(values: Values, vector: ExactVector, grid: Grid | None) -> str:
    parts = [summarise(values, vector, vector.finite_count)]
    if grid is not None:
        parts.append(f"from {grid.label(0)} to {grid.label(len(grid) - 1)} in steps of {grid.step}")
    if gaps := len(vector) - vector.finite_count:
        parts.append(counted(gaps, "gap"))
    return "; ".join(parts)
