from xml.etree import ElementTree

import pytest

from nawrotzki import pictures
from support import EXAMPLES


def texts(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize("size", [4, 40])
@pytest.mark.parametrize("dominated", [True, False])
def test_labels_stay_text(cli, file, tmp_path, size, dominated):
    labels = ["<b>", "$x$", "[red]", r"$\bad{$"]
    points = [f"p{n}" for n in range(size)]
    stride = 1 if size == 4 else 2 if dominated else 7  # A heat map labels only some points.
    points[: 4 * stride : stride] = labels
    low, high = {labels[0]: 1}, {labels[1]: 1}
    sides = {"mu": low, "nu": high} if dominated else {"mu": high, "nu": low}
    ran = cli("couple", file({"points": points, "order": [labels[:2]], **sides}), "--plot", "x.svg")
    assert ran.code == (not dominated)
    assert all(label in texts(tmp_path / "x.svg") for label in labels)


def test_the_diagram_shows_masses_and_moves(cli, tmp_path):
    cli("couple", EXAMPLES / "three-points.json", "--plot", "x.svg")
    assert "μ 1/2   ν 1/4" in texts(tmp_path / "x.svg")
    cli("couple", EXAMPLES / "grid-not-dominated.json", "--plot", "x.svg")
    assert "a gap of 1/3" in texts(tmp_path / "x.svg")
    cli("couple", EXAMPLES / "anes-education-party.json", "--plot", "x.png")
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "words",
    [
        ["-k", 6],
        ["--within", "1e-3"],
        ["--within", "1e-3", "--entry", 0, 3],
        ["--within", 1, "--entry", 1, 1],
    ],
)
def test_the_error_plot(cli, tmp_path, words):
    assert cli("approximate", "geometric", *words, "--plot", "x.svg").code == 0
    assert "points inspected" in texts(tmp_path / "x.svg")


def test_without_matplotlib(cli, monkeypatch):
    monkeypatch.setattr(pictures, "find_spec", lambda _: None)
    ran = cli("couple", EXAMPLES / "three-points.json", "--plot", "x.svg")
    assert ran.code == 2
    assert "pip install matplotlib" in ran.err
