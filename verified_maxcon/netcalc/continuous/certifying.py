"""Make the certificate of an operation on two curves, and have it checked."""

from collections.abc import Mapping, Sequence

from ...convolution import Options
from ...exact import Exact
from ...exact.outlines import Outline
from ...prooflog import Certificate
from ...prooflog.curves import Split
from ...verification import confirm


def certify(
    operation: str,
    f: Outline,
    g: Outline,
    answer: Mapping[str, Outline | Exact],
    check: bool | None,
    proofs: Sequence[Split] = (),
) -> Certificate:
    """Return the certificate that `operation` gives `answer`, checked unless `check` is False."""
    certificate = Certificate(operation, {"f": f, "g": g, **answer}, proofs)
    # Elsewhere, None lets a slow check be left out. The limits on pieces bound the checker's work
    # too, so here it never is.
    return confirm(certificate, Options.checked(check=True if check is None else check))
