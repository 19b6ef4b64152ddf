"""The claim and its proof as LaTeX that needs only amsmath, amssymb and amsthm."""

import re
from typing import Any

from ..errors import InputError
from ..exact import Exact, ExactVector, brief, format_decimal
from ..exact.outlines import Outline
from ..version import __version__
from .claims import OPERATIONS, Claim, Proofs
from .curves import NOTATION, curve_in_words, is_about_curves
from .latex_escape import escape, escape_label
from .narrative import ARXIV, AUTHORS, TITLE, file_of_lemmas, paragraphs
from .text import claim_items

# A vector is written in full if it has at most this many entries, and they fit beside its name.
MOST_ENTRIES = 16
LINE_CHARACTERS = 64
# Otherwise its first few entries and its last are written, leaving room for its length.
MOST_LEADING_ENTRIES = 6
ABBREVIATED_CHARACTERS = 44
# Measured data, such as 10.9, read badly as fractions. An entry is written as an exact decimal if
# its whole vector needs at most this many places, and the entry is below this size.
MOST_PLACES = 6
DECIMALS_BELOW = 10**12

_PREAMBLE = "\\documentclass{article}\n\\usepackage{amsmath,amssymb,amsthm}\n\\begin{document}\n"
# Uses the document's own proposition environment, if it has one.
_ENVIRONMENT = r"\ifdefined\proposition\else\newtheorem{proposition}{Proposition}\fi"

# narrative.py writes these symbols in ASCII, for the plain log. Here they become LaTeX commands.
_COMMANDS = {">=": r"\ge", "<=": r"\le", "...": r"{\ldots}", "*": r"\cdot"}


def _number(value: Exact) -> str:
    return brief(value).replace("inf", r"\infty").replace("...", r"{\ldots}")


def _entry(vector: ExactVector, index: int) -> str:
    """Write an entry exactly, or else with dots for the digits that are left out."""
    value = vector[index]
    has_few_places = 10**MOST_PLACES % vector.denominator == 0
    if has_few_places and -DECIMALS_BELOW < value < DECIMALS_BELOW:
        return format_decimal(value)
    return _number(value)


def _breakable_tuple(texts: list[str]) -> str:
    return "$(" + r",\allowbreak ".join(texts) + ")$"


def _vector(vector: ExactVector) -> str:
    """Write a vector in about one line, with dots in place of the entries that do not fit."""
    texts = [_entry(vector, index) for index in range(min(len(vector), MOST_ENTRIES))]
    in_full = ", ".join(texts)
    if len(vector) <= MOST_ENTRIES and len(in_full) <= LINE_CHARACTERS:
        return f"$({in_full})$"

    last = _entry(vector, len(vector) - 1)
    leading = texts[: min(len(vector) - 1, MOST_LEADING_ENTRIES)]
    while len(leading) > 1 and len(", ".join([*leading, last])) > ABBREVIATED_CHARACTERS:
        leading.pop()
    if len(leading) < len(vector) - 1:
        leading.append(r"\ldots")
    return rf"{_breakable_tuple([*leading, last])}, of length \textup{{{len(vector):,}}}"


def _value(value: Any) -> str:
    if isinstance(value, ExactVector):
        return _vector(value)
    if isinstance(value, Outline):
        return _prose(curve_in_words(value))
    if isinstance(value, list | tuple):
        return _breakable_tuple(list(map(str, value)))
    return f"${_number(value)}$"


def _item(key: str, value: Any) -> str:
    """Write one field of the claim. A name of one letter is a mathematical symbol."""
    name = f"${key}$" if len(key) == 1 else escape(key)
    return rf"\item[] {name} $=$ {_value(value)}"


def _formula(found: re.Match[str]) -> str:
    """Typeset a match whose two groups are the dollar signs and the formula between them."""
    dollars, formula = found.groups()
    for plain, command in _COMMANDS.items():
        formula = formula.replace(plain, command)
    formula = re.sub(r"\binf\b", r"\\infty", formula)
    # A long numeral may be broken after every twenty digits.
    formula = re.sub(r"([0-9]{20})(?=[0-9])", r"\1\\allowbreak ", formula)
    return rf"\[ {formula} \]" if dollars == "$$" else f"${formula}$"


def _prose(text: str) -> str:
    """Set each formula that stands between single or double dollar signs."""
    # A reference such as "Lemma R1" is kept on one line.
    tied = re.sub(r"\b(Algorithm|Lemma|Remark|Theorem) (?=[A-Z]?[0-9])", r"\1~", text)
    return re.sub(r"(\$\$?)([^$]+)\1", _formula, tied)


def _opening(title: str | None, label: str | None) -> str:
    """Return the line that begins the proposition."""
    if not all(text is None or isinstance(text, str) for text in (title, label)):
        raise InputError("a title or a label must be a string")
    opening = r"\begin{proposition}"
    if title:
        opening += f"[{{{escape(title)}}}]"
    if label:
        opening += rf"\label{{{escape_label(label)}}}"
    return opening


def _sources(lemmas: str) -> list[str]:
    """Return the lines that begin a proof, which say where its lemmas and theorems are.

    Without them, a reader would look for those in the document that includes the proof.
    """
    return [
        "This proof was written by the Python package",
        rf"\textsf{{verified-maxcon}}~{__version__}.",
        rf"The lemmas that it cites are in that package's file \texttt{{{lemmas}}}.",
        f"Numbered theorems and algorithms are those of {AUTHORS},",
        rf"\emph{{{TITLE}}}, {ARXIV}.",
    ]


def _hashes(file_sha256: str, inputs_sha256: str) -> list[str]:
    """Return the lines that end a proof, which identify its certificate."""
    return [
        "The certificate file holds every entry and step.",
        r"The package's checker verifies it, and prints these two \mbox{SHA-256} hashes:",
        r"\[ \begin{array}[b]{ll}",
        rf"\text{{\small the inputs}} & \text{{\scriptsize\texttt{{{inputs_sha256}}}}} \\",
        rf"\text{{\small the file}} & \text{{\scriptsize\texttt{{{file_sha256}}}}}",
        r"\end{array} \qedhere \]",
    ]


def proposition(
    operation: str,
    scale: int,
    claim: Claim,
    proofs: Proofs,
    *,
    file_sha256: str,
    inputs_sha256: str,
    title: str | None,
    label: str | None,
    standalone: bool,
) -> str:
    """Return the claim as a proposition with its proof, or with `standalone` as a document.

    `scale` is the number that makes every entry an integer. The proof of one maximum states it.
    """
    meaning = OPERATIONS[operation].meaning_of(claim)
    proof = paragraphs(operation, scale, claim, proofs)
    lines = [
        _ENVIRONMENT,
        _opening(title, label),
        NOTATION if is_about_curves(claim) else "With indices from $0$, let",
        r"\begin{itemize}\raggedright\setlength{\itemsep}{0pt}",
        *(_item(key, value) for key, value in claim_items(claim)),
        r"\end{itemize}",
        rf"\sloppy Then {_prose(meaning)}.",
        r"\end{proposition}",
        r"\begin{proof}\sloppy",
        *_sources(file_of_lemmas(claim)),
        "",
        "\n\n".join(map(_prose, proof)),
        "",
        *_hashes(file_sha256, inputs_sha256),
        r"\end{proof}",
    ]
    body = "\n".join(lines) + "\n"
    return f"{_PREAMBLE}{body}\\end{{document}}\n" if standalone else body
