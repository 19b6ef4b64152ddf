"""Exact max-plus and min-plus convolutions, each with a certificate."""

from .errors import BoundError, InputError, InvalidCertificate, LimitError, MaxconError

__version__ = "1.0.0"

__all__ = ["BoundError", "InputError", "InvalidCertificate", "LimitError", "MaxconError"]
