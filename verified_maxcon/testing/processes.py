"""Run a program once, with limits on its time and output, and end all of its processes."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from typing import IO, TypeAlias

import psutil

from .judging.comparison import Failure

Child: TypeAlias = "subprocess.Popen[bytes]"

_CHUNK_BYTES = 2**16
_ERROR_TAIL_BYTES = 600
# A descendant that has left the process group may hold a pipe open for ever.
_SECONDS_FOR_LAST_OUTPUT = 5


def run_program(
    command: Sequence[str], input_bytes: bytes, seconds: float, most_bytes: int
) -> bytes | Failure:
    """Return the command's standard output, unless it crashes, hangs or writes too much."""
    child = _start(command, input_bytes)
    output = bytearray()
    errors = bytearray()
    readers = [
        threading.Thread(target=_keep_output, args=(child, output, most_bytes), daemon=True),
        threading.Thread(target=_keep_tail, args=(child.stderr, errors), daemon=True),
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
        reader.join(_SECONDS_FOR_LAST_OUTPUT)

    if len(output) > most_bytes:
        message = f"the program wrote more than {most_bytes:,} bytes, and was ended"
        return Failure("endless", message)
    if status is None:
        message = "the program did not finish in time, and was ended"
        return Failure("hang", f"{message}; if it is only slow, raise --timeout")
    if status != 0:
        return Failure("crash", _describe_crash(status, bytes(errors)))
    return bytes(output)


def _start(command: Sequence[str], input_bytes: bytes) -> Child:
    """Start the command in a process group of its own, so that all of it can be ended at once."""
    # Writing to a pipe would block if the program never read it. Writing to a file cannot.
    with tempfile.TemporaryFile() as source:
        source.write(input_bytes)
        source.seek(0)
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=source,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )


def _keep_output(child: Child, kept: bytearray, most_bytes: int) -> None:
    """Read the child's standard output, and end the child if that exceeds `most_bytes`."""
    assert child.stdout is not None
    with child.stdout as pipe:
        while chunk := pipe.read(_CHUNK_BYTES):
            kept += chunk
            if len(kept) > most_bytes:
                _end(child)
                return


def _keep_tail(pipe: IO[bytes], kept: bytearray) -> None:
    """Read a pipe to its end, and keep only the last bytes."""
    with pipe:
        while chunk := pipe.read(_CHUNK_BYTES):
            kept += chunk
            del kept[:-_ERROR_TAIL_BYTES]


def _end(child: Child) -> None:
    """End the child and whatever it started. Any of them may have ended already."""
    # While the child lives, this finds even those descendants that have left its process group.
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


def _describe_crash(status: int, errors: bytes) -> str:
    """Say how the program ended, and quote its last line on standard error."""
    if status > 0:
        text = f"the program exited with status {status}"
    else:
        names = {member.value: member.name for member in signal.Signals}
        name = names.get(-status, f"signal {-status}")
        text = f"the program was killed by {name}"
    lines = errors.decode(errors="replace").strip().splitlines()
    if lines:
        text += f", after writing {lines[-1].strip()!r}"
    return text
