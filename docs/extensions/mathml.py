"""Typeset mathematics as MathML when the manual is built, so that reading it needs no network."""

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

CONVERTER = LatexToMathML()
LOGGER = logging.getLogger(__name__)


def to_mathml(formula: nodes.Element, *, displayed: bool) -> str:
    """Return a formula's MathML, or warn of a mistake in its LaTeX."""
    try:
        return CONVERTER.convert_with_local_state(formula.astext(), displaystyle=displayed)
    except LatexError as error:
        LOGGER.warning("cannot typeset %r: %s", formula.astext(), error, location=formula)
        return ""


def visit_inline(translator: HTML5Translator, formula: nodes.math) -> None:
    translator.body.append(to_mathml(formula, displayed=False))
    raise nodes.SkipNode


def visit_displayed(translator: HTML5Translator, formula: nodes.math_block) -> None:
    translator.body.append(f'<div class="math">{to_mathml(formula, displayed=True)}</div>\n')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (visit_inline, None), (visit_displayed, None))
