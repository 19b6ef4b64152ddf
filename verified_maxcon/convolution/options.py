"""The keywords that every convolution takes, checked once."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError, LimitError
from ..exact import Array, Rational, to_count, to_rational

METHODS = ("auto", "lse", "difference", "direct")
PARAMETER_DIGITS = 200


@dataclass(frozen=True)
class Options:
    """The keywords of `maxcon`, which documents them."""

    method: str = "auto"
    t: Rational | None = None
    alpha: Rational | None = None
    memory_limit: int | None = None
    executor: Executor | None = None
    progress: bool | None = None
    check: bool | None = None
    # For vectors that hold arrays with gaps between their rows: the outputs that are not gaps.
    claimed: Array | None = None

    @classmethod
    def checked(
        cls,
        memory_limit: Any = None,
        executor: Any = None,
        progress: bool | None = None,
        check: Any = None,
    ) -> "Options":
        """Return the options that every operation has, or raise `InputError` for a bad one."""
        if executor is not None and not callable(getattr(executor, "submit", None)):
            raise InputError("executor must be a concurrent.futures.Executor")
        if check is not None and not isinstance(check, bool):
            raise InputError(f"check must be None, True or False, not {check!r}")
        limit = None if memory_limit is None else to_count(memory_limit, "memory_limit", least=0)
        return cls(memory_limit=limit, executor=executor, progress=progress, check=check)

    def using(self, method: Any, t: Any, alpha: Any) -> "Options":
        """Return these options with a method and its parameters, if those agree."""
        if not isinstance(method, str) or method not in METHODS:
            raise InputError(
                f"method must be one of {', '.join(map(repr, METHODS))}, not {method!r}"
            )
        if method == "auto" and (t is not None or alpha is not None):
            method = "lse" if alpha is None else "difference"
        if t is not None and method == "direct":
            raise InputError("method 'direct' has no t")
        if alpha is not None and method != "difference":
            raise InputError(f"method {method!r} has no alpha; it belongs to 'difference'")
        return replace(self, method=method, t=parameter(t, "t"), alpha=checked_alpha(alpha))


def parameter(value: Any, name: str) -> Rational | None:
    """Return t or alpha at its exact value. Its powers are computed, so its length is limited."""
    if value is None:
        return None
    exact = to_rational(value, name)
    if max(abs(exact.numerator), exact.denominator) >= 10**PARAMETER_DIGITS:
        raise LimitError(f"{name} has more than the limit of {PARAMETER_DIGITS} digits")
    return exact


def checked_alpha(value: Any) -> Rational | None:
    alpha = parameter(value, "alpha")
    if alpha is not None and (alpha <= 0 or alpha == 1):
        raise InputError("alpha must be positive and not 1, since D divides by log alpha")
    return alpha
