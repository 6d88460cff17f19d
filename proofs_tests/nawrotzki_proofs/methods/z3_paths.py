"""Follow every path through some Python code, with Z3 deciding which paths are possible.

The code is run once for each path. A run repeats the choices that lead to an unexplored branch,
and makes new choices from there on.
"""

import time
from collections.abc import Iterator, Sequence

import z3

from nawrotzki_proofs.methods.terms import term


class Z3GaveUp(BaseException):
    """Z3 ran out of time, or could not decide a question.

    This is no `Exception`, so that it cannot be mistaken for an error in the code being followed.
    """


# Starting a solver costs more than most questions do, so solvers are used again.
_idle_solvers: list[z3.Solver] = []


class Z3Path:
    """One way through the code, with the facts that are true of the masses on it."""

    def __init__(self, choices: Sequence[bool], deadline: float, defers_comparisons: bool) -> None:
        self.defers_comparisons = defers_comparisons
        self.facts: list[z3.BoolRef] = []
        self.unexplored: list[list[bool]] = []  # the choices that lead to each branch not taken
        self._choices = list(choices)
        self._branches_passed = 0
        self._deadline = deadline
        self._decided: dict[int, bool] = {}  # by Z3's id of the condition, which `facts` holds

    def add_facts(self, *facts: z3.BoolRef) -> None:
        self.facts.extend(facts)

    def branch(self, condition: z3.BoolRef) -> bool:
        key = condition.get_id()
        if key in self._decided:
            return self._decided[key]
        negation = term(z3.Not, condition)
        if self._branches_passed == len(self._choices):
            self._choose(condition, negation)
        choice = self._choices[self._branches_passed]
        self._branches_passed += 1
        self._decided[key] = choice
        self.facts.append(condition if choice else negation)
        return choice

    def _choose(self, condition: z3.BoolRef, negation: z3.BoolRef) -> None:
        """At a new branch, choose true if that is possible, and note false for later."""
        can_be_false = self.is_possible(negation)
        can_be_true = not can_be_false or self.is_possible(condition)
        if can_be_true and can_be_false:
            self.unexplored.append([*self._choices, False])
        self._choices.append(can_be_true)

    def is_possible(self, *conditions: z3.BoolRef) -> bool:
        """Tell whether some masses lead along this path and meet the conditions."""
        return self.model(*conditions) is not None

    def model(self, *conditions: z3.BoolRef) -> z3.ModelRef | None:
        """Find masses that lead along this path and meet the conditions, if there are any."""
        if len(self.facts) > 1:
            # One cached term is much quicker to hand to the solver than many.
            self.facts = [term(z3.And, *self.facts)]
        solver = _idle_solvers.pop() if _idle_solvers else z3.SimpleSolver()
        solver.push()
        solver.add(*self.facts, *conditions)
        model = solver.model() if self._is_satisfiable(solver) else None
        solver.pop()
        _idle_solvers.append(solver)  # A solver that gave up does not get here, and is dropped.
        return model

    def _is_satisfiable(self, solver: z3.Solver) -> bool:
        # The deadline is in processor time. Z3's own clock also runs while other processes have
        # the processor, so after a time-out Z3 is asked again for as long as time remains.
        while (remaining := self._deadline - time.process_time()) > 0:
            solver.set(timeout=max(1, int(1000 * remaining)))
            answer = solver.check()
            if answer != z3.unknown:
                return bool(answer == z3.sat)
            if solver.reason_unknown() not in ("timeout", "canceled"):
                break
        raise Z3GaveUp


def all_paths(seconds: float, defers_comparisons: bool) -> Iterator[Z3Path]:
    """Yield one path after another. The caller must run the same code on each of them.

    `seconds` limits the processor time for all the paths together.
    """
    deadline = time.process_time() + seconds
    waiting: list[list[bool]] = [[]]
    while waiting:
        path = Z3Path(waiting.pop(), deadline, defers_comparisons)
        yield path
        waiting.extend(path.unexplored)
