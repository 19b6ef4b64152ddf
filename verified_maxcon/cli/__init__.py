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

# Exit statuses. The last two are what a shell reports for the signals SIGINT and SIGPIPE.
REJECTED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


class _Parser(argparse.ArgumentParser):
    """A parser that reports a mistake in one line, without the whole usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="maxcon", description="Exact max-plus and min-plus convolutions, with proofs."
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"%(prog)s {__version__} ({backend()})",
        help="show the version and the back end in use, and exit",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        importlib.import_module(f"{__name__}.{name}").register(commands)
    return parser


def _say(message: object) -> None:
    """Print a message on one line of standard error."""
    print("maxcon:", *str(message).splitlines(), file=sys.stderr)


def _show_warning(shown: set[str], message: Warning | str, *_: Any, **__: Any) -> None:
    """Print a warning once, without the line of source code that Python would add."""
    if str(message) not in shown:
        shown.add(str(message))
        _say(f"warning: {message}")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, as ``maxcon`` does.

    Parameters
    ----------
    arguments : sequence of str, optional
        The words after ``maxcon``. By default they are taken from `sys.argv`.

    Returns
    -------
    int
        The exit status: 0 for success, 1 for a rejected certificate or a failed audit, 2 for bad
        input or an exceeded limit, 130 after Ctrl-C, and 141 if standard output was closed.

    Raises
    ------
    SystemExit
        After ``--help`` or ``--version``, or if the arguments cannot be parsed.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rain.txt")
    ...     _ = path.write_text("4 0 7")
    ...     status = main(["subsums", str(path), "--quiet"])
    7
    7
    11
    """
    try:
        options = _parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.showwarning = functools.partial(_show_warning, set())
            status: int = options.run(options)
        sys.stdout.flush()
        return status
    except InvalidCertificate as error:
        _say(f"rejected: {error}")
        return REJECTED
    except MaxconError as error:
        _say(error)
        return BAD_INPUT
    except MemoryError:
        _say("out of memory")
        return BAD_INPUT
    except BrokenPipeError:
        # Python flushes standard output again on exit, and would report the same error there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        _say(f"{error.filename}: {error.strerror}" if error.filename else error)
        return BAD_INPUT
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
