"""Which modules of the core are translated to Coq, and which are trusted as they stand."""

import importlib
import inspect

from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.symbolic_execution.core import modules_of
from nawrotzki_proofs.symbolic_execution.sources import digest

# These modules are not translated. Primitives.v models all but the last, which only switches
# icontract on. Running samples cannot show that an edit to them is harmless, so each one is listed
# with the digest of the code that was reviewed.
_REVIEWED_DIGESTS = {
    "nawrotzki_contracts.kinds": "66045a65efc46255",
    "nawrotzki_contracts.masses": "362db8c88a2c52aa",
    "nawrotzki_contracts.optimised.topological_sort": "229d872676de9553",
    "nawrotzki_contracts.order": "3341a8bbfd2a69aa",
    "nawrotzki_reference.enforce": "487ef602d863a596",
}


def core() -> Program:
    """Translate every module of the installed contracts and reference that is not trusted."""
    modules = [*modules_of("nawrotzki_contracts"), *modules_of("nawrotzki_reference")]
    return Program([module for module in modules if module.__name__ not in _REVIEWED_DIGESTS])


def doubt() -> str:
    """Return a message if a trusted module has changed since its review, and "" if none has."""
    for name, reviewed in _REVIEWED_DIGESTS.items():
        found = digest(inspect.getsource(importlib.import_module(name)))
        if found != reviewed:
            return (
                f"{name.replace('.', '/')}.py has changed, and it is trusted, not translated. "
                f"If Primitives.v still models it, record the digest {found} in coq/sources.py"
            )
    return ""
