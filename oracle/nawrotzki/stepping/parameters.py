"""Work out which parameter of a user's function plays which role.

A role is something that the function is given, such as the order, `mu` or the point `n`. The
decorators watch a call that the user makes, so `find_roles` can look at the values. The audit and
`nz.conform` make the call themselves, so `caller` has only the signature to go by.

For example, a step has the roles order, nu, matrix, n and m. In `step(poset, matrix, nu, i, j)`,
`matrix` and `nu` get their roles by name. The other three get the remaining roles by position.
"""

import inspect
import sys
from collections.abc import AsyncIterator, Collection, Mapping, Sequence
from functools import partial
from inspect import BoundArguments, Parameter, Signature
from typing import Literal

from nawrotzki.errors import InvalidInput
from nawrotzki.model.order import Order
from nawrotzki.reading.containers import is_container
from nawrotzki.stepping.marks import Contract, UserFunction, contract_of
from nawrotzki.support.text import listed, quoted

FunctionKind = Literal["coupling", "step", "approximant", "entry", "within", "validate"]
RoleGroup = tuple[str, ...]

# Roles are matched by name in groups, and only if each role of the group has a parameter of its
# name. So in `step(order, nu, matrix, m, k)`, the parameter `m` gets the role n, by its position.
_ORDER = ("order",)
_MASSES = ("mu", "nu")
_STATE = ("nu", "matrix")
_POINTS = ("n", "m")

_GROUPS: dict[FunctionKind, list[RoleGroup]] = {
    "coupling": [_ORDER, _MASSES],
    "step": [_ORDER, _STATE, _POINTS],
    "approximant": [_ORDER, _MASSES, ("k",)],
    "entry": [_ORDER, _MASSES, _POINTS, ("within",)],
    "within": [_ORDER, _MASSES, ("within",)],
    "validate": [("instance",)],
}
_OTHER_SPELLINGS = {"mu": ["μ"], "nu": ["ν"], "matrix": ["Lambda", "Λ"]}
_RECEIVERS = ("self", "cls")
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def roles_of(kind: FunctionKind) -> list[str]:
    """List what a function of this kind is given, in the usual order."""
    return [role for group in _GROUPS[kind] for role in group]


def signature_of(function: UserFunction, follow_wrapped: bool = True) -> Signature:
    """Return the signature, even if an annotation uses a name that is imported only for types."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(
            function, follow_wrapped=follow_wrapped, annotation_format=Format.FORWARDREF
        )
    return inspect.signature(function, follow_wrapped=follow_wrapped)


def name_of(function: UserFunction) -> str:
    """Return the name by which messages refer to a user's function."""
    while isinstance(function, partial):
        function = function.func
    return str(getattr(function, "__name__", "the function"))


def _in_words(kind: FunctionKind) -> str:
    """List the roles for a message, as in "an order, mu and nu"."""
    *first, last = ["an order" if role == "order" else role for role in roles_of(kind)]
    return f"{', '.join(first)} and {last}" if first else last


def _parameter_named_for(role: str, names: Collection[str]) -> str | None:
    """Return the one of these parameters that has the role's name, if there is one."""
    spellings = [role, *_OTHER_SPELLINGS.get(role, [])]
    return next((spelling for spelling in spellings if spelling in names), None)


def _parameters_named_for(group: RoleGroup, names: Collection[str]) -> list[str] | None:
    """Return the parameter named for each role of the group, or None if one is missing."""
    found = [name for role in group if (name := _parameter_named_for(role, names))]
    return found if len(found) == len(group) else None


def _in_order_of_roles(group: RoleGroup, two: list[str]) -> list[str]:
    """Put two parameters for masses in the order of their roles, if one name shows that order.

    For the roles (mu, nu), the parameters ["nu", "start"] become ["start", "nu"]. Parameters for
    any other group of roles are returned as they are.
    """
    if group in (_MASSES, _STATE) and len(two) == 2:
        first, second = two
        if _parameter_named_for(group[1], [first]) or _parameter_named_for(group[0], [second]):
            return [second, first]
    return two


def _is_variadic(signature: Signature) -> bool:
    return any(parameter.kind in _VARIADIC for parameter in signature.parameters.values())


# A call that the user makes


def require_enough_parameters(function: UserFunction, kind: FunctionKind) -> None:
    """Raise `InvalidInput` if no call of the function could hold all the roles."""
    signature = signature_of(function)
    names = [name for name in signature.parameters if name not in _RECEIVERS]
    if len(names) < len(roles_of(kind)) and not _is_variadic(signature):
        example = f"given=lambda {', '.join(signature.parameters)}: ({', '.join(roles_of(kind))})"
        raise InvalidInput(
            f"{quoted(name_of(function))} must take {_in_words(kind)}. If it gets them in another "
            f"way, give the decorator a function that finds them: {example}."
        )


def arguments_by_name(call: BoundArguments) -> dict[str, object]:
    """Return a call's arguments in order, without `self`, and with *args and **kwargs spread."""
    arguments: dict[str, object] = {}
    for name, value in call.arguments.items():
        kind = call.signature.parameters[name].kind
        if kind is Parameter.VAR_POSITIONAL:
            arguments |= {f"{name}[{i}]": item for i, item in enumerate(value)}
        elif kind is Parameter.VAR_KEYWORD:
            arguments |= {key: item for key, item in value.items() if key not in arguments}
        elif name not in _RECEIVERS:
            arguments[name] = value
    return arguments


def find_roles(arguments: Mapping[str, object], kind: FunctionKind) -> list[object]:
    """Pick out the argument for each role. The order is the argument that is an `Order`."""
    if len(arguments) < len(roles_of(kind)):
        raise InvalidInput(f"A checked function must be called with {_in_words(kind)}.")
    orders = [name for name in ["order", *arguments] if isinstance(arguments.get(name), Order)]
    # If no argument is an `Order`, take the first one. The precondition then reports its type.
    taken = [orders[0] if orders else next(iter(arguments))]
    for group in _GROUPS[kind][1:]:
        taken += _find_two(arguments, taken, group)
    return [arguments[name] for name in taken]


def _find_two(arguments: Mapping[str, object], taken: list[str], group: RoleGroup) -> list[str]:
    """Return the names of the two arguments that play a group's roles, such as mu and nu.

    `taken` names the arguments that have a role already. Arguments with the roles' own names come
    first. Otherwise these are tried in turn: the two that follow the taken arguments, the only two
    of a plausible type, and the only two that are left. Masses are plausible only in a container,
    but any value may be a point.
    """
    names = list(arguments)
    free = [name for name in names if name not in taken]
    if named := _parameters_named_for(group, free):
        return named
    plausible = free
    if group != _POINTS:
        plausible = [name for name in free if is_container(arguments[name])]
    after_taken = max(names.index(name) for name in taken) + 1
    next_two = names[after_taken : after_taken + 2]
    # If the call has too few containers, any two will do. The precondition will say which is wrong.
    too_few_are_plausible = len(plausible) < 2
    for two in (next_two, plausible, free):
        both_are_plausible = set(two) <= set(plausible)
        if len(two) == 2 and (both_are_plausible or too_few_are_plausible):
            return _in_order_of_roles(group, two)
    raise InvalidInput(
        f"Among the parameters {listed(names)} it is not plain which two are {group[0]} and "
        f"{group[1]}. Give them those names, or say where they are with given=."
    )


class Selector:
    """The function that a user passes to a decorator as `given=` or `answer=`.

    For example, `given=lambda job: (job.order, job.mu, job.nu)` finds the problem in a call of
    `solve(job, verbose)`. Each of its parameters gets the decorated function's argument of the same
    name. An `answer=` may also take `result`, which is the returned value.
    """

    def __init__(
        self, option: Literal["given", "answer"], select: UserFunction, function: UserFunction
    ) -> None:
        """Raise `InvalidInput` unless each parameter of `select` can be filled."""
        self._select = select
        self.title = f"{option}= of {quoted(name_of(function))}"
        try:
            self._signature = signature_of(select)
        except (TypeError, ValueError):
            raise InvalidInput(
                f"{self.title} must be a function with named parameters, such as a lambda, "
                f"not {quoted(select)}."
            ) from None
        available = list(signature_of(function).parameters)
        if option == "answer":
            if "result" in available and "result" in self._signature.parameters:
                raise InvalidInput(
                    f'In {self.title}, "result" could mean the parameter or the returned value. '
                    "Rename the parameter."
                )
            available.append("result")
        for name, parameter in self._signature.parameters.items():
            is_missing = name not in available and parameter.default is Parameter.empty
            if is_missing or parameter.kind in _VARIADIC:
                shown = parameter.replace(annotation=Parameter.empty)
                raise InvalidInput(
                    f"{self.title} takes {quoted(str(shown))}, but it can take only these, each "
                    f"by its name: {', '.join(available)}."
                )

    def __call__(self, arguments: Mapping[str, object]) -> object:
        """Call the selector. An error in it is invalid input, and not a broken contract."""
        wanted = {name: arguments[name] for name in self._signature.parameters if name in arguments}
        call = _bound(self._signature, wanted)
        call.apply_defaults()
        try:
            return self._select(*call.args, **call.kwargs)
        except Exception as error:
            raise InvalidInput(
                f"{self.title} raised {type(error).__name__}: {error}. The call was not checked."
            ) from error


def _bound(signature: Signature, values: Mapping[str, object]) -> BoundArguments:
    """Bind values by the names of their parameters, including the positional-only ones."""
    call = signature.bind_partial()
    call.arguments.update(values)
    return call


# A call that we make


def caller(
    function: UserFunction, kind: FunctionKind, extras: Collection[str] = ()
) -> UserFunction:
    """Adapt a user's function, so that it can be called with the roles in their usual order.

    Each value goes to the parameter of its name, wherever that stands, and the rest go to the
    other parameters in turn. The adapted function also takes each of `extras` as a keyword, and
    passes it on only if the user's function has such a parameter. It waits for an `async` result,
    and applies the `answer=` of a contract. Raises `InvalidInput` if the function cannot be called.
    """
    contract = contract_of(function)
    signature = _own_signature(function)
    if signature is not None:
        if _is_variadic(signature):
            # A wrapper like ours takes *args and **kwargs, so the wrapped function's names count.
            signature = signature_of(function)
        else:
            # Any contract here was copied by `functools.wraps` to a wrapper with parameters of its
            # own. The contract's `given=` and `answer=` do not refer to those parameters.
            contract = None
    if contract and contract.given:
        raise InvalidInput(_wrapper_advice(contract))
    try:
        placement = _Placement(function, signature or _ANY_POSITIONAL, kind, extras)
    except InvalidInput:
        if not _is_under_foreign_decorator(function):
            raise
        # That decorator may supply some parameters itself, as `mock.patch` does.
        placement = _Placement(function, _ANY_POSITIONAL, kind, extras)

    def call(*values: object, **extra_values: object) -> object:
        arguments = placement.bind(values, extra_values)
        result = _awaited(function(*arguments.args, **arguments.kwargs))
        if contract and contract.answer:
            by_name = _all_arguments(function, arguments, contract.function)
            select = Selector("answer", contract.answer, contract.function)
            return select(by_name | {"result": result})
        return result

    return call


# This is the signature `(*values)`, which takes all the roles by position.
_ANY_POSITIONAL = Signature([Parameter("values", Parameter.VAR_POSITIONAL)])


def _own_signature(function: UserFunction) -> Signature | None:
    """Return the signature of the outermost wrapper. Compiled functions may have none."""
    try:
        return signature_of(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return None


def _is_under_foreign_decorator(function: UserFunction) -> bool:
    """Tell whether a decorator other than ours stands between the caller and the code."""
    contract = contract_of(function)
    inner = getattr(function, "__wrapped__", None)
    return inner is not None and (contract is None or inner is not contract.function)


class _Placement:
    """The parameter that each role goes to, for one signature.

    Roles that get no parameter of their own go into *args, or else into **kwargs.
    """

    def __init__(
        self,
        function: UserFunction,
        signature: Signature,
        kind: FunctionKind,
        extras: Collection[str],
    ) -> None:
        self._signature, self._roles = signature, roles_of(kind)
        ordinary = {
            name: parameter
            for name, parameter in signature.parameters.items()
            if parameter.kind not in _VARIADIC
        }
        self._variadic = {
            parameter.kind: name
            for name, parameter in signature.parameters.items()
            if parameter.kind in _VARIADIC
        }
        groups = _GROUPS[kind]
        if "pair" in ordinary and not _parameters_named_for(_POINTS, ordinary):
            # The function takes the two points as one argument, `pair=(n, m)`.
            groups = [("pair",) if group == _POINTS else group for group in groups]
        self._parameter_of = _assign(groups, ordinary)
        self._left_over = [
            role for group in groups for role in group if role not in self._parameter_of
        ]
        free = [name for name in ordinary if name not in self._parameter_of.values()]
        self._extras = [name for name in free if name in extras]
        title = quoted(name_of(function))
        if self._left_over and not self._variadic:
            raise InvalidInput(
                f"{title} must take {_in_words(kind)}, but it takes only ({', '.join(ordinary)})."
            )
        for name in free:
            if name not in extras and ordinary[name].default is Parameter.empty:
                raise InvalidInput(
                    f"{title} is called with {_in_words(kind)}, which leaves no value for its "
                    f"parameter {quoted(name)}. Give that parameter a default, or test a function "
                    "that fills it in."
                )

    def bind(self, values: Sequence[object], extras: Mapping[str, object]) -> BoundArguments:
        """Turn the values of the roles, in their usual order, into the arguments of a call."""
        by_role = dict(zip(self._roles, values, strict=True))
        by_role["pair"] = by_role.get("n"), by_role.get("m")
        arguments = {name: by_role[role] for role, name in self._parameter_of.items()}
        arguments |= {name: extras[name] for name in self._extras if name in extras}
        if self._left_over:
            left_over = {role: by_role[role] for role in self._left_over}
            if Parameter.VAR_POSITIONAL in self._variadic:
                arguments[self._variadic[Parameter.VAR_POSITIONAL]] = tuple(left_over.values())
            else:
                arguments[self._variadic[Parameter.VAR_KEYWORD]] = left_over
        return _bound(self._signature, arguments)


def _assign(groups: list[RoleGroup], parameters: Mapping[str, Parameter]) -> dict[str, str]:
    """Map roles to parameters: first by name, then in turn for as long as parameters are left."""
    parameter_of: dict[str, str] = {}
    for name, parameter in parameters.items():
        if _ORDER in groups and _is_annotated_as_order(parameter):
            parameter_of.setdefault("order", name)
    for group in groups:
        if named := _parameters_named_for(group, parameters):
            parameter_of.update(zip(group, named, strict=True))
    for group in groups:
        if group[0] not in parameter_of:
            free = [name for name in parameters if name not in parameter_of.values()]
            chosen = _in_order_of_roles(group, free[: len(group)])
            parameter_of.update(zip(group, chosen, strict=False))
    return parameter_of


def _is_annotated_as_order(parameter: Parameter) -> bool:
    annotation = parameter.annotation
    # An annotation that was not evaluated is a string, or a `ForwardRef` that holds a string.
    text = getattr(annotation, "__forward_arg__", annotation)
    return annotation is Order or (isinstance(text, str) and text.split(".")[-1] == "Order")


def _all_arguments(
    function: UserFunction, call: BoundArguments, undecorated: UserFunction
) -> dict[str, object]:
    """Return the arguments that `undecorated` gets when `function` is called, by their names.

    Besides those of `call`, they include `self`, the arguments that a partial has fixed, and the
    defaults.
    """
    positional, keywords = call.args, call.kwargs
    while isinstance(function, partial):
        positional, keywords = (*function.args, *positional), function.keywords | keywords
        function = function.func
    if inspect.ismethod(function):
        positional = (function.__self__, *positional)
    whole = signature_of(undecorated).bind(*positional, **keywords)
    whole.apply_defaults()
    return dict(whole.arguments)


def _awaited(result: object) -> object:
    """Wait for the result of an `async def`, and read an asynchronous generator to its end."""
    if not (inspect.isawaitable(result) or isinstance(result, AsyncIterator)):
        return result
    import asyncio  # It is slow to import, and few functions need it.

    async def finish() -> object:
        value = await result if inspect.isawaitable(result) else result
        if isinstance(value, AsyncIterator):
            return [row async for row in value]
        return value

    return asyncio.run(finish())


def _wrapper_advice(contract: Contract) -> str:
    """Explain that a function with `given=` cannot be called, and show the wrapper to write."""
    name = name_of(contract.function)
    if not name.isidentifier():
        name = "function"
    parameters = list(signature_of(contract.function).parameters)
    if parameters and parameters[0] in _RECEIVERS:
        call = f"{parameters[0]}.{name}({', '.join(parameters[1:])})"
    else:
        call = f"{name}({', '.join(parameters)})"
    if contract.kind == "step":
        decorator, returned = "checked_step", "the next matrix"
    else:
        decorator, returned = "checked", "the coupling, the witness or a Boolean"
    return (
        f"{quoted(name)} finds its problem with given=, so its arguments cannot be built from an "
        "instance. Write a wrapper that builds them, and test the wrapper:\n"
        f"    @nz.{decorator}\n"
        f"    def {name}_wrapper({', '.join(roles_of(contract.kind))}):\n"
        f"        ...  # build {', '.join(parameters) or 'its input'}\n"
        f"        result = {call}\n"
        f"        return ...  # {returned}"
    )
