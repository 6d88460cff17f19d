"""The guaranteed error of a countable problem, drawn against the number of points inspected."""

from collections.abc import Sequence
from fractions import Fraction
from math import log10

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.problem import Countable, prefix_of
from nawrotzki.pictures import BLUE, ORANGE

Curve = dict[int, Fraction]  # the guaranteed error for each number of points inspected


def draw(problem: Countable, cut: int, k: int | None, entry: Sequence[int] | None) -> Figure:
    """Draw the error up to a cut: that of one `entry`, or else that of the whole matrix."""
    figure = Figure(figsize=(7, 4.5))
    axes = figure.add_subplot()
    if entry:
        n, m = entry
        _plot(axes, f"width of the interval at ({n}, {m})", _widths(problem, cut, n, m), BLUE)
    else:
        _plot(axes, "ℓ¹ bound of --within", _bounds_of_within(problem, cut), BLUE)
    if k is not None:
        name = f"ℓ¹ bound of the paper's approximants, k = 1 to {k}"
        _plot(axes, name, _bounds_of_approximants(problem, cut, k), ORANGE)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    axes.set(xlabel="work: points inspected", ylabel="guaranteed error (logarithmic)")
    title = "Guaranteed error, assuming dominance and total mass 1"
    promise = prefix_of(problem).promise
    if promise is not None:
        title += f",\nand values with {promise}"
    axes.set_title(title, fontsize=11)
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def _plot(axes: Axes, name: str, curve: Curve, colour: str) -> None:
    # Errors such as 3^−1000 are below the range of a float, so the logarithm is taken first.
    logarithms = {
        points: log10(error.numerator) - log10(error.denominator)
        for points, error in curve.items()
        if error > 0
    }
    without_error = curve.keys() - logarithms.keys()
    if without_error:
        name += f" (0 from a cut of {min(without_error)} on)"
    axes.plot(
        list(logarithms), list(logarithms.values()), "o-", color=colour, markersize=4, label=name
    )


def _power_of_ten(exponent: float, _position: object) -> str:
    return f"{10**exponent:.2g}" if exponent > -300 else f"1e{exponent:.0f}"


def _widths(problem: Countable, cut: int, n: int, m: int) -> Curve:
    widths = {}
    for N in _samples(max(n, m), cut):
        low, high = Cut(prefix_of(problem), N).interval(n, m)
        widths[N + 1] = high - low
    return widths


def _bounds_of_within(problem: Countable, cut: int) -> Curve:
    return {N + 1: Cut(prefix_of(problem), N).best_approximation().bound for N in _samples(0, cut)}


def _bounds_of_approximants(problem: Countable, cut: int, last_k: int) -> Curve:
    approximants = [problem.approximant(k, budget=cut + 1) for k in _samples(1, last_k)]
    return {approximant.cut + 1: approximant.bound for approximant in approximants}


def _samples(first: int, last: int) -> list[int]:
    """Return up to 11 integers from `first` to `last`. Most are small, since those are cheap."""
    return sorted({first + (last - first) * i * i // 100 for i in range(11)})
