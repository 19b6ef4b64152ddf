"""Every error that the package raises on purpose."""

from typing import Any


class MaxconError(Exception):
    """The base of all the package's errors."""


class InputError(MaxconError, ValueError):
    """An argument or a file is not what the operation needs."""


class BoundError(MaxconError):
    """A given t, alpha or radius proves nothing."""


class LimitError(MaxconError):
    """The request is past a stated limit on size, memory or work."""


class InvalidCertificate(MaxconError):
    """A certificate is malformed, or does not prove its claim."""


class InternalError(MaxconError):
    """A checker rejected the solver's own result, which is a bug in the package.

    `certificate` holds the rejected claim with its inputs, and `reason` says what failed.
    """

    def __init__(self, reason: str, certificate: Any) -> None:
        super().__init__(reason, certificate)
        self.reason = reason
        self.certificate = certificate

    def __str__(self) -> str:
        return (
            f"the checker rejected the solver's result ({self.reason}), so there is none. "
            "This is a bug in verified_maxcon, not in your input. To save the case for a report, "
            'catch this error and call error.certificate.save("case.json"), or run the command '
            "again with --no-check and its option that saves certificates"
        )
