"""Audit one claim in this process, without the command line and its workers."""

from nawrotzki_proofs import claim, verdicts
from nawrotzki_proofs.planning import tasks

# Makes a claim that the solvers cover on up to 2 points.
small = claim("small", crosshair=(2, 2), z3=(2, 2))


def finding(statement, examples=20, methods=("hypothesis", "crosshair", "z3")):
    """Run the claim's main tasks, and return its verdict. No hypothesis is dropped."""
    depth = tasks.Depth(0, examples, 60)
    planned = [task for task in tasks.main_tasks(statement, depth) if task.is_among(methods)]
    found = {task: tasks.perform(statement, task, depth) for task in planned}
    return verdicts.judge(statement, depth, found)


def statuses(statement):
    """List the claim's status, and then the statuses from Hypothesis, CrossHair and Z3."""
    found = finding(statement, 60)
    return [found.status, *(result.status for result in found.results)]
