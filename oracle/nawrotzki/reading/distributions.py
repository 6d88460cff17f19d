"""Read μ and ν as distributions: nonnegative integers over one unit, each summing to that unit."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import TypeGuard

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.containers import recognise
from nawrotzki.reading.given import GivenDistributions
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.masses import masses_by_point, require_same_axes
from nawrotzki.reading.rationals import read_numbers, require_within_digit_limits, rounding_scale
from nawrotzki.reading.values import DenseArray, NumPyArray, PlainValue
from nawrotzki.support.text import exact, label, quoted, rounded
from nawrotzki_contracts import Mass, Measure

_PASS_NORMALIZE = "pass --normalize (normalize=True in Python)"


def read_distributions(
    labels: Labels, mu: object, nu: object, normalize: bool, tolerance: Mass
) -> GivenDistributions:
    """Read μ and ν, and divide each by its total.

    Unless `normalize` is true, each total must be within `tolerance` of 1.
    """
    mu, nu = recognise(mu, "mu"), recognise(nu, "nu")
    size = len(labels.points)
    if normalize and _is_array_of_counts(mu, size) and _is_array_of_counts(nu, size):
        return _from_arrays_of_counts(labels, mu.cells, nu.cells)
    require_same_axes(labels, mu, nu)
    mu_cells = masses_by_point(labels, mu, "mu")
    nu_cells = masses_by_point(labels, nu, "nu")
    allowed_error = None if normalize else tolerance
    mu_weights = _read_weights(labels, mu_cells, "mu", allowed_error, _PASS_NORMALIZE)
    nu_weights = _read_weights(labels, nu_cells, "nu", allowed_error, _PASS_NORMALIZE)
    mu_total, nu_total = sum(mu_weights), sum(nu_weights)
    unit = lcm(mu_total, nu_total)
    try:
        require_within_digit_limits(unit, size)
    except LimitExceeded as error:
        raise LimitExceeded(f"mu and nu: {error}") from None
    return GivenDistributions(
        scaled(mu_weights, unit // mu_total),
        scaled(nu_weights, unit // nu_total),
        unit,
        rounding=rounding_scale(mu_cells + nu_cells),
    )


def read_distribution(labels: Labels, masses: object, name: str, tolerance: Mass) -> Measure:
    """Read one distribution whose total is within `tolerance` of 1. Its unit is its sum."""
    cells = masses_by_point(labels, masses, name)
    return Measure(_read_weights(labels, cells, name, tolerance, "divide by the total"))


def scaled(masses: Iterable[Mass], factor: int) -> Measure:
    """Multiply each mass by a factor, as when the unit is made that many times finer."""
    if factor == 1:
        return Measure(masses)
    return Measure([mass * factor for mass in masses])


def _read_weights(
    labels: Labels, cells: list[object], name: str, allowed_error: Mass | None, advice: str
) -> list[int]:
    """Return integers in the proportions of the masses.

    The total must be within `allowed_error` of 1, unless that is None. `advice` says how the user
    can have other totals accepted.
    """

    def place(n: int) -> str:
        return f"{name} at the point {quoted(labels.points[n])}"

    weights, unit = read_numbers(cells, place)
    if min(weights) < 0:
        n = next(n for n, weight in enumerate(weights) if weight < 0)
        mass = Fraction(weights[n], unit)
        shown = exact(mass) if isinstance(cells[n], int | Fraction) else label(cells[n])
        message = f"{place(n)} is {shown}: a mass cannot be negative."
        if -mass < rounding_scale(cells):
            message += " It looks like a rounding error: clip it to 0."
        raise InvalidInput(message)
    total = Fraction(sum(weights), unit)
    if total == 0:
        raise InvalidInput(f"{name} sums to 0, not 1. At least one mass must be positive.")
    if allowed_error is not None and abs(total - 1) > allowed_error:
        raise _wrong_total(name, total, rounding_scale(cells), advice)
    return weights


def _wrong_total(name: str, total: Fraction, rounding: Fraction, advice: str) -> InvalidInput:
    fault = f"{name} sums to {exact(total)}, not 1."
    if abs(total - 1) >= rounding:
        return InvalidInput(f"{fault} If these are counts or weights, {advice}.")
    return InvalidInput(
        f"{fault} It is off by {rounded(abs(total - 1), 2)}, which looks like a floating-point "
        f'rounding error. Give exact fractions such as "1/3", or counts, and {advice}. Dividing '
        "floats does not undo their rounding, so it can turn a tie into a refusal. To check an "
        "answer, a tolerance is enough."
    )


def _is_array_of_counts(masses: PlainValue, size: int) -> TypeGuard[DenseArray]:
    """Whether this is an array with one nonnegative integer for each point, not all of them 0."""
    if not (isinstance(masses, DenseArray) and masses.holds_bare_integers):
        return False
    counts = masses.cells
    return bool(counts.shape == (size,) and counts.min() >= 0 and counts.max() > 0)


def _from_arrays_of_counts(labels: Labels, mu: NumPyArray, nu: NumPyArray) -> GivenDistributions:
    """Read arrays of counts with no look at each cell. They cannot pass the limits on digits."""
    labels.warn_if_shuffled("mu")
    labels.warn_if_shuffled("nu")
    mu_counts, nu_counts = _python_integers(mu), _python_integers(nu)
    mu_total, nu_total = sum(mu_counts), sum(nu_counts)
    unit = lcm(mu_total, nu_total)
    mu_factor, nu_factor = unit // mu_total, unit // nu_total
    balance = None
    if unit < 2**63:
        balance = mu.astype("int64") * mu_factor - nu.astype("int64") * nu_factor
    return GivenDistributions(
        scaled(mu_counts, mu_factor), scaled(nu_counts, nu_factor), unit, balance=balance
    )


def _python_integers(counts: NumPyArray) -> list[int]:
    """Return the counts as a list, in which equal small counts share an object to save memory."""
    import numpy as np

    largest = int(counts.max())
    if largest < len(counts) // 4:
        counts = np.arange(largest + 1).astype(object)[counts]
    return list(counts.tolist())
