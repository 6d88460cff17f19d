"""Harnesses for `crosshair check`. docs/audit.md gives the command.

Each covers all orders of three points. The postcondition stands on the analysed function, around
the reference without its contracts, so that CrossHair cannot blame a failure on a callee.
"""

from collections.abc import Callable, Sequence

from icontract import ensure

from nawrotzki_proofs import orders
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.language import cases, forms
from nawrotzki_proofs.methods.questions import Outcome, Question
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from nawrotzki_proofs.symbolic_execution.screening import screened

Three = tuple[int, int, int]
Nine = tuple[int, int, int, int, int, int, int, int, int]


def harness(id: str, twin: bool = False) -> Callable[[int, int, Sequence[int]], bool]:
    """Whether a claim survives its shape of some number, filled with masses in their order."""
    claim = CLAIMS[id]
    assert claim.body is not None
    names, body = claim.parameters, BARE(claim.body)
    screened(claim)  # Like the orders' caches below, this must not be filled during a path.
    shapes = [
        shape
        for order in orders.up_to_isomorphism(3)
        for form in forms.usual(names, order)
        for shape in cases.shapes(names, form)
    ]
    for shape in shapes:
        shape["order"].upsets, shape["order"].above

    def survives(number: int, unit: int, masses: Sequence[int]) -> bool:
        outcome, supply = Outcome(Question(claim, twin=twin)), iter([unit, *masses])
        for position, shape in enumerate(shapes):
            if number == position and unit > 0:
                outcome.hear(body, cases.filled(names, shape, lambda _: next(supply)))
        return outcome.broken is None

    return survives


_theorem_2, _proposition_5 = harness("theorem-2"), harness("proposition-5")
_proposition_10 = harness("proposition-10")


@ensure(lambda result: result, "Theorem 2")
def theorem_2(shape: int, unit: int, mu: Three, nu: Three) -> bool:
    return _theorem_2(shape, unit, mu + nu)


@ensure(lambda result: result, "Proposition 5")
def proposition_5(shape: int, unit: int, mu: Three, nu: Three) -> bool:
    return _proposition_5(shape, unit, mu + nu)


@ensure(lambda result: result, "Proposition 10, with ν ≥ 0")
def proposition_10(shape: int, unit: int, nu: Three, Lambda: Nine) -> bool:
    return _proposition_10(shape, unit, nu + Lambda)
