"""Draw the pictures of the manual's four-point example, with the code behind `couple --plot`."""

import argparse
import json
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

import nawrotzki as nz
from nawrotzki import pictures
from nawrotzki.formats.instance import read_instance
from nawrotzki.model.problem import Problem
from nawrotzki.pictures.hasse import diagram

ROOT = Path(__file__).resolve().parents[1]

Moves = dict[tuple[str, str], Fraction]


def draw(problem: Problem, title: str, moves: Moves, shaded: Iterable[str]) -> Figure:
    """Draw the order with an arrow for each move, and with some of its points shaded."""
    number = problem.order.points.index
    entries = {(number(n), number(m)): int(mass * problem.unit) for (n, m), mass in moves.items()}
    figure = Figure(figsize=(7.4, 3.5))
    axes = figure.add_subplot()
    diagram(axes, problem, dict(entries), frozenset(map(number, shaded)))
    axes.set_title(title, fontsize=11)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "docs" / "pictures")
    folder = parser.parse_args().folder
    document = json.loads((ROOT / "examples" / "four-points.json").read_text())
    problem = read_instance(document)

    def save(name: str, title: str, moves: Moves, shaded: Iterable[str]) -> None:
        pictures.save(str(folder / f"{name}.svg"), partial(draw, problem, title, moves, shaded))

    save("step-0", "Before the first step", {}, [])
    steps = nz.trace(problem.order, document["mu"], document["nu"])
    moves: Moves = {}
    for count, step in enumerate(steps, start=1):
        moves[step.pair] = step.alpha
        save(f"step-{count}", f"After step {count}", moves, step.minimiser)
    save("coupling", "The arrows show the mass that moves up.", moves, [])
    first = steps[0]
    too_much = {first.pair: min(first.excess, first.deficit)}
    save("no-infimum", "After a first step that ignores the infimum", too_much, first.minimiser)


if __name__ == "__main__":
    main()
