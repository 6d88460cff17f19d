"""Turn `all`, `any` and sets whose members depend on masses into one formula, on a single path.

This is called lifting. Without it, the set S on four points would split a path thousands of times.
Only our own claims and the reference's contracts are lifted, so no user's code meets these values.

S, π₁, π₂, (11) and the support of a matrix are lifted from their own source. So a fault in one of
them is also a fault in its formula. `test_encodings.py` compares each with its original.
"""

import ast
import copy
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from types import CodeType, FunctionType

import z3

from nawrotzki_contracts import Matrix
from nawrotzki_proofs.methods.symbols import SYMBOLIC_BUILTINS
from nawrotzki_proofs.methods.terms import Formula, Truth, as_expression, term
from nawrotzki_proofs.symbolic_execution import sources
from nawrotzki_proofs.symbolic_execution.rebinding import Rebinding, Replacements, Wrappers


def _all(items: Iterable[object]) -> Truth:
    undecided = []
    for item in items:
        if isinstance(item, Formula):
            undecided.append(item.expression)
        elif not item:
            return False
    return Formula(term(z3.And, *undecided)) if undecided else True


def _any(items: Iterable[object]) -> Truth:
    undecided = []
    for item in items:
        if isinstance(item, Formula):
            undecided.append(item.expression)
        elif item:
            return True
    return Formula(term(z3.Or, *undecided)) if undecided else False


def _implies(premise: Truth, consequence: Truth) -> Formula:
    return Formula(term(z3.Implies, as_expression(premise), as_expression(consequence)))


class SymbolicSet(Set[Hashable]):
    """A set that holds each of its possible members under a condition.

    Inclusion, equality, union, intersection and difference give formulas. Everything else that a
    `frozenset` offers works too, but splits the path until the members are known.
    """

    def __init__(self, conditions: Mapping[Hashable, Truth]) -> None:
        self.conditions = conditions

    def __le__(self, other: Set[object]) -> Truth:  # type: ignore[override]
        theirs = _membership(other)
        return _all(
            _implies(is_mine, theirs.get(member, False))
            for member, is_mine in self.conditions.items()
        )

    def __ge__(self, other: Set[object]) -> Truth:  # type: ignore[override]
        return SymbolicSet(_membership(other)) <= self

    def __eq__(self, other: object) -> Truth:  # type: ignore[override]
        if not isinstance(other, Set):
            return False
        return _all([self <= other, self >= other])

    def __or__(self, other: Set[object]) -> "SymbolicSet":
        union = dict(self.conditions)
        for member, is_theirs in _membership(other).items():
            union[member] = _any([union.get(member, False), is_theirs])
        return SymbolicSet(union)

    def __and__(self, other: Set[object]) -> "SymbolicSet":
        theirs = _membership(other)
        return SymbolicSet(
            {
                member: _all([is_mine, theirs[member]])
                for member, is_mine in self.conditions.items()
                if member in theirs
            }
        )

    def __sub__(self, other: Set[object]) -> "SymbolicSet":
        removed = set(other)
        kept = {member: held for member, held in self.conditions.items() if member not in removed}
        return SymbolicSet(kept)

    def __bool__(self) -> bool:
        return bool(_any(self.conditions.values()))

    def __contains__(self, item: object) -> bool:
        return bool(self.conditions.get(item, False))

    def __iter__(self) -> Iterator[Hashable]:
        return (member for member, is_held in self.conditions.items() if is_held)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getattr__(self, name: str) -> object:
        """Offer the named methods of a `frozenset`, such as `issubset`."""
        return getattr(frozenset(self), name)

    @classmethod
    def _from_iterable(cls, members: Iterable[Hashable]) -> frozenset[Hashable]:  # type: ignore[override]
        """Tell the operators that are inherited from `Set` how to build their result."""
        return frozenset(members)


def _membership(members: Iterable[Hashable]) -> Mapping[Hashable, Truth]:
    """Map each possible member of a set, symbolic or not, to the condition that it is one."""
    if isinstance(members, SymbolicSet):
        return members.conditions
    return dict.fromkeys(members, True)


# `_ComprehensionLifter` rewrites a function so that it calls the three functions below.


def _lifted_items(items: Iterable[object]) -> Iterator[tuple[Truth, object]]:
    """Yield each possible item of a loop, after the condition that the loop meets it."""
    if isinstance(items, SymbolicSet):
        return ((is_held, item) for item, is_held in items.conditions.items())
    return ((True, item) for item in items)


def _lifted_frozenset(candidates: Iterable[tuple[list[object], Hashable]]) -> Set[Hashable]:
    """Build the set of those candidates whose conditions all hold."""
    reasons: dict[Hashable, list[Truth]] = {}
    for conditions, member in candidates:
        reason = _all(conditions)
        if reason is not False:
            reasons.setdefault(member, []).append(reason)
    membership = {member: _any(its_reasons) for member, its_reasons in reasons.items()}
    if all(is_held is True for is_held in membership.values()):
        return frozenset(membership)
    return SymbolicSet(membership)


def _lifted_all(candidates: Iterable[tuple[list[object], object]]) -> Truth:
    """State that each candidate whose conditions all hold is true."""
    return _all(_implies(_all(conditions), _all([item])) for conditions, item in candidates)


class _ComprehensionLifter(ast.NodeTransformer):
    """Rewrites `frozenset(x for y in z if c)` and `all(x for y in z if c)`.

    The new code does not test c. It passes each x on, together with the conditions for it.
    """

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node:
            case ast.Call(
                func=ast.Name(id="frozenset" | "all" as name),
                args=[ast.GeneratorExp(elt=item, generators=[loop])],
                keywords=[],
            ):
                conditions = ", ".join(["_is_in_loop", *map(ast.unparse, loop.ifs)])
                call = (
                    f"_lifted_{name}(([{conditions}], {ast.unparse(item)})"
                    f" for _is_in_loop, ({ast.unparse(loop.target)})"
                    f" in _lifted_items({ast.unparse(loop.iter)}))"
                )
                return ast.parse(call, mode="eval").body
        return self.generic_visit(node)


def _lift(function: FunctionType) -> FunctionType:
    """Replace the code of a function's copy by its lifted form.

    Code of any other form than `_ComprehensionLifter` knows stays as it is, and splits paths.
    """
    code = function.__code__
    match sources.definitions(code):
        case [ast.FunctionDef() as definition] if not code.co_freevars:
            lifted = _ComprehensionLifter().visit(copy.deepcopy(definition))
            module = compile(ast.Module([lifted], []), code.co_filename, "exec", dont_inherit=True)
            (function.__code__,) = (
                constant
                for constant in module.co_consts
                if isinstance(constant, CodeType) and constant.co_name == code.co_name
            )
            for helper in (_lifted_items, _lifted_frozenset, _lifted_all):
                function.__globals__[helper.__name__] = helper
    return function


class LiftedMatrix(Matrix):
    """A matrix whose support is a `SymbolicSet`. The plain one splits the path at each entry."""

    support = property(_lift(Rebinding()(vars(Matrix)["support"].fget)))


# The built-in functions that do not split a path.
LIFTED_BUILTINS: Replacements = {**SYMBOLIC_BUILTINS, all: _all, any: _any}
LIFTED_FUNCTIONS: Wrappers = dict.fromkeys(("S", "pi_1", "pi_2", "diagonal_on"), _lift)

# The copies that Z3 runs for our own claims.
LIFTED = Rebinding(LIFTED_BUILTINS, LIFTED_FUNCTIONS)

# The reference's contracts also speak of the support of a matrix.
LIFTED_FOR_CONTRACTS: Replacements = {**LIFTED_BUILTINS, Matrix: LiftedMatrix}
