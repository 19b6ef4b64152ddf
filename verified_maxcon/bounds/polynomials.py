"""Factors and roots of integer polynomials, found so that Ctrl-C can stop the work.

FLINT does not check for signals, and holds the GIL until it is done, which can take minutes. So
long work runs in a child process, which is ended when the caller is interrupted.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import flint
from flint import acb, arb

from ..errors import LimitError
from . import polynomial_worker
from .polynomial_worker import Polynomial
from .shared_precision import precision

# Below these sizes the work seldom takes longer than starting a process.
LONG_FACTORING_DEGREE = 300
LONG_ISOLATION = 80**3  # of degree**2 * bits


def factorisation(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """Return the content, and each irreducible factor with its multiplicity."""
    if len(polynomial) > LONG_FACTORING_DEGREE and _can_start_python():
        return _in_child("factor", polynomial, bits=64)
    return polynomial_worker.factor(polynomial)


def complex_roots(polynomial: Polynomial, bits: int) -> list[acb]:
    """Return a ball for each root, repeated by multiplicity. A real root's imaginary part is 0."""
    if len(polynomial) ** 2 * bits > LONG_ISOLATION and _can_start_python():
        parts = _in_child("isolate", polynomial, bits)
    else:
        with precision(bits):
            parts = polynomial_worker.isolate(polynomial)
    # A midpoint is taken exactly and a radius is rounded up, so each ball still holds its root.
    return [acb(arb(*real), arb(*imaginary)) for real, imaginary in parts]


def _can_start_python() -> bool:
    """Tell whether `sys.executable` is an interpreter, and not a program that embeds one."""
    return Path(sys.executable or "").name.lower().startswith("python")


def _in_child(name: str, polynomial: Polynomial, bits: int) -> Any:
    """Run the worker's function of this name in a child process, and return its result."""
    flint_folder = Path(flint.__file__).parents[1]
    # On any exception, Ctrl-C included, `run` kills the child. -P keeps the worker's folder out of
    # the child's path, where its modules could hide others of the same name.
    finished = subprocess.run(
        [sys.executable, "-P", polynomial_worker.__file__],
        input=pickle.dumps((name, polynomial, bits)),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": str(flint_folder)},
    )
    if finished.returncode:
        printed = (finished.stdout + finished.stderr).decode(errors="replace").strip()
        last_line = printed.rpartition("\n")[2]
        reason = last_line[:200] or f"exit status {finished.returncode}"
        raise LimitError(
            f"FLINT stopped on a polynomial of degree {len(polynomial) - 1}, "
            f"as it does when memory runs out: {reason}"
        )
    return pickle.loads(finished.stdout)
