"""Sphinx's settings, for `make docs`.

The source folder is the top of the repository, so that a relative link means the same in a plain
file and in the built manual.
"""

import sys
from pathlib import Path

from verified_maxcon import __version__

sys.path.insert(0, str(Path(__file__).parent / "extensions"))

project = "verified_maxcon"
copyright = "2026 The verified_maxcon authors"
release = __version__

root_doc = "docs/index"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "proofs/*.md"]
# These would not be read anyway, but searching them is slow.
exclude_patterns = [".*", "build", "tests", "verified_maxcon"]

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    # The rest are in docs/extensions.
    "contents",
    "mathml",
    "source_pages",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "none"
smartquotes_action = "D"  # Make dashes, and leave quotes straight, since many are code.

default_role = "py:obj"  # `name` in a docstring is code, and a link if the name is documented.
add_module_names = False
toc_object_entries_show_parents = "hide"
autodoc_default_options = {"members": True}
autodoc_mock_imports = ["hypothesis", "matplotlib"]
autodoc_typehints = "none"  # The docstrings give the types, with the aliases unexpanded.
autodoc_preserve_defaults = True
napoleon_google_docstring = False
napoleon_use_ivar = True

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
