"""The product rule: Algorithms 1 and 2, redone in GMP on binary numerals (Lemmas R5, R6, F7).

The compiled loops enumerate the outputs under the floor. The plain checker confirms the bound on
t, and the one logarithm that the margin needs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np

from ... import checker
from ...checker import Fields, Margin
from ...exact import Array
from ...machine import NEGLIGIBLE, cores, require_memory, usable_memory
from .regions import Region
from .vectors import from_limbs, widened

NOT_KEPT = -1
# For each slot of a product: GMP's own scratch and our copies, and the objects that hold them.
PEAK_COPIES = 12
SLOT_OVERHEAD = 200
LONGEST_PRODUCT = 2**30  # bytes
BITS_PER_UNIT = 4  # of a product, for each unit of the limit on work


@dataclass(frozen=True)
class ProductStep:
    """A product step. `fields` has those that are not yet taken: t, the bound and the margin."""

    region: Region
    floor: int
    fields: Fields


class Side:
    """The entries of X or Y that are at least a threshold, less the least of them."""

    def __init__(self, entries: Array, threshold: int) -> None:
        self.is_kept = widened(entries, abs(threshold)) >= threshold
        kept = entries[self.is_kept]
        self.count = len(kept)
        self.least = int(kept.min()) if self.count else 0
        self.top = int(kept.max()) - self.least if self.count else 0
        self._entries = entries

    def exponents(self, part: range) -> Array:
        """Return the kept entries of a part, with `NOT_KEPT` in the other places."""
        places = slice(part.start, part.stop)
        lowered = self._entries[places] - self.least
        return np.where(self.is_kept[places], lowered, NOT_KEPT).astype(np.int64)


class PowerSums:
    """F(t) at each output, times q^R, where t = p / q and R is the greatest kept sum."""

    def __init__(self, x: Side, y: Side, t: Fraction, meter: Any) -> None:
        self.x = x
        self.y = y
        self.t = t
        self.meter = meter
        # q^R F <= N p^R, and p^R <= 2^(R b / 64) if p^64 has b bits. So no slot carries.
        power_bits = (x.top + y.top) * (t.numerator**64).bit_length() // 64 + 1
        self.slot_bits = power_bits + min(x.count, y.count).bit_length()

    def powers(self, exponents: Array, top: int) -> Array:
        """Return q^top t^e for each exponent e from 0 to `top`, and 0 for `NOT_KEPT`."""
        p, q = map(gmpy2.mpz, self.t.as_integer_ratio())
        distinct, places = np.unique(exponents, return_inverse=True)
        table = np.empty(len(distinct), object)
        table[:] = [gmpy2.mpz(0) if e < 0 else p**e * q ** (top - e) for e in distinct.tolist()]
        return table[places]

    def at(self, places: range, block: int) -> Array:
        """Return the sums at some places i + j, taking `block` entries of X at a time."""
        x_length = len(self.x.is_kept)
        y_length = len(self.y.is_kept)
        paired = range(max(0, places.start - y_length + 1), min(x_length, places.stop))
        total = gmpy2.mpz(0)
        for start in paired[::block]:
            self.meter.spend(0)  # This ends the task if the check has been stopped.
            indices = range(start, min(start + block, paired.stop))
            first_partner = max(0, places.start - indices.stop + 1)
            partners = range(first_partner, min(y_length, places.stop - start))
            x_numeral = self._numeral(self.x, indices)
            y_numeral = self._numeral(self.y, partners)
            with gmpy2.context(allow_release_gil=True):
                product = x_numeral * y_numeral
            # Slot 0 of the product is the place at which the two first entries meet.
            shift = (start + partners.start - places.start) * self.slot_bits
            product = product << shift if shift >= 0 else product >> -shift
            total += gmpy2.f_mod_2exp(product, len(places) * self.slot_bits)
        # A 1 above the last slot makes `unpack` give every slot, even if the highest are 0.
        slots = gmpy2.unpack(total.bit_set(len(places) * self.slot_bits), self.slot_bits)
        return np.fromiter(slots, object, len(places))

    def _numeral(self, side: Side, part: range) -> Any:
        """Return one integer that has the power of each entry of a part in a slot of its own."""
        return gmpy2.pack(self.powers(side.exponents(part), side.top).tolist(), self.slot_bits)


@dataclass(frozen=True)
class Outputs:
    """Some outputs that have kept pairs, each with its exponent e and its F at each point."""

    numbers: Array
    exponents: Array
    sums: list[Array]


class Product:
    """One product step in a plane."""

    def __init__(self, plane: Any, step: ProductStep, meter: Any, memory: int | None) -> None:
        self.plane = plane
        self.region = step.region
        self.fields = step.fields
        self.meter = meter
        self.memory = memory
        x_entries = self._entries(0, step.region.indices)
        y_entries = self._entries(1, step.region.partners)
        self.x = Side(x_entries, step.floor - int(y_entries.max()))
        self.y = Side(y_entries, step.floor - int(x_entries.max()))
        self.top = self.x.top + self.y.top
        self.terms = max(1, min(self.x.count, self.y.count))

    def _entries(self, column: int, indices: range) -> Array:
        return from_limbs(self.plane.entries(column, (indices.start, indices.stop)))

    def _require_all(self, holds: Array, outputs: Array, reason: str) -> None:
        """Refuse, naming the first output at which a condition fails."""
        if not holds.all():
            raise self.fields.refusal(reason.format(outputs[np.argmin(holds)]))

    def _block(self, points: list[PowerSums]) -> int:
        """Return how many outputs, and entries of X, fit in memory at a time."""
        slot_bytes = sum(point.slot_bits // 8 + 1 for point in points)
        slot_need = PEAK_COPIES * slot_bytes + SLOT_OVERHEAD
        slots = len(self.region.indices) + len(self.region.partners)
        checker.spend(8 * slot_bytes * slots // BITS_PER_UNIT)
        # A block of one entry meets at most two others.
        require_memory(3 * slot_need, "checking a product", self.memory)
        if slots * slot_need < NEGLIGIBLE and self.memory is None:
            return slots
        room = usable_memory() // cores() if self.memory is None else self.memory
        most_slots = min(room // slot_need, LONGEST_PRODUCT // slot_bytes)
        return slots if slots <= most_slots else max(1, most_slots // 3)

    def _outputs(self, points: list[PowerSums]) -> Iterator[Outputs]:
        """Yield the outputs that have kept pairs, a block at a time."""
        block = self._block(points)
        indices, partners, outputs = self.region
        corner = indices.start + partners.start
        paired = range(max(outputs.start, corner), min(outputs.stop, indices[-1] + partners.stop))
        for start in paired[::block]:
            part = range(start, min(start + block, paired.stop))
            places = range(part.start - corner, part.stop - corner)
            sums = [point.at(places, block) for point in points]
            has_pairs = np.flatnonzero(sums[0])
            exponents = self._entries(2, part)[has_pairs] - (self.x.least + self.y.least)
            yield Outputs(has_pairs + start, exponents, [row[has_pairs] for row in sums])

    def check_algorithm_1(self) -> list[Array]:
        """Lemma R5: F(t) / t^e < t at each output. It is reached if the ratio is at least 1."""
        margin = Margin(self.fields)
        t = checker.read_t_above_n(self.fields, self.terms)
        point = PowerSums(self.x, self.y, t, self.meter)
        reached = []
        worst = Decimal(1)
        for outputs in self._outputs([point]):
            self._require_all(
                outputs.exponents >= 0, outputs.numbers, "output {} is out of the product's range"
            )
            # With e above every kept sum there is nothing to bound.
            in_range = np.flatnonzero(outputs.exponents <= self.top)
            numbers = outputs.numbers[in_range]
            sums = outputs.sums[0][in_range]
            # The ratio is greatest, among the outputs with the same e, where F is.
            exponents, classes = np.unique(outputs.exponents[in_range], return_inverse=True)
            powers = point.powers(exponents.astype(np.int64), self.top)
            greatest = np.zeros(len(exponents), object)
            np.maximum.at(greatest, classes, sums)
            if (greatest * t.denominator >= powers * t.numerator).any():
                is_below = sums * t.denominator < powers[classes] * t.numerator
                self._require_all(is_below, numbers, "the product does not round to output {}")
            reached.append(numbers[sums >= powers[classes]])
            worst = max(worst, _greatest_ratio(greatest, powers, margin))
        margin.confirm_logarithm(worst, base=t)
        return reached

    def check_algorithm_2(self) -> list[Array]:
        """Lemma R6: 1 <= α^e F(t) / F(αt) < α at each output, and then it is reached."""
        margin = Margin(self.fields)
        t, alpha_t = checker.read_two_points(self.fields, self.terms)
        alpha = alpha_t / t
        low = PowerSums(self.x, self.y, t, self.meter)
        high = PowerSums(self.x, self.y, alpha_t, self.meter)
        reached = []
        worst = Decimal(1)
        for outputs in self._outputs([low, high]):
            in_range = (outputs.exponents >= 0) & (outputs.exponents <= self.top)
            self._require_all(in_range, outputs.numbers, "output {} is out of the product's range")
            exponents = outputs.exponents.astype(np.int64)
            # The ratio is (αt)^e F(t) over t^e F(αt). Each point's factor q^R cancels in it.
            above = high.powers(exponents, self.top) * outputs.sums[0]
            below = low.powers(exponents, self.top) * outputs.sums[1]
            rounds = (above >= below) & (above * alpha.denominator < below * alpha.numerator)
            self._require_all(rounds, outputs.numbers, "the product does not round to output {}")
            reached.append(outputs.numbers)
            worst = max(worst, _greatest_ratio(above, below, margin))
        margin.confirm_logarithm(worst, base=alpha)
        return reached


def _greatest_ratio(above: Array, below: Array, margin: Margin) -> Decimal:
    """Bound from above the greatest of some quotients, to the precision of the margin."""
    places = 4 * margin.up.prec  # binary places, since 2^4 > 10
    # The division rounds down, and floor(-v) = -ceil(v).
    negated = above * -(gmpy2.mpz(1) << places) // below
    ceiling = -negated.min(initial=0)
    return margin.up.divide(Decimal(int(ceiling)), Decimal(1 << places))


def check_product(plane: Any, step: ProductStep, meter: Any, memory: int | None) -> list[Array]:
    """Check a product step above its floor, and return arrays of the outputs that it reaches."""
    product = Product(plane, step, meter, memory)
    has_alpha = step.fields.has("alpha")
    reached = product.check_algorithm_2() if has_alpha else product.check_algorithm_1()
    step.fields.close()
    return reached
