"""The one reader: a vector of exact numbers from a list, a table, a workbook or an array.

A file passes through these modules, and `reader.py` leads it:

1. `source` fetches its bytes and decodes them. `archives` and `workbooks` unpack it if need be.
2. `npy`, `printed` and `lists` read the formats that are not tables.
3. `tables` reads all other text. `delimiters` and `rows` split it, `legend` and `layout` find the
   header, `top` checks what is skipped above the values, and `columns` takes out the cells.
4. `cells` turns their text into numbers, by the spellings in `notation` or in bulk by `digits`.
5. `strays` and `totals` look for summary rows among the values, and `codes` for codes such as -999.
6. For a measured series, `series` puts the values on the regular grid that `times` finds.

A value that is skipped or misread shifts every window after it. So what is ambiguous is refused,
what is merely doubtful gets a warning, and both name the line and the option that settles it.
"""

from .reader import load_vector, read_vector

__all__ = ["load_vector", "read_vector"]
