"""The `maxcon` command. Each module in `COMMANDS` adds its own subcommands through `register`."""

import argparse
import functools
import importlib
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from ..convolution import backend
from ..errors import InvalidCertificate, MaxconError

COMMANDS = ("demo", "conv", "subsums", "service", "check", "audit", "figures")

REJECTED, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="maxcon", description="Exact max-plus and min-plus convolutions, with proofs."
    )
    version = f"%(prog)s {__version__} ({backend()})"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        importlib.import_module(f"{__name__}.{name}").register(commands)
    return parser


def _say(message: object, status: int = 0) -> int:
    print("maxcon:", *str(message).splitlines(), file=sys.stderr)
    return status


def _show_warning(shown: set[str], message: Warning | str, *_: Any, **__: Any) -> None:
    if str(message) not in shown:
        shown.add(str(message))
        _say(f"warning: {message}")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    try:
        options = _parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.showwarning = functools.partial(_show_warning, set())
            status: int = options.run(options)
        sys.stdout.flush()
        return status
    except InvalidCertificate as error:
        return _say(f"rejected: {error}", REJECTED)
    except MaxconError as error:
        return _say(error, BAD_INPUT)
    except MemoryError:
        return _say("out of memory", BAD_INPUT)
    except BrokenPipeError:
        # Python flushes standard output again on exit, and would report the same error there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        return _say(f"{error.filename}: {error.strerror}" if error.filename else error, BAD_INPUT)
    except KeyboardInterrupt:
        return _say("interrupted", INTERRUPTED)
