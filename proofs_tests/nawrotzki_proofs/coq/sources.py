"""Which Python is translated, and which is trusted as it stands."""

import ast
import hashlib
import importlib
import inspect
import pkgutil

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.statements import without_docstring

# Primitives.v models the first three. The last only switches icontract on. Samples cannot show
# that an edit to them is harmless, so each has the digest of the code that was reviewed.
_UNTRANSLATED = {
    "nawrotzki_contracts.kinds": "66045a65efc46255",
    "nawrotzki_contracts.masses": "362db8c88a2c52aa",
    "nawrotzki_contracts.order": "7b03aadf8d34b866",
    "nawrotzki_reference.enforce": "487ef602d863a596",
}


def core() -> Program:
    """Every other module of the installed contracts and reference."""
    names = []
    for package in (nawrotzki_contracts, nawrotzki_reference):
        inside = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        names += [package.__name__, *sorted(module.name for module in inside)]
    modules = [importlib.import_module(name) for name in names if name not in _UNTRANSLATED]
    return Program(modules)


def digest(source: str) -> str:
    """Comments, docstrings and layout do not count."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = without_docstring(node.body)
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest()[:16]


def doubt() -> str:
    """Names a module that is not translated and has changed."""
    for name, reviewed in _UNTRANSLATED.items():
        if (found := digest(inspect.getsource(importlib.import_module(name)))) != reviewed:
            return (
                f"{name.replace('.', '/')}.py has changed, and it is trusted, not translated. "
                f"If Primitives.v still models it, record the digest {found} in coq/sources.py"
            )
    return ""
