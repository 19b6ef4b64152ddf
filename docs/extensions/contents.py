"""Make the manual's contents from the links in docs/index.md, which stays plain Markdown."""

import re
from pathlib import Path

from sphinx.application import Sphinx

SECTION = re.compile(r"^## ", re.MULTILINE)
FIRST_CELL_LINK = re.compile(r"^\| \[(.+?)\]\((.+?)\) \|", re.MULTILINE)


def append_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """Give the front page a hidden table of contents for each of its sections."""
    if page != app.config.root_doc:
        return
    for section in SECTION.split(source[0])[1:]:
        caption = section.splitlines()[0]
        entries = [f"{title} <{path}>" for title, path in FIRST_CELL_LINK.findall(section)]
        lines = ["", "```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```", ""]
        source[0] += "\n".join(lines)


def write_entrance(app: Sphinx, error: Exception | None) -> None:
    """Write an index.html at the top of the built manual, which leads to the front page."""
    if error is not None:
        return
    front = f"{app.config.root_doc}.html"
    Path(app.outdir, "index.html").write_text(
        f'<!doctype html>\n<meta http-equiv="refresh" content="0; url={front}">\n'
        f'<title>{app.config.html_title}</title>\n<a href="{front}">The manual</a>\n',
        encoding="utf-8",
    )


def setup(app: Sphinx) -> None:
    app.connect("source-read", append_contents)
    app.connect("build-finished", write_entrance)
