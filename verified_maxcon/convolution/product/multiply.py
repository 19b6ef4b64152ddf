"""Exact products by FLINT, each tested modulo a prime before it is used."""

import contextlib
import itertools
import os
import threading
from collections.abc import Iterator
from typing import Any

from ...errors import MaxconError
from ...progress import progress_bar

PRIME = 2**62 - 57
POINT = 0x2545F4914F6CDD1D  # at which polynomials are tested; any residue of large order will do
THREADED_BITS = 2**22  # A shorter factor does not repay starting threads.
MOST_THREADS = 8

# A child that is forked while FLINT has threads would hang, so a fork waits until they are gone.
_THREADS_LOCK = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_THREADS_LOCK.acquire,
        after_in_parent=_THREADS_LOCK.release,
        after_in_child=_THREADS_LOCK.release,
    )


def _require_agreement(left: int, right: int, product: int) -> None:
    """Raise unless left * right equals the product modulo the prime."""
    if (left * right - product) % PRIME:
        raise MaxconError(
            "FLINT returned a product that is wrong modulo a prime; no result was made"
        )


@contextlib.contextmanager
def _flint_threads(count: int) -> Iterator[None]:
    """Let FLINT use threads for one product, if that cannot disturb the user's own setting.

    Each Python thread has its own count, but setting one resizes a pool that all of them share.
    So the count is set only from the main thread, and only if the user has left it at 1.
    """
    import flint

    count = min(count, MOST_THREADS)
    is_main = threading.current_thread() is threading.main_thread()
    if count == 1 or not is_main or flint.ctx.threads != 1:
        yield
        return
    with _THREADS_LOCK:
        try:
            flint.ctx.threads = count
            yield
        finally:
            flint.ctx.threads = 1


def multiply_integers(left: int, right: int, threads: int) -> int:
    """Return the product of two long integers, using up to `threads` threads."""
    import flint

    left_factor = flint.fmpz(left)
    right_factor = flint.fmpz(right)
    is_long = left.bit_length() > THREADED_BITS
    with _flint_threads(threads if is_long else 1):
        product = left_factor * right_factor
    _require_agreement(int(left_factor % PRIME), int(right_factor % PRIME), int(product % PRIME))
    return int(product)


def _residue(coefficients: list[Any]) -> int:
    """Evaluate a polynomial modulo the prime, which uses none of FLINT's code for products."""
    import flint

    return int(flint.nmod_poly(coefficients, PRIME)(POINT))


def _threaded_product(left: Any, right: Any, threads: int) -> Any:
    """Multiply two of FLINT's polynomials, on threads if they are long."""
    is_long = len(left) * left.height_bits() > THREADED_BITS
    with _flint_threads(threads if is_long else 1):
        return left * right


def multiply_polynomials(
    left: list[Any], right: list[Any], piece: int, progress: bool | None = False, threads: int = 1
) -> list[Any]:
    """Return all the coefficients of a product, as FLINT's integers.

    At most `piece` coefficients of each side are multiplied at a time.
    """
    import flint

    # flintlib/flint#2790: fmpz_poly products can be wrong when a coefficient is negative.
    if min(left) < 0 or min(right) < 0:
        raise ValueError("only non-negative coefficients are multiplied")
    product = flint.fmpz_poly([])
    left_pieces = {i: flint.fmpz_poly(left[i : i + piece]) for i in range(0, len(left), piece)}
    right_pieces = {j: flint.fmpz_poly(right[j : j + piece]) for j in range(0, len(right), piece)}
    starts = list(itertools.product(left_pieces, right_pieces))
    with progress_bar(starts, len(starts), progress, "product") as remaining:
        for i, j in remaining:
            part = _threaded_product(left_pieces[i], right_pieces[j], threads)
            product = part if i + j == 0 else product + part.left_shift(i + j)
    coefficients = product.coeffs()
    _require_agreement(_residue(left), _residue(right), _residue(coefficients))
    # FLINT leaves out the zeros at the high end.
    full_length = len(left) + len(right) - 1
    return coefficients + [0] * (full_length - len(coefficients))
