"""A file that would not fit in memory is refused before it is taken apart."""

import gzip
import io
import tracemalloc

import numpy as np
import openpyxl
import pytest

from verified_maxcon import LimitError, machine, read_vector
from verified_maxcon.cli import main
from verified_maxcon.reading import source
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import load_series

ROWS = 5000
VALUES = [100 + row * row % 700 for row in range(ROWS)]


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def table(label):
    rows = [f"{label(row)},{value}\n" for row, value in enumerate(VALUES)]
    return "".join(["k,v\n", *rows]).encode()


LINES = "\n".join(map(str, VALUES)).encode()
FILES = {
    "lines": (LINES, {}),
    "gzip": (gzip.compress(LINES), {}),
    "row": (" ".join(map(str, VALUES)).encode(), {}),
    "list": (str(VALUES).encode(), {}),
    "npy": (npy(np.array(VALUES, np.int16)), {}),
    "table": (table(lambda row: "site"), {"column": "v"}),
    "times": (table(lambda row: np.datetime64(row, "s")), {"time": ("k",)}),
    "pauses": (table(lambda row: row + row // 2 * 50), {"time": ("k",), "accepts_gaps": True}),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_estimate_is_below_the_real_need_and_near_it(kind, monkeypatch):
    monkeypatch.setattr(source, "_CHUNK", 2**12)
    content, options = FILES[kind]

    def load(limit):
        return load_series(io.BytesIO(content), Options(**options, memory_limit=limit))

    load(None)  # what is cached on first use does not count
    tracemalloc.start()
    load(None)
    need = len(content) + tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert load(need).vector.finite_count == ROWS
    with pytest.raises(LimitError, match="input.*: reading the file needs .* memory_limit is"):
        load(need // 3)


def test_only_the_chosen_lines_are_charged():
    options = Options("v", lines=(None, 11), memory_limit=125_000)
    assert len(load_series(io.BytesIO(FILES["table"][0]), options).vector) == 10


def test_a_file_is_refused_by_its_size_without_being_read(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(source, "drain", None)
    path = tmp_path / "large"
    path.write_bytes(bytes(10**6))
    for line in f"subsums {path}", f"conv {path} {path} --nd", f"service {path} --rate 1":
        assert main([*line.split(), "--memory-limit", "1000000"]) == 2
        assert "large: reading the file needs 2,000,000 bytes" in capsys.readouterr().err
    monkeypatch.setattr(source, "MAX_BYTES", 10**6 - 1)
    with pytest.raises(LimitError, match="larger than the limit"):
        read_vector(path)


def test_an_endless_stream_is_refused():
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"1\n" * 1000

    with pytest.raises(LimitError, match="memory_limit is 100,000"):
        load_series(Endless(), Options(memory_limit=10**5))


def test_a_sheet_is_charged_for_its_empty_cells():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["Z10000"] = 1
    file = io.BytesIO()
    book.save(file)
    with pytest.raises(LimitError, match="needs 8,320,000 bytes"):
        load_series(io.BytesIO(file.getvalue()), Options(memory_limit=10**6))


def test_without_a_limit_the_free_memory_decides(monkeypatch):
    monkeypatch.setattr(machine, "available", lambda: 10**7)
    with pytest.raises(LimitError, match="reading the file needs .* available is 7,500,000"):
        read_vector(io.BytesIO(b"1\n" * 10**6))
