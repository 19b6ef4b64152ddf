"""The architecture page names only code that exists, and the citation has the present version."""

import pkgutil
import re
from pathlib import Path

import pytest

import verified_maxcon as vm

ROOT = Path(__file__).parents[1]
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
PACKAGES = {module.name for module in pkgutil.iter_modules(vm.__path__)}


def test_the_architecture_names_code_that_exists():
    dotted_names = re.findall(r"`(\w+(?:\.\w+)+)`", ARCHITECTURE)
    assert dotted_names
    for name in dotted_names:
        pkgutil.resolve_name(f"verified_maxcon.{name}")


def test_the_architecture_names_files_that_exist():
    paths = re.findall(r"`(\w+/[\w./]*)`", ARCHITECTURE)
    assert paths
    for path in paths:
        assert (ROOT / path).exists() or (ROOT / "verified_maxcon" / path).exists(), path


@pytest.mark.parametrize("package", sorted(PACKAGES - {"__main__"}))
def test_the_architecture_names_every_package(package):
    assert f"`{package}`" in ARCHITECTURE


def test_the_citation_has_the_present_version():
    lines = (ROOT / "CITATION.cff").read_text(encoding="utf-8").splitlines()
    assert f"version: {vm.__version__}" in lines
