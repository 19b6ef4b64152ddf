"""The proof log as a page of plain text."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

from ..exact import ExactVector, abbreviate, brief
from ..exact.outlines import Outline
from ..version import __version__
from .claims import OPERATIONS, Claim, Proofs
from .curves import NOTATION, curve_in_words, is_about_curves
from .narrative import ARXIV, AUTHORS, TITLE, file_of_lemmas, has_steps_but_no_product, paragraphs

WIDTH = 100
MOST_VECTORS = 4  # of a convolution of many vectors, only the first few are shown

_UNBREAKABLE_SPACE = "\0"  # stands in for a space while lines are filled


def claim_items(claim: Claim) -> Iterator[tuple[str, Any]]:
    """Yield the name and value of each field that is listed before the sentence "Then ..."."""
    for key, value in claim.items():
        if key == "vectors":
            yield "number of vectors", len(value)
            for number, vector in enumerate(value[:MOST_VECTORS]):
                yield f"vector {number}", vector
        elif not _is_put_in_words(key, value):
            yield key, value


def _is_put_in_words(key: str, value: Any) -> bool:
    """Tell whether the sentence that states the claim already gives this field."""
    if key == "first":
        return isinstance(value, int)  # That of an array is a position, which is listed.
    if key == "value":
        return isinstance(value, float)  # The sentence says what an infinity means there.
    return key in ("gaps", "shortest", "border")


def _shown(value: Any) -> str:
    if isinstance(value, ExactVector):
        entries = "1 entry" if len(value) == 1 else f"{len(value):,} entries"
        return f"{abbreviate(value)} ({entries})"
    if isinstance(value, list | tuple):
        return str(value)
    return brief(value)


def _item(key: str, value: Any) -> str:
    """Write one field of the claim."""
    if isinstance(value, Outline):
        paragraph = _paragraph(f"{key} = {curve_in_words(value)}", WIDTH - 2)
        return textwrap.indent(paragraph, "  ")
    return f"    {key} = {_shown(value)}"


def _paragraph(prose: str, width: int = WIDTH) -> str:
    """Turn prose with LaTeX formulas into indented lines, with no break inside a formula."""
    inline = prose.replace("$$", "$")
    joined = re.sub(r"\$([^$]*)\$", _unbreakable, inline)
    plain = joined.replace("\\", "").replace("{", "(").replace("}", ")")
    filled = textwrap.fill(
        plain, width, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
    )
    return filled.replace(_UNBREAKABLE_SPACE, " ")


def _unbreakable(formula: re.Match[str]) -> str:
    return formula[1].replace(" ", _UNBREAKABLE_SPACE)


def _notes(operation: str, claim: Claim, proofs: Proofs) -> Iterator[str]:
    """Yield the paragraphs that follow the proof."""
    if has_steps_but_no_product(proofs):
        # Only maxcon and mincon have the keyword.
        has_method = operation.removesuffix("_enclosure") in ("maxcon", "mincon")
        call = 'method="lse"' if has_method else 'maxcon or mincon of A and B with method="lse"'
        yield (
            "This proof has no $t$ and no rounding margin, because it compares the entries and "
            "takes no product of polynomials. By default the solver uses whichever rules it "
            f"predicts to be quickest. For entries in a narrow range, {call} gives the paper's "
            "proof, by Algorithm 1."
        )
    yield (
        f"Written by verified-maxcon {__version__}, whose file {file_of_lemmas(claim)} has the "
        f'lemmas. Numbered theorems and algorithms are those of {AUTHORS}, "{TITLE}", {ARXIV}.'
    )


def page(operation: str, scale: int, claim: Claim, proofs: Proofs) -> str:
    """Return the claim and its proof."""
    opening = NOTATION if is_about_curves(claim) else "With indices from 0, let"
    lines = [f"Claim ({operation})", _paragraph(opening)]
    lines += [_item(key, value) for key, value in claim_items(claim)]
    meaning = OPERATIONS[operation].meaning_of(claim)
    lines.append(_paragraph(f"Then {meaning}."))
    lines.append("Proof")
    lines += map(_paragraph, paragraphs(operation, scale, claim, proofs))
    lines.append("Notes")
    lines += map(_paragraph, _notes(operation, claim, proofs))
    return "\n".join(lines)
