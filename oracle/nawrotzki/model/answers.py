"""An answer that has been read, and not yet judged."""

from dataclasses import dataclass

from nawrotzki_contracts import Mass, Matrix, Points


@dataclass(frozen=True)
class GivenMatrix:
    """The mass from n to m is matrix[n, m] / unit."""

    matrix: Matrix
    unit: int


@dataclass(frozen=True)
class GivenRefusal:
    upset: Points
    gap: Mass | None = None


Answer = GivenMatrix | GivenRefusal
