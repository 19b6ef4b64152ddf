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
MOST_VECTORS = 4


def claim_items(claim: Claim) -> Iterator[tuple[str, Any]]:
    """Yield the name and value of each field worth showing, with the first few of many vectors."""
    for key, value in claim.items():
        if key == "vectors":
            yield "number of vectors", len(value)
            for number, vector in enumerate(value[:MOST_VECTORS]):
                yield f"vector {number}", vector
        elif key == "first" and isinstance(value, int):
            continue  # The sentence that follows the fields says which outputs are meant.
        elif key == "value" and isinstance(value, float):
            continue  # The sentence says what an infinity means here.
        else:
            yield key, value


def _shown(value: Any) -> str:
    if isinstance(value, ExactVector):
        entries = "1 entry" if len(value) == 1 else f"{len(value):,} entries"
        return f"{abbreviate(value)} ({entries})"
    if isinstance(value, str | list | tuple):
        return str(value)
    return brief(value)


def _item(key: str, value: Any) -> str:
    if isinstance(value, Outline):
        return textwrap.indent(_paragraph(f"{key} = {curve_in_words(value)}", WIDTH - 2), "  ")
    return f"    {key} = {_shown(value)}"


def _paragraph(prose: str, width: int = WIDTH) -> str:
    # A formula is kept on one line, with a space that textwrap does not break at.
    joined = re.sub(r"\$([^$]*)\$", lambda formula: formula[1].replace(" ", "\0"), prose)
    plain = joined.replace("\\", "").replace("{", "(").replace("}", ")")
    filled = textwrap.fill(
        plain, width, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
    )
    return filled.replace("\0", " ")


def _notes(operation: str, claim: Claim, proofs: Proofs) -> Iterator[str]:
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
    lines.append(_paragraph(f"Then {OPERATIONS[operation].meaning_of(claim)}."))
    lines.append("Proof")
    lines += map(_paragraph, paragraphs(operation, scale, claim, proofs))
    lines.append("Notes")
    lines += map(_paragraph, _notes(operation, claim, proofs))
    return "\n".join(lines)
