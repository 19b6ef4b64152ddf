"""From a path, standard input or an open file to bytes, and from bytes to text."""

import codecs
import os
import re
import sys
from typing import IO, Any

from ..errors import InputError, LimitError
from ..files import FilePath

Source = FilePath | IO[str] | IO[bytes]

MAX_BYTES = 2**30
_CHUNK = 2**24

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"PAR1\x15": "a Parquet file; save it as CSV",
    b"%PDF-": "a PDF document; save the values as CSV",
    b"{\\rtf": "rich text; save it as plain text",
    **{bytes([0x80, protocol]): "a pickle; pickles are never loaded" for protocol in (2, 3, 4, 5)},
}


def fetch(source: Source) -> tuple[str, str | bytes]:
    """Return a name for messages, and all that the source holds."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return drain("standard input", getattr(sys.stdin, "buffer", sys.stdin))
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return drain(os.fsdecode(source), file)
    if not hasattr(source, "read"):
        raise InputError(
            f"the source must be a path, '-' or an open file, not {type(source).__name__}"
        )
    name = getattr(source, "name", None)
    return drain(name if isinstance(name, str) and name else "input", source)


def too_large(name: str) -> LimitError:
    return LimitError(f"{name}: the file is larger than the limit of 1 GiB")


def drain(name: str, file: IO[Any]) -> tuple[str, str | bytes]:
    """Return the name and all that the file holds, and stop reading at the limit on size."""
    chunks, size = [], 0
    try:
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            size += len(chunk)
            if size > MAX_BYTES:
                raise too_large(name)
            if len(chunk) < _CHUNK and getattr(file, "isatty", bool)():
                break  # a terminal would wait for a second end of input
    except UnicodeError as error:
        raise InputError(
            f"{name}: {error}; open the file in binary mode, or give its path"
        ) from None
    return name, chunks[0][:0].join(chunks) if chunks else ""


def to_text(name: str, content: str | bytes) -> str:
    """Decode the content, and end its lines with a line feed alone."""
    text = content if isinstance(content, str) else _decode(name, content)
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file or a .npy file")
    if "\r" in text:
        # Python's csv module writes CR CR LF on Windows when a file is opened carelessly.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = re.sub("[\ufeff\u200b\u200e\u200f]", "", text)  # marks without width
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def _decode(name: str, content: bytes) -> str:
    for signature, kind in _FOREIGN.items():
        if content.startswith(signature):
            raise InputError(f"{name}: this is {kind}")
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeError:
            raise InputError(
                f"{name}: this begins as {encoding.upper()} text, but is damaged"
            ) from None
    try:
        return content.decode()
    except UnicodeError:
        # Digits are the same in every code page, so a wrong guess can garble only a name.
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    for encoding, low, high in (
        ("utf-16-le", start[::2], start[1::2]),
        ("utf-16-be", start[1::2], start[::2]),
    ):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return None
