"""Print pip constraints that pin each run-time dependency, and each user's extra, at its floor."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
requirements = list(project["dependencies"])
for extra, listed in project["optional-dependencies"].items():
    if extra not in ("dev", "docs"):
        requirements += listed

for requirement in requirements:
    # A constraint may not name extras, as dask[distributed] does.
    match = re.fullmatch(r"([\w.-]+)(?:\[.*\])?>=([\w.]+)(?:,.*)?", requirement)
    if match is None:
        raise SystemExit(f"{requirement!r} in pyproject.toml declares no floor")
    print(f"{match[1]}=={match[2]}")
