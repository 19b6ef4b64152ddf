"""A claim together with its proofs."""

import hashlib
import html
import json
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from ..files import FilePath, atomic_path
from ..machine import within_memory
from . import coq, digests, latex, text
from .claims import Claim, Proofs
from .decode import decode
from .encode import common_scale, encode
from .verdicts import to_work_limit, verify


class Certificate:
    """The proof log of a result. Print it, save it, export it to LaTeX, or pass it to `check`.

    Two certificates are equal if they make the same claim, whatever their proofs. So a loaded
    certificate that equals a true one has a true claim, but its own proof may still be wrong.

    Get one from a result or from `load`. The constructor is not public.

    Attributes
    ----------
    operation : str
        The kind of claim, such as "maxcon" or "max_subsums".

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> searched = vm.maxcon([3, 1, 2], [5, 3]).certificate
    >>> searched == vm.maxcon([3, 1, 2], [5, 3], method="lse").certificate
    True
    """

    # Whether a checker has accepted it. `verification.confirm` and `check` set this.
    _accepted = False

    def __init__(self, operation: str, claim: Claim, proofs: Proofs) -> None:
        self.operation = operation
        self._claim = claim
        self._proofs = proofs
        self._source: bytes | None = None  # the file, if the certificate was loaded from one

    @classmethod
    @within_memory()
    def load(cls, path: FilePath) -> "Certificate":
        """Read a saved certificate. This does not verify it: `check` does.

        Parameters
        ----------
        path : str or path-like
            A file in any version of the format.

        Returns
        -------
        Certificate
            It keeps the file's bytes, so that `save`, `sha256` and `check` are about that very
            file, however it is laid out.

        Raises
        ------
        InvalidCertificate
            If the file is not a well-formed certificate.
        LimitError
            If its twists are nested too deeply, or its numbers need too much memory.
        OSError
            If the file cannot be read.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import verified_maxcon as vm
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "result.json")
        ...     certificate.save(path)
        ...     vm.Certificate.load(path) == certificate
        True
        """
        source = Path(path).read_bytes()
        operation, scale, claim, proofs = decode(source)
        certificate = cls(operation, claim, proofs)
        certificate._scale = scale
        certificate._source = source
        return certificate

    @cached_property
    def _scale(self) -> int:
        """The number that makes every entry an integer. `load` sets it to the file's own."""
        return common_scale(self._claim, self._proofs)

    def _pieces(self) -> Iterator[bytes]:
        """Yield the bytes of the file."""
        if self._source is not None:
            yield self._source
            return
        for piece in encode(self.operation, self._scale, self._claim, self._proofs):
            yield piece.encode()

    @within_memory()
    def to_json(self) -> str:
        """Return the text that `save` writes.

        Returns
        -------
        str
            One JSON object, in the format of docs/format.md.

        Raises
        ------
        LimitError
            If the text does not fit in memory. `save` needs much less.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> import json
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> json.loads(certificate.to_json())["c"]
        ['8', '6', '4']
        """
        data = b"".join(self._pieces())
        return data.decode(json.detect_encoding(data))

    @within_memory()
    def save(self, path: FilePath) -> None:
        """Write the certificate as JSON. The file appears whole or not at all.

        Parameters
        ----------
        path : str or path-like
            Where to write it. An existing file is replaced.

        Raises
        ------
        LimitError
            If the memory runs out.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import verified_maxcon as vm
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "result.json")
        ...     certificate.save(path)
        ...     vm.check(path).operation
        'maxcon'
        """
        with atomic_path(path) as scratch, scratch.open("wb") as file:
            file.writelines(self._pieces())

    @cached_property
    @within_memory()
    def sha256(self) -> str:
        """The SHA-256 of the file that was loaded, or else of the one that `save` writes.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> import hashlib
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> certificate.sha256 == hashlib.sha256(certificate.to_json().encode()).hexdigest()
        True
        """
        digest = hashlib.sha256()
        for piece in self._pieces():
            digest.update(piece)
        return digest.hexdigest()

    @cached_property
    @within_memory()
    def inputs_sha256(self) -> str:
        """The SHA-256 of the input vectors, as the checker prints it.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> certificate.inputs_sha256 == vm.check(certificate).sha256
        True
        """
        return digests.inputs_sha256(self.operation, self._claim)

    @cached_property
    @within_memory()
    def _claim_sha256(self) -> str:
        return digests.claim_sha256(self.operation, self._claim)

    def to_latex(
        self,
        title: str | None = None,
        label: str | None = None,
        *,
        standalone: bool = False,
        max_work: float | None = None,
    ) -> str:
        r"""Return a proposition and its proof, in LaTeX.

        A certificate from a file is checked first, so that no false proposition is written.

        Parameters
        ----------
        title : str, optional
            The proposition's title. It is printed as text, and never run.
        label : str, optional
            A key by which to refer to the proposition.
        standalone : bool, optional
            Whether to return a whole document.
        max_work : int or math.inf, optional
            The limit on the work of checking a certificate from a file, as in `check`.

        Returns
        -------
        str
            LaTeX that needs only the packages amsmath, amssymb and amsthm.

        Raises
        ------
        InputError
            If the title or label is not a string, or `max_work` is not a positive count.
        InvalidCertificate
            If the certificate was loaded, and does not prove its claim.
        LimitError
            If checking it needs more than `max_work`.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> certificate = vm.maxcon([3, 1], [5, 3]).certificate
        >>> print(certificate.to_latex("An example", "prop:example").splitlines()[1])
        \begin{proposition}[{An example}]\label{prop:example}
        """
        limit = to_work_limit(max_work)
        if self._source is not None:
            verify(self._source, limit)
        return latex.proposition(
            self.operation,
            self._scale,
            self._claim,
            self._proofs,
            file_sha256=self.sha256,
            inputs_sha256=self.inputs_sha256,
            title=title,
            label=label,
            standalone=standalone,
        )

    def to_coq(self) -> str:
        """Return a Coq file whose theorem is the claim, with its numbers in decimal.

        After ``make proofs``, ``coqc -R proofs/coq Maxcon FILE.v`` proves it in Coq's kernel alone.

        Returns
        -------
        str
            The text of the file.

        Raises
        ------
        LimitError
            If the certificate has over 500,000 bytes, has numbers of over 1,000 digits, or would
            take the kernel too long. `check` with ``checker="proved"`` has none of these limits.
        InvalidCertificate
            If the certificate does not prove its claim.
        InputError
            If the claim is about continuous curves.

        Examples
        --------
        >>> import verified_maxcon as vm
        >>> "Theorem certified" in vm.maxcon([3, 1, 2], [5, 3]).certificate.to_coq()
        True
        """
        return coq.theorem(self.operation, self._pieces())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return self is other or self._claim_sha256 == other._claim_sha256

    def __hash__(self) -> int:
        return hash(self._claim_sha256)

    def __str__(self) -> str:
        return text.page(self.operation, self._scale, self._claim, self._proofs)

    def __repr__(self) -> str:
        return f"<Certificate of {self.operation}>"

    def _repr_html_(self) -> str:
        """Show the proof log in Jupyter."""
        return f"<pre>{html.escape(str(self))}</pre>"
