"""Time the reader on a year of one-second data with pauses, beside pandas.

Run it as `python -m benchmarks.reading [ROWS]`. The times are CPU seconds, the best of three.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas

import verified_maxcon as vm
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import Series, load_series

RIDES = 365
DAY = 86_400  # seconds
REPEATS = 3

T = TypeVar("T")


def write_rides(path: Path, rows: int) -> None:
    """Write a ride for each day of a year, with a row a second and a pause now and then."""
    rng = np.random.default_rng(0)
    steps = np.where(rng.random(rows) < 0.001, rng.integers(2, 120, rows), 1)
    rides = np.array_split(steps, RIDES)
    seconds = np.concatenate([day * DAY + np.cumsum(ride) for day, ride in enumerate(rides)])
    stamps = np.datetime64("2024-01-01T08:00:00") + seconds
    watts = rng.gamma(8, 25, rows).astype(int)
    lines = (f"{stamp}Z,{power}\n" for stamp, power in zip(stamps.astype(str), watts, strict=True))
    path.write_text("time,watts\n" + "".join(lines))


def cpu_seconds(function: Callable[[], T]) -> tuple[float, T]:
    """Return the least time of a few calls, and the last result."""
    times = []
    for _ in range(REPEATS):
        began = time.process_time()
        result = function()
        times.append(time.process_time() - began)
    return min(times), result


def with_pandas(path: Path) -> pandas.DataFrame:
    table = pandas.read_csv(path)
    table["time"] = pandas.to_datetime(table["time"])
    return table


def require_agreement(series: Series, table: pandas.DataFrame) -> None:
    places = (table["time"] - table["time"][0]).dt.total_seconds().to_numpy(int)
    same_values = np.array_equal(series.vector.numerators[places], table["watts"])
    same_gaps = np.array_equal(np.flatnonzero(~series.vector.missing), places)
    if not (same_values and same_gaps):
        raise SystemExit("the reader and pandas disagree")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="?", type=int, default=3 * 10**6, help="rows in the file")
    rows = parser.parse_args().rows
    options = Options("watts", is_series=True, accepts_gaps=True, time=("time",))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rides.csv")
        write_rides(path, rows)
        theirs, table = cpu_seconds(lambda: with_pandas(path))
        ours, series = cpu_seconds(lambda: load_series(path, options))
        untimed, _ = cpu_seconds(lambda: vm.read_vector(path, "watts"))
    require_agreement(series, table)
    print(f"{rows:,} rows on a grid of {len(series.vector):,} seconds")
    print(f"pandas {pandas.__version__}, read_csv and to_datetime: {theirs:.2f} s")
    print(f"the reader, with --time: {ours:.2f} s, or {ours / theirs:.2f} times pandas")
    print(f"read_vector, of the one column: {untimed:.2f} s")


if __name__ == "__main__":
    main()
