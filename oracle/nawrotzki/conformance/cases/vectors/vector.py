"""A named test case."""

from dataclasses import dataclass

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.protocol.messages import VERDICT_OPS, InstanceMessage, Op


@dataclass(frozen=True)
class Vector:
    """An instance with a name, and the fault that it is there to catch.

    Its cases are the requests that its operation makes of the instance.
    """

    name: str
    catches: str
    instance: Instance | InstanceMessage  # A message stands for an invalid instance.
    op: Op = "couple"
    # How many of those requests belong to the vector, if it was released before there were more.
    released_cases: int | None = None

    @property
    def ops(self) -> tuple[Op, ...]:
        """The operations that it tests. A vector for `couple` serves `decide` too."""
        return VERDICT_OPS if self.op == "couple" else (self.op,)
