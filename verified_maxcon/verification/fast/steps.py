"""The steps of a plane, read from the log or from a file, and the tasks that check them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ... import checker
from ...checker import Fields, require
from ...exact import Rational, format_exact
from ...machine import require_memory
from ...prooflog import steps as log
from .loops import compiled
from .product import ProductStep, check_product
from .regions import Region, Shape, only_region
from .tasks import Task
from .vectors import to_limbs

# Work is in rough nanoseconds. Up to `FEW_SHARES` shares are short, so that threads end together.
SHORT_SHARE = 10**6
LONG_SHARE = 10**8
FEW_SHARES = 24
PRODUCT_OUTPUT_WORK = 2000
TWIST_PLACE_WORK = 30
# A twisted plane has four int64 for each place. In a file, each place costs these units of work.
TWIST_PLACE_BYTES = 32
TWIST_PLACE_UNITS = 40
LONGEST_NUMERAL = 7000  # characters; no longer number fits in the compiled loops


@dataclass(frozen=True)
class Setting:
    """What all the steps of one convolution are checked with."""

    meter: Any
    strip: int  # the most outputs of a window that are taken at a time
    task_memory: int | None  # the bytes that one task may use, if the user has set a limit


@dataclass(frozen=True)
class TwistStep:
    """A twist whose numbers have been confirmed, with the steps of the plane inside it."""

    region: Region
    multiplier: int
    modulus: int
    inner: "Steps"


class Steps:
    """The steps of one plane. Reading them confirms all that does not depend on its entries."""

    def __init__(
        self, shape: Shape, steps: Sequence[Any], setting: Setting, place: str = ""
    ) -> None:
        """`place` names the twists that the plane is inside, for messages."""
        self.place = place
        self.shape = shape
        self.setting = setting
        self.listed = compiled.StepList(*shape, setting.strip, place)
        self.products: list[ProductStep] = []
        self.twists: list[TwistStep] = []
        for step in steps:
            if isinstance(step, log.Step | log.TileSteps):
                self._add_record(step)
            else:
                self._add_written(step)

        own_work = int(self.listed.work)
        short_shares = min(own_work // SHORT_SHARE, FEW_SHARES)
        self.shares = max(1, short_shares, own_work // LONG_SHARE)
        self.task_count: int = 1 + self.shares + len(self.products)
        self.work: int = own_work
        for product in self.products:
            self.work += PRODUCT_OUTPUT_WORK * len(product.region.outputs)
        for twist in self.twists:
            self.task_count += twist.inner.task_count
            self.work += twist.inner.work + TWIST_PLACE_WORK * twist.modulus

    def tasks(self, plane: Any, *, outermost: bool = True) -> Iterator[Task]:
        """Yield tasks that together show the plane to be bounded (Lemma R8).

        In the outermost plane, a product's task returns the outputs that it shows to be reached.
        """
        meter = self.setting.meter
        for product in self.products:
            task = partial(check_product, plane, product, meter, self.setting.task_memory)
            yield task if outermost else partial(_without_result, task)
        yield partial(self.listed.check_coverage, meter)
        for share in range(self.shares):
            yield partial(plane.check_steps, self.listed, share, self.shares, meter)
        for twist in self.twists:
            need = TWIST_PLACE_BYTES * twist.modulus
            require_memory(need, "checking a twist", self.setting.task_memory)
            inverse = pow(twist.multiplier, -1, twist.modulus)
            outputs = twist.region.output_ends
            indices = twist.region.index_ends
            inner = plane.twisted(outputs, indices, twist.multiplier, inverse, twist.modulus)
            yield from twist.inner.tasks(inner, outermost=False)

    def _next_name(self) -> str:
        return f"{self.place}step {self.listed.count}"

    def _add_record(self, record: log.Record) -> None:
        """Add a record of the solver's log."""
        if isinstance(record, log.TileSteps):
            self._add_tiles(record)
            return
        region = record.outputs, record.indices
        if isinstance(record, log.Enumerate):
            self._add(compiled.Rule.enumerate, *region)
        elif isinstance(record, log.Bound):
            slope = record.slope
            self._add(compiled.Rule.bound, *region, record.block, *slope.as_integer_ratio())
        elif isinstance(record, log.Window):
            self._add_window(*region, record.slope, record.floor)
        elif isinstance(record, log.Product):
            self._add_product(*region, Fields(_as_written(record), self._next_name()))
        elif isinstance(record, log.Twist):
            self._add_twist(*region, record.multiplier, record.modulus, record.steps)
        else:
            raise checker.Refusal(checker.REJECTED, f"unknown rule {type(record).__name__}")

    def _add_written(self, written: Any) -> None:
        """Add a step of a file."""
        fields = Fields(written, self._next_name())
        rule = fields.take("rule", str)
        region = fields.take("outputs", list), fields.take("indices", list)
        if rule == "bound":
            slope = _read_ratio(fields.take("slope", str))
            self._add(compiled.Rule.bound, *region, fields.take("block", int), *slope)
        elif rule == "enumerate":
            self._add(compiled.Rule.enumerate, *region)
        elif rule == "window":
            self._add_window(*region, fields.number("slope"), fields.number("floor"))
        elif rule == "product":
            self._add_product(*region, fields)
            return  # Its other fields depend on the entries, so `check_product` closes it.
        elif rule == "twist":
            multiplier = fields.take("multiplier", int)
            modulus = fields.take("modulus", int)
            self._add_twist(*region, multiplier, modulus, fields.take("steps", list))
        else:
            raise fields.refusal(f"unknown rule {rule!a:.30}")
        fields.close()

    def _add(
        self,
        rule: Any,
        outputs: Any,
        runs: Any,
        block: int = 1,
        rise: int = 0,
        denominator: int = 1,
        level: int = 0,
    ) -> None:
        """List a step, with the slope rise / denominator and the floor level / denominator.

        This refuses a range that is malformed, empty or outside the plane.
        """
        self.listed.add(self.setting.meter, rule, outputs, runs, block, rise, denominator, level)

    def _add_tiles(self, tiles: log.TileSteps) -> None:
        slopes = None if tiles.slopes is None else to_limbs(tiles.slopes)
        self.listed.add_tiles(
            self.setting.meter,
            tiles.size,
            tiles.outputs,
            tiles.indices,
            tiles.stops,
            slopes,
            *tiles.slope_unit.as_integer_ratio(),
        )

    def _add_window(self, outputs: Any, runs: Any, slope: Rational, floor: Rational) -> None:
        denominator = math.lcm(slope.denominator, floor.denominator)
        rise = slope.numerator * (denominator // slope.denominator)
        level = floor.numerator * (denominator // floor.denominator)
        self._add(compiled.Rule.window, outputs, runs, 1, rise, denominator, level)

    def _add_product(self, outputs: Any, runs: Any, fields: Fields) -> None:
        floor = fields.number("floor")
        fields.require(
            floor.denominator == 1 and floor >= 0, "the floor is not a whole number of at least 0"
        )
        self._add(compiled.Rule.product, outputs, runs, level=floor.numerator)
        region = only_region(self.shape, outputs, runs)
        self.products.append(ProductStep(region, floor.numerator, fields))

    def _add_twist(
        self, outputs: Any, runs: Any, multiplier: int, modulus: int, steps: Sequence[Any]
    ) -> None:
        name = self._next_name()
        self._add(compiled.Rule.twist, outputs, runs)
        region = only_region(self.shape, outputs, runs)
        # Lemma R14: these two conditions give different entries of a vector different places.
        require(modulus >= max(map(len, region)), f"{name}: the modulus is too small")
        require(
            0 < multiplier <= modulus and math.gcd(multiplier, modulus) == 1,
            f"{name}: the multiplier is not a unit",
        )
        checker.spend(TWIST_PLACE_UNITS * modulus)
        if 2 * modulus >= compiled.LENGTH_LIMIT:
            raise compiled.TooWide
        shape = Shape(modulus, 2 * modulus, (modulus, 2 * modulus))
        inner = Steps(shape, steps, self.setting, place=f"{name}, ")
        self.twists.append(TwistStep(region, multiplier, modulus, inner))


def _read_ratio(text: str) -> tuple[int, int]:
    if len(text) > LONGEST_NUMERAL:
        raise compiled.TooWide
    return checker.read_ratio(text)


def _as_written(product: log.Product) -> dict[str, str]:
    """Return the fields of a product, other than its region, as a file has them."""
    written = {
        "floor": format_exact(product.floor),
        "t": format_exact(product.t),
        "theorem": product.theorem,
        "bound": product.bound,
        "margin": product.margin,
    }
    if product.alpha is not None:
        written["alpha"] = format_exact(product.alpha)
    return written


def _without_result(task: Task) -> None:
    """Run a product inside a twist. What it reaches may involve a filler, so that is dropped."""
    task()
