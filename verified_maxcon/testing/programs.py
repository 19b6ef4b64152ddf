"""Audit a program in any language, over standard input and output in Library Checker's format."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Any

import psutil

from ..errors import MaxconError
from ..exact import Exact, parse_number
from .comparison import Failure, compare
from .domain import Domain, Pair
from .pacing import Pace
from .tolerance import Tolerance

_ERROR_BYTES = 600
_NOT_INTEGERS = re.compile(rb"[^0-9\s-]|[0-9]{400}")


def input_text(pair: Pair) -> str:
    """Write `N M`, then a, then b, on three lines."""
    return "".join(" ".join(map(str, line)) + "\n" for line in (map(len, pair), *pair))


@dataclass
class Program:
    """A trial that runs the command once for each case, with no shell."""

    command: Sequence[str]
    tolerance: Tolerance
    timeout: float
    pace: Pace

    def __call__(self, domain: Domain, pair: Pair) -> Failure | None:
        n, m = map(len, pair)
        # A slow program is not a hung one, so a case also gets a multiple of the time that smaller
        # cases predict for it.
        seconds = self.timeout + 4 * self.pace.foresee(n, m)
        most_bytes = 2**16 + (n + m) * (64 + len(str(max(domain.high, -domain.low))))
        output = _run(self.command, input_text(pair).encode(), seconds, most_bytes)
        if isinstance(output, Failure):
            return output
        try:
            claims = _numbers(output)
        except MaxconError as error:
            return Failure("unreadable", f"the program's output is unreadable: {error}")
        if not claims:
            return Failure("shape", "the program wrote nothing on standard output")
        return compare(*pair, claims, domain.minimum, self.tolerance)


def _numbers(output: bytes) -> list[Exact]:
    if not _NOT_INTEGERS.search(output):
        with contextlib.suppress(ValueError):
            return list(map(int, output.split()))
    return list(map(parse_number, output.decode("utf-8-sig", "replace").split()))


def _run(command: Sequence[str], data: bytes, seconds: float, most_bytes: int) -> bytes | Failure:
    output, errors = bytearray(), bytearray()
    # A file cannot block us, as a pipe would if the program never read it.
    with tempfile.TemporaryFile() as source:
        source.write(data)
        source.seek(0)
        pipe = subprocess.PIPE
        child = subprocess.Popen(
            command, 0, stdin=source, stdout=pipe, stderr=pipe, start_new_session=True
        )
    readers = [
        threading.Thread(
            target=_collect, args=(child, child.stdout, output, most_bytes), daemon=True
        ),
        threading.Thread(target=_collect, args=(child, child.stderr, errors, None), daemon=True),
    ]
    try:
        for reader in readers:
            reader.start()
        status: int | None = child.wait(seconds)
    except subprocess.TimeoutExpired:
        status = None
    finally:
        _end(child)
        child.wait()
    for reader in readers:
        reader.join(5)  # a descendant that left the process group may hold the pipe open
    if len(output) > most_bytes:
        return Failure(
            "endless", f"the program wrote more than {most_bytes:,} bytes, and was ended"
        )
    return bytes(output) if status == 0 else _abnormal_end(status, bytes(errors))


def _collect(
    child: "subprocess.Popen[bytes]", pipe: IO[bytes], kept: bytearray, most: int | None
) -> None:
    """Keep what the pipe gives, and end the child if that exceeds `most` bytes.

    With no such limit, keep only the tail.
    """
    with pipe:
        while chunk := pipe.read(2**16):
            kept += chunk
            if most is None:
                del kept[:-_ERROR_BYTES]
            elif len(kept) > most:
                _end(child)
                return


def _end(child: "subprocess.Popen[Any]") -> None:
    """End the child and whatever it started."""
    with contextlib.suppress(OSError, psutil.Error):
        if child.returncode is None:
            for descendant in psutil.Process(child.pid).children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    descendant.kill()
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            child.kill()
        else:
            os.killpg(child.pid, signal.SIGKILL)


def _abnormal_end(status: int | None, errors: bytes) -> Failure:
    if status is None:
        return Failure(
            "hang",
            "the program did not finish in time, and was ended; "
            "if it is only slow, raise --timeout",
        )
    names = {member.value: member.name for member in signal.Signals}
    how = (
        f"was killed by {names.get(-status, f'signal {-status}')}"
        if status < 0
        else f"exited with status {status}"
    )
    last = [line.strip() for line in errors.decode(errors="replace").splitlines() if line.strip()][
        -1:
    ]
    return Failure(
        "crash", f"the program {how}" + "".join(f", after writing {line!r}" for line in last)
    )
