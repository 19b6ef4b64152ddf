"""Print the pip requirements for building the package without an isolated environment."""

import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
print(*settings["build-system"]["requires"], "cmake", "ninja", sep="\n")
