"""Method 3 on a finite order: the reference's code runs on Z3 terms, for all real masses."""

import time
from typing import Any

import z3

from nawrotzki_proofs.cases import Case, filled
from nawrotzki_proofs.evidence import UNSUITED, Evidence
from nawrotzki_proofs.methods import terms
from nawrotzki_proofs.methods.models import solved_case
from nawrotzki_proofs.questions import Judge, Question, Stop, evaluate, prepared


class _Undecided(BaseException):
    pass


class _Run(Judge):
    """One way through the claim. `choices` fixes the first branches; `others` gets the rest."""

    def __init__(self, question: Question, choices: list[bool], deadline: float) -> None:
        super().__init__(question)
        self.memo: dict[object, Any] = {}
        self.facts: list[Any] = []
        self.others: list[list[bool]] = []
        self.met = False
        self.failure: list[Any] | None = None
        self._choices, self._taken, self._deadline = choices, 0, deadline

    def possible(self, *more: Any) -> bool:
        solver = z3.SimpleSolver()
        remaining = self._deadline - time.monotonic()
        solver.set(timeout=max(1, int(1000 * remaining)))
        solver.add(*self.facts, *more)
        if remaining <= 0 or (answer := solver.check()) == z3.unknown:
            raise _Undecided
        return bool(answer == z3.sat)

    def hint(self, *valid: Any) -> None:
        self.facts += valid

    def branch(self, condition: Any) -> bool:
        if self._taken == len(self._choices):
            can_hold = self.possible(condition)
            if can_hold and self.possible(z3.Not(condition)):
                self.others.append([*self._choices, False])
            self._choices.append(can_hold)
        choice = self._choices[self._taken]
        self._taken += 1
        self.facts.append(condition if choice else z3.Not(condition))
        return choice

    def given(self, holds: Any) -> None:
        if holds is False:
            raise Stop
        self.facts.append(terms.formula(holds))

    def needed(self, name: str, holds: Any) -> None:
        denial = z3.Not(terms.formula(holds))
        if not self.met and not self.possible():
            raise Stop
        self.met = True
        if self.possible(denial):
            self.failure = [*self.facts, denial]
            raise Stop


def search(question: Question, shape: Case, seconds: float) -> Evidence:
    evidence, deadline = Evidence(cases=1), time.monotonic() + seconds
    parameters, variables = question.claim.parameters, {}

    def symbol(name: str) -> terms.Term:
        variables[name] = z3.Real(name)
        return terms.Term(variables[name])

    body, arguments = prepared(question.claim, terms.ON_TERMS)
    case = arguments(filled(parameters, shape, symbol))
    waiting: list[list[bool]] = [[]]
    while waiting:
        run = _Run(question, waiting.pop(), deadline)
        run.facts.append(variables["unit"] > 0)
        try:
            raised = _raises(run, body, case)
        except _Undecided:
            evidence.doubt = f"Z3 gave no answer in {seconds:g} s"
            break
        evidence.met |= run.met
        if run.failure is not None:
            found = solved_case(parameters, shape, variables, run.failure)
            if found is None:
                evidence.doubt = "Z3 gave no rational counterexample"
            elif raised and not evaluate(question, found).raised:
                evidence.doubt = UNSUITED
            else:
                evidence.replay(question, found)
            break
        waiting += run.others
    return evidence


def _raises(run: _Run, body: Any, case: Case) -> bool:
    terms.runs.append(run)
    try:
        run.hear(body, case)
    except Exception:
        run.failure = run.facts if run.possible() else None
        return True
    finally:
        terms.runs.pop()
    return False
