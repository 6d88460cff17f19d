"""The mark that `nz.checked` and `nz.checked_step` leave on a function."""

from functools import partial
from typing import Any, Literal, NamedTuple

from nawrotzki_contracts import Mass

MARK = "__nawrotzki_contract__"


class Contract(NamedTuple):
    kind: Literal["coupling", "step"]
    tolerance: Mass
    canonical: bool = False
    normalize: bool = False
    function: Any = None  # as it was written


def contract_of(function: object) -> Contract | None:
    while isinstance(function, partial):
        function = function.func
    found = getattr(function, MARK, None)
    return found if isinstance(found, Contract) else None
