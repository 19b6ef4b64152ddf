"""Every error that the package raises on purpose."""

from typing import Any


class MaxconError(Exception):
    """The base of all the package's errors.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> try:
    ...     vm.maxcon([], [1])
    ... except vm.MaxconError as error:
    ...     print(error)
    a is empty; it needs at least one entry
    """


class InputError(MaxconError, ValueError):
    """An argument or a file is not what the operation needs. It is also a `ValueError`.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> vm.maxcon([1, "two"], [3])
    Traceback (most recent call last):
    verified_maxcon.errors.InputError: a[1]: 'two' is not a number
    """


class BoundError(MaxconError):
    """A given t, alpha or radius does not prove the result. The message says what would.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> try:
    ...     vm.maxcon([3, 1, 2, 4, 1, 2], [5, 3, 0, 4], t=2)
    ... except vm.BoundError as error:
    ...     "t = 5 works" in str(error)
    True
    """


class LimitError(MaxconError):
    """The request exceeds a stated limit on size, memory or work.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> vm.maxcon(range(10**9), [0])
    Traceback (most recent call last):
    verified_maxcon.errors.LimitError: a is longer than the limit of 100,000,000 entries
    """


class InvalidCertificate(MaxconError):
    """A certificate is malformed, or does not prove its claim.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> try:
    ...     vm.check(vm.maxcon([1, 2], [3]), inputs=[[1, 5], [3]])
    ... except vm.InvalidCertificate:
    ...     print("it is about other vectors")
    it is about other vectors
    """


class InternalError(MaxconError):
    """A checker rejected the solver's own result, which is a bug in the package.

    Parameters
    ----------
    reason : str
        What the checker found wrong. It is kept as the attribute `reason`.
    certificate : Certificate
        The rejected claim with its inputs. It is kept as the attribute `certificate`.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> try:
    ...     result = vm.maxcon([1, 2], [3], check=True)
    ... except vm.InternalError as error:
    ...     error.certificate.save("case.json")  # to attach to a bug report
    """

    def __init__(self, reason: str, certificate: object) -> None:
        super().__init__(reason, certificate)
        self.reason = reason
        # `Certificate` cannot be named here, since its module imports this one.
        self.certificate: Any = certificate

    def __str__(self) -> str:
        return (
            f"the checker rejected the solver's result ({self.reason}), so there is none. "
            "This is a bug in verified_maxcon, not in your input. To save the case for a report, "
            'catch this error and call error.certificate.save("case.json"), or run the command '
            "again with --no-check and its option that saves certificates"
        )
