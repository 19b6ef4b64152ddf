"""From a path, standard input or an open file to bytes, and from bytes to text."""

import codecs
import os
import re
import stat
import sys
from typing import IO, Any

from ..errors import InputError, LimitError
from ..files import FilePath
from .options import Options, fault

Source = FilePath | IO[str] | IO[bytes]

MAX_BYTES = 2**30
_CHUNK = 2**22

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first bytes of formats that users try, and that cannot be read.
_FOREIGN = {
    b"PAR1\x15": "a Parquet file; save it as CSV",
    b"%PDF-": "a PDF document; save the values as CSV",
    b"{\\rtf": "rich text; save it as plain text",
    **{bytes([0x80, protocol]): "a pickle; pickles are never loaded" for protocol in (2, 3, 4, 5)},
}


def fetch(source: Source, options: Options) -> tuple[str, str | bytes]:
    """Return a name for messages, and all that the source holds."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        name = "standard input"
        return name, drain(name, getattr(sys.stdin, "buffer", sys.stdin), options)
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        with open(source, "rb") as file:
            status = os.fstat(file.fileno())
            if stat.S_ISREG(status.st_mode):  # a pipe has no size until it has been read
                _check_size(name, status.st_size, options)
            return name, drain(name, file, options)
    if not hasattr(source, "read"):
        raise InputError(
            f"the source must be a path, '-' or an open file, not {type(source).__name__}"
        )
    own_name = getattr(source, "name", None)
    name = own_name if isinstance(own_name, str) and own_name else "input"
    return name, drain(name, source, options)


def too_large(name: str) -> LimitError:
    return LimitError(f"{name}: the file is larger than the limit of 1 GiB")


def _check_size(name: str, size: int, options: Options) -> None:
    if size > MAX_BYTES:
        raise too_large(name)
    # The pieces in which a file is read are held until they have been joined.
    options.require_room(name, 2 * size)


def drain(name: str, file: IO[Any], options: Options) -> str | bytes:
    """Return all that the file holds, and stop reading as soon as that is too much."""
    chunks = []
    size = 0
    is_terminal = hasattr(file, "isatty") and file.isatty()
    try:
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            size += len(chunk)
            _check_size(name, size, options)
            if is_terminal and len(chunk) < _CHUNK:
                break  # a terminal would wait for a second end of input
    except UnicodeError as error:
        raise InputError(
            f"{name}: {error}; open the file in binary mode, or give its path"
        ) from None
    if not chunks:
        return ""
    return "".join(chunks) if isinstance(chunks[0], str) else b"".join(chunks)


def to_text(name: str, content: str | bytes) -> str:
    """Decode the content, and end its lines with a line feed alone."""
    text = content if isinstance(content, str) else _decode(name, content)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise fault(
            name, line, "there is a NUL character, so this is not a text file or a .npy file"
        )
    if "\r" in text:
        # Python's csv module writes CR CR LF on Windows when a file is opened carelessly.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = re.sub("[\ufeff\u200b\u200e\u200f]", "", text)  # marks without width
    text = text.removesuffix("\x1a")  # the end-of-file mark of DOS
    return _without_fence(text)


def _without_fence(text: str) -> str:
    """Blank the lines of ``` around text that was copied from a Markdown page."""
    if not text.startswith("```"):
        return text
    _, _, below_opening = text.partition("\n")
    inside, _, closing = below_opening.rstrip().rpartition("\n")
    return f"\n{inside}\n" if closing == "```" else text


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
    """Return the encoding of text in UTF-16 or UTF-32, and None for any other."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    even_bytes = content[0:4096:2]
    odd_bytes = content[1:4096:2]
    if _look_like_utf16(low_bytes=even_bytes, high_bytes=odd_bytes):
        return "utf-16-le"
    if _look_like_utf16(low_bytes=odd_bytes, high_bytes=even_bytes):
        return "utf-16-be"
    return None


def _look_like_utf16(*, low_bytes: bytes, high_bytes: bytes) -> bool:
    # A file of numbers is mostly ASCII, in which the high byte is 0 and the low byte is not.
    return 2 * high_bytes.count(0) > len(high_bytes) and 0 not in low_bytes
