"""Tiles that are held as arrays give the steps, and the text, that a plain loop does."""

import json
from fractions import Fraction

import numpy as np

from tests.reference import seeded
from verified_maxcon.prooflog import encode, steps
from verified_maxcon.prooflog.steps import Bound, Enumerate, TileSteps


def random_tiles(rng):
    """Return some tiles, and their steps as found index by index."""
    size = rng.choice([1, 4])
    stops = (rng.randint(21, 24), rng.randint(21, 24))
    unit = rng.choice([None, 1, Fraction(1, 4), Fraction(3, 2**70), 2**70])
    most = rng.choice([9, 2**62 - 1, 2**90])
    outputs, indices, slopes, expected = [], [], [], []
    for output in sorted(rng.sample(range(0, 21, size), rng.randint(0, 5))):
        starts = sorted(rng.sample(range(0, 21, size), rng.randint(1, 6)))
        slope = rng.choice([0, most, -most, rng.randint(-most, most)])
        outputs += [output] * len(starts)
        indices += starts
        slopes += [slope] * len(starts)
        covered = [i for start in starts for i in range(start, start + size) if i < stops[1]]
        run_starts = [i for i in covered if i - 1 not in covered]
        run_stops = [i + 1 for i in covered if i + 1 not in covered]
        runs = tuple(zip(run_starts, run_stops, strict=True))
        region = (output, min(output + size, stops[0])), runs
        expected.append(Enumerate(*region) if unit is None else Bound(*region, size, slope * unit))
    held = None if unit is None else np.array(slopes, np.int64 if most < 2**63 else object)
    arrays = np.array(outputs, np.int32), np.array(indices, np.int32)
    return TileSteps(size, *arrays, stops, held, unit or 1), expected


def test_tiles_become_steps_and_text(monkeypatch):
    monkeypatch.setattr(steps, "TILES_AT_A_TIME", 5)
    monkeypatch.setattr(encode, "TILES_AT_A_TIME", 7)
    for rng in seeded(200):
        tiles, expected = random_tiles(rng)
        assert list(tiles) == expected
        assert tiles.count() == len(expected)
        written = list(encode._steps([tiles]))
        assert written == list(encode._steps(expected))
        assert [json.loads(text)["indices"] for text in written] == [
            list(map(list, step.indices)) for step in expected
        ]
