"""What a run is asked to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import SHAPES
from nawrotzki.conformance.cases.tight import DEPTHS
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.documents import Document
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, counted, quoted
from nawrotzki_contracts import Mass

STAGES = ("vectors", "small", "search", "scale")
EXAMPLES = 300
TIMEOUT = 10


@dataclass
class Options:
    canonical: bool = False
    tolerance: Mass = 0
    seed: int = 0
    examples: int = EXAMPLES
    stages: Sequence[str] = STAGES
    max_bits: int | None = None
    known_failures: Mapping[str, str] = field(default_factory=dict)
    shape: str = "any"
    max_points: int | None = None
    depth: str = "quick"
    timeout: float = TIMEOUT

    def __post_init__(self) -> None:
        if isinstance(self.stages, str):
            raise InvalidInput(f"stages must be a list, such as [{quoted(self.stages)}].")
        self.seed = read_integer(self.seed, "seed")
        self.examples = read_integer(self.examples, "examples", 0)
        if self.max_bits is not None:
            self.max_bits = read_integer(self.max_bits, "max_bits", 1)
        if self.max_points is not None:
            self.max_points = read_integer(self.max_points, "max_points", 1, bounded=True)
        for name, value, known in (("shape", self.shape, SHAPES), ("depth", self.depth, DEPTHS)):
            if value not in known:
                raise InvalidInput(
                    f"{name} must be one of {', '.join(known)}, not {quoted(value)}."
                )
        seconds = self.timeout
        if isinstance(seconds, bool) or not (
            isinstance(seconds, int | float) and 0 < seconds <= 1e6
        ):
            raise InvalidInput(f"timeout must be above 0 and up to 10^6, not {quoted(seconds)}.")
        for stage in self.stages:
            if stage not in STAGES:
                raise InvalidInput(f"The stages are {', '.join(STAGES)}, not {quoted(stage)}.")
        if not isinstance(self.known_failures, Mapping):
            raise InvalidInput("The known failures must map each vector's name to a reason.")
        for name, reason in self.known_failures.items():
            if not (isinstance(reason, str) and reason.strip()):
                raise InvalidInput(f"The known failure {quoted(name)} needs a reason, as a string.")

    def excess(self, instance: Instance | Document) -> str:
        """Why the instance is left out, if it is."""
        size = instance.size if isinstance(instance, Instance) else len(instance["points"])
        if self.max_points and size > self.max_points:
            return "beyond the points allowed"
        if self.max_bits and isinstance(instance, Instance) and instance.unit >> self.max_bits:
            return "beyond the bits allowed"
        return ""

    def allowances(self) -> list[str]:
        return [
            *[f"on the shape {self.shape}"] * (self.shape != "any"),
            *[f"within the tolerance {compact(self.tolerance)}"] * bool(self.tolerance),
            *[f"up to {self.max_bits} bits"] * bool(self.max_bits),
            *[f"up to {counted(self.max_points or 0, 'point')}"] * bool(self.max_points),
            *[f"in the stages {', '.join(self.stages)}"] * (set(self.stages) != set(STAGES)),
        ]
