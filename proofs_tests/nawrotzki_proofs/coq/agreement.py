"""The tie to Python, tested: each generated function and each primitive is run on both sides.

Where `f'ok` is true, Python must return the model's value. So where Python raises by accident or
breaks a contract, `f'ok` must be false.
"""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from icontract import ViolationError

from nawrotzki_contracts import Matrix
from nawrotzki_proofs.coq import probes
from nawrotzki_proofs.coq.kernel import Failure
from nawrotzki_proofs.coq.samples import Masses, Relation, Sample
from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.terms import INT, MASS, NAMED, PAIR, Refused, Type, atom
from nawrotzki_reference import switch_on

FILE = "Agreement.v"
CALLS = 30  # of each function

_POINTS, _PROBE_POINTS = 4, 7  # The model takes time exponential in them.
_ROUNDS = 30  # items of an endless generator
_HEAD = """From Coq Require Import String.
From Nawrotzki Require Import Primitives Comparing.
From Nawrotzki Require Generated Probes.
Module Finding := Generated.Finding.
Module CountableProblem := Generated.CountableProblem.
"""
_BINDINGS = Type("list", (Type("tuple", (PAIR, MASS)),))
_SAME = {"bool": "Bool.eqb", "int": "Nat.eqb", "Mass": "Qeq_bool", "Fraction": "Qeq_bool"}
_SAME |= {"str": "String.eqb", "Matrix": "same_matrix", "FiniteOrder": "same_order"}


def files(core: Program) -> dict[str, str | Failure]:
    """`FILE` prints a line for each call that differs, and for each function never well called."""
    switch_on()
    primitives = Program([probes])
    try:
        runs = [*_runs(core, "Generated"), *_runs(primitives, "Probes")]
    except Exception as error:  # The samples are made with order.py and masses.py.
        return {FILE: Failure("", f"no samples for the model: {type(error).__name__}: {error}")}
    return {
        "Probes.v": primitives.text,
        FILE: "\n".join([_HEAD, *runs, 'Eval cbv in "end"%string.']),
    }


def doubt(output: str, core: Program) -> str:
    """What the output of `FILE` has against the model."""
    if found := re.search(r'differs\s+"([^"]*)"\s+(\d+)', output):
        name = found[1]
        program = core if name in core.functions else Program([probes])
        given = _arguments(program, name, int(found[2]))
        return f"Python and its model differ: `{name}` of {program.places[name]}, on {given}"
    if found := re.search(r'untried\s+"([^"]*)"', output):
        return f"no sample meets the conditions of `{found[1]}`, so its model is not tested"
    return "" if '"end"' in output else "the comparison with Python did not finish"


def _arguments(program: Program, name: str, number: int) -> list[object]:
    most = _PROBE_POINTS if program.objects[name].__module__ == probes.__name__ else _POINTS
    return Sample(Random(f"{name} {number}"), most).arguments(program.functions[name].parameters)


def _runs(program: Program, module: str) -> Iterator[str]:
    writer = _Writer(program.records)
    for name, callee in program.functions.items():
        xs = "".join(f" x{i}" for i in range(len(callee.parameters)))
        model, kind = f"{module}.{callee.name}{xs}", callee.result
        if kind.kind == "Endless":
            model, kind = f"Py.islice ({model}) {_ROUNDS}", Type("list", kind.parts)
        calls = []
        for number in range(CALLS if callee.parameters else 1):
            given = _arguments(program, name, number)
            values = [*map(writer.value, given, callee.parameters.values())]
            values.append(writer.result(program.objects[name], given, callee.result))
            calls.append(f"f {' '.join(map(atom, values))}")
        test = f"same_option ({writer.same(kind)}) (Some ({model})) python"
        listed = ";\n  ".join(calls)
        yield (
            f"Eval vm_compute in let f{xs} python := if {module}.{name}'ok{xs}\n"
            f'  then Some ({test}) else None in outcome "{name}" [\n  {listed}].'
        )


class _Writer:
    """Python's values, and the tests for equality with them, in Gallina."""

    def __init__(self, records: dict[str, Callee]) -> None:
        self._records = records

    def result(self, function: Callable[..., Any], given: list[object], kind: Type) -> str:
        """`None` if the call breaks a contract, raises by accident or leaves the model's types."""
        try:
            result = function(*given)
            result = list(result) if kind.kind in ("Iterator", "Iterable") else result
        except ViolationError:
            return "None"
        except Exception:
            return "Some None" if kind.kind == "Raises" else "None"
        try:
            items = islice(result, _ROUNDS) if kind.kind == "Endless" else result
            return f"Some {atom(self.value(items, kind))}"
        except ValueError:
            return "None"

    def value(self, x: Any, kind: Type) -> str:
        match kind.kind:
            case "bool" if isinstance(x, bool):
                return str(x).lower()
            case "int" if isinstance(x, int) and x >= 0:
                return f"{x}%nat"
            case "Mass" | "Fraction" if isinstance(x, int | Fraction):
                return f"{x.numerator} # {x.denominator}"
            case "str":
                return f'"{x}"%string'
            case "Optional" | "Raises":
                return "None" if x is None else f"Some {atom(self.value(x, kind.parts[0]))}"
            case "tuple":
                return f"({', '.join(map(self.value, x, kind.parts))})"
            case "FiniteOrder":
                pairs = self.value(x.generators, Type("list", (PAIR,)))
                return f"FiniteOrder.make {self.value(x.size, INT)} {pairs}"
            case "Matrix":
                return f"Matrix.make {x.size}%nat {self.value(x.entries.items(), _BINDINGS)}"
            case "Places":
                return self.value(x.items(), Type("list", (Type("tuple", (PAIR, INT)),)))
            case "dict":
                return self.value(x.items(), _BINDINGS)
            case "Masses":
                which = "Matrix" if isinstance(x, Matrix) else "Measure"
                return f"Masses.{which.lower()} {atom(self.value(x, NAMED[which]))}"
            case "Callable" if isinstance(x, Relation):
                return f"FiniteOrder.leq ({self.value(x.order, NAMED['FiniteOrder'])})"
            case "Callable" if isinstance(x, Masses):
                return f"@Py.item Q _ {self.value(x.head, NAMED['Measure'])}"
            case name if name in self._records:
                fields = self._records[name].parameters.items()
                values = (atom(self.value(getattr(x, field), part)) for field, part in fields)
                return f"{name}.make {' '.join(values)}"
            case _ if kind.parts:
                return f"[{'; '.join(self.value(item, kind.parts[0]) for item in x)}]"
        raise ValueError(f"{x!r} is no {kind}")

    def same(self, kind: Type) -> str:
        parts = [atom(self.same(part)) for part in kind.parts]
        if kind.kind in _SAME:
            return _SAME[kind.kind]
        if kind.kind in self._records:
            tests = (
                f"{self.same(part)} ({kind.kind}.{field} a) ({kind.kind}.{field} b)"
                for field, part in self._records[kind.kind].parameters.items()
            )
            return f"(fun a b => {' && '.join(tests)})"
        if kind.kind == "tuple":
            first, *later = parts
            for part in later:
                first = f"(same_pair {first} {part})"
            return first
        if kind.kind in ("Optional", "Raises"):
            return f"same_option {parts[0]}"
        if kind.kind in ("frozenset", "Collection", "Iterable"):
            return f"same_items {parts[0]}"
        if parts:
            return f"same_list {parts[0]}"
        raise Refused(f"a result of the type {kind}")
