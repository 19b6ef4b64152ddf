import runpy
from pathlib import Path

import pytest

from verified_maxcon.testing import audit

from .right import definition

pytest.importorskip("scipy")

AUDITED = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "audited.py"))


def test_dilation_is_right_on_small_values():
    assert audit(AUDITED["dilation"], values=(-1000, 1000), max_length=8)


def test_algorithm_1_in_doubles_gets_the_papers_example_but_not_single_digits():
    function = AUDITED["algorithm_1"]
    assert function([3, 1, 2, 4, 1, 2], [5, 3, 0, 4]).tolist() == [8, 6, 7, 9, 7, 7, 8, 5, 6]
    a, b = audit(function, values=(0, 9)).counterexample
    assert function(a, b).tolist() != definition(a, b)
