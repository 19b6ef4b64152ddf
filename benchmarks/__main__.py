"""Time the package beside its baselines, check the answers, and print Markdown tables."""

import argparse
import functools
import itertools

import numpy as np

import verified_maxcon as vm

from . import baselines
from .measure import best_of, measure
from .tasks import TASKS
from .workloads import WORKLOADS, paper_curves, whole

COMMON = "wide", "curves", "convex", "subsums", "binary", "profiles", "noisy", "doubles"
PRODUCT_SIZES = (1000, 100), (10_000, 10), (10_000, 100), (100_000, 3), (100_000, 20)
PAPER_SIZES = 10, 50, 100, 500, 1000, 5000, 10_000, 100_000


def figure(number):
    return (
        f"{number:,.0f}"
        if number >= 100
        else np.format_float_positional(number, 2 + (number >= 1), fractional=False, trim="-")
    )


def table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(
            f"| {' | '.join(cell if isinstance(cell, str) else figure(cell) for cell in row)} |",
            flush=True,
        )


measured = functools.cache(measure)


def gains(found):
    """Return how many times faster than the C loop the checked and the unchecked call are."""
    return found["simd"] / found["checked"], found["simd"] / found["unchecked"]


def shapes(options):
    def row(name):
        found = measured(name, options.n, options.seed)
        checked_gain, unchecked_gain = gains(found)
        times = found["checked"], checked_gain, found["unchecked"], unchecked_gain
        return f"`{name}`", WORKLOADS[name].__doc__, *times, found["peak"]

    header = f"n = {options.n:,}", "Shape", "Checked s", "× C", "Unchecked s", "× C", "Peak MB"
    table(header, map(row, options.only or WORKLOADS))


def sizes(options):
    lengths = options.n // 100, options.n // 10

    def row(name):
        return f"`{name}`", *(g for n in lengths for g in gains(measured(name, n, options.seed)))

    columns = (f"{n:,}, {label}" for n in lengths for label in ("checked", "unchecked"))
    table(("× C", *columns), map(row, options.only or COMMON))


def scale(options):
    def row(name, n, limit):
        found = measure(name, n, options.seed, memory_limit=limit)
        times = found["checked"], gains(found)[0], found["unchecked"]
        return f"`{name}`", f"{n:,}", f"{limit:,}" if limit else "default", *times, found["peak"]

    runs = [(name, 10 * options.n, None) for name in ("wide", "subsums")]
    runs.append(("periodic", options.n, 2**28))
    header = "Workload", "n", "`memory_limit`", "Checked s", "× C", "Unchecked s", "Peak MB"
    table(header, itertools.starmap(row, runs))


def uncompiled(options):
    def row(name):
        found = measure(name, options.n, options.seed, backend="numpy")
        return f"`{name}`", found["unchecked"], found["simd"] / found["unchecked"]

    table((f"n = {options.n:,}", "Unchecked s", "× C"), map(row, options.only or COMMON))


def products(options):
    def row(n, top):
        a, b = np.random.default_rng(options.seed).integers(top + 1, size=(2, n)).tolist()
        expected = baselines.bare_product(a, b)
        bare = best_of(lambda: baselines.bare_product(a, b))
        ratios = []
        for method, check in ("lse", False), ("lse", True), ("difference", False):
            run = functools.partial(vm.maxcon, a, b, method=method, check=check, progress=False)
            baselines.require_equal(run().values, expected, method)
            ratios.append(best_of(lambda run=run: run().values) / bare)
        return f"{n:,}", f"0 to {top}", 1000 * bare, *ratios

    header = "n", "Entries", "Bare ms", "Algorithm 1 ÷ bare", "checked", "Algorithm 2 ÷ bare"
    table(header, itertools.starmap(row, PRODUCT_SIZES))


def paper(options):
    def row(label, which, n):
        arrivals, service = paper_curves(n)[0], paper_curves(n)[which]
        a, b = whole(-1e12 * arrivals), whole(-1e12 * service)
        values = vm.maxcon(a, b).values
        baselines.spot_check(a, b, values, "maxcon")
        loops = (
            baselines.simd_seconds(a, b, values),
            baselines.numpy_seconds(a, b),
            baselines.scipy_seconds(a, b),
        )
        fft = functools.partial(
            baselines.fft_difference, arrivals, service, -np.log(n - 1) / 0.04, 1.01
        )
        errors = np.nan_to_num(abs(fft() + np.array(values) / 1e12)[:n], nan=np.inf, posinf=np.inf)
        ours = best_of(lambda: vm.maxcon(a, b).values)
        times = (1000 * seconds for seconds in (ours, *loops, best_of(fft)))
        return (
            label,
            f"{n:,}",
            *times,
            f"{np.mean(errors < 0.01):.1%}",
            errors[np.isfinite(errors)].max(),
        )

    header = (
        "Service",
        "n",
        "Exact ms",
        "SIMD C ms",
        "NumPy ms",
        "SciPy ms",
        "FFT ms",
        "FFT within 0.01",
        "FFT's worst finite error",
    )
    table(
        header, (row(label, which, n) for label, which in (("β", 1), ("γ", 2)) for n in PAPER_SIZES)
    )


def tasks(options):
    rows = (row for task in TASKS for row in task(np.random.default_rng(options.seed)))
    table(("Task", "Milliseconds"), ((text, 1000 * seconds) for text, seconds in rows))


def plot(options):
    from matplotlib.figure import Figure

    lengths = [n for n in (10**2, 10**3, 10**4, 10**5) if n < options.n] + [options.n]
    picture = Figure((7, 4.6), layout="constrained")
    ax = picture.subplots()
    styles = (
        ("wide", "#0072B2", "o"),
        ("subsums", "#009E73", "s"),
        ("curves", "#D55E00", "^"),
        ("two_cycles", "#CC79A7", "v"),
    )
    rows = {name: [measured(name, n, options.seed) for n in lengths] for name, _, _ in styles}
    for name, label, style in ("curves", "64-bit", "--"), ("two_cycles", "16-bit", ":"):
        seconds = [row["simd"] for row in rows[name]]
        ax.loglog(lengths, seconds, style, color="black", label=f"SIMD C loop, {label}")
    for name, colour, marker in styles:
        ax.loglog(
            lengths,
            [row["checked"] for row in rows[name]],
            color=colour,
            marker=marker,
            label=f"maxcon, checked: {name}",
        )
    ax.set(xlabel="length of each vector", ylabel="seconds")
    ax.grid(alpha=0.3)
    ax.legend()
    picture.savefig(options.plot, dpi=200)


def main():
    sections = {
        section.__name__: section
        for section in (shapes, sizes, scale, uncompiled, products, paper, tasks)
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}; all by default")
    parser.add_argument("-n", type=int, default=10**6)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", choices=WORKLOADS, metavar="WORKLOAD")
    parser.add_argument("--plot", metavar="FILE", help="also draw time against length")
    options = parser.parse_args()
    options.sections = options.sections or list(sections)
    if unknown := set(options.sections) - set(sections):
        parser.error(f"unknown section {unknown.pop()}")
    for name in options.sections:
        sections[name](options)
    if options.plot:
        plot(options)


if __name__ == "__main__":
    main()
