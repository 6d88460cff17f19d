"""One request, together with what is needed to judge the reply to it."""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.protocol.messages import Request
from nawrotzki_contracts import Matrix


@dataclass(frozen=True)
class Trial:
    """A request, and the whole instance that it was made from."""

    request: Request
    instance: Instance | None  # None if the request holds an invalid instance on purpose
    before: Matrix | None = None  # the matrix that a step starts from, in counts
    # What the implementation compares a tail with: 1/(k·3^k), or the request's "within".
    precision: Fraction | None = None

    @property
    def points_shown(self) -> int:
        """The number of points in the request. A prefix has fewer than the whole instance."""
        return len(self.request["instance"]["points"])

    @property
    def bits(self) -> int:
        """The bits of the common denominator of the masses and the precision."""
        denominator = self.instance.unit if self.instance else 1
        if self.precision is not None:
            denominator = lcm(denominator, self.precision.denominator)
        return denominator.bit_length()
