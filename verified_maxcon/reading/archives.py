"""Take a file out of gzip, bzip2, xz or zip, within the limit on size."""

import importlib
import io
import zipfile
from pathlib import PurePosixPath

from ..errors import InputError, MaxconError
from .options import Options, quote
from .source import MAX_BYTES, drain, too_large

ZIP = b"PK\x03\x04"
# The first bytes of each format, and its module. A build of Python may lack lzma or bz2.
_MODULES = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ": "lzma",
    **{b"BZh%d1AY" % level: "bz2" for level in range(1, 10)},
}
_MOST_LISTED = 10
_ENCRYPTED = 1  # a bit among a zip member's flags


def is_archive(content: bytes) -> bool:
    return content.startswith((ZIP, *_MODULES))


def open_zip(name: str, content: bytes) -> zipfile.ZipFile:
    """Open a zip archive, unless its members add up to more than the limit."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(f"{name}: this zip archive or .xlsx workbook is damaged") from None
    # Python's zipfile never gives more of a member than the size that is stated here.
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise too_large(f"{name}, unpacked")
    return archive


def unpack(name: str, content: bytes, options: Options) -> str | bytes:
    """Return what the one file in an archive holds."""
    try:
        if content.startswith(ZIP):
            archive = open_zip(name, content)
            file = archive.open(_only_member(name, archive))
        else:
            module = next(_MODULES[start] for start in _MODULES if content.startswith(start))
            file = importlib.import_module(module).open(io.BytesIO(content))
        with file:
            return drain(f"{name}, unpacked", file, options)
    except (MaxconError, MemoryError):
        raise
    except Exception as error:  # each of the decompressors has errors of its own
        raise InputError(f"{name}: the compressed file cannot be unpacked: {error}") from None


def _only_member(name: str, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    # macOS adds a hidden file beside each one that it packs.
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith(".")
    ]
    if not members:
        raise InputError(f"{name}: the zip archive is empty")
    if len(members) > 1:
        listing = ", ".join(quote(member.filename) for member in members[:_MOST_LISTED])
        raise InputError(
            f"{name}: the zip archive holds {len(members):,} files, among them {listing}; "
            "unpack the one to read"
        )
    if members[0].flag_bits & _ENCRYPTED:
        raise InputError(f"{name}: the zip archive needs a password; unpack it first")
    return members[0]
