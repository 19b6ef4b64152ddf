"""Work in a child process gives what work in this one does."""

import pytest

from verified_maxcon import LimitError
from verified_maxcon.bounds import polynomial_worker, polynomials


def test_factors_from_a_child_process(monkeypatch):
    monkeypatch.setattr(polynomials, "LONG_FACTORING_DEGREE", 0)
    monkeypatch.setattr(polynomial_worker, "factor", None)  # in this process alone
    content, factors = polynomials.factorisation((3, 12, 15, 6))  # 3 (1 + t)^2 (1 + 2t)
    assert (content, sorted(factors)) == (3, [((1, 1), 2), ((1, 2), 1)])


def test_a_child_that_stops_is_a_limit_error(monkeypatch, tmp_path):
    stopping = tmp_path / "worker.py"
    stopping.write_text("raise SystemExit('Unable to allocate memory')")
    monkeypatch.setattr(polynomials, "LONG_FACTORING_DEGREE", 0)
    monkeypatch.setattr(polynomial_worker, "__file__", str(stopping))
    with pytest.raises(LimitError, match="degree 1, .*: Unable to allocate memory"):
        polynomials.factorisation((1, 1))
