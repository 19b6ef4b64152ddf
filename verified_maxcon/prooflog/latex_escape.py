"""A user's title or label, written so that LaTeX prints it and never runs it."""

import re
import unicodedata

_SPECIAL = {
    # ASCII that TeX would act on, or that its basic fonts print as something else
    "#": r"\#",
    "$": r"\$",
    "%": r"\%",
    "&": r"\&",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\ensuremath{\backslash}",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "`": r"\`{}",
    "<": r"\ensuremath{<}",
    ">": r"\ensuremath{>}",
    "|": r"\ensuremath{|}",
    # Punctuation
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "§": r"\S{}",
    # Letters that are not an ASCII letter with an accent
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    # Mathematics
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "∞": r"$\infty$",
    "±": r"$\pm$",
}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": r"\`",
    "\N{COMBINING ACUTE ACCENT}": r"\'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": r"\^",
    "\N{COMBINING TILDE}": r"\~",
    "\N{COMBINING MACRON}": r"\=",
    "\N{COMBINING BREVE}": r"\u",
    "\N{COMBINING DOT ABOVE}": r"\.",
    "\N{COMBINING DIAERESIS}": r"\"",
    "\N{COMBINING RING ABOVE}": r"\r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": r"\H",
    "\N{COMBINING CARON}": r"\v",
    "\N{COMBINING CEDILLA}": r"\c",
}
# TeX has a command for each small Greek letter but omicron.
_GREEK_NAME = re.compile("GREEK SMALL LETTER ((?!OMICRON)[A-Z]+)")


def escape(text: str) -> str:
    """Return text that prints as itself. What pdflatex's basic fonts lack becomes a code point."""
    one_line = " ".join(text.split())
    composed = unicodedata.normalize("NFC", one_line)
    return "".join(map(_character, composed))


def escape_label(label: str) -> str:
    r"""Return a key for \ref. Characters that TeX would act on become their code points."""
    return re.sub(r"[^A-Za-z0-9:._/+ -]", lambda found: f"U{ord(found[0]):04X}", label)


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii() and character.isprintable():
        return character

    decomposed = unicodedata.normalize("NFD", character)
    letter = decomposed[0]
    accent = decomposed[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return _ACCENTS[accent] + "{" + letter + "}"

    greek = _GREEK_NAME.fullmatch(unicodedata.name(character, ""))
    if greek:
        name = greek[1].lower().replace("lamda", "lambda")  # Unicode spells it without the b.
        return rf"$\{name}$"
    return f"(U+{ord(character):04X})"
