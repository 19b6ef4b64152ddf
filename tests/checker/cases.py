"""The rows of every module table*.py here. Each has the lists REFUSED and UNUSUAL."""

import importlib
from pathlib import Path

TABLES = [
    importlib.import_module(f"{__package__}.{path.stem}")
    for path in sorted(Path(__file__).parent.glob("table*.py"))
]
REFUSED = [case for table in TABLES for case in table.REFUSED]
UNUSUAL = [case for table in TABLES for case in table.UNUSUAL]
