"""What a conformance run is asked to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import SHAPES, Shape
from nawrotzki.conformance.cases.tight import DEPTHS, Depth
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.errors import InvalidInput
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, counted, quoted
from nawrotzki_contracts import Mass

STAGES = ("vectors", "small", "search", "scale")
EXAMPLES = 300
TIMEOUT = 10


@dataclass
class Options:
    """The options of `nawrotzki conform`. Making one raises `InvalidInput` for a bad value."""

    canonical: bool = False
    tolerance: Mass = 0
    seed: int = 0
    examples: int = EXAMPLES
    stages: Sequence[str] = STAGES
    max_bits: int | None = None
    known_failures: Mapping[str, str] = field(default_factory=dict)
    shape: Shape = "any"
    max_points: int | None = None
    depth: Depth = "quick"
    timeout: float = TIMEOUT

    def __post_init__(self) -> None:
        self.seed = read_integer(self.seed, "seed")
        self.examples = read_integer(self.examples, "examples", 0)
        if self.max_bits is not None:
            self.max_bits = read_integer(self.max_bits, "max_bits", 1)
        if self.max_points is not None:
            self.max_points = read_integer(self.max_points, "max_points", 1, bounded=True)
        _require_one_of("shape", self.shape, SHAPES)
        _require_one_of("depth", self.depth, DEPTHS)
        _require_seconds(self.timeout)
        _require_stages(self.stages)
        _require_reasons(self.known_failures)

    def allows(self, instance: Instance) -> bool:
        """Say whether an instance is within `max_points` and `max_bits`."""
        return not self._exceeded(instance.size, instance.unit.bit_length())

    def why_left_out(self, trial: Trial) -> str:
        """Return the reason why a request is not sent, or an empty text if it is sent."""
        if trial.precision is not None and trial.precision < self.tolerance:
            return "more precision than the tolerance allows"
        points = trial.instance.size if trial.instance else trial.points_shown
        return self._exceeded(points, trial.bits)

    def _exceeded(self, points: int, bits: int) -> str:
        if self.max_points and points > self.max_points:
            return "more points than are allowed"
        if self.max_bits and bits > self.max_bits:
            return "more bits than are allowed"
        return ""

    def allowances(self) -> list[str]:
        """List, in sentences, what these options make a run forgive or leave out."""
        sentences = []
        if self.shape != "any":
            sentences.append(f"Only orders of the shape {self.shape} were sent.")
        if self.tolerance:
            sentences.append(f"Errors within the tolerance {compact(self.tolerance)} passed.")
        if self.max_bits:
            sentences.append(f"Only denominators of up to {self.max_bits} bits were sent.")
        if self.max_points:
            most = counted(self.max_points, "point")
            sentences.append(f"Only instances of up to {most} were sent.")
        if set(self.stages) != set(STAGES):
            sentences.append(f"Only these stages ran: {', '.join(self.stages)}.")
        return sentences


def _require_one_of(name: str, value: object, known: Sequence[str]) -> None:
    if value not in known:
        raise InvalidInput(f"{name} must be one of {', '.join(known)}, not {quoted(value)}.")


def _require_seconds(timeout: object) -> None:
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not 0 < timeout <= 1e6:
        raise InvalidInput(f"timeout must be above 0 and up to 10^6, not {quoted(timeout)}.")


def _require_stages(stages: Sequence[str]) -> None:
    if isinstance(stages, str):
        raise InvalidInput(f"stages must be a list, such as [{quoted(stages)}].")
    for stage in stages:
        if stage not in STAGES:
            raise InvalidInput(f"The stages are {', '.join(STAGES)}, not {quoted(stage)}.")


def _require_reasons(known_failures: object) -> None:
    if not isinstance(known_failures, Mapping):
        raise InvalidInput("The known failures must map each vector's name to a reason.")
    for name, reason in known_failures.items():
        if not isinstance(reason, str) or not reason.strip():
            raise InvalidInput(f"The known failure {quoted(name)} needs a reason, as a string.")
