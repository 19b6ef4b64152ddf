"""Time `maxcon` on each shape of input, beside the C loop."""

import functools
from argparse import Namespace

from .measure import measure
from .tables import Row, print_table
from .workloads import WORKLOADS

COMMON = "wide", "curves", "convex", "subsums", "binary", "profiles", "noisy", "doubles"

# The plot uses the same measurements as the tables.
measured = functools.cache(measure)


def shapes(options: Namespace) -> None:
    """Every shape, at one length."""

    def row(name: str) -> Row:
        found = measured(name, options.n, options.seed)
        checked = found["checked"], found["simd"] / found["checked"]
        unchecked = found["unchecked"], found["simd"] / found["unchecked"]
        description = str(WORKLOADS[name].__doc__)
        return f"`{name}`", description, *checked, *unchecked, found["peak"]

    header = f"n = {options.n:,}", "Shape", "Checked s", "× C", "Unchecked s", "× C", "Peak MB"
    print_table(header, map(row, options.only or WORKLOADS))


def sizes(options: Namespace) -> None:
    """The common shapes, at a hundredth and at a tenth of the length."""
    lengths = options.n // 100, options.n // 10

    def row(name: str) -> Row:
        gains = []
        for n in lengths:
            found = measured(name, n, options.seed)
            gains.append(found["simd"] / found["checked"])
            gains.append(found["simd"] / found["unchecked"])
        return f"`{name}`", *gains

    header = ["× C"]
    for n in lengths:
        header += [f"{n:,}, checked", f"{n:,}, unchecked"]
    print_table(header, map(row, options.only or COMMON))


def scale(options: Namespace) -> None:
    """Ten times the length, and a limit on memory."""

    def row(name: str, n: int, memory_limit: int | None = None) -> Row:
        found = measure(name, n, options.seed, memory_limit=memory_limit)
        limit = f"{memory_limit:,}" if memory_limit else "default"
        checked = found["checked"], found["simd"] / found["checked"]
        return f"`{name}`", f"{n:,}", limit, *checked, found["unchecked"], found["peak"]

    rows = [
        row("wide", 10 * options.n),
        row("subsums", 10 * options.n),
        row("periodic", options.n, memory_limit=2**28),
    ]
    header = "Workload", "n", "`memory_limit`", "Checked s", "× C", "Unchecked s", "Peak MB"
    print_table(header, rows)


def uncompiled(options: Namespace) -> None:
    """The common shapes on the NumPy back end."""

    def row(name: str) -> Row:
        found = measure(name, options.n, options.seed, backend="numpy")
        return f"`{name}`", found["unchecked"], found["simd"] / found["unchecked"]

    header = f"n = {options.n:,}", "Unchecked s", "× C"
    print_table(header, map(row, options.only or COMMON))


def plot(options: Namespace) -> None:
    """Draw time against length, for three common shapes and the worst one."""
    from matplotlib.figure import Figure

    lengths = [n for n in (10**2, 10**3, 10**4, 10**5) if n < options.n]
    lengths.append(options.n)

    def seconds(name: str, what: str) -> list[float]:
        return [measured(name, n, options.seed)[what] for n in lengths]

    picture = Figure((7, 4.6), layout="constrained")
    axes = picture.subplots()
    # The C loop's time depends only on the type of the entries.
    axes.loglog(lengths, seconds("curves", "simd"), "k--", label="SIMD C loop, 64-bit")
    axes.loglog(lengths, seconds("two_cycles", "simd"), "k:", label="SIMD C loop, 16-bit")
    styles = [
        ("wide", "#0072B2", "o"),
        ("subsums", "#009E73", "s"),
        ("curves", "#D55E00", "^"),
        ("two_cycles", "#CC79A7", "v"),
    ]
    for name, colour, marker in styles:
        label = f"maxcon, checked: {name}"
        axes.loglog(lengths, seconds(name, "checked"), color=colour, marker=marker, label=label)
    axes.set(xlabel="length of each vector", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    picture.savefig(options.plot, dpi=200)
