"""The guaranteed error of a countable problem against the work done."""

from collections.abc import Sequence
from fractions import Fraction
from math import log10

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.problem import Countable, prefix_of
from nawrotzki.pictures import BLUE, ORANGE

Curve = dict[int, Fraction]  # points inspected → guaranteed error


def draw(problem: Countable, cut: int, k: int | None, entry: Sequence[int] | None) -> Figure:
    figure = Figure(figsize=(7, 4.5))
    axes = figure.add_subplot()
    for (name, curve), colour in zip(
        _curves(problem, cut, k, entry).items(), (BLUE, ORANGE), strict=False
    ):
        # Errors such as 3^−1000 are below the range of a float, so the logarithm is taken first.
        logs = {x: log10(y.numerator) - log10(y.denominator) for x, y in curve.items() if y}
        if len(logs) < len(curve):
            name += f" (0 from a cut of {min(curve.keys() - logs.keys())} on)"
        axes.plot(list(logs), list(logs.values()), "o-", color=colour, markersize=4, label=name)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    axes.set(xlabel="work: points inspected", ylabel="guaranteed error (logarithmic)")
    promise = prefix_of(problem).promise
    title = "Guaranteed error, assuming dominance and total mass 1"
    axes.set_title(f"{title},\nand values with {promise}" if promise else title, fontsize=11)
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def _power_of_ten(exponent: float, _: object) -> str:
    return f"{10**exponent:.2g}" if exponent > -300 else f"1e{exponent:.0f}"


def _spread(first: int, last: int) -> list[int]:
    return sorted({first + (last - first) * i * i // 100 for i in range(11)})


def _curves(
    problem: Countable, cut: int, k: int | None, entry: Sequence[int] | None
) -> dict[str, Curve]:
    prefix = prefix_of(problem)
    if entry:
        n, m = entry
        intervals = {N + 1: Cut(prefix, N).interval(n, m) for N in _spread(max(n, m), cut)}
        widths = {points: high - low for points, (low, high) in intervals.items()}
        return {f"width of the interval at ({n}, {m})": widths}
    bounds = {N + 1: Cut(prefix, N).best_approximation().bound for N in _spread(0, cut)}
    curves = {"ℓ¹ bound of --within": bounds}
    if k is not None:
        steps = [problem.approximant(step, budget=cut + 1) for step in _spread(1, k)]
        curves[f"ℓ¹ bound of the paper's approximants, k = 1 to {k}"] = {
            step.cut + 1: step.bound for step in steps
        }
    return curves
