"""Ordinary files give the clean file's values. Doubtful ones give a message with the line."""

import io
import math
from fractions import Fraction as F

import pytest

from verified_maxcon import InputError, LimitError
from verified_maxcon.reading import load_vector, read_vector

pytestmark = pytest.mark.filterwarnings("error")

VALUES = [F(1, 10), -2, F(35, 10)]
TABLE = "day,rain,note\nmon,0.1,dry\ntue,-2,wet\nwed,3.5,wet\n"


def read(content, column=None, **options):
    return read_vector(
        io.BytesIO(content.encode() if isinstance(content, str) else content), column, **options
    )


@pytest.mark.parametrize(
    "text",
    [
        "0.1\n-2\n3.5\n",
        "0.1\r\n-2\r\n3.5",
        "0.1\r-2\r3.5\r",
        "0.1\r\r\n-2\r\r\n3.5\r\r\n",
        "\n\n  .1 \n\t-2.\n+3.50\n\n\n",
        "1.0e-01\n-2.000000000000000000e+00\n35E-1\n",
        "1/10\n\u22122\n7/2\n",
        '"0.1"\n"-2"\n"3.5"\n',
        '"0,1"\n"-2"\n"3,5"\n',
        "0.1,\n-2,\n3.5\n",
        "0,1;\n-2;\n3,5;\n",
        "# one, two\n0.1\n% 7\n-2 # cold, 3\n// 9\n3.5\n",
        "rain\n0.1\n-2\n3.5\n",
        "Rain in 2012, by day\n0.1\n-2\n3.5\n",
        "[mm]\n0.1\n-2\n3.5\n",
        "rain\n----\n0.1\n-2\n3.5\n",
        "sep=;\nrain\n0,1\n-2\n3,5\n",
        "0.1 -2 3.5",
        "0.1,-2,3.5\n",
        "0.1, -2, 3.5,\n",
        "0.1\t-2\t3.5\n",
        "0,1;-2;3,5",
        "0,1; -2; 3,5;",
        "Rain\n0.1,-2,3.5\n",
        "# a row\n0.1 -2 3.5\n",
        "[0.1, -2, 3.5]",
        "[0.1,-2,3.5,]\n",
        '[\n  "0.1",\n  -2,\n  "7/2"\n]\n',
        "(0.1, -2, 3.5)",
        "# data\nv = [0.1,  # first [mm]\n -2, 3.5]",
        "[Fraction(1, 10), -Fraction(2, 1), Decimal('3.5')]",
        "[np.float64(0.1), np.int64(-2), mpf('3.5')]",
        "[ 0.1 -2.\n  3.5]",
        "array([ 0.1, -2. ,  3.5], dtype=float32)",
        "0.1\n-2\n3.5\n\x1a",
    ],
)
def test_lists(text):
    assert read(text) == VALUES


@pytest.mark.parametrize("column", ["rain", " RAIN ", 2])
@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        *(
            TABLE.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        TABLE.replace("dry", "séché").encode("cp1252"),
        *(TABLE.replace(",", mark) for mark in ("\t", ";", "|", " ", "   ", ", ", " ; ")),
        *(TABLE.replace(",", mark).replace(".", ",") for mark in "\t;"),
        "sep=;\r\n" + TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace("rain", " Rain "),
        TABLE.replace("\n", ",\n"),
        TABLE.replace("\n", ",\n").replace("note,", "note"),
        TABLE.replace("dry", '"dry, ""very""\nand; warm"'),
        TABLE.replace("dry", '5" of snow'),
        TABLE.replace("dry", "see #3; 50% // ok"),
        TABLE.replace("0.1", '"0,1"').replace("3.5", '"3,5"'),
        TABLE + ",,\n,,\n# end\n",
        "Rain\n" + TABLE,
        "Rain,,\n,,\n" + TABLE,
        "Weather report, 2012\n\n" + TABLE,
        "# " + TABLE,
        "# " + TABLE.replace(",", " "),
        ",rain\n0,0.1\n1,-2\n2,3.5\n",
    ],
)
def test_tables(content, column):
    assert read(content, column) == VALUES


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("7", {}, [7]),
        ("1.234\n2.345\n", {}, [F(1234, 1000), F(2345, 1000)]),
        ("1.234\n2.345\n", {"decimal": ","}, [1234, 2345]),
        ("1,234\n2,345\n", {"decimal": "."}, [1234, 2345]),
        ("1,234\n2,345\n", {"decimal": ","}, [F(1234, 1000), F(2345, 1000)]),
        ("1,234\n2,345\n", {"column": 2}, [234, 345]),
        ("1,234", {"delimiter": ","}, [1, 234]),
        ("1,234", {"decimal": "."}, [1234]),
        ("1,5\n2\n", {"decimal": ","}, [F(3, 2), 2]),
        ("1,5 2,5", {"decimal": ","}, [F(3, 2), F(5, 2)]),
        ("v\n1,5\n2,5\n", {"column": "v"}, [F(3, 2), F(5, 2)]),
        ("1 234\n567\n", {"decimal": "."}, [1234, 567]),
        ("1\u00a0234\n1'000.5\n", {}, [1234, F(2001, 2)]),
        ('"1,234"\n"1,234.5"\n"12,34,567"\n', {}, [1234, F(2469, 2), 1234567]),
        ("a;1.234\nb;1.234,5\n", {"column": 2}, [1234, F(2469, 2)]),
        ("a;1,234\nb;0,5\n", {"column": 2}, [F(1234, 1000), F(1, 2)]),
        ("0,5;1,234\n0,5;2,345\n", {"column": 2}, [F(1234, 1000), F(2345, 1000)]),
        ("1st\n5\n6\n", {"lines": (2, None)}, [5, 6]),
        ("1st\n5\n6\n", {"column": "1st"}, [5, 6]),
        ("k,v\nname,mm\na,5\nb,6\nTotal,11\n", {"column": "v", "lines": (3, 4)}, [5, 6]),
        ("k,v\na,5\nsum,6\n", {"column": "v", "lines": (None, 3)}, [5, 6]),
        ("k,2019,2020\na,1,2\nb,3,4\n", {"column": "2020"}, [2, 4]),
        ("k,2019,2020\na,1,2\nb,3,4\n", {"column": 2020}, [2, 4]),
        ("x,X\n1,2\n3,4\n", {"column": "X"}, [2, 4]),
        ("x,y\n1,2\n", {"column": "y"}, [2]),
        ("n,v\n1,1\n2,1\n3,2\n4,4\n", {"column": "v"}, [1, 1, 2, 4]),
        ("1\n-inf\ninf\n", {}, [1, -math.inf, math.inf]),
        ("[1_000, -Infinity, float('inf'), -math.inf]", {}, [1000, -math.inf, math.inf, -math.inf]),
        ("9" * 5000, {}, [10**5000 - 1]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_the_file_or_an_option_settles(text, options, expected):
    assert read(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("", None, "no values"),
        ("# only\n\n", None, "no values"),
        ("[]", None, "no values"),
        ("day,rain\n", "rain", "no values"),
        ("day,rain\n", 2, "no values"),
        ("1\n2\0\n", None, "line 2: there is a NUL"),
        ("1\n2\nthree\n4\n", None, "line 3: 'three' is not a number"),
        ("1\n2\nnan\n", None, "line 3: 'nan'"),
        ("1\n#N/A\n3\n", None, "line 2: '#N/A'"),
        ("1\n#DIV/0!\n3\n", None, "line 2: '#DIV/0!'"),
        ('v\n1\n""\n3\n', None, "line 3: the cell is empty"),
        ('v\n""\n3\n', None, "line 2"),
        ("1\n5%\n", None, "line 2: '5%'"),
        ("1\n1_0\n", None, "line 2: '1_0'"),
        *(
            (f"{first}\n2\n3\n", None, "line 1")
            for first in ("1O", "l2", "1..5", "12 mm", "$5", "N/A", "-", "nan")
        ),
        ("v\noops\n2\n3\n", None, "line 2: 'oops'"),
        ("v\noops\n2\n3\n", "v", "line 2: 'oops'"),
        ("1\n2\nv\n3\n", "v", "line 3"),
        ("k,v\na,oops\nb,2\n", 2, "line 2: 'oops'"),
        ("k,v\na,\nb,2\n", 2, "line 2: the cell is empty"),
        ("k\tv\tw\n1\t\t5\n2\t3\t6\n3\t3\t6\n", 2, "line 2: the cell is empty"),
        ("k\tv\n1\t\n2\t3\n", 2, "line 2: the cell is empty"),
        ("k\tv\n\t5\n\t6\n", 1, "line 2: the cell is empty"),
        ("day v\nmon\ntue 5\nwed 6\n", 2, "line 2: 'mon'"),
        ("2012-01-01,oops\n2012-01-02,2\n", 2, "line 1"),
        ("a,NA\nb,2\n", 2, "line 1"),
        (",0\n0,1.5\n1,2.5\n", 2, "line 1.*may be a header"),
        ("date,2019\n1/1/20,5\n1/2/20,6\n", 2, "line 1.*may be a header"),
        ("1,234", None, "line 1: '1,234' is ambiguous"),
        ("1,5", None, "line 1: '1,5' is ambiguous"),
        ("1,5 2,5", None, "ambiguous"),
        ("1,234, 5,678", None, "ambiguous"),
        ("1 000 2 000", None, "ambiguous"),
        ("[1,000, 2,000]", None, "ambiguous"),
        ("1,5\n2,5\n", None, "line 1.*2 columns.*--decimal"),
        ("5\n1,234\n7\n", None, "line 2: '1,234'.*--decimal"),
        ("5\n1 234\n7\n", None, "line 2: '1 234'.*--decimal"),
        ("5\n" * 300 + "1,5\n", None, "line 301: '1,5'.*--decimal"),
        ('k,v\na,"1,234"\nb,1.5\n', "v", "line 2: '1,234' is ambiguous"),
        ("k;v\na;1.234\nb;5\n", "v", "line 2: '1.234' is ambiguous"),
        ("k;v\na;1,5\nb;2.5\n", "v", "line 3: '2.5' does not fit"),
        ("k,v\na,5\nb,1,234\nc,6\n", "v", "line 3.*3 cells"),
        ("k,v\na,1,234\nb,2,345\n", "v", "line 2.*3 cells"),
        ("k,v\na,1,234\nb,2,345\n", 2, "line [12].*cells"),
        ("k,v,w\n1,2,3\n4,5\n6,7,8\n", "v", "line 3.*2 cells"),
        ("1 2 3\n4 5\n6 7\n", 2, "line 1"),
        ("1\n4,5\n6,7\n", 1, "line 1"),
        ("1,,3", None, "line 1: the cell is empty"),
        (TABLE, None, "3 columns.*1 'day', 2 'rain', 3 'note'"),
        (TABLE, "snow", "no column 'snow'.*'rain'"),
        (TABLE, 4, "no column 4"),
        ("1\n2\n", "rain", "plain list"),
        ("v,v\n1,2\n", "v", "several columns are named"),
        (TABLE + "Total,1.6,\n", "rain", "line 5.*summary.*--lines :4"),
        (TABLE + "Average:,0.5,\n", "rain", "line 5.*summary"),
        ("n,v\n1,5\n2,6\n,11\n", "v", "line 4.*summary"),
        ("n,v\n1,5\n2,6\nRazem,11\n", "v", "line 4.*summary"),
        ("5\n6\nTotal 11\n", None, "line 3"),
        (TABLE + TABLE, "rain", "line 5: 'day,rain,note'"),
        (TABLE.replace("dry", '"dry'), "rain", "line 2.*never closed"),
        ("[1, 2,\n null]", None, "line 2: 'null'"),
        ("[1, true]", None, "'true'"),
        ("[Decimal('1,5'), 2]", None, "Decimal"),
        ('k,v\na,"1\n2"\nb,3\n', "v", "line 2: .* is not a number"),
        ("5\nk,v\na,1\nb,2\n", 2, "line 2: 'k,v' has no number"),
        (",".join("1" * 50) + "\n" + ",".join("2" * 50), None, r"40 \(begins '1'\), \.\.\.$"),
        (b"\xff\xfe1\x00\n", None, "begins as UTF-16 text, but is damaged"),
        ("[1,, 2]", None, "empty place"),
        ("[1, 2 3]", None, "comma is missing"),
        ("[1, 2", None, "never closed"),
        ("[1 2 ... 9]", None, r"'\.\.\.'"),
        ("[[1, 2], [3, 4]]", None, "nested"),
        ("[1, 2]\n[3, 4]", None, "nested"),
        ("[int(1.5), 2]", None, "int"),
        ("[Fraction(1, 0)]", None, "divides by zero"),
        ('{"a": [1]}', None, "object"),
        (b"PK\x03\x04....", None, "xlsx"),
        (b"\x80\x04\x95", None, "pickle"),
        (b"\x01\x00\x00\x00\x02\x00\x00\x00", None, "not a text file"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_refusals(text, column, message):
    with pytest.raises(InputError, match=f"^input.*(?:{message})"):
        read(text, column)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("1\n\n2\n", None, "line 2: skipped a blank row"),
        ("k,v\na,1\n,\nb,2\n", "v", "line 3: skipped a blank row"),
        ("q7\n1\n2\n", None, "line 1: took 'q7' for the header"),
        ("about 3\n1\n2\n", None, "line 1: took 'about 3' for the header"),
        ('Title\n""\nv\n1\n2\n', None, "line 3: took 'v' for the header"),
        ("My title\nv\n1\n2\n", None, "line 2: took 'v' for the header"),
        ("k,v\na,1\n#3,9\nb,2\n", "v", "line 3: skipped '#3,9' as a comment"),
        ('v,k\n1,"\n9,"\n2,x\n', "v", "line 2: a quote opened here"),
        ("Daily rain\nk v\na 1\nb 2\n", 2, "line 2: took 'k v' for the header"),
        ("year,7\nk,v\na,1\nb,2\n", "v", "line 1: skipped 'year,7'"),
    ],
)
def test_warnings(text, column, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text, column) == [1, 2]


@pytest.mark.parametrize("text", ["1\n1e999999999\n", "[1,\n1e-999999999]"])
def test_a_huge_exponent_is_refused(text):
    with pytest.raises(LimitError, match="line 2: '1e-?999999999'.*exponent"):
        read(text)


@pytest.mark.parametrize(
    "options",
    [
        {"column": 0},
        {"column": True},
        {"column": 1.0},
        {"decimal": ";"},
        {"delimiter": "ab"},
        {"lines": (3, 2)},
        {"lines": 3},
        {"sheet": 1},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError, match=f"{next(iter(options))} must be"):
        read("1\n", **options)


def test_sources(tmp_path, monkeypatch):
    path = tmp_path / "rain.csv"
    path.write_text(TABLE, "utf-8-sig")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode("utf-16"))))
    with path.open(encoding="utf-8") as file:
        assert [read_vector(source, "rain") for source in (path, str(path), "-", file)] == [
            VALUES
        ] * 4
    with pytest.raises(InputError, match="rain.csv, line 2: 'mon'"):
        read_vector(path, "day")


def test_what_is_not_a_source_is_refused(monkeypatch):
    with pytest.raises(InputError, match="must be a path, '-' or an open file, not list"):
        read_vector([1, 2])
    monkeypatch.setattr("sys.stdin", None)
    with pytest.raises(InputError, match="standard input is closed"):
        read_vector("-")


def test_only_the_absent_infinity_is_loaded():
    text = "# curve\n1.5\n-inf\n"
    assert load_vector(io.StringIO(text)).tolist() == [F(3, 2), -math.inf]
    assert load_vector(io.StringIO("1\n"), absent=math.inf).absent == math.inf
    for absent, reason in (math.inf, r"\+inf is the infinity"), (None, "must be finite"):
        with pytest.raises(InputError, match=f"line 3: -inf is not allowed.*{reason}"):
            load_vector(io.StringIO(text), absent=absent)


def test_a_comma_and_a_space_part_two_numeric_columns():
    assert read("time, total\n0, 0\n1, 6.5\n2, 7\n", "total") == [0, F(13, 2), 7]
    assert read("0, 5\n1, 6\n2, 7\n", 2) == [5, 6, 7]
