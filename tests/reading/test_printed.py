"""Lists as Mathematica, R, MATLAB, Octave and Julia write them."""

import io
from fractions import Fraction as F

import pytest

from verified_maxcon import InputError, read_vector

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "text",
    [
        "{0.125, -2, 3500}",
        "Out[7]= {1/8, -2, 3.5*^3}\n",
        "{0.125`20., -(4/2), 35\\\n   00}",
        "[1]    0.125   -2.000 3500.000\n",
        "> x\n[1] 0.125 -2\n[3] 3.5e+03\n",
        "## [1] 0.125 -2 3500\n",
        "x <- c(0.125, -2L,\n3500)\n",
        "[0.125 -2 3500]",
        "x = [0.125; -2; 3500];",
        "x =\n\n   0.1250   -2   3500\n\n",
        "ans =\n\n   1.0e+03 *\n\n   0.000125\n  -0.0020\n   3.5000\n",
        ">> x\nx =\n\n  Columns 1 through 2\n\n   1/8   -2\n\n  Column 3\n\n   3500\n",
        "x =\n\n Columns 1 and 2:\n\n   1.2500e-01  -2\n\n Column 3:\n\n   3500\n",
        "3-element Vector{Float64}:\n    0.125\n   -2.0\n 3500.0\n",
        "julia> x\n1×3 Matrix{Float64}:\n 0.125  -2.0  3500.0\n",
        "Rational{Int64}[1//8, -2//1, 3500//1]",
        "Any[0.125f0, -2, 3.5f3]",
    ],
)
def test_printed_lists(text):
    assert read_vector(io.StringIO(text)) == [F(1, 8), -2, 3500]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{{1, 2}, {3, 4}}", "nested"),
        ("{1, 2, <<96>>, 9}", "not a number"),
        ("{1, 2", "never closed"),
        ("[1] 1 2\n[1] 3 4\n", "line 2.*does not go on"),
        ('[1] 1 2\n [ reached getOption("max.print") -- omitted 7 entries ]\n', "line 2"),
        ("x =\n\n", "no values"),
        ("c(1:5)", "not a number"),
        ("[1 2; 3 4]", "matrix"),
        ("x =\n\n 1.0e+03 *\n\n 1 2\n 3 4\n", "matrix"),
        ("100-element Vector{Int64}:\n 1\n ⋮\n 100\n", "100 elements"),
    ],
)
def test_what_is_not_one_whole_list_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_vector(io.StringIO(text))
