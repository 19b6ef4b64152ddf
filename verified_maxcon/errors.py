"""Every error that the package raises on purpose."""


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
