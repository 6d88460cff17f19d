"""The syntax, functions and values that a solver may follow.

Each of them treats a symbolic mass as it treats a real one, or else raises an error. None of them
can ask for a type, an identity or a text, catch an error, or reach anything outside the process.
"""

import ast
import builtins
import collections
import dataclasses
import functools
import itertools
import math
import operator
from collections.abc import Mapping
from fractions import Fraction

from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_proofs.language.values import Kernel, Map
from nawrotzki_proofs.symbolic_execution import core

SYNTAX = (
    # functions
    *(ast.FunctionDef, ast.Lambda, ast.Return, ast.Yield, ast.YieldFrom, ast.Call),
    # variables
    *(ast.Name, ast.Assign, ast.AugAssign, ast.AnnAssign, ast.NamedExpr, ast.Delete, ast.Nonlocal),
    # control flow
    *(ast.If, ast.IfExp, ast.For, ast.While, ast.Break, ast.Continue, ast.Pass, ast.Expr),
    *(ast.Raise, ast.Assert),
    # operators
    *(ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.Attribute, ast.Subscript, ast.Slice),
    # literals and comprehensions
    *(ast.Constant, ast.List, ast.Tuple, ast.Set, ast.Dict, ast.Starred),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
)

CONSTANT_TYPES = (type(None), type(...), bool, int, float, Fraction, range, str)

# The first argument of these functions is a name for the report, so it may be any text.
STATEMENT_FUNCTIONS = (assume, conclude, twin)

# What comes from these modules can differ from one call to the next.
NONDETERMINISTIC_MODULES = (
    *("random", "secrets", "uuid", "numpy.random"),
    *("time", "datetime", "os", "posix", "nt"),
)

_CONTAINERS = (list, tuple, range, set, frozenset, dict, collections.Counter)
_PROJECT_CLASSES = (*core.CLASSES, Map, Kernel)
_LIBRARY_FUNCTIONS = {
    builtins: "abs all any bool divmod enumerate filter int iter len map max min next pow print "
    "reversed round slice sorted sum zip",
    functools: "partial reduce",
    itertools: "accumulate chain combinations combinations_with_replacement compress count cycle "
    "dropwhile filterfalse groupby islice pairwise permutations product repeat starmap takewhile "
    "tee zip_longest",
    math: "ceil comb factorial floor gcd isqrt lcm perm prod",
    operator: "add and_ contains eq ge getitem gt itemgetter le lt mul ne neg not_ or_ sub "
    "truediv xor",
}


def is_exception_class(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Exception)


def _callables() -> list[object]:
    found: list[object] = [*_CONTAINERS, *_PROJECT_CLASSES, *STATEMENT_FUNCTIONS]
    found += [Fraction, collections.defaultdict]
    found += filter(is_exception_class, vars(builtins).values())
    for module, names in _LIBRARY_FUNCTIONS.items():
        found += [getattr(module, name) for name in names.split()]
    return found


def _attributes() -> frozenset[str]:
    """Collect the public methods and fields of the containers and of the project's classes."""
    names: set[str] = set()
    for cls in (*_CONTAINERS, itertools.chain, *_PROJECT_CLASSES):
        if not is_exception_class(cls):
            names.update(dir(cls), getattr(cls, "__annotations__", ()))
    return frozenset(name for name in names if not name.startswith("_") or name == "__getitem__")


_CALLABLES = _callables()
_CALLABLE_IDS = frozenset(map(id, _CALLABLES))

ATTRIBUTES = _attributes()

# A function under `nz.checked` gets an `nz.Order`, which has these attributes as well.
PUBLIC_ORDER_ATTRIBUTES = frozenset({"pairs"})


def is_known_callable(value: object) -> bool:
    """Tell whether the value is one of the listed functions or classes, or one of the core's."""
    return id(value) in _CALLABLE_IDS or core.body_of(value) is not None


def contents(value: object) -> list[object] | None:
    """List what a plain container holds. Return None for anything else, such as a subclass."""
    cls = type(value)
    if type(value) is functools.partial:
        return [value.func, *value.args, *value.keywords.values()]
    if cls not in (*_CONTAINERS, *_PROJECT_CLASSES):
        return None
    if isinstance(value, dict):
        return [*value.keys(), *value.values()]
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    if dataclasses.is_dataclass(value):
        fields = [getattr(value, field.name) for field in dataclasses.fields(value)]
        return [dict(field) if isinstance(field, Mapping) else field for field in fields]
    return None
