"""Time the paper's own algorithms, and repeat its Tables 1 and 2."""

import functools
import itertools
from argparse import Namespace

import numpy as np

import verified_maxcon as vm

from . import baselines
from .measure import best_of
from .tables import Row, print_table
from .workloads import paper_curves, whole

# Each is a length and a greatest entry.
PRODUCT_SIZES = (1000, 100), (10_000, 10), (10_000, 100), (100_000, 3), (100_000, 20)
PAPER_LENGTHS = 10, 50, 100, 500, 1000, 5000, 10_000, 100_000
UNITS = 1e12  # The curves are taken to 12 decimals.


def products(options: Namespace) -> None:
    """Algorithms 1 and 2, beside one bare product in FLINT."""

    def row(n: int, greatest: int) -> Row:
        generator = np.random.default_rng(options.seed)
        a, b = generator.integers(greatest + 1, size=(2, n)).tolist()
        expected = baselines.bare_product(a, b)
        bare = best_of(lambda: baselines.bare_product(a, b))

        def ratio(method: str, *, check: bool) -> float:
            run = functools.partial(vm.maxcon, a, b, method=method, check=check, progress=False)
            baselines.require_equal(run().values, expected, method)
            return best_of(lambda: run().values) / bare

        first = ratio("lse", check=False), ratio("lse", check=True)
        second = ratio("difference", check=False)
        return f"{n:,}", f"0 to {greatest}", 1000 * bare, *first, second

    header = "n", "Entries", "Bare ms", "Algorithm 1 ÷ bare", "checked", "Algorithm 2 ÷ bare"
    print_table(header, itertools.starmap(row, PRODUCT_SIZES))


def _service_row(service_name: str, n: int) -> Row:
    arrivals, beta, gamma = paper_curves(n)
    service = beta if service_name == "β" else gamma
    # The baselines find maxima, so the curves are negated.
    a = whole(-UNITS * arrivals)
    b = whole(-UNITS * service)
    values = vm.maxcon(a, b).values
    baselines.spot_check(a, b, values, "maxcon")

    # These are the paper's parameters: t = (n - 1)^-25 and α = 1.01.
    log_t = -25 * np.log(n - 1)
    by_fft = functools.partial(baselines.fft_difference, arrivals, service, log_t, 1.01)
    exact = -np.array(values) / UNITS
    errors = abs(by_fft() - exact)[:n]
    share_close = np.mean(errors < 0.01)
    worst_finite = errors[np.isfinite(errors)].max()

    times = [
        best_of(lambda: vm.maxcon(a, b).values),
        baselines.simd_seconds(a, b, values),
        baselines.numpy_seconds(a, b),
        baselines.scipy_seconds(a, b),
        best_of(by_fft),
    ]
    milliseconds = [1000 * seconds for seconds in times]
    return service_name, f"{n:,}", *milliseconds, f"{share_close:.1%}", worst_finite


def paper(options: Namespace) -> None:
    """The service curves of the paper's section 6.2, exactly and by its FFT."""
    times = "Checked ms", "SIMD C ms", "NumPy ms", "SciPy ms", "FFT ms"
    header = "Service", "n", *times, "FFT within 0.01", "FFT's worst finite error"
    cases = itertools.product(("β", "γ"), PAPER_LENGTHS)
    print_table(header, itertools.starmap(_service_row, cases))
