"""Lists in brackets, as JSON and programming languages write them. Nothing is evaluated."""

import re
from dataclasses import replace

from ..errors import InputError
from .cells import Cells, Values, convert
from .digits import read_plain
from .options import Options, fault, quote
from .printed import from_mathematica, plain_literal

_COMMENT = re.compile(r"(?:^|(?<=[\s,]))(?:#(?![A-Z/0]+[!?A])|//).*", re.MULTILINE)
_ASSIGNMENT = r"(?:[A-Za-z_][\w.]*(?:\[[0-9]+\])?[ ]*(?:=|<-)[ ]*)?"
_JULIA_TYPE = r"(?:Any|Real|BigInt|BigFloat|U?Int[0-9]*|Float[0-9]+|(?:Rational|Union)\{[\w, ]+\})"
_OPENING = re.compile(
    rf"(?:\s|#.*+|//.*+)*+{_ASSIGNMENT}"
    rf"(?:(?P<call>(?:np\.|numpy\.)?array\(\s*)|(?P<combine>c(?=\())|{_JULIA_TYPE}(?=\[))?"
    r"(?P<bracket>[\[({])"
)
_ARRAY_END = re.compile(r"\]\s*(?:,\s*(?:dtype=[\w.'\"]+|shape=\([0-9, ]*\))\s*)*\)\Z")
_ITEM = re.compile(r"""(?:"[^"\n]*"|'[^'\n]*'|\([^()]*\)|[^\s,])+|,""")
_WRAPPER = re.compile(
    r"(-?)(?:\w+\.)?(?:Fraction|Decimal|u?int\d*|float\d*|longdouble|mp[fzq]|fmp[zq])\((.*)\)",
    re.DOTALL,
)
_RATIO = re.compile(r"\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*")
_CONSTANT = re.compile(r"(?:math|np|numpy)\.(?=inf\Z)")
_UNDERSCORED = re.compile(r"[-+]?[0-9]+(?:_[0-9]+)+(?:\.[0-9]*)?")
_SPLIT_THOUSANDS = re.compile(r"(?<![\w.])[0-9]{1,3},0[0-9]{2}(?![0-9])")


def read_list(name: str, text: str, options: Options) -> Values | None:
    """Read the text if it is a bracketed list, and otherwise return None."""
    if not (opening := _OPENING.match(text)):
        return None
    line, body = text.count("\n", 0, opening.end()) + 1, text[opening.end() :]
    if opening["bracket"] == "{":
        if ":" in body:
            raise fault(name, line, "this is an object; a list such as [1, 2, 3] is needed")
        body = from_mathematica(body)
    body = (
        (_COMMENT.sub("", body) if "#" in body or "//" in body else body).rstrip().removesuffix(";")
    )
    if opening["call"]:
        body = _ARRAY_END.sub("]", body)
    # Brackets also begin headers such as "[mm]", and (5) is how accountants write -5.
    is_list = opening["combine"] or "," in body
    if opening["bracket"] == "(" and not (body.endswith(")") and is_list):
        return None
    if opening["bracket"] == "{" and not body.endswith("}"):
        raise fault(name, line, "the list that begins here is never closed")
    if opening["bracket"] == "[" and not body.endswith("]"):
        if "]" in body:
            return None
        raise fault(name, line, "the list that begins here is never closed")
    if options.lines:
        raise InputError(f"{name}: --lines does not apply to a bracketed list")
    options.expect_plain_list(name)
    return _values(name, _without_semicolons(name, body[:-1], line), line, options)


def _without_semicolons(name: str, body: str, line: int) -> str:
    """Respell a column of MATLAB or Julia, such as [1; 2; 3], with commas."""
    if ";" not in body:
        return body
    if any(len(_ITEM.findall(row)) > 1 for row in body.split(";")):
        raise fault(name, line, "this is a matrix, with a ; after each row; a flat list is needed")
    return body.replace(";", ",")


def _values(name: str, body: str, line: int, options: Options) -> Values:
    if nested := re.search(r"[\[{]", body):
        line += body.count("\n", 0, nested.start())
        raise fault(
            name, line, f"{quote(body[nested.start() :][:40])} is nested; a flat list is needed"
        )
    if ",0" in body and (split := _SPLIT_THOUSANDS.search(body)):
        line += body.count("\n", 0, split.start())
        raise fault(
            name, line, f"{quote(split[0])} is ambiguous; write a list without thousands separators"
        )
    if "\n" not in body.strip() or "," in body:
        items = "\n".join(map(str.strip, body.split(",")))
        if items.count("\n") == body.count(",") and (vector := read_plain(items)) is not None:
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
    items = list(_ITEM.finditer(body))
    with_commas = any(item[0] == "," for item in items)
    texts, lines, position, expecting = [], [], 0, True
    for item in items:
        line += body.count("\n", position, item.start())
        position = item.start()
        if item[0] == "," and expecting:
            raise fault(name, line, "the list has an empty place before a comma")
        if item[0] != ",":
            if with_commas and not expecting:
                raise fault(name, line, f"a comma is missing before {quote(item[0])}")
            texts.append(_unwrap(item[0]))
            lines.append(line)
        expecting = item[0] == ","
    return Cells(name, texts, lines)


def _unwrap(item: str) -> str:
    """Return the number inside a Python literal, or the item itself."""
    if call := _WRAPPER.fullmatch(item):
        ratio = _RATIO.fullmatch(call[2])
        if ratio and "Fraction" not in item and "mpq" not in item:
            return item  # int(10, 2) is no quotient
        inner = "/".join(ratio.groups()) if ratio else _unquote(call[2].strip())
        if "," in inner or (re.search(r"int\d*\(|mpz\(", item) and not inner.lstrip("-").isdigit()):
            return item
        return call[1] + inner
    if _UNDERSCORED.fullmatch(item):
        return item.replace("_", "")
    return plain_literal(_CONSTANT.sub("", _unquote(item)))


def _unquote(item: str) -> str:
    return (
        item[1:-1].strip() if len(item) > 1 and item[0] == item[-1] and item[0] in "'\"" else item
    )
