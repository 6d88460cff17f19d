"""Method 3 on a finite order: the reference's code runs on Z3 terms, for all real masses."""

import operator
import time
from functools import partial
from typing import Any, cast

import z3

from nawrotzki_proofs.language.cases import Case, filled
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods import terms
from nawrotzki_proofs.methods.confirming import confirm, explain
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.lifting import LIFTED
from nawrotzki_proofs.methods.models import modelled_case, solved_case
from nawrotzki_proofs.methods.questions import Judge, Question, Stop
from nawrotzki_proofs.methods.symbols import BUILTINS
from nawrotzki_proofs.symbolic_execution.contracted import Contracted
from nawrotzki_proofs.symbolic_execution.rebinding import Function


def _as_one_formula(condition: Function, arguments: dict[str, Any]) -> bool:
    run = terms.runs[-1]
    lazy, run.lazy = run.lazy, True
    try:
        return bool(LIFTED(condition)(**arguments))
    finally:
        run.lazy = lazy


_WORLD = Contracted(BUILTINS, _as_one_formula)

# Starting a solver costs more than most questions do. One that was cut short is not used again.
_idle: list[Any] = []


class _Undecided(BaseException):
    pass


class _Run(Judge):
    """One way through the claim. `choices` fixes the first branches; `others` gets the rest."""

    def __init__(self, question: Question, choices: list[bool], deadline: float) -> None:
        super().__init__(question)
        self.lazy = question.claim.is_the_papers or bool(question.claim.subject)
        self.facts: list[Any] = []
        self.others: list[list[bool]] = []
        self.failure: list[Any] | None = None
        self._choices, self._taken, self._deadline = choices, 0, deadline
        self._known: dict[int, bool] = {}

    def model(self, *more: Any) -> Any:
        """Masses that lead this way, if there are any."""
        solver, answer = _idle.pop() if _idle else z3.SimpleSolver(), z3.unknown
        solver.push()
        solver.add(self._together(), *more)
        while answer == z3.unknown:
            # The limit is on processor time. Z3's own clock also runs while others have the core.
            remaining = self._deadline - time.process_time()
            solver.set(timeout=max(1, int(1000 * remaining)))
            if remaining <= 0 or (
                (answer := solver.check()) == z3.unknown
                and solver.reason_unknown() not in ("timeout", "canceled")
            ):
                raise _Undecided
        model = solver.model() if answer == z3.sat else None
        solver.pop()
        _idle.append(solver)
        return model

    def _together(self) -> Any:
        if len(self.facts) > 1:
            self.facts = [terms.built(z3.And, *self.facts)]
        return self.facts[0]

    def possible(self, *more: Any) -> bool:
        return self.model(*more) is not None

    def hint(self, *valid: Any) -> None:
        self.facts += valid

    def branch(self, condition: Any) -> bool:
        key = condition.get_id()  # The facts hold the condition, which keeps its id in use.
        if key in self._known:
            return self._known[key]
        if self._taken == len(self._choices):
            can_hold = self.possible(condition)
            if can_hold and self.possible(terms.built(z3.Not, condition)):
                self.others.append([*self._choices, False])
            self._choices.append(can_hold)
        choice = self._known[key] = self._choices[self._taken]
        self._taken += 1
        self.facts.append(condition if choice else terms.built(z3.Not, condition))
        return choice

    def given(self, holds: Any) -> None:
        if holds is False:
            raise Stop
        self.facts.append(terms.formula(holds))

    def needed(self, name: str, holds: Any) -> None:
        denial = terms.built(z3.Not, terms.formula(holds))
        if not self.met and not self.possible():
            raise Stop
        self.met = True
        if holds is not True and self.possible(denial):
            self.failure = [*self.facts, denial]
            raise Stop


def _followed(claim: Claim) -> Any:
    if claim.subject is None:
        world = LIFTED if claim.is_the_papers else _WORLD if claim.contracts else _WORLD.without
        return world(claim.body)
    return LIFTED(claim.subject.on_terms(partial(_eagerly, _WORLD(claim.subject.function))))


def _eagerly(function: Function, *arguments: Any) -> Any:
    """Call a user's routine from our own claim: it gets real Booleans, and only possible paths."""
    run = cast("_Run", terms.runs[-1])
    if not run.possible():
        raise Stop
    run.lazy = False
    result = function(*arguments)
    run.lazy = True
    return result


def search(question: Question, shape: Case, seconds: float) -> Evidence:
    evidence, deadline = Evidence(cases=1), time.process_time() + seconds
    claim, variables = question.claim, {}

    def symbol(name: str) -> terms.Term:
        variables[name] = terms.built(z3.Real, name)
        return terms.Term(variables[name])

    body, case = _followed(claim), filled(claim.parameters, shape, symbol)
    unit = variables["unit"]
    waiting: list[list[bool]] = [[]]
    while waiting and not evidence.is_final:
        run = _Run(question, waiting.pop(), deadline)
        run.facts.append(
            terms.built(*((operator.eq, unit, 1) if claim.subject else (operator.gt, unit, 0)))
        )
        try:
            error = terms.error_in(run, partial(run.hear, body, case))
            model = run.model() if error or (question.is_plain and not run.failure) else None
        except _Undecided:
            evidence.doubt = f"Z3 gave no answer in {seconds:g} s"
            break
        evidence.note(run)
        if run.failure or (error and model is not None):
            facts = run.failure or run.facts
            found = solved_case(claim.parameters, shape, variables, facts, small=not question.twin)
            if found is None:
                evidence.doubt = "Z3 gave no rational counterexample"
            elif error:
                explain(evidence, question, error, found)
            else:
                evidence.replay(question, found)
        elif model is not None:
            confirm(evidence, run, modelled_case(claim.parameters, shape, variables, model))
        waiting += run.others
    return evidence
