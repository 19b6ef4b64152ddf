"""Each test provokes a message of the reader or of a command, and then follows its remedy."""

import io
import re
import sys
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import verified_maxcon as vm
from verified_maxcon.reading import workbooks


def best_sums(values):
    """Return the greatest sum for each length, of the windows that hold no None."""
    sums = [[] for _ in values]
    for start in range(len(values)):
        total = 0
        for index, value in enumerate(values[start:]):
            if value is None:
                break
            total += Fraction(value)
            sums[index].append(total)
    return [max(totals, default=None) for totals in sums]


@pytest.fixture
def subsums(command):
    """Return a function that runs `maxcon subsums` on some content, and gives sums and messages."""

    def run(content, options=""):
        Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
        _, lines, messages = command(f"subsums file --quiet {options}")
        return [None if line == "-inf" else Fraction(line) for line in lines], messages

    return run


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, values in sheets.items():
        sheet = book.create_sheet(title)
        for value in values:
            sheet.append([value])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return file.getvalue()


DAYS = "day,v\n2024-05-01,4\n2024-05-02,{}\n2024-05-03,7\n"
SKIPPING = "day,v\n2024-05-01,4\n2024-05-02,5\n2024-05-04,7\n"
STATIONS = "day,v\n2024-05-01,4\n2024-05-02,5\n2024-05-01,1\n2024-05-02,2\n"
HOURS = "day,at,v\n2024-05-01,22:00,4\n2024-05-01,23:00,5\n2024-05-02,00:00,7\n"

# The content, the options that fail, the options to add, and the values that are then read.
# What stands before a | must be in the message as it is. The rest is the user's own choice.
OPTIONS_THAT_ARE_ADVISED = [
    ("k,v\na,4\nb,7\n", "", "--column| v", [4, 7]),
    ("v,v\n1,4\n2,7\n", "--column v", "|--column 2", [4, 7]),
    ("1,5\n2,5\n", "", "--decimal| ,", ["1.5", "2.5"]),
    ("1 500\n2 500\n", "", "--decimal| .", [1500, 2500]),
    ("5\n1,234\n7\n", "", "--decimal| .", [5, 1234, 7]),
    ("5\n1 234\n7\n", "", "--decimal| .", [5, 1234, 7]),
    ("5\n" * 200 + "1,5\n", "", "--decimal| ,", [5] * 200 + ["1.5"]),
    ("k;v\na;1.234\nb;5\n", "--column v", "--decimal .", ["1.234", 5]),
    ("k;v\na;1.234\nb;5\n", "--column v", "--decimal ,", [1234, 5]),
    ("d,v\n01.05.2024,1.250\n02.05.2024,3\n", "--column v", "--decimal ,", [1250, 3]),
    ("1,234", "", "--delimiter ,", [1, 234]),
    ("1,234", "", "--decimal| .", [1234]),
    ("1 000 2 000", "", "--delimiter space", [1, 0, 2, 0]),
    ("1,5 2,5", "", "--decimal| ,", ["1.5", "2.5"]),
    ("3 4,5\n1 2,5\n", "--column 2", "--delimiter ,", [5, 5]),
    ("12 mm\n4\n7\n", "", "--lines 2:", [4, 7]),
    ("q7\n4\n7\n", "", "--column| q7", [4, 7]),
    ("day,2019\na1,4\na2,7\n", "--column 2", "--lines 2:", [4, 7]),
    ("day,2019\na1,4\na2,7\n", "--column 2", "--lines 1:", [2019, 4, 7]),
    ("0,1,2\n5,4,1\n3,7,1\n", "--column 2", "--lines| 2:", [4, 7]),
    ("1 2 3\n5 4\n6 7\n", "--column 2", "--lines 2:", [4, 7]),
    ("day,v\n-,mm\n1,4\n2,7\n", "--column v", "--lines 3:", [4, 7]),
    ("4\n8\n3\n15\n", "", "--lines :3", [4, 8, 3]),
    ("v\n15\n4\n8\n3\n", "", "--lines 3:", [4, 8, 3]),
    (DAYS.format(5) + "All,16\n", "--column v", "--lines :4", [4, 5, 7]),
    (DAYS.format(5) + "All,16\n", "--time day --lines 3:", "--lines 3:4", [5, 7]),
    ("k,v\n1,4\n2,8\n3,3\nx,5\n", "--column v", "--lines| :4", [4, 8, 3]),
    (DAYS.format(""), "--column v", "--gaps avoid", [4, None, 7]),
    (DAYS.format(""), "--column v", "--gaps zero", [4, 0, 7]),
    (DAYS.format("T"), "--column v", "--missing=T| --gaps zero", [4, 0, 7]),
    (DAYS.format("-"), "--column v", "--missing=-| --gaps zero", [4, 0, 7]),
    (DAYS.format("#DIV/0!"), "--column v", "--missing='#DIV/0!'| --gaps zero", [4, 0, 7]),
    (DAYS.format("-999.0"), "--column v", "--missing=-999| --gaps avoid", [4, None, 7]),
    ("k,v\na,M\nb,7\n", "--column v", "--missing=M| --gaps zero", [0, 7]),
    ("k;v\na;4\nb;-99,9\n", "--column v", "--missing=-99.9| --gaps zero", [4, 0]),
    (npy([4.0, -999.0]), "", "--missing=-999| --gaps zero", [4, 0]),
    (SKIPPING, "--column v --gaps zero", "--time day", [4, 5, 0, 7]),
    (
        SKIPPING.replace("day", "the day"),
        "--column v --gaps zero",
        "--time 'the day'",
        [4, 5, 0, 7],
    ),
    (SKIPPING.replace("day", ""), "--column v --gaps zero", "--time 1", [4, 5, 0, 7]),
    (SKIPPING, "--time day", "--gaps avoid", [4, 5, None, 7]),
    (SKIPPING, "--column v --gaps zero --step 1d", "--time| day", [4, 5, 0, 7]),
    (SKIPPING, "--column v --gaps zero --date-order ymd", "--time| day", [4, 5, 0, 7]),
    (STATIONS, "--time day", "--lines| 4:", [1, 2]),
    (HOURS, "--column v --time day", "--time| at", [4, 5, 7]),
    ("d,v\n01/02/2024,4\n02/02/2024,7\n", "--time d", "--date-order dmy", [4, 7]),
    ("t,v\n0,4\n2,5\n4,6\n5,7\n", "--time t --gaps zero", "--step| 1", [4, 0, 5, 0, 6, 7]),
    ("t,v\n0,4\n10,5\n15,7\n", "--time t --gaps zero", "--step| 5", [4, 0, 5, 7]),
    (DAYS.format(5), "--time day --step 1", "--step| 1d", [4, 5, 7]),
    (DAYS.format(5), "--time day --step daily", "--step| 1d", [4, 5, 7]),
    ("t,v\n1,4\n2,7\n2000000,5\n", "--time t --gaps zero", "--lines| :3", [4, 7]),
    (npy([[1, 4], [2, 7]]), "", "--column| 2", [4, 7]),
    (npy(np.array([(1, 4), (2, 7)], "i8,i8")), "", "--column| f1", [4, 7]),
    (workbook(North=[1], South=[4, 7]), "", "--sheet| South", [4, 7]),
]


@pytest.mark.parametrize(
    ("content", "options", "remedy", "values"),
    OPTIONS_THAT_ARE_ADVISED,
    ids=[case[2] for case in OPTIONS_THAT_ARE_ADVISED],
)
def test_an_advised_option_gives_the_right_values(subsums, content, options, remedy, values):
    _, message = subsums(content, options)
    assert message
    assert remedy.partition("|")[0] in message
    added = remedy.replace("|", "")
    # These options are given once for each file, so the new value replaces the old.
    for flag in "--column", "--lines":
        if added.startswith(flag):
            options = re.sub(rf"{flag} \S+", "", options)
    assert subsums(content, f"{options} {added}") == (best_sums(values), "")


SUBTOTAL = "d,v\n03-30,4\n03-31,5\n{}04-01,7\n"
SERIAL_DAYS = "t,v\n45425.4166666667,4\n45425.4173611111,5\n45425.4180555556,7\n"

# The content, the options, the advice, and the content once that has been followed.
CHANGES_THAT_ARE_ADVISED = [
    (SUBTOTAL.format("March,9\n"), "--column v", "delete each such row", SUBTOTAL.format("")),
    (SUBTOTAL.format("March,9\n"), "--column v", "put '# '", SUBTOTAL.format("# March,9\n")),
    ("k,v\na,4\n#3,5\nb,7\n", "--column v", "quote its first", 'k,v\na,4\n"#3",5\nb,7\n'),
    ("k,v\na,4\nb,5,0\nc,7\n", "--column v", "needs quotes", 'k,v\na,4\nb,"5,0"\nc,7\n'),
    ("[4,000, 5]", "", "without thousands separators", "[4, 5, 7]"),
    ('{"v": [4, 5, 7]}', "", "a list such as [1, 2, 3]", "[4, 5, 7]"),
    ("[[4, 5], [7]]", "", "a flat list", "[4, 5, 7]"),
    ("3-element Vector{Int64}:\n 4\n ⋮\n", "", "println", "[4, 5, 7]\n"),
    ("x =\n\n 1.0e+03 *\n\n 1 2\n 3 4\n", "--column 1", "writematrix", "4,1\n5,9\n7,3\n"),
    (SERIAL_DAYS, "--time t", "formatted as dates", "t,v\n10:00,4\n10:01,5\n10:02,7\n"),
    (b"PAR1\x15", "", "save it as CSV", "4\n5\n7\n"),
    (b"{\\rtf1 4}", "", "save it as plain text", "4\n5\n7\n"),
    (npy(np.array([4, None])), "", "save a vector as text", "4\n5\n7\n"),
    (npy(np.array([4, 5, 7], object)), "", "with a numeric dtype", npy([4, 5, 7])),
    (zipped(a="4 5 7", b="1"), "", "unpack the one to read", "4 5 7"),
    (zipped(a=zipped(b="4 5 7")), "", "unpack it first", zipped(b="4 5 7")),
]


@pytest.mark.parametrize(
    ("content", "options", "advice", "changed"),
    CHANGES_THAT_ARE_ADVISED,
    ids=[case[2] for case in CHANGES_THAT_ARE_ADVISED],
)
def test_a_file_that_is_changed_as_advised_is_read(subsums, content, options, advice, changed):
    assert advice in subsums(content, options)[1]
    assert subsums(changed, options) == (best_sums([4, 5, 7]), "")


def test_a_workbook_that_cannot_be_read_can_be_as_csv(subsums, monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_CELLS", 1)
    assert "save the values as CSV" in subsums(workbook(Data=[4, 7]))[1]
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "save the sheet as CSV" in subsums(workbook(Data=[4, 7]))[1]
    assert subsums("4\r\n7\r\n") == ([7, 11], "")


@pytest.mark.parametrize(("flag", "expected"), [("", "-inf"), ("--min", "inf")])
def test_the_infinity_that_is_advised_for_a_gap_is_accepted(command, flag, expected):
    Path("a").write_text("4\nNA\n")
    Path("b").write_text("1\n")
    advised = re.search(r"or (\S+) for no entry", command(f"conv a b {flag}")[2])[1]
    Path("a").write_text(f"4\n{advised}\n")
    assert command(f"conv a b {flag}")[:2] == (0, ["5", expected])


SERVED = ["backlog: 3 at time 1", "delay: 1 step at time 1"]


@pytest.mark.parametrize(
    ("line", "advice", "followed", "expected"),
    [
        ("conv row.npy row.npy --mode wrap", "needs --nd", "--nd", ["8 6"]),
        ("conv square.npy row.npy --mode valid", "give --nd", "--nd", ["5", "8"]),
        ("conv cube.npy cube.npy", "has --nd", "--nd", ["2"]),
        ("service slots --rate 3 --latency 1", "give --increments", "--increments", SERVED),
        ("service slots --increments", "--rate and --latency", "--rate 3 --latency 1", SERVED),
        ("service slots --increments --latency 1", "needs --rate", "--rate 3", SERVED),
    ],
)
def test_an_option_that_a_command_advises(command, line, advice, followed, expected):
    np.save("row.npy", [[2, 4]])
    np.save("square.npy", [[1, 2], [4, 3]])
    np.save("cube.npy", [[[1]]])
    Path("slots").write_text("3\n1\n0\n0\n")
    assert advice in command(line)[2]
    assert command(f"{line} {followed} --quiet") == (0, expected, "")


def test_outputs_that_no_array_holds_can_be_printed(command):
    Path("a").write_text(str(2**70 + 1))
    assert "leave out --output" in command("conv a a --output c.npy")[2]
    assert command("conv a a")[:2] == (0, [str(2**71 + 2)])


@pytest.mark.parametrize("content", [b"1 2\n", workbook(Data=[1, 2])], ids=["text", "workbook"])
def test_what_is_not_an_array_is_one_once_numpy_saves_it(command, content):
    Path("a").write_bytes(content)
    assert "numpy.save" in command("conv a a --nd")[2]
    np.save("a.npy", [1, 2])
    assert command("conv a.npy a.npy --nd")[:2] == (0, ["2 3 4"])


def test_a_file_in_the_wrong_encoding_is_read_in_binary_mode_or_by_its_path(tmp_path):
    path = tmp_path / "file"
    path.write_text("4\n7\n", "utf-16")
    advice = "binary mode, or give its path"
    with path.open(encoding="utf-8") as file, pytest.raises(vm.InputError, match=advice):
        vm.read_vector(file)
    with path.open("rb") as file:
        assert vm.read_vector(file) == vm.read_vector(path) == [4, 7]
