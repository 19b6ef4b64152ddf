"""Fail unless the solver and the fast checker load compiled modules from the given folder."""

import argparse
import os
import sys
from pathlib import Path

from verified_maxcon.convolution.kernels.backend import VARIABLE, available_backends
from verified_maxcon.verification import fast

# Code that a sanitizer has instrumented calls functions whose names begin like this.
SANITIZER_CALLS = (b"__asan_report_", b"__ubsan_handle_")


def loaded_modules() -> list[Path]:
    """Return the files of the package's compiled modules that this process has loaded."""
    files = [
        Path(module.__file__ or "").resolve()
        for name, module in sys.modules.items()
        if name.startswith("verified_maxcon.")
    ]
    return [file for file in files if file.suffix == ".so"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the package's folder")
    parser.add_argument("--sanitized", action="store_true", help="require both sanitizers too")
    options = parser.parse_args()
    if os.environ.get(VARIABLE) == "numpy" and not options.sanitized:
        print(f"{VARIABLE} is numpy, so no compiled module is required.")
        return

    backends = available_backends()
    if backends == ("numpy",) or not fast.is_available():
        raise SystemExit(
            "The compiled modules did not load. Run make with STRICT=ON to see why the build "
            f"failed, or set {VARIABLE}=numpy to go on without them."
        )
    for file in loaded_modules():
        if not file.is_relative_to(options.folder.resolve()):
            raise SystemExit(f"{file} was loaded, which is not in {options.folder}.")
        if options.sanitized and not all(call in file.read_bytes() for call in SANITIZER_CALLS):
            raise SystemExit(f"{file} was built without the sanitizers.")
    print(f"Back ends in {options.folder}: {', '.join(backends)}")


if __name__ == "__main__":
    main()
