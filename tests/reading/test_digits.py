"""The fast paths against `Fraction`, and against the one-cell parser on malformed text."""

import io
import math
import random
from fractions import Fraction

import pytest

from verified_maxcon import InputError, LimitError
from verified_maxcon.exact import parse_number
from verified_maxcon.reading import digits, load_vector, read_vector


@pytest.mark.parametrize("seed", range(40))
def test_decimals_of_any_length(seed, monkeypatch):
    monkeypatch.setattr(digits, "_BLOCK", 64)
    rng = random.Random(seed)
    whole, places = rng.choice([1, 9, 17, 18, 19]), rng.choice([0, 1, 9, 17])

    def number():
        parts = (
            "".join(rng.choices("0599", k=rng.randint(1, max(1, most)))) for most in (whole, places)
        )
        return (
            rng.choice(["", "-"])
            + next(parts)
            + (f".{next(parts)}" if places and rng.random() < 0.9 else "")
        )

    lines = [number() + (f"e{rng.randint(-30, 30)}" if seed % 5 == 0 else "") for _ in range(300)]
    expected = list(map(Fraction, lines))
    vector = digits.read_plain("\n".join(lines))
    assert vector.tolist() == expected
    assert vector.denominator == math.lcm(*(value.denominator for value in expected))
    assert load_vector(io.StringIO("\n".join(lines) + "\n1/1")).tolist() == [*expected, 1]


def test_the_fast_path_accepts_only_what_the_parser_does():
    rng, accepted = random.Random(0), 0
    for _ in range(6000):
        text = "".join(rng.choices("0123456--..e+\n\n_ ", k=rng.randint(1, 7)))
        try:
            expected = [parse_number(line) for line in text.split("\n")]
        except (InputError, LimitError):
            expected = None
        if (vector := digits.read_plain(text)) is not None:
            accepted += 1
            assert vector.tolist() == expected, text
    assert accepted > 500


def test_types_follow_the_values():
    assert list(map(type, read_vector(io.StringIO("1.0\n2e0\n")))) == [int, int]
    assert list(map(type, read_vector(io.StringIO("1.5\n2\n")))) == [Fraction, Fraction]


def test_a_fault_far_down_a_long_file_is_placed():
    with pytest.raises(InputError, match="line 50002: '1-2'"):
        read_vector(io.StringIO("value\n" + "12345\n" * 50_000 + "1-2\n7\n"))
