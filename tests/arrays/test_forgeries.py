"""Both checkers give the same verdict on certificates of arrays, and accept only true ones."""

import json
import math
from random import Random

import numpy as np
import pytest

import verified_maxcon as vm
from tests.arrays import loops
from tests.checker import plain, table_arrays
from tests.checker.documents import VERIFIED
from tests.verification import verdicts
from verified_maxcon import checker
from verified_maxcon.arrays import solver
from verified_maxcon.arrays.layout import Layout
from verified_maxcon.verification import fast

pytestmark = pytest.mark.skipif(not fast.is_available(), reason="the fast checker is not built")


@pytest.mark.parametrize("case", table_arrays.REFUSED + table_arrays.UNUSUAL)
def test_the_table_of_the_plain_checker(case):
    options = case.options | ({"max_work": 10**6} if "max_work" in case.options else {})
    assert verdicts.fast_on_file(case.document, **options)[0] == case.verdict


def random_result(rng):
    axes = rng.randint(1, 3)
    minimum = rng.random() < 0.5
    absent = math.inf if minimum else -math.inf
    a_shape, b_shape = ([rng.randint(1, 5 - axes) for _ in range(axes)] for _ in "ab")
    a = loops.random_array(rng, a_shape, rng.choice(loops.KINDS), absent)
    b = loops.random_array(rng, b_shape, rng.choice(loops.KINDS), -math.inf)
    function = vm.morphology.grey_erosion if minimum else vm.morphology.grey_dilation
    mode = rng.choice(["constant", "constant", "nearest", "wrap", "reflect", "mirror"])
    origin = [rng.randrange(length) - length // 2 for length in b_shape]
    cval = rng.choice([0, 0.1, "1/3", 10**30, absent])
    return function(a, structure=b, mode=mode, cval=cval, origin=origin)


def forgeries(document, rng):
    for key in ("a_shape", "b_shape", "c_shape", "first", "a", "b", "c"):
        yield {key: document[key][::-1]}
    yield {key: document[key][::-1] for key in ("a_shape", "b_shape", "c_shape", "first")}
    yield {"border": rng.choice(list(checker.BORDERS))}
    yield {"first": [first + rng.choice([-1, 1]) for first in document["first"]]}
    for key in {"a", "b", "c", "fill"} & set(document):
        yield {key: [*document[key][:-1], "7"]}


def test_forged_shapes_borders_and_values():
    rng = Random(0)
    rejected = 0
    for _ in range(60):
        certificate = random_result(rng).certificate
        honest = json.loads(certificate.to_json())
        expected = verdicts.plain_on_file(honest)
        assert expected[0] == VERIFIED
        assert verdicts.fast_on_file(honest) == verdicts.fast_in_memory(certificate) == expected
        for change in forgeries(honest, rng):
            forged = honest | change
            verdict = verdicts.plain_on_file(forged)
            assert verdicts.agree(verdict, verdicts.fast_on_file(forged)), forged
            assert verdict[0] != VERIFIED or plain.is_true(forged), forged
            rejected += verdict[0] != VERIFIED
    assert rejected > 300


def test_a_wrong_layout_in_the_solver_raises_instead_of_returning(monkeypatch):
    def mirrored_in_place_of_reflected(a, layout, fill):
        outputs = [range(first, first + 3) for first in layout.first]
        return lay_out(a, Layout(layout.a_shape, layout.b_shape, outputs, "mirror"), fill)

    lay_out = solver._laid_out_a
    monkeypatch.setattr(solver, "_laid_out_a", mirrored_in_place_of_reflected)
    with pytest.raises(vm.InternalError):
        vm.morphology.grey_dilation(np.arange(9).reshape(3, 3), structure=np.eye(3) * 50)


@pytest.mark.parametrize("name", ["fast", "plain"])
def test_a_certificate_is_compared_with_arrays_and_their_shapes(name):
    a = np.array([[1, 2, -math.inf], [4, 5, 6]])
    result = vm.maxcon_nd(a, [[0, 0.5]])
    assert vm.check(result, checker=name, inputs=[a, [[0, "1/2"]]]).lengths == (6, 2)
    for other in (a.reshape(3, 2), a.ravel(), a + 1):
        with pytest.raises(vm.InvalidCertificate, match="about other"):
            vm.check(result, checker=name, inputs=[other, [[0, 0.5]]])


def test_the_most_axes_are_still_checked():
    a = np.arange(2).reshape((1,) * 63 + (2,))
    result = vm.maxcon_nd(a, a)
    assert result.checked
    assert np.asarray(result).ravel().tolist() == [0, 1, 2]
