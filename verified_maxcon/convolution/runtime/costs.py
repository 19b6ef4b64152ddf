"""The planner's thresholds and cost model. Nothing here can change an answer.

Costs are modelled nanoseconds on one core. They are never read from a clock, so that the same input always
takes the same steps and gets the same certificate.
"""

from dataclasses import dataclass

SWEEP_PAIR = 1.5  # one pair, when a single entry meets the whole other vector
CALL = 4000.0  # the Python around one short NumPy call
DENSE_SETUP = 80_000.0  # narrowing the types, and finding the witnesses afterwards
BOUND_TILE = 2.5  # one tile tested, for each of its outputs


def dense_pair(depth: int) -> float:
    """Return the cost of one enumerated pair, where only sums within `depth` of the greatest matter."""
    if depth >= 2**63:
        return 3.0  # on Python integers every rule slows down, and this one by about ten times more than the rest
    return 0.06 if depth < 2**7 else 0.09 if depth < 2**15 else 0.16 if depth < 2**31 else 0.32


@dataclass(frozen=True)
class Tuning:
    """Sizes at which the planner changes its mind. Tile sizes are powers of two."""

    tiny_pairs: int = 2**15  # up to here, one array holds all the sums
    direct_cost: float = 150.0  # for each output: up to here, enumeration beats any search
    search_cost: float = 2e6  # the fixed cost of a search
    patience: float = (
        1500.0  # for each output: a costlier search first looks for a product or a cycle
    )
    hard_strip: float = 3.0  # one strip may take this many times its share of that
    twist_share: float = 0.9  # of the cost of enumeration, that a twist may take
    strips: int = 16  # the outputs are searched in about this many independent strips...
    least_strip: int = 2**14  # ...of at least this length
    most_strip: int = 2**20
    leaf: int = 64  # tiles this small are enumerated
    stalled_leaf: int = 256  # and so are tiles this small, where bounding has stopped paying
    stalled_rows: int = 4096  # or at this size, if a window does not pay either
    least_window: int = 1024
    many_tiles: int = 48  # in a block shorter than `stalled_rows`, for a window to be worth a try
    window_round: float = 3e5  # the fixed cost of one round of a window
    window_allowance: float = 300.0  # for each output: a window this cheap is taken at once
    most_kept: int = 2**21  # entries that a window may sort
    samples: int = 8  # outputs enumerated to place a window
    product_bits: int = 2**29  # in one product, which Ctrl-C cannot interrupt
    chunk_bytes: int = (
        2**21
    )  # of one scratch array: long enough that threads seldom wait for each other
    thread_cost: float = 5e7  # less work than this is not worth a thread
    diagonal_pair: float = 0.35  # the cost of one pair, when a single output is enumerated
    scatter_pair: float = 6.0  # of one pair that a window lists
    scan_entry: float = 1.2  # of one entry that a window looks at
    sort_entry: float = 30.0  # of one entry that a window keeps
    product_bit: float = 5.5  # of one bit of a product


TUNING = Tuning()
