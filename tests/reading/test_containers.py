"""Compressed files and workbooks."""

import bz2
import datetime
import gzip
import io
import lzma
import sys
import zipfile
from fractions import Fraction as F

import openpyxl
import pandas
import pytest

from verified_maxcon import InputError, LimitError, MaxconError, read_vector
from verified_maxcon.reading import archives, source
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import load_series

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TABLE = b"site,flow\na,4\nb,8\n"


def read(content, column=None, **options):
    return read_vector(io.BytesIO(content), column, **options)


def zipped(content, *others):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("data/flow.csv", "__MACOSX/data/._flow.csv", *others):
            archive.writestr(name, content)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compressed_files(pack, monkeypatch):
    assert read(pack(TABLE), "flow") == [4, 8]
    with pytest.raises(InputError, match="damaged|cannot be unpacked"):
        read(pack(TABLE)[:-9], "flow")
    with pytest.raises(InputError, match="archive within an archive"):
        read(pack(gzip.compress(TABLE)), "flow")
    for module in archives, source:
        monkeypatch.setattr(module, "MAX_BYTES", 2000)
    with pytest.raises(LimitError, match="unpacked: the file is larger"):
        read(pack(b"1\n" * 1001))


def test_a_zip_archive_with_nothing_to_read():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(".hidden", "1")
    with pytest.raises(InputError, match="archive is empty"):
        read(file.getvalue())


def test_durations_in_a_workbook_are_times():
    rows = [[datetime.timedelta(hours=hours), 5] for hours in (23, 24, 26)]
    file = io.BytesIO(workbook(Data=[["elapsed", "flow"], *rows]))
    series = load_series(file, Options(time=("elapsed",), accepts_gaps=True))
    assert series.vector.missing.tolist() == [False, False, True, False]


def test_a_zip_archive_of_several_files():
    with pytest.raises(InputError, match="2 files.*'data/flow.csv', 'notes.txt'"):
        read(zipped(TABLE, "notes.txt"))


def test_a_cell_is_the_shortest_decimal_that_gives_its_double():
    rows = [["flow", "note"], [0.1, "0,5"], [1.234, "two\nlines"], [1e-7], [2e22], [3]]
    expected = [F("0.1"), F("1.234"), F("1e-7"), 2 * 10**22, 3]
    content = workbook(Data=rows)
    assert read(content, "flow") == read(content, "flow", decimal=",") == expected
    assert read(gzip.compress(content), "flow") == expected


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
def test_times_and_gaps_in_a_workbook(engine):
    start = datetime.datetime(2024, 5, 1, 23, 40)
    times = [start + datetime.timedelta(minutes=minutes) for minutes in (0, 10, 20, 40)]
    file = io.BytesIO()
    table = pandas.DataFrame({"when": times, "flow": [4.5, None, 8, 3]})
    table.to_excel(file, engine=engine, index=False, startrow=2)
    file.seek(0)
    series = load_series(file, Options(time=("when",), accepts_gaps=True))
    assert series.vector.missing.tolist() == [False, True, False, True, False]
    assert series.vector[0] == F("4.5")
    assert "lines 4 to 7" in series.summary


def test_sheets():
    content = workbook(North=[[4], [8]], South=[["flow"], [1], ["#DIV/0!"], [3]])
    assert read(content, sheet="north") == [4, 8]
    for sheet, message in [
        (None, "--sheet: 'North', 'South'"),
        ("East", "no sheet 'East'"),
        ("South", "line 3: the cell is empty"),
    ]:
        with pytest.raises(InputError, match=message):
            read(content, sheet=sheet)
    with pytest.raises(InputError, match="not a workbook"):
        read(TABLE, "flow", sheet="North")


def test_the_only_sheet_with_the_column_is_chosen():
    notes = [["Measured at the weir"], [2024]]
    assert read(workbook(Notes=notes, Data=[["flow"], [4], [8]]), "flow") == [4, 8]
    with pytest.raises(InputError, match="several sheets"):
        read(workbook(North=[["flow"], [1]], South=[["flow"], [4]]), "flow")


def test_a_cell_in_the_far_corner_is_refused():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    file = io.BytesIO()
    book.save(file)
    with pytest.raises(LimitError, match="1,048,576 rows and 16,384 columns"):
        read(file.getvalue())


def test_a_damaged_workbook():
    with pytest.raises(InputError, match="workbook cannot be read"):
        read(b"\xd0\xcf\x11\xe0" + bytes(600))


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(MaxconError, match=r"verified-maxcon\[excel\]"):
        read(workbook(Data=[[1]]))
