"""Search a function's contract with Z3, for all real masses."""

from collections.abc import Collection

import z3

from nawrotzki_proofs.contract_search import arguments
from nawrotzki_proofs.contract_search.arguments import Unknown
from nawrotzki_proofs.contract_search.evidence import SearchIncomplete, SearchOutcome, SuspectedCall
from nawrotzki_proofs.contract_search.functions import DecoratedFunction
from nawrotzki_proofs.methods import models, terms
from nawrotzki_proofs.methods.lifting import LIFTED_FOR_CONTRACTS, LIFTED_FUNCTIONS, LiftedMatrix
from nawrotzki_proofs.methods.terms import Z3Mass
from nawrotzki_proofs.methods.z3_paths import Z3GaveUp, Z3Path, all_paths
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithPreconditions, check_call


class Z3ContractSearch:
    """Searches one function, on one template at a time."""

    fractions = None  # A `Fraction` is symbolic too, so it needs no list of values.

    def __init__(self, function: DecoratedFunction) -> None:
        self._function = function
        self._types = arguments.signature_of(function)
        self._on_terms = WithPreconditions(LIFTED_FOR_CONTRACTS, LIFTED_FUNCTIONS)
        self._on_numbers = WithPreconditions()

    def search(
        self, template: Arguments, ignored: Collection[int], seconds: float
    ) -> SearchOutcome:
        """Follow every path, or stop at the first on which a condition fails."""
        try:
            return self._follow_every_path(template, ignored, seconds)
        except Z3GaveUp:
            raise SearchIncomplete("Z3 ran out of time, or could not decide a formula") from None

    def _follow_every_path(
        self, template: Arguments, ignored: Collection[int], seconds: float
    ) -> SearchOutcome:
        function = self._function
        variables: dict[str, z3.ArithRef] = {}

        def new_mass(unknown: Unknown) -> Z3Mass:
            mass = Z3Mass.variable(unknown.name)
            variables[unknown.name] = mass.expression
            return mass

        returned = 0
        for path in all_paths(seconds, defers_comparisons=True):
            symbolic = arguments.fill(template, new_mass, LiftedMatrix)
            with terms.following(path):
                promises = arguments.type_promises(self._types, symbolic)
                path.add_facts(*map(terms.as_expression, promises))
                outcome = check_call(self._on_terms, function.decorated, symbolic, ignored)
            broken = function.broken_by(outcome)
            if broken is not None:
                values = models.solve(variables, path.facts, small=True)
                suspect = SuspectedCall(_on_numbers(template, values), broken, outcome.error)
                return SearchOutcome(returned, suspect)
            if outcome.returned:
                returned += 1
                if found := self._replay(path, template, variables, ignored):
                    return SearchOutcome(returned, found)
        return SearchOutcome(returned)

    def _replay(
        self,
        path: Z3Path,
        template: Arguments,
        variables: models.Variables,
        ignored: Collection[int],
    ) -> SuspectedCall | None:
        """Run the function on numbers from a path on which it kept its contract. It must again."""
        model = path.model()
        values = None if model is None else models.masses_in(model, variables)
        numbers = _on_numbers(template, values)
        outcome = check_call(self._on_numbers, self._function.decorated, numbers, ignored)
        broken = self._function.broken_by(outcome)
        if broken is not None:
            return SuspectedCall(numbers, broken, outcome.error)
        if not outcome.returned:
            raise SearchIncomplete("a path that Z3 explored is not the one that plain Python takes")
        return None


def _on_numbers(template: Arguments, values: models.MassValues | None) -> Arguments:
    if values is None:
        raise SearchIncomplete("Z3 gave no rational masses for one of its paths")
    return arguments.fill_with_numbers(template, values)
