"""Find every function that a user's file puts under `nz.checked` or `nz.checked_step`.

None may be left out in silence. So three sources are combined: the names of the file, a record of
each decoration that happened while it ran, and its source text, for decorations that never ran.

Each of the two decorators returns a *wrapper*, which carries its `Contract` in an attribute, the
*mark*. A decorator that stands above ours copies the mark if it uses `functools.wraps`, and
otherwise hides it. In this module, `names` are the global variables of the loaded file.
"""

import ast
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from traceback import walk_stack
from types import MethodType
from typing import Protocol

from nawrotzki.stepping.marks import Contract, UserFunction, contract_of, on_decoration
from nawrotzki.stepping.parameters import signature_of

_DECORATORS = ("checked", "checked_step")


@dataclass(frozen=True)
class Decoration:
    """One application of a decorator.

    `lines` are the lines of the user's file that were on the call stack at that moment. There are
    none if a module applied the decorator while it was being imported.
    """

    wrapper: UserFunction
    lines: frozenset[int]


@dataclass(frozen=True)
class CheckedFunction:
    """A function under a contract, and how to call it.

    Where another decorator stands above the contract, `callables` may have both the outer and the
    inner function. For a method, `receiver` gives the `self` or `cls` of each call.

    `obstacle` says why the function cannot be called, and is empty if it can. A method with an
    obstacle has `object` as its receiver, which only marks it as a method.
    """

    name: str
    contract: Contract
    callables: tuple[UserFunction, ...]
    receiver: Callable[[], object] | None = None
    obstacle: str = ""

    def is_covered_by(self, other: "CheckedFunction") -> bool:
        """Whether an audit of the other function makes one of this function needless."""
        if isinstance(self.callables[0], partial | MethodType):
            # Two partials or bound methods may share a contract, yet fix different arguments.
            return self.callables[0] == other.callables[0]
        return self.contract is other.contract

    @property
    def is_bare(self) -> bool:
        """Whether this is a plain function, not a method, and ours is its outermost decorator."""
        first = self.callables[0]
        if self.receiver or not inspect.isfunction(first):
            return False
        return vars(first).get("__wrapped__") is self.contract.function


@dataclass(frozen=True)
class UnusedDecoration:
    """A place where the file applies a decorator, which did not run when the file was loaded."""

    name: str
    line: int


@contextmanager
def recording(file: Path) -> Iterator[list[Decoration]]:
    """Collect the decorations that happen inside the block, while this file is being loaded."""
    decorations: list[Decoration] = []

    def record(wrapper: UserFunction) -> None:
        lines = set()
        for frame, line in walk_stack(inspect.currentframe()):
            if frame.f_code.co_filename == str(file):
                lines.add(line)
            if frame.f_code.co_name == "<module>":
                break  # What an imported module decorates is that module's doing.
        decorations.append(Decoration(wrapper, frozenset(lines)))

    with on_decoration(record):
        yield decorations


def checked_functions(
    names: Mapping[str, object], decorations: Sequence[Decoration]
) -> list[CheckedFunction]:
    """List the checked functions that the file names or has decorated, under distinct names."""
    file = _LoadedFile(names, decorations)
    found = file.named()
    for function in [*file.hidden(), *file.unnamed()]:
        if not any(function.is_covered_by(other) for other in found):
            name = unused_name(function.name, [other.name for other in found])
            found.append(replace(function, name=name))
    return found


def unused_name(name: str, taken: Sequence[str]) -> str:
    """The name itself if it is free, and otherwise the first free one of name#2, name#3, ..."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}#{number}"
    return candidate


class _LoadedFile:
    """The places where a loaded file can keep a checked function."""

    def __init__(self, names: Mapping[str, object], decorations: Sequence[Decoration]) -> None:
        self._names = names
        self._wrapper_by_contract_id = {id(contract_of(d.wrapper)): d.wrapper for d in decorations}
        # These are the wrappers that the file itself made, and not a module that it imports.
        self._own_wrappers = [d.wrapper for d in decorations if d.lines]
        self._classes = dict(self._own_classes(names))

    def named(self) -> list[CheckedFunction]:
        """List the global functions that carry a mark, and the checked methods of the classes."""
        found: dict[int, list[CheckedFunction]] = {}  # A value with two names counts once.
        for name, value in self._names.items():
            if not isinstance(value, type) and callable(value) and contract_of(value):
                found.setdefault(id(value), list(self._checked_within(name, value)))
            for class_name, cls in self._classes.items():
                if class_name.partition(".")[0] == name:  # It is this class, or is nested in it.
                    found.setdefault(id(cls), list(self._methods(class_name, cls)))
        return [function for functions in found.values() for function in functions]

    def hidden(self) -> Iterator[CheckedFunction]:
        """Yield the functions whose mark another decorator hides, or that are in a collection."""
        for name, value in self._names.items():
            yield from self._checked_within(name, value)
            for key, item in _items_of(value):
                if callable(item) and isinstance(key, str | int):
                    yield from self._checked_within(f"{name}[{key!r}]", item)

    def unnamed(self) -> Iterator[CheckedFunction]:
        """Yield each function that the file has decorated, even if no global leads to it."""
        for wrapper in self._own_wrappers:
            name = wrapper.__qualname__.replace("<locals>.", "")
            for function in self._checked_within(name, wrapper):
                parameters = list(signature_of(wrapper).parameters)
                if parameters and parameters[0] in ("self", "cls"):
                    obstacle = (
                        "It is a method, and no class of this file that can be instantiated has "
                        "it. Define such a class, or a subclass that does not override the method."
                    )
                    yield replace(function, receiver=object, obstacle=obstacle)
                else:
                    yield function

    def _checked_within(self, name: str, value: object) -> Iterator[CheckedFunction]:
        """Yield the value if it is a checked function, or else those that it wraps."""
        for marked in _marked_functions_in(value, set()):
            contract = contract_of(marked)
            assert contract is not None
            wrapper = self._wrapper_by_contract_id.get(id(contract), marked)
            if marked is wrapper or isinstance(marked, partial | MethodType):
                yield CheckedFunction(name, contract, (marked,))
            else:
                # The outer decorator may catch a violation, or answer without making the call.
                yield CheckedFunction(name, contract, (marked, wrapper))

    def _own_classes(
        self, names: Mapping[str, object], outer: tuple[type, ...] = ()
    ) -> Iterator[tuple[str, type]]:
        """Yield each class that the file defines, with its name, such as "Outer.Inner".

        Imported classes are left out. `outer` holds the enclosing classes, so that a class that
        refers back to one of them does not cause an endless recursion.
        """
        for name, value in names.items():
            if isinstance(value, type) and value not in outer and self._is_own(value):
                yield name, value
                for inner_name, inner in self._own_classes(vars(value), (*outer, value)):
                    yield f"{name}.{inner_name}", inner

    def _is_own(self, cls: type) -> bool:
        if cls.__module__ == self._names["__name__"]:
            return True
        # A factory in another module may have made it for this file.
        attributes = vars(cls).values()
        return any(value is wrapper for value in attributes for wrapper in self._own_wrappers)

    def _methods(self, class_name: str, cls: type) -> Iterator[CheckedFunction]:
        """The checked methods of a class, with the inherited ones."""
        has_subclass = any(cls in other.__mro__[1:] for other in self._classes.values())
        makers = self._instance_makers(class_name, cls)
        if has_subclass and (not makers or _has_unimplemented_method(cls)):
            return  # It is only a base, and is audited through its subclasses.
        for name in dir(cls):
            attribute = inspect.getattr_static(cls, name, None)
            value = attribute
            if isinstance(attribute, staticmethod | classmethod):
                value = attribute.__func__
            for method in self._checked_within(f"{class_name}.{name}", value):
                if isinstance(attribute, staticmethod | partial | MethodType):
                    yield method
                elif isinstance(attribute, classmethod):
                    yield replace(method, receiver=partial(_itself, cls))
                elif not makers:
                    yield replace(
                        method, receiver=object, obstacle=_why_there_is_no_instance(class_name, cls)
                    )
                else:
                    for owner, make_instance in makers.items():
                        yield replace(method, name=f"{owner}.{name}", receiver=make_instance)

    def _instance_makers(self, class_name: str, cls: type) -> dict[str, Callable[[], object]]:
        """Return functions that each give an instance of the class, by the name to report.

        If the class can be called without arguments, it is the only such function. Otherwise there
        is one for each instance in the file's global variables.
        """
        if not _is_abstract(cls) and _needs_no_arguments(cls):
            return {class_name: cls}
        instances = {name: value for name, value in self._names.items() if type(value) is cls}
        return {name: partial(_itself, instance) for name, instance in instances.items()}


def _items_of(value: object) -> Iterable[tuple[object, object]]:
    """The keys and the items of a plain dict, list or tuple. Any other value has none."""
    if type(value) is dict:
        return value.items()
    if type(value) is list or type(value) is tuple:
        return enumerate(value)
    return []


def _itself(value: object) -> object:
    """Return the value, so that `partial(_itself, x)` is a receiver that always gives x."""
    return value


def _is_abstract(cls: type) -> bool:
    return inspect.isabstract(cls) or Protocol in cls.__bases__


def _has_unimplemented_method(cls: type) -> bool:
    """Whether a method of the class does nothing but raise NotImplementedError."""
    attributes = [inspect.getattr_static(cls, name, None) for name in dir(cls)]
    methods = [attribute for attribute in attributes if inspect.isfunction(attribute)]
    # `co_names` lists every global and attribute that the method's code mentions.
    return any(method.__code__.co_names == ("NotImplementedError",) for method in methods)


def _needs_no_arguments(cls: type) -> bool:
    try:
        signature_of(cls).bind()
    except TypeError:
        return False
    except ValueError:  # It inherits from a built-in class with no signature. The call will tell.
        return True
    return True


def _why_there_is_no_instance(class_name: str, cls: type) -> str:
    if _is_abstract(cls):
        return f"{class_name} is abstract. Define a concrete subclass of it in this file."
    return f"{class_name} needs arguments. Create an instance at the top level of this file."


def _marked_functions_in(value: object, seen: set[int]) -> Iterator[UserFunction]:
    """The value if it carries a contract's mark, or else the marked functions that it holds."""
    if not callable(value) or isinstance(value, type) or id(value) in seen:
        return
    seen.add(id(value))
    if contract_of(value):
        yield value
        return
    for part in _held_by(value):
        yield from _marked_functions_in(part, seen)


def _held_by(wrapper: UserFunction) -> Iterator[object]:
    """The values in which a decorator's result can keep the function that it wraps."""
    yield from list(getattr(wrapper, "__dict__", {}).values())
    if isinstance(wrapper, partial):
        yield from [wrapper.func, *wrapper.args, *wrapper.keywords.values()]
    if inspect.isfunction(wrapper):
        for cell in wrapper.__closure__ or []:
            try:
                yield cell.cell_contents
            except ValueError:  # The variable has no value yet.
                continue


def unused_decorations(file: Path, decorations: Sequence[Decoration]) -> list[UnusedDecoration]:
    """The places in the source that apply a decorator, but did not run when the file was loaded."""
    tree = ast.parse(file.read_bytes())
    spellings = _decorator_spellings(tree)
    lines_run = {line for decoration in decorations for line in decoration.lines}
    applications: list[tuple[str, ast.expr]] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            ours = [x for x in node.decorator_list if _is_decorator(x, spellings)]
            applications += [(node.name, decorator) for decorator in ours]
        elif isinstance(node, ast.Call) and node.args and _is_decorator(node.func, spellings):
            # The decorator is called as a function, as in `nz.checked(solve)`.
            argument = node.args[0]
            is_named = isinstance(argument, ast.Name | ast.Attribute)
            applications.append((ast.unparse(argument) if is_named else "function", node))
    unused = []
    for name, application in applications:
        first_line = application.lineno
        last_line = application.end_lineno or first_line
        if lines_run.isdisjoint(range(first_line, last_line + 1)):
            unused.append(UnusedDecoration(name, first_line))
    return unused


def _decorator_spellings(tree: ast.Module) -> set[str]:
    """The expressions by which this source can name the decorators, such as `nz.checked`."""
    spellings = {f"nawrotzki.{decorator}" for decorator in _DECORATORS}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            aliases = [x.asname for x in node.names if x.name == "nawrotzki" and x.asname]
            spellings |= {f"{alias}.{name}" for alias in aliases for name in _DECORATORS}
        elif isinstance(node, ast.ImportFrom) and node.module == "nawrotzki":
            spellings |= {x.asname or x.name for x in node.names if x.name in _DECORATORS}
            if node.names[0].name == "*":
                spellings |= set(_DECORATORS)
    # An assignment such as `strict = nz.checked(canonical=True)` adds the spelling `strict`.
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign) and _is_decorator(node.value, spellings):
            spellings |= {ast.unparse(target) for target in node.targets}
    return spellings


def _is_decorator(node: ast.expr, spellings: set[str]) -> bool:
    """Whether the expression is one of the decorators, with or without options."""
    if isinstance(node, ast.Call) and not node.args:
        node = node.func
    return isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node) in spellings
