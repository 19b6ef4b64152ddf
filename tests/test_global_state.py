"""No call changes another library's global settings, or gives an answer that depends on them."""

import contextlib
import decimal
import gc
import sys
import threading
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest

import verified_maxcon as vm
from verified_maxcon import smooth, tropical
from verified_maxcon.tropical import roots

A, B = [3, 1, 2, 4, 1, 2], [5, 3, 0, 4]
METHODS = ["lse", "ratio", "difference", "pnorm", "cauchy"]


def everything():
    """Return the answers of calls that between them use every arithmetic library."""
    roots.roots_of.cache_clear()
    results = [vm.certify_max(A, method) for method in METHODS]
    results += [vm.maxcon(A, B, t=5), vm.maxcon(A, B, alpha="1.000000000001")]
    results.append(vm.maxcon([decimal.Decimal("1.23456789E+3"), 0.1], [1e-300]))
    answers = [
        (repr(result), result.certificate.to_json(), str(vm.check(result.certificate)))
        for result in results
    ]
    answers.append(vm.maxcon(np.arange(300) / 4, [0]).values)
    answers.append(vm.bounds.ratio_base(1000, delta="0.01"))
    answers.append(tropical.tentacle_lines([0, 1, 1, 1, 3, 4, 4]))
    answers.append(tropical.amoeba([0, 1, 1, 3]).contains(0, "0.5"))
    return answers


def smooth_values():
    return [
        smooth.logsumexp(A, 3),
        smooth.ratio(A, 3, k=2),
        smooth.cauchy(A, radius="1/5", nodes=5),
        smooth.cauchy_error(A, nodes=5),
        smooth.multiplicity(A, 9),
        smooth.convolve(A, B, 3, 2),
        smooth.coefficients(A, 12),
    ]


@contextlib.contextmanager
def setting(owner, **values):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in values.items():
            patch.setattr(owner, name, value)
        yield


@contextlib.contextmanager
def strict_decimals():
    narrow = {"prec": 2, "Emax": 3, "Emin": -3, "clamp": 1, "rounding": decimal.ROUND_UP}
    with setting(decimal.DefaultContext, **narrow), decimal.localcontext(**narrow) as context:
        context.traps = dict.fromkeys(context.traps, True)
        yield


@pytest.mark.parametrize(
    "unusual",
    [
        lambda: setting(flint.ctx, prec=2, cap=1),
        lambda: setting(flint.ctx, prec=3000, cap=40),
        lambda: gmpy2.context(precision=2, emax=8, emin=-8, trap_inexact=True),
        strict_decimals,
    ],
    ids=["low FLINT", "high FLINT", "gmpy2", "decimal"],
)
def test_answers_do_not_depend_on_the_users_settings(unusual):
    usual = everything(), smooth_values()
    with unusual():
        assert (everything(), smooth_values()) == usual


def test_exact_answers_do_not_depend_on_mpmaths_precision():
    usual = everything()
    with mpmath.workprec(3):
        assert everything() == usual


def test_other_threads_never_see_less_than_the_user_set():
    # Another thread could run at any call or return, so the settings are read at each.
    seen = set()

    def look(*_):
        seen.add(
            (
                mpmath.mp.prec,
                min(flint.ctx.prec, 1000),
                min(flint.ctx.cap, 20),
                gc.isenabled(),
                decimal.DefaultContext.prec,
            )
        )

    def work():
        sys.setprofile(look)
        for method in METHODS:
            vm.certify_max(A, method)
        smooth.coefficients(A, 3)
        results.append(vm.maxcon(np.arange(300) * 100.25, [0]).values[-1])

    results = []
    with mpmath.workprec(1664), setting(flint.ctx, prec=1000, cap=20):
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
        assert (flint.ctx.prec, flint.ctx.cap) == (1000, 20)
    assert results == [299 * 100.25]
    assert seen == {(1664, 1000, 20, True, 28)}


def test_a_setting_made_during_a_call_is_kept():
    from verified_maxcon.bounds.shared_precision import precision

    with setting(flint.ctx, prec=53):
        with precision(200):
            flint.ctx.prec = 777  # as another thread might
        assert flint.ctx.prec == 777


def test_a_margin_is_a_lower_bound_at_an_alpha_near_one():
    # The margin is 1 less the greatest error of D, found here from its definition at t = 2.
    alpha = 1 + Fraction(1, 10**12)
    recorded = vm.maxcon(A, B, alpha=alpha).certificate.to_json()
    margin = Fraction(recorded.partition('"margin":')[2].split('"')[1])
    with mpmath.workdps(60):
        step = mpmath.mpf(alpha.numerator) / alpha.denominator
        errors = []
        for k in range(len(A) + len(B) - 1):
            sums = [A[i] + B[k - i] for i in range(len(A)) if 0 <= k - i < len(B)]
            quotient = sum((2 * step) ** x for x in sums) / sum(2**x for x in sums)
            errors.append(max(sums) - mpmath.log(quotient, step))
        true_margin = Fraction(str(1 - max(errors)))
    assert true_margin - Fraction(1, 10**8) < margin <= true_margin
