"""Pairs of vectors in shapes that people bring. Each takes a length and a NumPy generator."""

import functools

import numpy as np

WORKLOADS = {}

# The arrivals of the paper's section 6.2, as a polynomial in time from its constant term up.
PAPER_ARRIVALS = [0, 1.6738, -0.7492, -0.08694, 0.1085, -0.01101, -0.001579, 0.0002085]


def workload(function):
    WORKLOADS[function.__name__] = function
    return function


def twice(function):
    """Make a workload of two independent draws of one shape."""

    def pair(n, rng):
        return whole(function(n, rng)), whole(function(n, rng))

    WORKLOADS[function.__name__] = pair
    pair.__doc__ = function.__doc__
    return function


def in_doubles(function):
    """Make a workload of two independent draws that stay float64."""

    @functools.wraps(function)
    def pair(n, rng):
        return function(n, rng), function(n, rng)

    return workload(pair)


def whole(values):
    return values if values.dtype == np.int64 else np.rint(values).astype(np.int64)


def prefix_pair(series):
    totals = np.cumsum(np.insert(whole(series), 0, 0))
    return -totals, np.flip(totals).copy()


def wave(n, period, rng):
    return np.sin(2 * np.pi * (np.arange(n) / period + rng.random()))


def paper_curves(n):
    """The arrivals and the two service curves of the paper's section 6.2, on [0, 7]."""
    time = np.linspace(0, 7, n)
    arrivals = np.polynomial.Polynomial(PAPER_ARRIVALS)
    return arrivals(time), time, np.clip(time - 3, 0, None)


@twice
def narrow(n, rng):
    """uniform scores, 0 to 100"""
    return rng.integers(101, size=n)


@twice
def wide(n, rng):
    """uniform, up to 10⁹"""
    return rng.integers(10**9, size=n)


@twice
def periodic(n, rng):
    """4, 0, 4, 0, ... plus a random bit"""
    return np.resize([4, 0], n) + rng.integers(2, size=n)


@workload
def subsums(n, rng):
    """prefix sums of scores"""
    return prefix_pair(rng.integers(101, size=n - 1))


@workload
def binary(n, rng):
    """prefix sums of bits"""
    return prefix_pair(rng.integers(2, size=n - 1))


@workload
def curves(n, rng):
    """the paper's service curves, to 12 decimals"""
    arrivals, _, service = paper_curves(n)
    return whole(-1e12 * arrivals), whole(-1e12 * service)


@workload
def convex(n, rng):
    """a convex vector and a uniform one"""
    slopes = np.sort(rng.uniform(-4e9, 4e9, n) / n)
    return whole(slopes).cumsum(), whole(wide(n, rng))


@twice
def profiles(n, rng):
    """best knapsack value by capacity, 500 items"""
    values = np.zeros(n, np.int64)
    for weight, profit in rng.integers(1, [n // 100 + 2, 1001], (500, 2)):
        values[weight:] = np.maximum(values[weight:], values[: n - weight] + profit)
    return values


@twice
def noisy(n, rng):
    """a parabola of height 10⁹ under noise of 10⁶"""
    return rng.uniform(0, 1e6, n) - 1e9 * np.linspace(-1, 1, n) ** 2


@twice
def hostile(n, rng):
    """an irrational rotation: near-ties everywhere"""
    return 1e9 * np.modf(np.arange(n) * (5**0.5 - 1) / 2)[0] + rng.uniform(0, 1000, n)


@twice
def gaussian(n, rng):
    """normal noise"""
    return rng.normal(0, 1e4, n)


@twice
def heavy_tail(n, rng):
    """Pareto file sizes"""
    return 1000 * rng.pareto(1.2, n)


@twice
def counts(n, rng):
    """Poisson counts with mean 3"""
    return rng.poisson(3, n)


@twice
def prices(n, rng):
    """a random walk"""
    return rng.normal(0, 100, n).cumsum()


@twice
def ranked(n, rng):
    """exam scores in order, with long ties"""
    return np.sort(rng.normal(500, 100, n))


@twice
def trend(n, rng):
    """a slow drift under noise"""
    return 0.0137 * np.arange(n) + rng.normal(0, 300, n)


@twice
def tariffs(n, rng):
    """a step function with 1,000 random levels"""
    levels = rng.integers(10**4, size=1001)
    changes = np.sort(rng.integers(n, size=1000))
    return levels[changes.searchsorted(np.arange(n))]


@workload
def bursts(n, rng):
    """on-off traffic through a rate-latency server"""
    on = (rng.random(n) < 0.002).cumsum() % 2
    arrivals = (on * rng.integers(1500, size=n)).cumsum()
    service = 500 * np.clip(np.arange(n) - n // 1000, 0, None)
    return -arrivals, -service


@workload
def rainfall(n, rng):
    """prefix sums of seasonal rain, mostly zero"""
    days = n - 1
    is_wet = rng.random(days) < 0.3 + 0.2 * wave(days, 365.25, rng)
    return prefix_pair(is_wet * rng.exponential(60, days))


@twice
def seasons(n, rng):
    """daily temperatures in tenths of a degree"""
    return 100 * wave(n, 365.25, rng) + rng.normal(0, 30, n)


@twice
def load(n, rng):
    """demand by the minute, with daily and weekly cycles"""
    return 3e4 * wave(n, 1440, rng) + 1e4 * wave(n, 10080, rng) + rng.normal(0, 2000, n)


@twice
def shifts(n, rng):
    """a sawtooth of period 480, with jitter"""
    return 20 * (np.arange(n) % 480) + rng.integers(50, size=n)


@twice
def spikes(n, rng):
    """zeros, with rare large values"""
    return (rng.random(n) < 0.001) * rng.integers(10**6, size=n)


@workload
def lopsided(n, rng):
    """uniform, one vector a tenth as long"""
    return wide(n, rng), wide(max(1, n // 10), rng)


@workload
def kernel(n, rng):
    """a random walk and a parabola a hundredth as long"""
    return whole(prices(n, rng)), whole(-1e4 * np.linspace(-1, 1, max(1, n // 100)) ** 2)


@workload
def cycles(n, rng):
    """prefix sums of a seasonal series with noise"""
    return prefix_pair(80 * wave(n - 1, 365.25, rng) + rng.normal(0, 25, n - 1))


@twice
def rough_walk(n, rng):
    """a random walk under much larger noise"""
    return rng.integers(-3, 4, n).cumsum() + rng.integers(300, size=n)


@twice
def two_cycles(n, rng):
    """sawteeth of periods 97 and 1,013 added: near-ties everywhere"""
    return 30 * (np.arange(n) % 97) + 3 * (np.arange(n) % 1013)


@in_doubles
def doubles(n, rng):
    """normal noise in float64"""
    return rng.normal(size=n)


@in_doubles
def float_walk(n, rng):
    """a random walk in float64"""
    return rng.normal(size=n).cumsum()


@workload
def functions(n, rng):
    """a Gaussian with tails of 10⁻¹⁷⁴ and a smooth wave, in float64"""
    points = np.linspace(-20, 20, n)
    return np.exp(-(points**2)), np.cos(points + rng.random()) - 0.02 * points**2


@in_doubles
def decimals(n, rng):
    """uniform float64, rounded to two decimals"""
    return rng.random(n).round(2)


@in_doubles
def tails(n, rng):
    """float64 in which the tails of Gaussians decide"""
    return -np.exp(-(np.linspace(-20, 20, n) ** 2))


@in_doubles
def ramp(n, rng):
    """`linspace` with itself: only rounding errors differ"""
    return np.linspace(0, 1, n)
