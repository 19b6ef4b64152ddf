"""Show each source file that the manual links to as a page, where MyST would offer a download."""

import html
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from pygments.lexers import find_lexer_class_for_filename
from sphinx import addnodes
from sphinx.application import Sphinx

# The paths of the linked files, from the top of the repository. `make docs` reads every page
# anew, so none is missed.
LINKED: set[str] = set()


def page_of(path: str) -> str:
    return f"files/{path}"


def link_to_pages(app: Sphinx, document: nodes.document) -> None:
    """Replace each download link of a page by a link to the file's own page."""
    page = app.env.docname
    for download in list(document.findall(addnodes.download_reference)):
        path, _ = app.env.relfn2path(download["reftarget"], page)
        LINKED.add(path)
        address = app.builder.get_relative_uri(page, page_of(path))
        download.replace_self(nodes.reference("", "", *download.children, refuri=address))


def language_of(path: str) -> str:
    if path.endswith(".v"):
        return "coq"  # Pygments could take it for Verilog.
    lexer = find_lexer_class_for_filename(path)
    return lexer.aliases[0] if lexer else "none"


def collect_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """Yield the name, the content and the template of each file's page."""
    for path in sorted(LINKED):
        text = Path(app.srcdir, path).read_text(encoding="utf-8")
        code = app.builder.highlighter.highlight_block(text, language_of(path), force=True)
        title = html.escape(path)
        yield page_of(path), {"title": title, "body": f"<h1>{title}</h1>\n{code}"}, "page.html"


def setup(app: Sphinx) -> None:
    # This has to run before Sphinx collects the downloads, which it does at priority 500.
    app.connect("doctree-read", link_to_pages, priority=400)
    app.connect("html-collect-pages", collect_pages)
