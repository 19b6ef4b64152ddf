"""The proved checker accepts the solver's window sums, around gaps and for chosen lengths."""

from fractions import Fraction

import verified_maxcon as vm
from tests.reference import seeded

from .tools import PROGRAM, require_built


def test_series_with_gaps():
    require_built(PROGRAM)
    for rng in seeded(30):
        count = rng.choice([1, 8, 200])
        unit = rng.choice([1, Fraction(1, 10), 2**61])
        share = rng.choice([0.02, 0.3, 0.9])
        series = [None if rng.random() < share else rng.randint(-9, 9) * unit for _ in range(count)]
        lengths = rng.choice([None, [rng.randint(1, count), rng.randint(1, count)]])
        function = rng.choice([vm.max_subsums, vm.min_subsums])
        result = function(series, rng.choice(["avoid", "zero"]), lengths)
        assert vm.check(result, checker="proved", inputs=[series]).checker == "proved"
