"""A zone's name that several countries use is read only where its meaning is clear."""

import pytest

from verified_maxcon.cli import main


def best_sums(tmp_path, capsys, times):
    rows = [f"2024-01-01 {time},{2**number}\n" for number, time in enumerate(times)]
    path = tmp_path / "series.csv"
    path.write_text("time,value\n" + "".join(rows))
    status = main(["subsums", str(path), "--time", "time", "--quiet"])
    return status, capsys.readouterr()


@pytest.mark.parametrize(
    "times",
    [
        ["08:00 CST", "09:00 CST", "10:00 CST"],
        ["08:00 CST", "10:00 CDT", "11:00 EST"],
        ["08:00 GMT", "10:00 BST", "11:00 CET"],
        ["08:00 +08:00", "01:00 UTC", "02:00 UTC"],  # the remedy that the refusal names
    ],
)
def test_three_consecutive_hours_are_read(tmp_path, capsys, times):
    status, printed = best_sums(tmp_path, capsys, times)
    assert status == 0
    assert printed.out.split() == ["4", "6", "7"]


@pytest.mark.parametrize("name", ["AST", "BST", "CST", "MST", "PST"])
@pytest.mark.parametrize("other", ["UTC", "+08:00", "JST"])
def test_a_shared_name_among_zones_from_elsewhere_is_refused(tmp_path, capsys, name, other):
    status, printed = best_sums(tmp_path, capsys, [f"08:00 {name}", f"09:00 {other}"])
    assert status == 2
    assert "line 2" in printed.err
    assert "write it as an offset" in printed.err
