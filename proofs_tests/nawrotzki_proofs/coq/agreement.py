"""Test the translation to Coq, by running it and the Python on the same seeded arguments.

The translator writes each Python function `f` in Gallina, the language of Coq's definitions. That
translation is the *model* of `f`. It comes with a Boolean function `f'ok`, which says that a call
meets its conditions. Where `f'ok` is true, Python must return the model's value. So where Python
breaks a contract or raises by accident, as with an `IndexError`, `f'ok` must be false.

Each function of the core is compared. So is each *primitive*, which is our model of a built-in
operation of Python, through a *probe*: a small function in probes.py that uses the primitive.
Python runs here, and its results are written into a Coq file, which runs the model and compares the
two.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from icontract import ViolationError

from nawrotzki_contracts import Matrix
from nawrotzki_proofs.coq import probes
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.samples import ArgumentSampler, ExtendedMeasure, ExtendedOrder
from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.layout import as_argument
from nawrotzki_proofs.coq.translator.model_types import INT, MASS, NAMED, PAIR, ModelType
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.syntax import Refused
from nawrotzki_reference import switch_on

FILE = "Agreement.v"
CALLS = 30  # Each function that has parameters is called this many times.

# The largest orders that are tried. The model takes time exponential in their size.
_MOST_POINTS_FOR_THE_CORE = 4
_MOST_POINTS_FOR_A_PROBE = 7
_ITEMS_OF_AN_ENDLESS_GENERATOR = 30

_HEAD = """From Coq Require Import String.
From Nawrotzki Require Import Primitives Comparing.
From Nawrotzki Require Generated Probes.
Module Finding := Generated.Finding.
Module CountableProblem := Generated.CountableProblem.
"""
# Coq prints this last, which shows that it has made every comparison.
_END = 'Eval cbv in "end"%string.'

_MASSES_BY_PAIR = ModelType("list", (ModelType("tuple", (PAIR, MASS)),))
_INTEGERS_BY_PAIR = ModelType("list", (ModelType("tuple", (PAIR, INT)),))
_EQUALITY_OF_SIMPLE_TYPES = {
    "bool": "Bool.eqb",
    "int": "Nat.eqb",
    "Mass": "Qeq_bool",
    "Fraction": "Qeq_bool",
    "str": "String.eqb",
    "Matrix": "same_matrix",
    "FiniteOrder": "same_order",
}


class _OutsideTheModel(Exception):
    """A Python value has no counterpart of its declared type, as a negative `int` has none."""


def files(core: Program) -> dict[str, str | CoqFailure]:
    """Return the Coq files that make the comparison, by their names.

    When `FILE` is compiled, it prints one line for each function: that it agrees, that it differs
    on some call, or that no call met its conditions. `doubt` reads that output.
    """
    switch_on()
    primitives = Program([probes])
    try:
        comparisons = [*_comparisons(core, "Generated"), *_comparisons(primitives, "Probes")]
    except Exception as error:  # The samples are made with order.py and masses.py, which may fail.
        return {FILE: CoqFailure("", f"no samples for the model: {type(error).__name__}: {error}")}
    return {"Probes.v": primitives.text, FILE: "\n".join([_HEAD, *comparisons, _END])}


def doubt(output: str, core: Program) -> str:
    """Return what the output of `FILE` shows to be wrong with the model, or "" if it is clean."""
    if difference := re.search(r'differs\s+"([^"]*)"\s+(\d+)', output):
        name, call_number = difference[1], int(difference[2])
        program = core if name in core.functions else Program([probes])
        given = _arguments(program, name, call_number)
        return f"Python and its model differ: `{name}` of {program.places[name]}, on {given}"
    if untried := re.search(r'untried\s+"([^"]*)"', output):
        return f"no sample meets the conditions of `{untried[1]}`, so its model is not tested"
    if '"end"' not in output:
        return "the comparison with Python did not finish"
    return ""


def _arguments(program: Program, name: str, call_number: int) -> list[object]:
    """Return the arguments of one call. They depend only on the function and the call's number."""
    is_probe = program.objects[name].__module__ == probes.__name__
    most_points = _MOST_POINTS_FOR_A_PROBE if is_probe else _MOST_POINTS_FOR_THE_CORE
    sampler = ArgumentSampler(Random(f"{name} {call_number}"), most_points)
    return sampler.arguments(program.functions[name].parameters)


def _comparisons(program: Program, module: str) -> Iterator[str]:
    """Yield one Coq command for each function, which compares all of its calls.

    The command defines a Coq function `f`, which takes the arguments x0, x1, ... of one call and
    Python's result. It gives `None` if the call does not meet the conditions, and otherwise `Some`
    of whether the two results are equal. `outcome`, from Comparing.v, sums the calls up as
    `agrees`, `differs` or `untried`.
    """
    writer = _GallinaWriter(program.records)
    for name, callee in program.functions.items():
        variables = "".join(f" x{i}" for i in range(len(callee.parameters)))
        model = f"{module}.{callee.name}{variables}"
        result_type = callee.result
        if result_type.kind == "Endless":  # Only the first items of such a generator are compared.
            model = f"Py.islice ({model}) {_ITEMS_OF_AN_ENDLESS_GENERATOR}"
            result_type = ModelType("list", result_type.parts)
        agrees = f"same_option ({writer.equality(result_type)}) (Some ({model})) python"

        calls = []
        for call_number in range(CALLS if callee.parameters else 1):
            given = _arguments(program, name, call_number)
            terms = list(map(writer.value, given, callee.parameters.values()))
            terms.append(writer.result_of_call(program.objects[name], given, callee.result))
            calls.append(f"f {' '.join(map(as_argument, terms))}")
        listed = ";\n  ".join(calls)

        yield (
            f"Eval vm_compute in let f{variables} python := if {module}.{name}'ok{variables}\n"
            f'  then Some ({agrees}) else None in outcome "{name}" [\n  {listed}].'
        )


class _GallinaWriter:
    """Writes Python's values, and the tests for equality with them, as Gallina terms."""

    def __init__(self, records: Mapping[str, Callee]) -> None:
        self._records = records

    def result_of_call(
        self, function: Callable[..., Any], given: list[object], model_type: ModelType
    ) -> str:
        """Call the function, and write `Some` of its result.

        The term is `None` if the call breaks a contract, raises by accident or gives a value that
        the model does not have. That never equals the model's value, so `f'ok` must then be false.
        """
        try:
            result = function(*given)
            if model_type.kind in ("Iterator", "Iterable"):
                result = list(result)  # A lazy result raises only when it is read.
        except ViolationError:
            return "None"
        except Exception:
            # The model of a function with a `raise` statement returns None where Python raises.
            # In any other function, the exception is an accident.
            return "Some None" if model_type.kind == "Raises" else "None"
        if model_type.kind == "Endless":
            result = islice(result, _ITEMS_OF_AN_ENDLESS_GENERATOR)
        try:
            return f"Some {as_argument(self.value(result, model_type))}"
        except _OutsideTheModel:
            return "None"

    def value(self, x: Any, model_type: ModelType) -> str:
        """Write a Python value as a Gallina term of this type, such as `1 # 2` for the mass 1/2.

        Raises `_OutsideTheModel` if a Boolean, an integer or a mass does not fit its declared type.
        """
        match model_type.kind:
            case "bool" if isinstance(x, bool):
                return str(x).lower()
            case "int" if isinstance(x, int) and x >= 0:
                return f"{x}%nat"
            case "Mass" | "Fraction" if isinstance(x, int | Fraction):
                return f"{x.numerator} # {x.denominator}"
            case "str":
                return f'"{x}"%string'
            case "Optional" | "Raises":
                return (
                    "None"
                    if x is None
                    else f"Some {as_argument(self.value(x, model_type.parts[0]))}"
                )
            case "tuple":
                return f"({', '.join(map(self.value, x, model_type.parts))})"
            case "FiniteOrder":
                pairs = self.value(x.generators, ModelType("list", (PAIR,)))
                return f"FiniteOrder.make {self.value(x.size, INT)} {pairs}"
            case "Matrix":
                return f"Matrix.make {x.size}%nat {self.value(x.entries.items(), _MASSES_BY_PAIR)}"
            case "Places":  # a mapping from pairs to integers
                return self.value(x.items(), _INTEGERS_BY_PAIR)
            case "dict":  # a mapping from pairs to masses
                return self.value(x.items(), _MASSES_BY_PAIR)
            case "Masses" if isinstance(x, Matrix):  # "Masses" is the union `Measure | Matrix`.
                return f"Masses.matrix {as_argument(self.value(x, NAMED['Matrix']))}"
            case "Masses":
                return f"Masses.measure {as_argument(self.value(x, NAMED['Measure']))}"
            # A countable order or measure is a function, and its samples wrap a finite one.
            case "Callable" if isinstance(x, ExtendedOrder):
                return f"FiniteOrder.leq ({self.value(x.order, NAMED['FiniteOrder'])})"
            case "Callable" if isinstance(x, ExtendedMeasure):
                return f"@Py.item Q _ {self.value(x.measure, NAMED['Measure'])}"
            case record if record in self._records:
                fields = self._records[record].parameters.items()
                terms = (as_argument(self.value(getattr(x, field), part)) for field, part in fields)
                return f"{record}.make {' '.join(terms)}"
            case _ if model_type.parts:  # Every other collection is a list in the model.
                return f"[{'; '.join(self.value(item, model_type.parts[0]) for item in x)}]"
        raise _OutsideTheModel(f"{x!r} is no {model_type}")

    def equality(self, model_type: ModelType) -> str:
        """Write the Boolean test for equality on this type, from the tests of Comparing.v."""
        if model_type.kind in _EQUALITY_OF_SIMPLE_TYPES:
            return _EQUALITY_OF_SIMPLE_TYPES[model_type.kind]
        if model_type.kind in self._records:
            tests = (
                f"{self.equality(part)} ({model_type.kind}.{field} a) ({model_type.kind}.{field} b)"
                for field, part in self._records[model_type.kind].parameters.items()
            )
            return f"(fun a b => {' && '.join(tests)})"
        if not model_type.parts:
            raise Refused(f"a result of the type {model_type}")

        first, *others = [as_argument(self.equality(part)) for part in model_type.parts]
        if model_type.kind == "tuple":
            nested = first  # In Coq, (a, b, c) is ((a, b), c).
            for other in others:
                nested = f"(same_pair {nested} {other})"
            return nested
        if model_type.kind in ("Optional", "Raises"):
            return f"same_option {first}"
        if model_type.kind in (
            "frozenset",
            "Collection",
            "Iterable",
        ):  # Their order is not modelled.
            return f"same_items {first}"
        return f"same_list {first}"
