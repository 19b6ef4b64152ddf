import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from PIL import Image

from verified_maxcon import InputError, MaxconError, figures


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<?xml")]
)
def test_the_suffix_chooses_the_format(tmp_path, name, start):
    figures.save(figures.plot_subsums([1, 2]), tmp_path / name)
    assert [path.read_bytes().startswith(start) for path in tmp_path.iterdir()] == [True]


@pytest.mark.parametrize("name", ["a.docx", "a"])
def test_an_unknown_suffix(name):
    with pytest.raises(InputError, match=r"\.png"):
        figures.require(name)


def test_every_suffix_that_the_refusal_names_can_be_saved(tmp_path):
    with pytest.raises(InputError) as refusal:
        figures.require("a.docx")
    suffixes = str(refusal.value).partition("one of ")[2].split(", ")
    assert len(suffixes) == 9
    for suffix in suffixes:
        figures.save(Figure(figsize=(0.1, 0.1)), tmp_path / f"a{suffix}")
    assert all(path.stat().st_size for path in tmp_path.iterdir())


def test_a_picture_has_print_resolution(tmp_path):
    figures.save(Figure(figsize=(2, 1)), tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == (600, 300)


def test_the_extra_that_a_refusal_names_installs_matplotlib():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert project["name"] == "verified-maxcon"
    assert project["optional-dependencies"]["plot"][0].startswith("matplotlib")


def test_a_failed_save_keeps_the_old_file(tmp_path):
    (path := tmp_path / "a.png").write_text("old")
    figure = Figure()
    figure.suptitle(r"$\nosuchsymbol$")
    with pytest.raises(ValueError, match="nosuchsymbol"):
        figures.save(figure, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", [name for name in figures.__all__ if name.startswith("plot_")])
def test_without_matplotlib_each_plot_names_the_extra(monkeypatch, name):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(MaxconError, match=r"verified-maxcon\[plot\]"):
        getattr(figures, name)(*[[1, 2]] * (2 if "service" in name else 1))


def test_matplotlib_is_imported_late_and_left_as_it_was(tmp_path):
    script = """if True:
        import sys
        from verified_maxcon import figures
        figures.require("a.png")
        assert "matplotlib" not in sys.modules
        import matplotlib
        matplotlib.use("svg")
        before = dict(matplotlib.rcParams)
        figures.save(figures.plot_subsums([1]), "a.png")
        assert "matplotlib.pyplot" not in sys.modules and dict(matplotlib.rcParams) == before
        from matplotlib import pyplot
        axes = figures.plot_tropical([0, 1])
        assert len(pyplot.get_fignums()) == 1
        figures.save(axes, "b.png")
        assert not pyplot.get_fignums() and matplotlib.get_backend() == "svg"
    """
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
