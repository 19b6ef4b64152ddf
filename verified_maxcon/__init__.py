"""Exact max-plus and min-plus convolutions, each with a certificate.

>>> import verified_maxcon as vm
>>> result = vm.maxcon([3, 1, 2, 4, 1, 2], [5, 3, 0, 4])
>>> result.values
[8, 6, 7, 9, 7, 7, 8, 5, 6]
>>> vm.check(result.certificate).operation
'maxcon'
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import morphology, netcalc
from .api import maxcon, mincon
from .applications.many import maxcon_all, mincon_all
from .applications.maximum import certify_max
from .applications.subsums import max_subsums, min_subsums
from .arrays import maxcon_nd, mincon_nd
from .convolution import backend
from .errors import (
    BoundError,
    InputError,
    InternalError,
    InvalidCertificate,
    LimitError,
    MaxconError,
)
from .prooflog import Certificate
from .reading import read_vector
from .verification import check
from .version import __version__ as __version__

if TYPE_CHECKING:
    from . import bounds, experiments, figures, smooth, testing, tropical

__all__ = [
    "BoundError",
    "Certificate",
    "InputError",
    "InternalError",
    "InvalidCertificate",
    "LimitError",
    "MaxconError",
    "backend",
    "bounds",
    "certify_max",
    "check",
    "experiments",
    "figures",
    "max_subsums",
    "maxcon",
    "maxcon_all",
    "maxcon_nd",
    "min_subsums",
    "mincon",
    "mincon_all",
    "mincon_nd",
    "morphology",
    "netcalc",
    "read_vector",
    "smooth",
    "testing",
    "tropical",
]


def __getattr__(name: str) -> ModuleType:
    # The remaining subpackages load on first use, since importing mpmath and FLINT is slow.
    if name in __all__:
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
