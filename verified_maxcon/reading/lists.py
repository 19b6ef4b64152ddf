"""Lists in brackets, as JSON and programming languages write them. Nothing is evaluated."""

import re
from dataclasses import replace

from ..errors import InputError
from .cells import Cells, Values, convert
from .digits import read_plain
from .options import Options, fault, quote
from .printed import from_mathematica, plain_literal

_BYTES_PER_ITEM = 80  # for its text, its line and its value

# A comment, but not a spreadsheet's error such as #N/A.
_COMMENT = re.compile(r"(?:^|(?<=[\s,]))(?:#(?![A-Z/0]+[!?A])|//).*", re.MULTILINE)
_ASSIGNMENT = r"[A-Za-z_][\w.]*(?:\[[0-9]+\])?[ ]*(?:=|<-)[ ]*"  # x =, x <- or Out[7]=
_JULIA_TYPE = r"(?:Any|Real|BigInt|BigFloat|U?Int[0-9]*|Float[0-9]+|(?:Rational|Union)\{[\w, ]+\})"
_OPENING = re.compile(
    r"(?:\s|#.*+|//.*+)*+"  # blank lines and comments
    rf"(?:{_ASSIGNMENT})?"
    rf"(?:(?P<numpy>(?:np\.|numpy\.)?array\(\s*)|(?P<r>c(?=\())|{_JULIA_TYPE}(?=\[))?"
    r"(?P<bracket>[\[({])"
)
# The end of NumPy's array([...], dtype=float32).
_ARRAY_END = re.compile(r"\]\s*(?:,\s*(?:dtype=[\w.'\"]+|shape=\([0-9, ]*\))\s*)*\)\Z")
# A comma, or an item, which has spaces and commas only within quotes or parentheses.
_ITEM = re.compile(r"""(?:"[^"\n]*"|'[^'\n]*'|\([^()]*\)|[^\s,])+|,""")
# A number within the name of its type, such as -Fraction(1, 3) or np.int64(2).
_WRAPPER = re.compile(
    r"(?P<sign>-?)(?:\w+\.)?"
    r"(?P<type>Fraction|Decimal|u?int\d*|float\d*|longdouble|f?mp[zq]|mpf)"
    r"\((?P<arguments>.*)\)",
    re.DOTALL,
)
_RATIO = re.compile(r"\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*")
_MODULE_OF_INFINITY = re.compile(r"(?:math|np|numpy)\.(?=inf\Z)")
_UNDERSCORED = re.compile(r"[-+]?[0-9]+(?:_[0-9]+)+(?:\.[0-9]*)?")  # 1_000
# No item is written 000, so in [1,000, 2,000] some commas separate thousands.
_SPLIT_THOUSANDS = re.compile(r"(?<![\w.])[0-9]{1,3},0[0-9]{2}(?![0-9])")


def read_list(name: str, text: str, options: Options) -> Values | None:
    """Read the text if it is a bracketed list, and otherwise return None."""
    opening = _OPENING.match(text)
    if not opening:
        return None
    line = text.count("\n", 0, opening.end()) + 1
    body = _between_brackets(name, text[opening.end() :], opening, line)
    if body is None:
        return None
    if options.lines:
        raise InputError(f"{name}: --lines does not apply to a bracketed list")
    options.expect_plain_list(name)
    body = _without_semicolons(name, body, line)
    options.require_room(name, 3 * len(text) + _BYTES_PER_ITEM * body.count(","))
    return _values(name, body, line, options)


def _between_brackets(name: str, rest: str, opening: re.Match[str], line: int) -> str | None:
    """Return the items in the `rest` of the text after an opening, or None if it is no list."""
    bracket = opening["bracket"]
    if bracket == "{":
        if ":" in rest:
            raise fault(name, line, "this is an object; a list such as [1, 2, 3] is needed")
        rest = from_mathematica(rest)
    if "#" in rest or "//" in rest:
        rest = _COMMENT.sub("", rest)
    rest = rest.rstrip().removesuffix(";")
    if opening["numpy"]:
        rest = _ARRAY_END.sub("]", rest)

    if bracket == "(":
        # Accountants write (5) for -5, so it takes a comma or R's c to make a list.
        is_list = rest.endswith(")") and (opening["r"] or "," in rest)
        return rest[:-1] if is_list else None
    if rest.endswith("]" if bracket == "[" else "}"):
        return rest[:-1]
    if bracket == "[" and "]" in rest:
        return None  # a header such as [mm]
    raise fault(name, line, "the list that begins here is never closed")


def _without_semicolons(name: str, body: str, line: int) -> str:
    """Respell a column of MATLAB or Julia, such as [1; 2; 3], with commas."""
    if ";" not in body:
        return body
    if any(len(_ITEM.findall(row)) > 1 for row in body.split(";")):
        raise fault(name, line, "this is a matrix, with a ; after each row; a flat list is needed")
    return body.replace(";", ",")


def _values(name: str, body: str, line: int, options: Options) -> Values:
    """Read the items of a list, whose `body` begins on this line."""
    if nested := re.search(r"[\[{]", body):
        line += body.count("\n", 0, nested.start())
        excerpt = quote(body[nested.start() : nested.start() + 40])
        raise fault(name, line, f"{excerpt} is nested; a flat list is needed")
    if ",0" in body and (split := _SPLIT_THOUSANDS.search(body)):
        line += body.count("\n", 0, split.start())
        raise fault(
            name, line, f"{quote(split[0])} is ambiguous; write a list without thousands separators"
        )
    one_item_a_line = "\n".join(map(str.strip, body.split(",")))
    # The counts differ if a line feed separates two items where no comma does.
    if one_item_a_line.count("\n") == body.count(","):
        vector = read_plain(one_item_a_line)
        if vector is not None:
            return Values(name, vector, _lines_of_items(body, line))
    cells = _items(name, body, line)
    if not cells.texts:
        raise InputError(f"{name}: there are no values")
    return convert(cells, replace(options, decimal=None))


def _lines_of_items(body: str, line: int) -> list[int]:
    """Return the line of each item, in a list of plain numbers with commas between them."""
    lines = []
    for number, text in enumerate(body.split("\n"), line):
        text = text.strip(" \t\r,")
        if text:
            lines += [number] * (text.count(",") + 1)
    return lines


def _items(name: str, body: str, line: int) -> Cells:
    """Split a list in which commas separate either all the items, or none as NumPy prints them."""
    tokens = list(_ITEM.finditer(body))
    has_commas = any(token[0] == "," for token in tokens)
    texts = []
    lines = []
    position = 0
    expects_item = True
    for token in tokens:
        line += body.count("\n", position, token.start())
        position = token.start()
        if token[0] == ",":
            if expects_item:
                raise fault(name, line, "the list has an empty place before a comma")
            expects_item = True
            continue
        if has_commas and not expects_item:
            raise fault(name, line, f"a comma is missing before {quote(token[0])}")
        texts.append(_unwrap(token[0]))
        lines.append(line)
        expects_item = False
    return Cells(name, texts, lines)


def _unwrap(item: str) -> str:
    """Return the number inside a Python literal, or the item itself."""
    if call := _WRAPPER.fullmatch(item):
        number = _wrapped_number(call["type"], call["arguments"])
        return item if number is None else call["sign"] + number
    if _UNDERSCORED.fullmatch(item):
        return item.replace("_", "")
    return plain_literal(_MODULE_OF_INFINITY.sub("", _unquote(item)))


def _wrapped_number(type_name: str, arguments: str) -> str | None:
    """Return the number that a call makes, or None unless its arguments plainly spell it."""
    if ratio := _RATIO.fullmatch(arguments):
        is_quotient = type_name in ("Fraction", "mpq", "fmpq")  # int(10, 2) is not
        return "/".join(ratio.groups()) if is_quotient else None
    number = _unquote(arguments.strip())
    if "," in number:
        return None
    is_integer_type = "int" in type_name or type_name.endswith("mpz")
    if is_integer_type and not number.lstrip("-").isdigit():
        return None  # int(1.5) is not 1.5
    return number


def _unquote(item: str) -> str:
    is_quoted = len(item) > 1 and item[0] == item[-1] and item[0] in "'\""
    return item[1:-1].strip() if is_quoted else item
