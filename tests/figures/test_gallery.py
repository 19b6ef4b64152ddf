import sys
from functools import partial

import pytest
from matplotlib.figure import Figure

from verified_maxcon import experiments
from verified_maxcon.cli import main
from verified_maxcon.figures import canvas, estimates, gallery, heatmaps, magnitudes


@pytest.fixture
def repetitions(monkeypatch):
    """Shrink the pictures and the experiments, and record the repetitions that are asked for."""
    asked = set()
    monkeypatch.setattr(canvas, "DOTS_PER_INCH", 20)
    monkeypatch.setattr(estimates, "SAMPLES", 8)
    monkeypatch.setattr(magnitudes, "SAMPLES", 8)
    monkeypatch.setattr(heatmaps, "BASES", 2)
    # Laying out a figure draws it twice more, and changes only where its parts stand.
    monkeypatch.setattr(gallery, "blank_figure", lambda size: Figure(figsize=size))

    def small(experiment, size, *arguments, **options):
        asked.add(options["repetitions"])
        return experiment(*arguments, **options, **size)

    for name, size in ("integers", "length"), ("uniform", "length"), ("clusters", "resolution"):
        monkeypatch.setattr(
            experiments, name, partial(small, getattr(experiments, name), {size: 4})
        )
    return asked


def test_the_command_draws_every_figure(tmp_path, capsys, repetitions):
    assert main(["figures", str(tmp_path / "new" / "folder")]) == 0
    files = sorted((tmp_path / "new" / "folder").iterdir())
    output = capsys.readouterr()
    assert [file.name[:2] for file in files] == [*(f"{number:02}" for number in range(1, 22)), "ca"]
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in files)
    assert output.out.splitlines() == list(map(str, files)) and "22/22" in output.err
    assert repetitions == {20, 100}


def test_full_pdf_and_quiet(tmp_path, capsys, monkeypatch, repetitions):
    monkeypatch.setattr(gallery, "_figure", lambda *panels, title: Figure())
    every = gallery.drawings
    monkeypatch.setattr(
        gallery, "drawings", lambda *given: {"a": every(*given)["16-clusters-ratio"]}
    )
    assert main(["figures", str(tmp_path), "--full", "--pdf", "--quiet"]) == 0
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.pdf", "a.png"]
    assert repetitions == {500} and not capsys.readouterr().err


def test_a_file_in_place_of_the_folder(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["figures", str(tmp_path / "file")]) == 2
    assert "not a folder" in capsys.readouterr().err


def test_without_matplotlib(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["figures", str(tmp_path / "folder")]) == 2
    assert "verified-maxcon[plot]" in capsys.readouterr().err and not list(tmp_path.iterdir())
