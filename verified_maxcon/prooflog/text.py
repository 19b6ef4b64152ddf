"""The proof log as a page of plain text."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from ..exact import ExactVector, abbreviate, brief
from .claims import OPERATIONS, Proofs
from .narrative import paragraphs

WIDTH = 100
MOST_VECTORS = 4


def claim_items(claim: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the fields worth showing, with the first few of many vectors."""
    for key, value in claim.items():
        if key == "vectors":
            yield "number of vectors", len(value)
            yield from (
                (f"vector {number}", vector) for number, vector in enumerate(value[:MOST_VECTORS])
            )
        elif key == "first":
            yield from [("index of the first output", value)] if value else []
        else:
            yield key, value


def _plain(prose: str) -> str:
    # A formula is kept on one line, with a space that textwrap does not break at.
    joined = re.sub(r"\$([^$]*)\$", lambda formula: formula[1].replace(" ", "\0"), prose)
    text = joined.replace("\\", "").replace("{", "(").replace("}", ")")
    return textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="    ").replace(
        "\0", " "
    )


def page(operation: str, scale: int, claim: Mapping[str, Any], proofs: Proofs) -> str:
    stated = OPERATIONS[operation]
    lines = [f"Claim ({operation})", "  With indices from 0, let"]
    for key, value in claim_items(claim):
        shown = (
            f"{abbreviate(value)} ({len(value):,} entries)"
            if isinstance(value, ExactVector)
            else brief(value)
        )
        lines.append(f"    {key} = {shown}")
    lines.append(_plain(f"Then {stated.meaning}."))
    return "\n".join([*lines, "Proof", *map(_plain, paragraphs(operation, scale, proofs))])
