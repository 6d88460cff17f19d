"""Replay each path that a solver explored, by running the untouched claim on masses of that path.

A solver runs a copy of the claim. The replay checks that the copy and the claim agree, so that no
counterexample, and no path of a proof, rests on the copy alone.
"""

import traceback
from collections.abc import Callable

from nawrotzki_proofs.language import cases
from nawrotzki_proofs.language.cases import Shape
from nawrotzki_proofs.methods import terms
from nawrotzki_proofs.methods.evaluation import ClaimRun, evaluate
from nawrotzki_proofs.methods.evidence import Evidence, Inconclusive
from nawrotzki_proofs.methods.models import MassValues
from nawrotzki_proofs.methods.symbols import NotFollowed
from nawrotzki_proofs.symbolic_execution import sources

_NOT_THE_USERS_CODE = (
    "nawrotzki_proofs",
    "nawrotzki_reference",
    "nawrotzki_contracts",
    "fractions",
)


def not_followed(what: str) -> Inconclusive:
    """Say that the solvers cannot follow some construct, and what the claim's author can do."""
    return Inconclusive(
        f"the solvers cannot follow {what}",
        advice="Write the claim without it, or pass crosshair=(0, 0) and z3=(0, 0) to @claim to "
        "have it only tested",
    )


def error_from(path: terms.SolverPath, run_claim: Callable[[], None]) -> Exception | None:
    """Run a claim along a path, and return the exception that it raised, if any."""
    with terms.following(path):
        try:
            run_claim()
        except Exception as error:
            return error
    return None


def replay_passing_path(
    evidence: Evidence, run: ClaimRun, shape: Shape, masses: MassValues | None
) -> None:
    """Replay a path on which nothing broke. Plain Python must make the same statements."""
    if masses is None:
        evidence.give_up("the solver gave no rational masses for one of its paths")
        return
    variant = run.variant
    case = cases.filled(variant.claim.parameters, shape, masses.__getitem__)
    evidence.paths += 1
    replayed = evaluate(variant, case)
    if replayed.broken is not None:
        evidence.replay(variant, case)
    elif (replayed.statements, replayed.met) != (run.statements, run.met):
        evidence.give_up("a path that the solver explored is not the one that plain Python takes")
    elif not variant.claim.is_builtin:
        # The claim must not depend on how the same order and masses are stored.
        other_case = cases.held_otherwise(case)
        if evaluate(variant, other_case).broken is not None:
            evidence.replay(variant, other_case)


def replay_failing_path(
    evidence: Evidence,
    run: ClaimRun,
    error: Exception | None,
    shape: Shape,
    masses: MassValues | None,
) -> None:
    """Replay a path on which a conclusion failed, or on which the claim raised `error`."""
    if masses is None:
        evidence.give_up("the solver gave no rational masses for a path that failed")
        return
    variant = run.variant
    case = cases.filled(variant.claim.parameters, shape, masses.__getitem__)
    if error is None or evaluate(variant, case).broken is not None:
        evidence.replay(variant, case)
    else:
        # Real masses raise nothing, so the error came from a symbolic one.
        evidence.inconclusive = not_followed(_describe(error))


def _describe(error: Exception) -> str:
    """Say what a symbolic mass could not do, with the innermost line of the user's code."""
    frames = list(traceback.walk_tb(error.__traceback__))
    users_frames = [
        (frame, line)
        for frame, line in frames
        if not frame.f_globals.get("__name__", "").startswith(_NOT_THE_USERS_CODE)
    ]
    frame, line = (users_frames or frames)[-1]
    what = str(error) if isinstance(error, NotFollowed) else f"a step that raised {error!r}"
    return f"{what} ({sources.place(frame.f_code.co_filename, line)})"
