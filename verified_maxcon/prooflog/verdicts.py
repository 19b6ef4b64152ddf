"""Run the lone checker, and turn its verdicts into the package's results and errors."""

from dataclasses import dataclass

from .. import checker
from ..errors import InvalidCertificate, LimitError


class UnreadableCertificate(InvalidCertificate):
    """The file is not a certificate of any known version."""


@dataclass(frozen=True, repr=False)
class Verified:
    """What a certificate was found to prove. `sha256` is that of the inputs."""

    operation: str
    lengths: tuple[int, ...]
    sha256: str
    statement: str

    def __str__(self) -> str:
        return self.statement

    def __repr__(self) -> str:
        return f"<{self.statement}>"


def verify(
    data: bytes, max_work: int | None = None, inputs: list[list[str]] | None = None
) -> Verified:
    try:
        return Verified(**checker.verify(data, max_work, inputs))
    except checker.Refusal as refusal:
        verdict, reason = refusal.args
        errors = {checker.TOO_MUCH_WORK: LimitError, checker.UNREADABLE: UnreadableCertificate}
        raise errors.get(verdict, InvalidCertificate)(
            reason.replace("--max-work", "max_work (--max-work)")
        ) from None
    except RecursionError:
        raise UnreadableCertificate("the file is nested too deeply") from None
    except (MemoryError, OverflowError):  # a list too long to index, under a raised limit
        raise LimitError("the memory ran out while checking") from None
