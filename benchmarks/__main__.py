"""Time the package beside its baselines, check the answers, and print Markdown tables."""

import argparse
import functools

import numpy as np

import verified_maxcon as vm

from . import baselines
from .measure import best_of, measure
from .tasks import TASKS
from .workloads import WORKLOADS, paper_curves, whole

CHECKED = "narrow", "wide", "periodic", "subsums", "binary", "curves", "convex"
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


@functools.cache
def measured(name, n, seed, check):
    return measure(name, n, seed, check=check and name in CHECKED)


def shapes(options):
    def row(name):
        found = measured(name, options.n, options.seed, "certificates" in options.sections)
        gains = (found[key] / found["solve"] for key in ("simd", "numpy", "scipy"))
        return f"`{name}`", WORKLOADS[name].__doc__, found["solve"], *gains, found["peak"]

    header = f"n = {options.n:,}", "Shape", "Seconds", "× SIMD C", "× NumPy", "× SciPy", "Peak MB"
    table(header, map(row, options.only or WORKLOADS))


def certificates(options):
    def row(name, n):
        found = measured(name, n, options.seed, True)
        keys = "solve", "save", "check", "numpy", "check_peak", "file", "ratio"
        return f"`{name}`", f"{n:,}", *(found[key] for key in keys)

    header = (
        "Workload",
        "n",
        "Solve s",
        "Save s",
        "Check s",
        "NumPy loop s",
        "Checker MB",
        "File MB",
        "File ÷ a, b, c",
    )
    names = [name for name in CHECKED if name in (options.only or CHECKED)]
    table(header, (row(name, n) for n in (options.n // 10, options.n) for name in names))


def scale(options):
    runs = [(name, 10 * options.n, None) for name in ("wide", "subsums")] + [
        ("periodic", options.n, 2**28)
    ]
    found = (measure(name, n, options.seed, memory_limit=limit) for name, n, limit in runs)
    rows = (
        (
            f"`{name}`",
            f"{n:,}",
            f"{limit:,}" if limit else "default",
            row["solve"],
            row["simd"] / row["solve"],
            row["peak"],
        )
        for (name, n, limit), row in zip(runs, found, strict=True)
    )
    table(("Workload", "n", "`memory_limit`", "Seconds", "× SIMD C", "Peak MB"), rows)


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

    sizes = [n for n in (10**2, 10**3, 10**4, 3 * 10**4, 10**5, 3 * 10**5) if n < options.n] + [
        options.n
    ]
    picture = Figure((7, 4.6), layout="constrained")
    ax = picture.subplots()
    styles = (
        ("wide", "#0072B2", "o"),
        ("subsums", "#009E73", "s"),
        ("curves", "#D55E00", "^"),
        ("load", "#CC79A7", "v"),
    )
    rows = {name: [measured(name, n, options.seed, False) for n in sizes] for name, _, _ in styles}
    for key, label, style in ("numpy", "NumPy loop", ":"), ("simd", "SIMD C loop, 64-bit", "--"):
        ax.loglog(sizes, [row[key] for row in rows["curves"]], style, color="black", label=label)
    for name, colour, marker in styles:
        ax.loglog(
            sizes,
            [row["solve"] for row in rows[name]],
            color=colour,
            marker=marker,
            label=f"maxcon: {name}",
        )
    ax.set(xlabel="length of each vector", ylabel="seconds")
    ax.grid(alpha=0.3)
    ax.legend()
    picture.savefig(options.plot, dpi=110)


def main():
    sections = {
        section.__name__: section for section in (shapes, certificates, scale, paper, tasks)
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
