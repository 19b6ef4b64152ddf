"""Write a file whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

FilePath = str | os.PathLike[str]


@contextlib.contextmanager
def atomic_path(path: FilePath) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` once the block succeeds."""
    if os.path.exists(path) and not os.path.isfile(path):
        # A pipe or a device must be written to, since a rename would destroy it.
        yield Path(path)
        return
    # A symbolic link is kept, and the file that it points to is replaced.
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(8)}{Path(path).suffix}")
    try:
        yield scratch
        if target.exists():
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    except OSError as error:
        # The user knows the path that they gave, and not the scratch file.
        if error.filename in (scratch, str(scratch)):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8 with the same bytes on every platform, atomically."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(text.encode())
