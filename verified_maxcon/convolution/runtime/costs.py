"""The thresholds and prices by which the planner chooses. Nothing here can change an answer.

Those that depend on the back end or on the memory are fields of `Tuning`. The sizes of the blocks
that an inner loop works in stand beside that loop.

Costs are modelled nanoseconds on one core, for int32 entries. They are never read from a clock,
so that the same input always takes the same steps and gets the same certificate.

The fast checker redoes a bound, a window or an enumeration at about the solver's own price, so
checking leaves their order as it is. It redoes a product in GMP, and `product_bit` includes that.
"""

import dataclasses
import functools
from dataclasses import dataclass

import numpy as np

from ..entries import has_limbs

PEAK_BYTES_PER_BIT = 2.0  # FLINT's peak memory is about 15 times the product's size

# Splits and windows.
SCANS_PER_SPLIT = 12  # Each of four parts scans x, y and one diagonal across the block's width.
SCANS_PER_ROUND = 12  # the cost of finding a tile's kept entries, in scans of its width
LEAST_DENSITY = 2  # pairs for each output, that even a lucky round lists
TIE_OVERRUN = 4  # Listing all the ties is given up once they are this many times the estimate.
STEADY_RANK = 5  # A slope is fitted to the sum so many places below each sample's maximum.
NEIGHBOURS = 128  # A quarter of these above a line is more than a window could afford.
# In judging whether a block is smooth, a sum is high if it is at least best - depth / HIGH_PART.
HIGH_PART = 2

# The floor of the window that logs a sweep.
LEAST_FLOOR_ENTRIES = 4096  # of x: with fewer, comparing all pairs costs less than sorting
FLOOR_SAMPLE = 2**14  # entries of each vector, from which the pairs that reach a floor are counted
LOW_SHARES = (0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08)  # of the outputs, that may be under it
NEAR_OUTPUTS = 16  # The checker enumerates low outputs together if they are this close.
SCANS_PER_GROUP = 30  # of x and y, to start on such a group
LEAST_FLOOR_GAIN = 4  # A checker skips entries of a dense loop too, so less may be a loss.

# A product's floor and witnesses.
END_SHARE = 1 / 64  # of the outputs at each end, which have too few pairs to reach a floor
LONE_SHARE = 1 / 8  # of the samples: if fewer have the lowest value, there are likely lower ones
DIAGONAL_PAIR = 0.35  # the cost of a pair, when NumPy enumerates an output for its witness
WITNESS_GUESS = 30.0  # and of trying one index as the witness of one output

# Finding a cycle, a modulus and a drift.
SPECTRUM = 2**17  # entries in the spectrum. The bound rule copes with a cycle too long for it.
LEAST_CYCLES = 16  # Fewer repeats are few enough humps for the bound rule.
MOST_HARMONIC = 32  # A month of days is the longest cycle of cycles that is common.
EXPLAINS_MORE = 0.8  # A cycle must leave less than this share of the variance that was left.
LEAST_VARIANCE = 1e-3  # Integers that vary less than this are explained in full.
CYCLE_SAMPLE = 2**14  # entries of each vector on which a cycle is judged
PHASE_BIN = 16  # sampled entries in one bin of phases
TREND_POINTS = 1024  # means of blocks, through which a trend is fitted
BASELINE_GROWTH = 8  # Each measure of a frequency is good enough for a baseline this much longer.
WHOLE_PERIOD_ERROR = 2e-3  # in cycles over the whole vector, within which a period is rounded
MODULI = 2**16  # tried for the best approximation of a frequency
NEARLY_BEST = 1.2  # times the least error: the least modulus that is this good is the least work
ALIGNED_STEP = 1024  # places: the smallest block that gets a window
BEND_RANGES = 8  # of twisted places, each `BEND_PLACES` long, in which a drift is measured
BEND_PLACES = 4096  # enough for a steady median
TELLING_SHARE = 0.2  # of the bends must depend on the slope, for their median to measure it


@dataclass(frozen=True, eq=False)
class Tuning:
    """The defaults are for the compiled kernels. Sizes of tiles are powers of two."""

    # Prices.
    entry: float = 0.1  # one entry scanned, or one pair of a diagonal
    tile: float = 25.0  # starting on one tile or diagonal
    lane_byte: float = 0.007  # one enumerated pair, for each byte of its lane
    widest_lane: int = 4  # in bytes: past this, leading bits nearly always serve
    sweep_pair: float = 0.06  # one pair, when single entries meet the whole other vector
    sweep_entry: float = 0.0  # starting on one such entry
    scatter_pair: float = 1.5  # one pair that a window lists
    window_round: float = 1.2e5  # the Python around one round of a window
    search_start: float = 1.5e5  # the Python around a search
    search_output: float = 30.0  # the least that a search spends on each output
    product_bit: float = 12.0  # one bit of a product, made and checked

    # The outputs are searched in independent strips, which threads or an executor share out.
    strips: int = 16  # enough to balance a few cores, and few enough that each scan of x pays
    least_strip: int = 2**15  # a shorter one is mostly overhead
    most_strip: int = 2**20  # a longer one misses the cache
    thread_cost: float = 2e6  # less work than this does not repay starting threads
    progress_cost: float = 5e7  # nor less than this a progress bar
    slow_pairs: int = 10**9  # from here a user would notice that nothing was compiled

    # When to give up a search for a product or a twist.
    patience: float = 200.0  # for each output: about what looking for those costs
    hard_strip: float = 10.0  # one strip may take this many times its share of the patience
    generous_share: float = 1 / 2  # but at most this share of enumeration, in case the work is lost
    # A search is expected to cost this share of enumeration. That decides on threads and a bar.
    likely_share: float = 1 / 8
    strips_per_failure: int = 6  # one hard strip among this many is common, and proves little
    cheap_product: float = 2.0  # times the patience: such a product is taken without more ado
    twist_share: float = 0.7  # of the cost of enumeration, that a twist may take
    twist_failures: float = 1 / 4  # of its strips may get a second budget: some phases are hard
    supplied_share: float = 1 / 4  # of the most pairs: outputs with fewer differ too much to mix

    # The descent.
    top_tiles: int = 8  # across x at first; with fewer, the share that survives tells nothing
    leaf: int = 64  # smaller tiles cost more to bound than to enumerate
    stalled_share: float = 0.55  # a split that leaves more of a block than this has not paid
    stalled_leaf: int = 256  # where it has not, tiles this small are enumerated
    few_leaves: int = 5  # unless there are only this many, too few to show a trend
    slowing_share: float = 0.38  # more than a random walk leaves: a large block may be noise
    crowded_share: float = 1 / 4  # of a block's size: splitting more tiles would swell the log
    stalled_rows: int = 4096  # below this size enumeration slows down, so it is weighed here
    skipped_blocks: int = 3  # after two in a row were split, or enumerated, so many follow untried
    # A smooth block of at most this many tiles is split at once, since smaller tiles will pay.
    smooth_tiles: int = 64
    slice_gain: float = 0.6  # splitting swells the log, so it must cost under this share
    slice_worth: float = 1e6  # a cheaper block is split without first trying a thin slice of it

    # Windows.
    least_window: int = 1024  # outputs: fewer do not repay a round
    least_width: int = 2**14  # surviving indices: fewer are enumerated faster than they are listed
    window_allowance: float = 150.0  # for each output: a window this cheap beats a further split
    window_splits: float = 3.0  # and so does one that costs this many splits
    # Once its first line has worked, a window may cost this many times its allowance. Giving up
    # would split the block, and in noise the smaller blocks cost more in all.
    window_overrun: float = 3.0
    samples: int = 8  # outputs enumerated to place a line; about 1 in 9 is lower than them all
    stretches: int = 128  # the maxima taken along each sample, to count the pairs near the top
    longest_stretch: int = 2**12  # short enough that the samples share it in the cache
    most_rounds: int = 12  # each leaves a ninth as many outputs open, so this is ample
    cached_outputs: int = 2**18  # in a longer block a listed pair misses the cache...
    miss_factor: float = 3.0  # ...and costs this many times as much
    spare_ties: float = 1.5  # times the pairs that are needed: more ties than this are thinned
    tie_reach: int = 8  # mean gaps between ties to search, which misses once in e^16
    close_ties: int = 512  # ties this near each other are found faster by scanning than listing

    # Products.
    floor_samples: int = 48  # outputs enumerated to place a product's floor
    common_ties: float = 1 / 16  # with this share at the maximum, a few entries attain it all
    floor_gain: float = 0.7  # a floor leaves outputs to enumerate, so it must save this much

    # Leading bits.
    ties_per_output: int = 2  # maxcon(a, a) has one. With more, whole numbers are faster.
    spare_near_ties: int = 2**14  # for the few outputs at the ends whose pairs are all tiny

    # Sizes, which `plan_memory` lowers to fit.
    product_bits: int = 2**29  # in one product, which Ctrl-C cannot interrupt
    chunk_bytes: int = 2**21  # of one scratch array in NumPy: threads seldom wait at this length
    most_kept: int = 2**21  # entries that a window in NumPy may sort
    most_tiles: int = 2**15  # that NumPy splits at once

    def dense_pair(self, depth: int) -> float:
        """Return the cost of an enumerated pair, if only sums within `depth` of the top matter."""
        lane = 1
        while lane < self.widest_lane and depth.bit_length() >= 8 * lane:
            lane *= 2
        return lane * self.lane_byte


@functools.lru_cache(16)
def for_entries(tuning: Tuning, dtype: np.dtype) -> Tuning:
    """Return the prices for one type of entries."""
    if dtype.hasobject:
        return dataclasses.replace(_slowed(tuning, PYTHON_INTEGERS), lane_byte=PYTHON_LANE_BYTE)
    if has_limbs(dtype):
        # Limbs are used where leading bits tie, so an eighth of the pairs may be added in full.
        slowed = _slowed(tuning, dtype.itemsize / 2)
        lane_byte = slowed.entry / 8 / 8
        # Narrowing limbs to lanes is slow, and a larger block shares that among more pairs.
        rows = 4 * tuning.stalled_rows
        return dataclasses.replace(slowed, widest_lane=8, lane_byte=lane_byte, stalled_rows=rows)
    return tuning if dtype.itemsize == 4 else _slowed(tuning, INT64)


def _slowed(tuning: Tuning, factor: float) -> Tuning:
    # Work that mostly waits for memory, or for a mispredicted branch, slows down much less.
    gently = factor**0.5
    return dataclasses.replace(
        tuning,
        entry=tuning.entry * factor,
        sweep_pair=tuning.sweep_pair * factor,
        patience=tuning.patience * factor,
        scatter_pair=tuning.scatter_pair * gently,
        search_output=tuning.search_output * gently,
        window_allowance=tuning.window_allowance * gently,
    )


# How many times slower than int32 these types are scanned. For limbs it is about half their bytes.
INT64 = 2.0
PYTHON_INTEGERS = 30.0
PYTHON_LANE_BYTE = 0.4  # Narrowing often fails to bring them down to a machine type.

COMPILED = Tuning()
NUMPY = Tuning(
    entry=0.5,
    tile=100.0,
    lane_byte=0.07,
    widest_lane=8,
    sweep_pair=1.0,
    sweep_entry=4000.0,
    scatter_pair=6.0,
    window_round=4e5,
    search_start=2e6,
    search_output=150.0,
    product_bit=5.5,  # Without the compiled checker, a large product is not checked by default.
    patience=1200.0,
    strips=8,  # Longer arrays make fewer NumPy calls, between which threads wait for each other.
    top_tiles=2,  # A window's round is dearer here, so it is tried on larger blocks.
    chunk_bytes=2**22,
    twist_share=0.9,
    window_allowance=400.0,
    least_width=4096,
    slice_worth=2e7,
    thread_cost=5e7,
)
