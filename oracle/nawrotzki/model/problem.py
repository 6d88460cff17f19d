"""A validated finite problem, with its masses as integers over one common unit."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.model.order import Order, core_of, labels_of
from nawrotzki.reading.distributions import read_distribution, read_distributions
from nawrotzki.reading.distributions import scaled as scaled
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.values import NumPyArray
from nawrotzki.support.text import exact, listed, rounded
from nawrotzki_contracts import FiniteOrder, Mass, Measure, Points


@dataclass(frozen=True)
class Problem:
    """An order with two distributions on it. The mass of the point n under μ is mu[n] / unit."""

    order: Order
    mu: Measure
    nu: Measure
    unit: int
    rounding: Fraction = Fraction(0)  # A gap below this may come from the user's floats.
    # mu − nu, if the masses came as arrays and 64 bits hold it. Only the solver uses it.
    balance: "NumPyArray | None" = field(default=None, compare=False, repr=False)

    @classmethod
    def read(
        cls, order: object, mu: object, nu: object, normalize: bool = False, tolerance: Mass = 0
    ) -> "Problem":
        """Read a user's μ and ν. A side whose total is within `tolerance` of 1 is divided by it."""
        order = _nonempty_order(order)
        given = read_distributions(labels_of(order), mu, nu, normalize, tolerance)
        return cls(order, given.mu, given.nu, given.unit, given.rounding, given.balance)

    @classmethod
    def of_one(cls, order: object, masses: object, name: str, tolerance: Mass) -> "Problem":
        """Read one distribution and put it on both sides. A single step needs only ν."""
        order = _nonempty_order(order)
        measure = read_distribution(labels_of(order), masses, name, tolerance)
        return cls(order, measure, measure, int(sum(measure)))

    @property
    def core(self) -> FiniteOrder:
        """The order on the points' numbers."""
        return core_of(self.order)

    @property
    def labels(self) -> Labels:
        return labels_of(self.order)

    def value(self, mass: Mass) -> Fraction:
        """Turn a mass in this problem's unit into a share of 1."""
        return Fraction(mass, self.unit)

    def named(self, numbers: Iterable[int]) -> list[Hashable]:
        """Return the labels of the points with these numbers, in the order of the points."""
        points = self.order.points
        return [points[n] for n in sorted(numbers)]

    def refusal(self, upset: Points) -> NotDominated:
        """Return the exception that shows this upward closed set as the witness."""
        mu_mass = self.value(self.mu.of(upset))
        nu_mass = self.value(self.nu.of(upset))
        gap = mu_mass - nu_mass
        points = self.named(upset)
        message = (
            f"mu is not dominated by nu: the upward closed set {listed(points)} has "
            f"mu = {exact(mu_mass)} but nu = {exact(nu_mass)}, a gap of {exact(gap)}."
        )
        advice = self.rounding_advice(gap)
        if advice:
            message += f" {advice}"
        return NotDominated(message, frozenset(points), mu_mass, nu_mass)

    def rounding_advice(self, gap: Fraction) -> str:
        """Return advice if the user's floats may have caused this gap, or else an empty string."""
        if gap >= self.rounding:
            return ""
        return (
            f"The gap, about {rounded(gap, 2)}, is as small as a rounding error. If the masses "
            "were computed with floats, this may be a tie that rounding broke. Give exact "
            "fractions, or the counts from before the division, with normalize."
        )


def _nonempty_order(order: object) -> Order:
    if not isinstance(order, Order):
        raise InvalidInput("order must be an Order, such as Order.from_pairs([(0, 1)]).")
    if len(order) == 0:
        raise InvalidInput("There are no points. A distribution needs at least one.")
    return order
