"""What is known to treat a symbolic mass as it treats a real one, or else to raise an error.

Nothing here can ask for a type, an identity or a text, catch an error, or reach the world outside.
"""

import ast
import builtins
import collections
import dataclasses
import functools
import itertools
import math
import operator
from fractions import Fraction

from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_proofs.symbolic_execution import core

SYNTAX = (
    *(ast.FunctionDef, ast.Lambda, ast.arguments, ast.arg, ast.Return, ast.Yield, ast.YieldFrom),
    *(ast.Assign, ast.AugAssign, ast.AnnAssign, ast.NamedExpr, ast.Delete, ast.Nonlocal),
    *(ast.If, ast.IfExp, ast.For, ast.While, ast.Break, ast.Continue, ast.Pass, ast.Expr),
    *(ast.Raise, ast.Assert, ast.Call, ast.keyword, ast.Starred, ast.Subscript, ast.Slice),
    *(ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.Name, ast.Attribute, ast.Constant),
    *(ast.List, ast.Tuple, ast.Set, ast.Dict, ast.comprehension),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
    *(ast.boolop, ast.operator, ast.unaryop, ast.cmpop, ast.expr_context),
)

# Their first argument is only shown, so that it may be any text.
NAMING = (assume, conclude, twin)

_CONTAINERS = (list, tuple, range, set, frozenset, dict, collections.Counter)
_FUNCTIONS = {
    builtins: "abs all any bool divmod enumerate filter int iter len map max min next pow print "
    "reversed round slice sorted sum zip",
    functools: "partial reduce",
    itertools: "accumulate chain combinations combinations_with_replacement compress count cycle "
    "dropwhile filterfalse groupby islice pairwise permutations product repeat starmap takewhile "
    "tee zip_longest",
    math: "ceil comb factorial floor gcd isqrt lcm perm prod",
    operator: "add and_ contains eq ge getitem gt itemgetter le lt mul ne neg not_ or_ sub xor",
}
_CALLABLES = [
    *(getattr(module, name) for module, names in _FUNCTIONS.items() for name in names.split()),
    *(x for x in vars(builtins).values() if isinstance(x, type) and issubclass(x, Exception)),
    *_CONTAINERS,
    *core.CLASSES,
    *NAMING,
    Fraction,
    collections.defaultdict,
]
_IDENTITIES = frozenset(map(id, _CALLABLES))

ATTRIBUTES = frozenset(
    name
    for kind in (*_CONTAINERS, itertools.chain, *core.CLASSES)
    if not issubclass(kind, Exception)
    for name in (*dir(kind), *getattr(kind, "__annotations__", ()))
    if not name.startswith("_") or name == "__getitem__"
)
OF_A_PUBLIC_ORDER = frozenset({"pairs"})  # beyond those; a user's routine gets an `nz.Order`

CONSTANTS = (type(None), type(...), bool, int, float, Fraction, range)

# What comes from these can differ from one call to the next.
CHANGING = ("random", "secrets", "uuid", "time", "datetime", "os", "posix", "nt", "numpy.random")


def is_callable(value: object) -> bool:
    return id(value) in _IDENTITIES or core.bare(value) is not None


def parts(value: object) -> list[object] | None:
    """What a plain container holds. None for anything else, subclasses too."""
    kind = type(value)
    if isinstance(value, dict) and kind in _CONTAINERS:
        return [*value, *value.values()]
    if isinstance(value, functools.partial) and kind is functools.partial:
        return [value.func, *value.args, *value.keywords.values()]
    if kind in core.CLASSES and dataclasses.is_dataclass(value):
        held = [getattr(value, field.name) for field in dataclasses.fields(value)]
        return [dict(x) if isinstance(x, collections.abc.Mapping) else x for x in held]
    if isinstance(value, list | tuple | set | frozenset) and kind in (*_CONTAINERS, *core.CLASSES):
        return list(value)
    return None
