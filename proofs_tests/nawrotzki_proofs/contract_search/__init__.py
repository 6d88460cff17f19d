"""Search the reference's icontract conditions for counterexamples, as they are written.

For each function of the reference that has a contract, the claim is this: where its preconditions
hold, each postcondition holds and nothing is raised. Hypothesis tests that claim, and CrossHair and
Z3 each prove it on small orders. The conditions are read from the decorators and the arguments are
made from the annotations, so a new `@ensure` needs nothing else.

    found = {task: perform(task) for task in tasks("quick", ["z3"])}
    report = gather(found)

`functions` finds the decorated functions, and `arguments` lists what they are called with. The
three modules `with_...` are the searches. `running` cuts the work into tasks and replays what a
search finds, and `report` turns the evidence into a result for each condition.
"""

from nawrotzki_proofs.contract_search.evidence import ContractEvidence, ContractViolation
from nawrotzki_proofs.contract_search.functions import RAISES_NOTHING
from nawrotzki_proofs.contract_search.report import (
    ConditionReport,
    ContractReport,
    ContractResult,
    FunctionReport,
    gather,
)
from nawrotzki_proofs.contract_search.running import ContractTask, perform, tasks, unfinished

__all__ = [
    "RAISES_NOTHING",
    "ConditionReport",
    "ContractEvidence",
    "ContractReport",
    "ContractResult",
    "ContractTask",
    "ContractViolation",
    "FunctionReport",
    "gather",
    "perform",
    "tasks",
    "unfinished",
]
