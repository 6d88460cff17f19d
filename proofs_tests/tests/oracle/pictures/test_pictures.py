"""The pictures of `--plot`."""

import json
import random
from operator import le
from xml.etree import ElementTree

import numpy as np
import pytest

import nawrotzki as nz
from nawrotzki import pictures
from nawrotzki.engines import solving
from nawrotzki.formats.instance import read_instance
from nawrotzki.model.problem import Problem
from nawrotzki.pictures.arrangement import arrange_points
from nawrotzki.pictures.coupling import draw
from support import EXAMPLES


def texts(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize("size", [4, 40])
@pytest.mark.parametrize("dominated", [True, False])
def test_labels_stay_text(cli, file, tmp_path, size, dominated):
    labels = ["<b>", "$x$", "[red]", r"$\bad{$"]
    points = [f"p{n}" for n in range(size)]
    stride = 1
    if size > 4:  # A heat map labels only some points.
        stride = 2 if dominated else 7
    points[: 4 * stride : stride] = labels
    low, high = {labels[0]: 1}, {labels[1]: 1}
    sides = {"mu": low, "nu": high} if dominated else {"mu": high, "nu": low}
    ran = cli("couple", file({"points": points, "order": [labels[:2]], **sides}), "--plot", "x.svg")
    assert ran.code == (0 if dominated else 1)
    assert all(label in texts(tmp_path / "x.svg") for label in labels)


def test_the_diagram_shows_masses_and_moves(cli, tmp_path):
    cli("couple", EXAMPLES / "three-points.json", "--plot", "x.svg")
    assert "μ = 1/2, ν = 1/4" in texts(tmp_path / "x.svg")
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


def test_the_heat_map_of_a_grid_keeps_its_rows_and_columns():
    document = json.loads((EXAMPLES / "anes-education-income.json").read_text())
    problem = read_instance(document)
    (axes, _) = draw(problem, solving.fastest(problem)).axes
    balance = [a - b for a, b in zip(problem.mu, problem.nu, strict=True)]
    assert np.sign(axes.images[0].get_array()).tolist() == np.sign(balance).reshape(7, 24).tolist()
    assert [x.get_text() for x in axes.get_yticklabels()] == [f"educ={n}" for n in range(1, 8)]
    assert axes.get_xticklabels()[23].get_text() == "income=24"


def cells(order):
    stay = {order.points[0]: 1}
    return arrange_points(Problem.read(order, stay, stay))


def test_a_grid_is_found_however_it_is_given():
    points = list(np.ndindex(2, 3, 4))
    random.Random(0).shuffle(points)
    implied = [(a, b) for a in points for b in points if all(map(le, a, b))]
    found = cells(nz.Order.from_pairs([(str(a), str(b)) for a, b in implied], map(str, points)))
    assert found.places == [(3 * i + j, k) for i, j, k in points]
    triangle = [(i, j) for i, j in np.ndindex(3, 5) if i <= j]
    assert cells(nz.Order.coordinatewise(triangle)).places == triangle


def test_an_order_that_is_no_grid_is_wrapped():
    grid = nz.Order.coordinatewise(list(np.ndindex(2, 8)))
    pairs = [(str(a), str(b)) for a, b in grid.pairs if (a, b) != ((0, 4), (1, 4))]
    found = cells(nz.Order.from_pairs(pairs))
    assert (found.width, found.columns) == (4, [])
