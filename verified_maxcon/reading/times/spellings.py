"""The usual spellings of a date or a time.

The *shape* of a cell is its text with every digit replaced by 1. A column has few shapes however
long it is, so each shape is analysed once, and the digits are then read for all rows together.
"""

import functools
import re
import unicodedata
from dataclasses import dataclass

_ONES = str.maketrans("0123456789", "1" * 10)
_LONGEST = 80  # characters in a time

# English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

# Hours east of Greenwich.
_EUROPEAN_ZONES = {
    **{"gmt": 0, "bst": 1, "wet": 0, "west": 1},
    **{"cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3},
}
_AMERICAN_ZONES = {
    **{"ast": -4, "adt": -3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6},
    **{"pst": -8, "pdt": -7, "akst": -9, "akdt": -8, "hst": -10},
}
_OTHER_ZONES = {"z": 0, "utc": 0, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}
_ZONES = _EUROPEAN_ZONES | _AMERICAN_ZONES | _OTHER_ZONES
# Arabia, Bangladesh, China, Malaysia and the Philippines use these names too. Only differences
# of times matter, so such a name is safe alone, or among the names of its continent above.
_SHARED_ZONE_NAMES = ("ast", "bst", "cst", "mst", "pst")

_YEAR = r"(?P<year>\d{4})"
_ANY_YEAR = r"(?P<year>\d{4}|\d\d)"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month_name>[^\W\d_]{3,})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = r"(?P<weekday_name>[a-z]{3,9})\.?"
_FRACTION = r"(?:[.,](?P<fraction>\d{1,9}))?"
_MERIDIEM = r"(?: ?(?P<meridiem>[ap])\.? ?m\.?)?"
_OFFSET = r"(?P<sign>[-+])(?P<zone_hour>\d\d?)(?::?(?P<zone_minute>\d\d))?"
_ZONE = rf"(?: ?(?P<zone_name>[a-z]{{1,4}}))?(?: ?{_OFFSET})?(?:\[[\w/+-]+\]| \([\w ]+\))?"
_CLOCK = rf"(?P<hour>\d\d?)(?:[:. ]?(?P<minute>\d\d?)(?:[:. ]?(?P<second>\d\d?){_FRACTION})?)?"
_COMPACT_CLOCK = rf"(?P<hour>\d\d?)(?P<minute>\d\d)(?:(?P<second>\d\d){_FRACTION})?"
_STOPWATCH = rf"(?P<hour>\d{{1,5}}):(?P<minute>\d\d)(?::(?P<second>\d\d))?{_FRACTION}"

# `left` and `middle` are a day and a month in an order that only the whole column can show.
_DATES = (
    rf"{_YEAR}[-/. 年]{_MONTH}[-/. 月]{_DAY}日?",  # 2024-01-31
    rf"{_YEAR}[-/ ]{_NAME}[-/ ]{_DAY}",  # 2024-Jan-31
    rf"(?P<left>\d\d?)(?P<mark>[-/.]) ?(?P<middle>\d\d?)(?P=mark) ?{_ANY_YEAR}",  # 31/1/24
    rf"{_DAY}[-/. ]{{0,2}}{_NAME}[-/, ]{{0,2}}{_ANY_YEAR}",  # 31 January 2024
    rf"{_NAME}[-/ ]{_DAY}[-/, ]{{1,2}}{_ANY_YEAR}",  # January 31, 2024
)
_COMPACT_DATE = rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)"
_THEN = r"(?:[T_:]|,? | at )"  # between a date and its time
# The first pattern that fits a shape is used. `??` tries it without a weekday first, because
# `_WEEKDAY` would also match the name of a month.
_PATTERNS = (
    *(rf"(?:{_WEEKDAY},? )??{date}" for date in _DATES),
    *(
        rf"(?:{_WEEKDAY},? )??{date}{_THEN}{clock}{_MERIDIEM}{_ZONE}"
        for date in (*_DATES, _COMPACT_DATE)
        for clock in (_COMPACT_CLOCK, _CLOCK)
    ),
    rf"{_WEEKDAY} {_NAME} {_DAY} {_CLOCK}{_ZONE} {_YEAR}",  # as C's ctime writes it
    rf"{_YEAR}[-/ M年]{_MONTH}月?",  # 2024-01
    rf"{_MONTH}[-/]{_YEAR}",  # 01/2024
    rf"{_YEAR}[-/ ]{_NAME}",  # 2024 Jan
    rf"{_NAME}[-/, ]{{0,2}}{_YEAR}",  # Jan 2024
    rf"{_YEAR}[- ]?Q(?P<quarter>\d)",  # 2024Q1
    rf"Q(?P<quarter>\d)[-/ ]{_YEAR}",  # Q1 2024
    r"(?P<left>\d\d)[-/](?P<middle>\d\d)",  # 01-31
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.",  # 31.1.
    rf"{_DAY}[-/. ]{{1,2}}{_NAME}",  # 31 Jan
    rf"{_NAME}[-/ ](?P<day_or_year>\d\d?)",  # Jan-24
    _NAME,
    _WEEKDAY,
    rf"(?:(?P<days>\d{{1,5}}) days?,? )?{_STOPWATCH}{_MERIDIEM}{_ZONE}",  # 14:05:09
)
_COMPACT = (
    rf"{_YEAR}(?P<month>\d\d)(?:(?P<day>\d\d)(?P<hour>\d\d)?(?P<minute>\d\d)?(?P<second>\d\d)?)?"
)


@dataclass(frozen=True)
class Spelling:
    """Where a shape has the digits of each field, and the fields that its words give.

    `words` may hold `month` and `weekday`, counted from 1; `half_of_day`, 1 for AM and 2 for PM;
    `named_zone_hour` and `zone_sign`; and `continent`, a code for where a named zone is. It may
    also hold the flags `zoned`, `shared_zone_name` and `dotted`, which marks a date such as
    31.1.2024, whose day comes first. A field that is absent is later read as 0.
    """

    digits: dict[str, range]
    words: dict[str, int]

    @property
    def kind(self) -> str:
        """What the spelling names. The cells of one column of times agree in this."""
        fields = {*self.digits, *self.words}
        if fields & {"day", "left", "day_or_year"}:
            return "date" if "year" in fields else "day of the year"
        if fields & {"month", "quarter"}:
            return "month" if "year" in fields else "month of the year"
        return "clock" if "hour" in fields else "weekday"


def shape_of(text: str) -> str:
    return text.translate(_ONES)


def is_time(cell: str) -> bool:
    """Tell whether the cell is spelled like a date or a time. A plain number is not.

    >>> is_time("01-Jan-2024"), is_time("2024-01-01T10:00Z"), is_time("Total"), is_time("2024")
    (True, True, False, False)
    """
    return spelling_of(shape_of(cell)) is not None


def kind_of(cell: str) -> str | None:
    """Return the `Spelling.kind` of a cell, or None if it is not spelled like a time."""
    spelling = spelling_of(shape_of(cell))
    return spelling.kind if spelling else None


def is_zone(cell: str) -> bool:
    return cell.lower() in _ZONES


@functools.lru_cache(maxsize=4096)
def spelling_of(shape: str) -> Spelling | None:
    """Analyse a shape, or return None if it is not that of a time."""
    if len(shape) > _LONGEST:
        return None
    # One space stands for any run of them, so note where each remaining character was.
    kept = [match.start() for match in re.finditer(r"\s+|\S", shape)]
    tidy = re.sub(r"\s+", " ", shape)
    for pattern in _compiled():
        match = pattern.fullmatch(tidy)
        if match and (words := _words(match)) is not None:
            return Spelling(_digits(match, kept), words)
    return None


def compact_spelling(shape: str) -> Spelling | None:
    """Analyse a shape of digits alone as 202401, or as 20240131 perhaps with a time."""
    match = re.fullmatch(_COMPACT, shape, re.ASCII)
    return Spelling(_digits(match, list(range(len(shape)))), {}) if match else None


@functools.cache
def _compiled() -> list[re.Pattern[str]]:
    # Replace \d by 1, a shape's only digit, since \d would match the digits of other scripts too.
    # Keep the \d in [^\W\d_], which means "a letter".
    patterns = (re.sub(r"(?<!\\W)\\d", "1", pattern) for pattern in _PATTERNS)
    return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]


def _digits(match: re.Match[str], positions: list[int]) -> dict[str, range]:
    """Return where each field's digits stand. Character i of the match was at `positions[i]`."""
    ranges = {}
    for field, text in match.groupdict().items():
        if text and text.isdigit():
            start = positions[match.start(field)]
            ranges[field] = range(start, start + len(text))
    return ranges


def _words(match: re.Match[str]) -> dict[str, int] | None:
    """Return the fields that words and signs give, or None if a word is unknown."""
    found = {field: text.lower() for field, text in match.groupdict().items() if text}
    words = {}
    for field, names in (("month", _MONTHS), ("weekday", _WEEKDAYS)):
        if f"{field}_name" in found:
            number = _number_of(found[f"{field}_name"], names)
            if number is None:
                return None
            words[field] = number
    if "zone_name" in found:
        if found["zone_name"] not in _ZONES:
            return None
        words["zoned"] = 1
        words["named_zone_hour"] = _ZONES[found["zone_name"]]
        # A written offset takes the place of the name, whose meaning then does not matter.
        if "sign" not in found:
            words["continent"] = _continent_of(found["zone_name"])
            words["shared_zone_name"] = int(found["zone_name"] in _SHARED_ZONE_NAMES)
    if "sign" in found:
        words["zoned"] = 1
        words["zone_sign"] = -1 if found["sign"] == "-" else 1
    if "meridiem" in found:
        words["half_of_day"] = 1 if found["meridiem"] == "a" else 2
    if found.get("mark") == ".":
        words["dotted"] = 1
    return words


def _continent_of(zone_name: str) -> int:
    """Return a code for the list that has this name: 1 for Europe, 2 for America, or else 0."""
    if zone_name in _EUROPEAN_ZONES:
        return 1
    if zone_name in _AMERICAN_ZONES:
        return 2
    return 0


def _number_of(word: str, names: tuple[str, ...]) -> int | None:
    """Return the number, from 1, of the one entry that has a name beginning with the word."""
    letters = unicodedata.normalize("NFKD", word)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    numbers = [
        number
        for number, spellings in enumerate(names, 1)
        if any(name.startswith(plain) for name in spellings.split())
    ]
    return numbers[0] if len(numbers) == 1 else None
