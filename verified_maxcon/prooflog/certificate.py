"""A claim together with its proofs."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from ..files import FilePath, atomic_path
from . import latex, text
from .claims import Proofs, inputs_sha256
from .decode import decode
from .encode import common_scale, encode
from .verdicts import verify


class Certificate:
    """The proof log of a result. Print it, save it, export it to LaTeX, or pass it to `check`."""

    def __init__(self, operation: str, claim: Mapping[str, Any], proofs: Proofs) -> None:
        self.operation, self._claim, self._proofs = operation, claim, proofs
        self._from_file = False

    @classmethod
    def load(cls, path: FilePath) -> "Certificate":
        """Read a saved certificate. This does not verify it: `check` does."""
        operation, scale, claim, proofs = decode(Path(path).read_bytes())
        certificate = cls(operation, claim, proofs)
        certificate._scale, certificate._from_file = scale, True
        return certificate

    @cached_property
    def _scale(self) -> int:
        return common_scale(self._claim, self._proofs)

    def _pieces(self) -> Iterator[bytes]:
        return (
            piece.encode()
            for piece in encode(self.operation, self._scale, self._claim, self._proofs)
        )

    def to_json(self) -> str:
        """Return the text that `save` writes."""
        return b"".join(self._pieces()).decode()

    def save(self, path: FilePath) -> None:
        """Write the certificate as JSON. The file appears whole or not at all."""
        with atomic_path(path) as scratch, scratch.open("wb") as file:
            file.writelines(self._pieces())

    @cached_property
    def sha256(self) -> str:
        """The SHA-256 of the file that `save` writes."""
        digest = hashlib.sha256()
        for piece in self._pieces():
            digest.update(piece)
        return digest.hexdigest()

    @cached_property
    def inputs_sha256(self) -> str:
        """The SHA-256 of the input vectors, as the checker prints it."""
        return inputs_sha256(self.operation, self._claim)

    def to_latex(
        self,
        title: str | None = None,
        label: str | None = None,
        *,
        standalone: bool = False,
        max_work: int | None = None,
    ) -> str:
        """Return a proposition and its proof, or with `standalone` a whole document.

        A certificate from a file is checked first, within `max_work`, so that no false proposition is written.
        """
        if self._from_file:
            verify(self.to_json().encode(), max_work)
        parts = self.operation, self._scale, self._claim, self._proofs
        return latex.proposition(
            *parts, sha256=self.sha256, title=title, label=label, standalone=standalone
        )

    def __str__(self) -> str:
        return text.page(self.operation, self._scale, self._claim, self._proofs)

    def __repr__(self) -> str:
        return f"<Certificate of {self.operation}>"
