"""Time the reader on a year of one-second data beside pandas, and on some plainer files.

Run it as `python -m benchmarks.reading [ROWS]`. The times are CPU seconds, the best of three.
"""

import argparse
import io
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas

import verified_maxcon as vm
from verified_maxcon.reading import load_vector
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
    seconds_by_day = [day * DAY + np.cumsum(ride) for day, ride in enumerate(rides)]
    seconds = np.concatenate(seconds_by_day)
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
    """Stop unless the reader has put each value at the second where pandas has it."""
    elapsed = table["time"] - table["time"][0]
    places = elapsed.dt.total_seconds().to_numpy(int)
    same_values = np.array_equal(series.vector.numerators[places], table["watts"])
    same_gaps = np.array_equal(np.flatnonzero(~series.vector.missing), places)
    if not (same_values and same_gaps):
        raise SystemExit("the reader and pandas disagree")


def time_plain_files(count: int) -> None:
    """Time files without dates, as a command reads them and as `read_vector` does.

    `read_vector` takes longer, since it makes a `Fraction` of each value.
    """
    values = np.random.default_rng(0).normal(0, 100, count).tolist()
    rows = (f"{index},{value:.2f},x\n" for index, value in enumerate(values))
    files = {
        "decimals with two places, one a line": ("".join(f"{x:.2f}\n" for x in values), None),
        "numpy.savetxt, 19 digits": ("".join(f"{x:.18e}\n" for x in values), None),
        "one column of a three-column CSV": ("n,value,note\n" + "".join(rows), "value"),
    }
    for title, (text, column) in files.items():
        in_command, _ = cpu_seconds(partial(read_text, load_vector, text, column))
        in_python, _ = cpu_seconds(partial(read_text, vm.read_vector, text, column))
        print(f"{count:,} x {title}: {in_command:.2f} s in a command, {in_python:.2f} s in Python")


def read_text(reader: Callable[..., T], text: str, column: str | None) -> T:
    return reader(io.StringIO(text), column)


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
    require_agreement(series, table)
    print(f"{rows:,} rows on a grid of {len(series.vector):,} seconds")
    print(f"pandas {pandas.__version__}, read_csv and to_datetime: {theirs:.2f} s")
    print(f"the reader, with --time: {ours:.2f} s, or {ours / theirs:.2f} times pandas")
    time_plain_files(rows // 3)


if __name__ == "__main__":
    main()
