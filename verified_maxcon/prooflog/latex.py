"""The claim and its proof as LaTeX that needs only amsmath, amssymb and amsthm."""

import re
import unicodedata
from typing import Any

from ..errors import InputError
from ..exact import Exact, ExactVector, brief
from ..exact.outlines import Outline
from ..version import __version__
from .claims import OPERATIONS, Claim, Proofs
from .curves import NOTATION, curve_in_words, is_about_curves
from .narrative import ARXIV, AUTHORS, TITLE, file_of_lemmas, paragraphs
from .text import claim_items

LINE = 64  # characters of a vector that fit beside its name
MOST_ENTRIES = 16

_PREAMBLE = "\\documentclass{article}\n\\usepackage{amsmath,amssymb,amsthm}\n\\begin{document}\n"
# Uses the document's own proposition environment, if it has one.
_ENVIRONMENT = r"\ifdefined\proposition\else\newtheorem{proposition}{Proposition}\fi"

# What the prose writes in a formula so that it reads as plain text too.
_COMMANDS = {">=": r"\ge", "<=": r"\le", "...": r"{\ldots}", "*": r"\cdot"}

_SPECIAL = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\ensuremath{\backslash}",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "`": r"\`{}",
    **{character: rf"\ensuremath{{{character}}}" for character in "<>|"},
    **dict(zip("–—‘’“”−", ("--", "---", "`", "'", "``", "''", "$-$"), strict=True)),
    **{
        letter: rf"\{name}{{}}"
        for letter, name in zip(
            "ßæÆœŒøØłŁ§", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "S"], strict=True
        )
    },
    **{
        sign: rf"$\{name}$"
        for sign, name in zip("×≤≥∞±", ("times", "le", "ge", "infty", "pm"), strict=True)
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escape(text: str) -> str:
    """Return text that prints as itself, as far as pdflatex's basic fonts can, and never runs."""
    return "".join(map(_character, unicodedata.normalize("NFC", " ".join(text.split()))))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if " " <= character <= "~":
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    greek = re.fullmatch("GREEK SMALL LETTER ((?!OMICRON)[A-Z]+)", unicodedata.name(character, ""))
    return (
        f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
        if greek
        else f"(U+{ord(character):04X})"
    )


def _label(label: str) -> str:
    """Return a key for \\ref. Characters that TeX would act on become their code points."""
    return re.sub(r"[^A-Za-z0-9:._/+ -]", lambda found: f"U{ord(found[0]):04X}", label)


def _number(value: Exact) -> str:
    return brief(value).replace("inf", r"\infty").replace("...", r"{\ldots}")


def _vector(vector: ExactVector) -> str:
    shown = [_number(value) for value in vector[:MOST_ENTRIES]]
    if len(vector) > MOST_ENTRIES or len(", ".join(shown)) > LINE:
        last = _number(vector[-1])
        shown = shown[: min(len(vector) - 1, 6)]
        while len(shown) > 1 and len(", ".join([*shown, last])) > LINE - 20:
            shown.pop()
        shown += [r"\ldots"] * (len(shown) < len(vector) - 1) + [last]
        return "$(" + r",\allowbreak ".join(shown) + f")$, of length {len(vector):,}"
    return f"$({', '.join(shown)})$"


def _value(value: Any) -> str:
    if isinstance(value, ExactVector):
        return _vector(value)
    if isinstance(value, Outline):
        return _prose(curve_in_words(value))
    if isinstance(value, str):
        return escape(value)
    if isinstance(value, list | tuple):
        return "$(" + r",\allowbreak ".join(map(str, value)) + ")$"
    return f"${_number(value)}$"


def _item(key: str, value: Any) -> str:
    name = f"${key}$" if len(key) == 1 else escape(key)
    return rf"\item[] {name} $=$ {_value(value)}"


def _formula(found: re.Match[str]) -> str:
    formula = found[0]
    for plain, command in _COMMANDS.items():
        formula = formula.replace(plain, command)
    formula = re.sub(r"\binf\b", r"\\infty", formula)
    # A long numeral may be broken after every twenty digits.
    return re.sub(r"([0-9]{20})(?=[0-9])", r"\1\\allowbreak ", formula)


def _prose(text: str) -> str:
    return re.sub(r"\$[^$]*\$", _formula, text)


def _opening(title: str | None, label: str | None) -> str:
    if not all(text is None or isinstance(text, str) for text in (title, label)):
        raise InputError("a title or a label must be a string")
    opening = r"\begin{proposition}"
    if title:
        opening += f"[{{{escape(title)}}}]"
    if label:
        opening += rf"\label{{{_label(label)}}}"
    return opening


def _sources(lemmas: str, file_sha256: str, inputs_sha256: str) -> list[str]:
    """Return the lines that end a proof: where to find its lemmas, and its certificate."""
    return [
        f"Numbered theorems and algorithms are those of {AUTHORS},",
        rf"\emph{{{TITLE}}}, {ARXIV}.",
        rf"The lemmas are proved in the file \texttt{{{lemmas}}} of",
        rf"\textsf{{verified-maxcon}}~{__version__}, which wrote this proof.",
        "The certificate file holds every entry and step.",
        "That package's checker verifies it, and prints these two SHA-256 hashes:",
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
    """Return the claim as a proposition with its proof, or with `standalone` as a document."""
    lines = [
        _ENVIRONMENT,
        _opening(title, label),
        NOTATION if is_about_curves(claim) else "With indices from $0$, let",
        r"\begin{itemize}\raggedright\setlength{\itemsep}{0pt}",
        *(_item(key, value) for key, value in claim_items(claim)),
        r"\end{itemize}",
        rf"\sloppy Then {_prose(OPERATIONS[operation].meaning_of(claim))}.",
        r"\end{proposition}",
        r"\begin{proof}\sloppy",
        "\n\n".join(map(_prose, paragraphs(operation, scale, claim, proofs))),
        "",
        *_sources(file_of_lemmas(claim), file_sha256, inputs_sha256),
        r"\end{proof}",
    ]
    body = "\n".join(lines) + "\n"
    return f"{_PREAMBLE}{body}\\end{{document}}\n" if standalone else body
