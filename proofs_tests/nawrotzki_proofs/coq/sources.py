"""Which modules of the core are translated to Coq, and which are trusted as they stand."""

import ast
import hashlib
import importlib
import inspect
import pkgutil

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki_proofs.coq.translator.program import Program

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
    names = []
    for package in (nawrotzki_contracts, nawrotzki_reference):
        submodules = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        names += [package.__name__, *sorted(module.name for module in submodules)]
    names.remove("nawrotzki_contracts.reach")  # TEMPORARY ALIAS
    translated = [name for name in names if name not in _REVIEWED_DIGESTS]
    return Program([importlib.import_module(name) for name in translated])


def digest(source: str) -> str:
    """Return a hash of a module's code that ignores its comments, docstrings and layout."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [statement for statement in node.body if not _is_docstring(statement)]
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest()[:16]


def _is_docstring(statement: ast.stmt) -> bool:
    """Return whether the statement is a bare string, such as the docstring of an attribute."""
    match statement:
        case ast.Expr(ast.Constant(str())):
            return True
    return False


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
