"""Random convolutions against a double loop. The checker must accept every certificate."""

import collections

import verified_maxcon as vm
from tests.reference import INF, assert_witnesses, double_loop, random_pair, seeded, steps


def run_cases(count, longest, *, small_range=False, **keywords):
    """Return how often each rule was used."""
    used = collections.Counter()
    for rng in seeded(count):
        function, best, absent = rng.choice([(vm.maxcon, max, -INF), (vm.mincon, min, INF)])
        a, b = (
            random_pair(rng, longest, absent, [2, 3, 5])
            if small_range
            else random_pair(rng, longest, absent)
        )
        full, short, long = double_loop(a, b, best), min(len(a), len(b)), max(len(a), len(b))
        length = rng.randint(1, len(full))
        cut, first, size = rng.choice(
            [
                ({}, 0, len(full)),
                ({}, 0, len(full)),
                ({"length": length}, 0, length),
                ({"mode": "same"}, (short - 1) // 2, long),
                ({"mode": "valid"}, short - 1, long - short + 1),
            ]
        )
        result = function(a, b, **cut, **keywords)
        assert result.values == full[first : first + size], (
            f"{function.__name__}({a}, {b}, **{cut})"
        )
        assert_witnesses(a, b, result, first)
        vm.check(result.certificate)
        used.update(step["rule"] for step in steps(result))
    return used
