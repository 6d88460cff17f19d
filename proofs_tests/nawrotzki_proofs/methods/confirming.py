"""Hold each path that a solver explored against the untouched claim, on masses of that path."""

import traceback

from nawrotzki_proofs.language import cases
from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.questions import Judge, Question, evaluate
from nawrotzki_proofs.methods.symbols import NotFollowed
from nawrotzki_proofs.symbolic_execution.screening import place

_OURS = ("nawrotzki_proofs", "nawrotzki_reference", "nawrotzki_contracts", "fractions")


def not_followed(what: str) -> str:
    return (
        f"the solvers cannot follow {what}. Write the claim without it, or pass crosshair=(0, 0) "
        "and z3=(0, 0) to @claim to have it only tested"
    )


def confirm(evidence: Evidence, path: Judge, case: Case | None) -> None:
    """A path on which nothing broke. Plain Python must hear the same, and break nothing."""
    if case is None:
        evidence.doubt = "the solver gave no rational masses for one of its paths"
        return
    question = path.question
    evidence.paths += 1
    outcome = evaluate(question, case)
    if outcome.broken is not None:
        evidence.replay(question, case)
    elif (outcome.heard, outcome.met) != (path.heard, path.met):
        evidence.doubt = "a path that the solver explored is not the one that plain Python takes"
    elif not question.claim.is_the_papers:
        other = cases.held_otherwise(case)
        if evaluate(question, other).broken is not None:
            evidence.replay(question, other)


def explain(evidence: Evidence, question: Question, error: Exception, case: Case) -> None:
    """A path on which the claim raised: of its own accord, or because a mass was symbolic."""
    if evaluate(question, case).broken is not None:
        evidence.replay(question, case)
        return
    frames = list(traceback.walk_tb(error.__traceback__))
    own = [x for x in frames if not x[0].f_globals.get("__name__", "").startswith(_OURS)]
    frame, line = (own or frames)[-1]
    what = str(error) if isinstance(error, NotFollowed) else f"a step that raised {error!r}"
    evidence.doubt = not_followed(f"{what} ({place(frame.f_code.co_filename, line)})")
