"""How numbers are spelled: decimal marks, thousands separators, and near misses."""

import re
from collections.abc import Iterable

from ..errors import InputError
from .options import quote

_SPACES = "\u00a0\u2009\u202f'\u2019"  # separators that can only group thousands
_SIGN = "[-+\u2212]?"
_EXPONENT = f"(?:[eE]{_SIGN}[0-9]+)?"
_OTHER = {".": ",", ",": "."}


def _grouped(marks: str, decimal: str) -> str:
    """Return the pattern of a number whose thousands are separated by one of the `marks`."""
    # Groups of three, or the Indian groups of two that end with one of three.
    in_threes = rf"[1-9][0-9]{{0,2}}(?:[{marks}][0-9]{{3}})+"
    in_lakhs = rf"[1-9][0-9]?(?:[{marks}][0-9]{{2}})+[{marks}][0-9]{{3}}"
    groups = f"{in_threes}|{in_lakhs}"
    return rf"{_SIGN}(?:{groups})(?:[{decimal}][0-9]*)?"


# These two have a pattern for each decimal mark: 1234.5e6, and 1,234.5.
_UNGROUPED = {
    mark: re.compile(rf"{_SIGN}(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}")
    for mark in ".,"
}
_GROUPED = {mark: re.compile(_grouped(_OTHER[mark], mark)) for mark in ".,"}
_SPACED = re.compile(_grouped(_SPACES + " ", ".,"))  # 1 234,5 or 1'234.5
_SYMBOLIC = re.compile(rf"{_SIGN}(?:[0-9]+/[0-9]+|inf|infinity|∞)", re.IGNORECASE)
# In 1,234 and in 1.234 the mark may be decimal, or may separate thousands.
_DOUBTFUL = re.compile(rf"{_SIGN}[1-9][0-9]{{0,2}}[.,][0-9]{{3}}")
_DOUBTFUL_LINE = re.compile(rf"^{_DOUBTFUL.pattern}$", re.MULTILINE)

_GAPS = {"", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", "missing"}
# What people and programs write where a number should stand.
_PLACEHOLDER = re.compile(
    r"[-+]?(?:nan|inf\w*ty|inf.?|in)"  # NaN, or a mistyped infinity
    r"|n[/.]?[ad]\.?|<na>|nat|null|none|nil|missing|unknown|undefined|no data|not available"
    r"|error|err|tb[ad]|true|false"
    r"|zero|one|two|three|four|five|six|seven|eight|nine|ten"
    r"|#.*"  # a spreadsheet's error
    r"|[\W_]*",  # punctuation alone
    re.IGNORECASE,
)
_PROSE = re.compile(r"[^\W\d_]{3,}\W+[^\W\d_]{2,}")  # two words in succession
_DIGIT_FIRST = re.compile(r"[\W_]*\d")
# A number with a letter typed for a digit, such as 1O or l2.
_LOOK_ALIKE = re.compile(r"(?=.*[0-9])[-+0-9.,OoIl|]+|[-+]?[Ol]")


def is_number(text: str, decimal: str | None = None) -> bool:
    """Tell whether the text is a number, with the given decimal mark or with either."""
    marks = decimal or ".,"
    if any(_UNGROUPED[mark].fullmatch(text) or _GROUPED[mark].fullmatch(text) for mark in marks):
        return True
    if _SYMBOLIC.fullmatch(text):
        return True
    # Unless the decimal mark is known, an ordinary space is taken to separate two numbers.
    may_be_one_number = bool(decimal) or " " not in text
    return may_be_one_number and bool(_SPACED.fullmatch(text))


def is_gap(text: str, codes: tuple[str, ...] = ()) -> bool:
    """Tell whether the text is one of the codes, or what programs write for a missing value."""
    return text in codes or text.lower() in _GAPS


def is_damaged_value(text: str) -> bool:
    """Tell whether the text is more like a mistyped or missing value than like a title."""
    if _PLACEHOLDER.fullmatch(text) or _LOOK_ALIKE.fullmatch(text):
        return True
    return bool(_DIGIT_FIRST.match(text)) and not _PROSE.search(text)


def has_doubtful(lines: str) -> bool:
    """Tell whether some line is a number such as 1,234, whose mark could be of either kind."""
    return bool(_DOUBTFUL_LINE.search(lines))


def decimal_marks(cells: Iterable[str]) -> dict[str, bool]:
    """Return the decimal marks that some cell proves, in the order in which they are proved.

    Each is mapped to whether such a cell also has a thousands separator.
    """
    marks: dict[str, bool] = {}
    for cell in cells:
        has_mark = "." in cell or "," in cell
        if not has_mark or _DOUBTFUL.fullmatch(cell):
            continue
        for mark in ".,":
            if _GROUPED[mark].fullmatch(cell):
                marks[mark] = True
            elif mark in cell and (_UNGROUPED[mark].fullmatch(cell) or _SPACED.fullmatch(cell)):
                marks.setdefault(mark, False)
    return marks


def standard(cell: str, decimal: str | None, has_thousands: bool) -> str:
    """Respell a number with a decimal point and no thousands separators. Leave other text.

    `decimal` is the column's decimal mark, if that is known, and `has_thousands` says that the
    other mark is known to separate thousands.
    """
    is_settled = decimal is not None and (decimal in cell or has_thousands)
    if _DOUBTFUL.fullmatch(cell) and not is_settled:
        raise InputError(
            f"{quote(cell)} is ambiguous: its mark may be decimal or may group thousands; "
            "name the decimal mark with --decimal . or --decimal ,"
        )
    decimal = decimal or "."
    other = _OTHER[decimal]
    if _SPACED.fullmatch(cell) and other not in cell:
        respelled = re.sub(f"[{_SPACES} ]", "", cell)
    elif _GROUPED[decimal].fullmatch(cell):
        respelled = cell.replace(other, "")
    elif other in cell and is_number(cell, other):
        raise InputError(
            f"{quote(cell)} does not fit the decimal mark of this column, which is {decimal!r}"
        )
    elif _UNGROUPED[decimal].fullmatch(cell):
        respelled = cell
    else:
        return cell
    return respelled.replace(",", ".")
