"""The arguments with which a decorated function is searched, made from its annotations.

A solver gets one template at a time. A template fixes everything discrete, such as the order and
the points, and has an `Unknown` in the place of each mass. All its arguments have the same size,
and if a function takes two orders, it gets the same one twice.
"""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from itertools import combinations, permutations, product
from typing import cast

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.contract_search.evidence import SearchIncomplete
from nawrotzki_proofs.contract_search.functions import DecoratedFunction
from nawrotzki_proofs.symbolic_execution import sources
from nawrotzki_proofs.symbolic_execution.contracted import Arguments
from nawrotzki_reference import CountableProblem, strict_pairs


class ParameterType(Enum):
    ORDER = auto()
    COUNTABLE_ORDER = auto()
    COUNTABLE_PROBLEM = auto()
    UNIT = auto()  # a parameter of the type `Mass` with the name `unit`
    MASS = auto()
    FRACTION = auto()
    MEASURE = auto()
    MASS_FUNCTION = auto()
    MATRIX = auto()
    INTEGER = auto()
    POINT = auto()
    PAIR = auto()
    SET_OF_POINTS = auto()
    SEQUENCE_OF_POINTS = auto()
    SEQUENCE_OF_PAIRS = auto()


ParameterTypes = Mapping[str, ParameterType]  # by the names of the parameters

# Annotations are read as text, because `Point` is only another name for `int`.
_ANNOTATIONS = {
    "FiniteOrder": ParameterType.ORDER,
    "PartialOrder": ParameterType.COUNTABLE_ORDER,
    "CountableProblem": ParameterType.COUNTABLE_PROBLEM,
    "Mass": ParameterType.MASS,
    "Fraction": ParameterType.FRACTION,
    "Measure": ParameterType.MEASURE,
    "MassFunction": ParameterType.MASS_FUNCTION,
    "Matrix": ParameterType.MATRIX,
    "int": ParameterType.INTEGER,
    "Point": ParameterType.POINT,
    "Pair": ParameterType.PAIR,
    "Points": ParameterType.SET_OF_POINTS,
}
for _container in ("Sequence", "Iterable", "list"):
    _ANNOTATIONS[f"{_container}[int]"] = ParameterType.SEQUENCE_OF_POINTS
    _ANNOTATIONS[f"{_container}[Point]"] = ParameterType.SEQUENCE_OF_POINTS
    _ANNOTATIONS[f"{_container}[Pair]"] = ParameterType.SEQUENCE_OF_PAIRS

ORDER_TYPES = (ParameterType.ORDER, ParameterType.COUNTABLE_ORDER, ParameterType.COUNTABLE_PROBLEM)

# With more strict pairs than this, a solver gets them only in the paper's enumeration.
MOST_PAIRS_TO_PERMUTE = 3

# CrossHair's masses are integers, so it takes a `Fraction` parameter from this list.
SAMPLE_FRACTIONS = tuple(map(Fraction, ("-1/2", "0", "1/1000", "2/7", "1", "5/2")))


def signature_of(function: DecoratedFunction) -> ParameterTypes:
    """Read the type of each parameter, or raise `SearchIncomplete` if one is not known."""
    match sources.definitions(function.body.__code__):
        case [ast.FunctionDef(args=ast.arguments(posonlyargs=[], vararg=None, kwarg=None) as args)]:
            parameters = [*args.args, *args.kwonlyargs]
        case _:
            raise SearchIncomplete("the search needs a function's source, with named parameters")
    return {parameter.arg: _type_of(parameter) for parameter in parameters}


def _type_of(parameter: ast.arg) -> ParameterType:
    annotation = ast.unparse(parameter.annotation).strip("'") if parameter.annotation else "missing"
    if (parameter.arg, annotation) == ("unit", "Mass"):
        return ParameterType.UNIT
    if annotation not in _ANNOTATIONS:
        raise SearchIncomplete(
            f"the search has no values for the parameter {parameter.arg}, whose annotation is "
            f"{annotation}. Add that type to contract_search/arguments.py"
        )
    return _ANNOTATIONS[annotation]


class OrderOnNaturals:
    """A finite order as a partial order on ℕ. Each further point is related only to itself."""

    def __init__(self, start: FiniteOrder) -> None:
        self.start = start
        self.was_read = False

    def __call__(self, n: int, m: int) -> bool:
        self.was_read = True
        if n in self.start.points and m in self.start.points:
            return self.start.leq(n, m)
        return n == m


@dataclass(frozen=True)
class MassesOnNaturals:
    """A measure as a mass function on ℕ. Each further point has no mass."""

    start: Measure

    def __call__(self, n: int) -> Mass:
        return self.start[n] if 0 <= n < len(self.start) else 0


@dataclass(frozen=True)
class Unknown:
    """The place of a mass in a template. Its name is unique there."""

    name: str
    is_fraction: bool = False  # The parameter is a `Fraction`, and so never an `int`.


def templates(
    signature: ParameterTypes, order: OrderOnNaturals, fractions: Sequence[Fraction] | None = None
) -> Iterator[Arguments]:
    """Yield each template on this order. With `fractions`, a `Fraction` takes only those values."""
    choices = [_choices(name, type_, order, fractions) for name, type_ in signature.items()]
    for chosen in product(*choices):
        yield dict(zip(signature, chosen, strict=True))


def _choices(
    name: str, type_: ParameterType, order: OrderOnNaturals, fractions: Sequence[Fraction] | None
) -> Sequence[object]:
    """List the values that one parameter takes in the templates."""
    points = order.start.points
    lengths = range(len(points) + 1)
    places = list(product(points, points))
    stem = name.replace("_", "'")  # In the name of an `Unknown`, "_" comes only before a point.
    match type_:
        case ParameterType.ORDER:
            return [order.start]
        case ParameterType.COUNTABLE_ORDER:
            return [order]
        case ParameterType.COUNTABLE_PROBLEM:
            mu = MassesOnNaturals(_unknown_measure(f"{stem}.mu", points))
            nu = MassesOnNaturals(_unknown_measure(f"{stem}.nu", points))
            return [CountableProblem(order, mu, nu, _unknown(f"{stem}.unit"))]
        case ParameterType.UNIT | ParameterType.MASS:
            return [Unknown(stem)]
        case ParameterType.FRACTION:
            return fractions or [Unknown(stem, is_fraction=True)]
        case ParameterType.MEASURE:
            return [_unknown_measure(stem, points)]
        case ParameterType.MASS_FUNCTION:
            return [MassesOnNaturals(_unknown_measure(stem, points))]
        case ParameterType.MATRIX:
            return [Matrix(len(points), {(n, m): _unknown(f"{stem}_{n}_{m}") for n, m in places})]
        case ParameterType.INTEGER:
            return lengths
        case ParameterType.POINT:
            return points
        case ParameterType.PAIR:
            return places
        case ParameterType.SET_OF_POINTS:
            return [frozenset(each) for size in lengths for each in combinations(points, size)]
        case ParameterType.SEQUENCE_OF_POINTS:
            return [list(each) for length in lengths for each in product(points, repeat=length)]
        case ParameterType.SEQUENCE_OF_PAIRS:
            return _sequences_of_pairs(order.start)


def _unknown(name: str) -> Mass:
    return cast("Mass", Unknown(name))


def _unknown_measure(stem: str, points: range) -> Measure:
    return Measure(_unknown(f"{stem}_{n}") for n in points)


def _sequences_of_pairs(order: FiniteOrder) -> list[list[Pair]]:
    """List the empty sequence, each single pair, and the orderings of the strict pairs."""
    strict = tuple(strict_pairs(order))
    orderings = list(permutations(strict)) if len(strict) <= MOST_PAIRS_TO_PERMUTE else [strict]
    single_pairs = [(pair,) for pair in product(order.points, order.points)]
    return [list(sequence) for sequence in dict.fromkeys([(), *single_pairs, *orderings])]


def fill(
    template: Arguments, value_of: Callable[[Unknown], object], matrix_class: type[Matrix] = Matrix
) -> Arguments:
    """Replace each `Unknown` by its value, which may be a symbolic mass."""

    def mass(unknown: object) -> Mass:
        return cast("Mass", value_of(cast("Unknown", unknown)))

    def mass_function(function: object) -> MassesOnNaturals:
        return MassesOnNaturals(Measure(map(mass, cast("MassesOnNaturals", function).start)))

    def filled(argument: object) -> object:
        match argument:
            case Unknown():
                return mass(argument)
            case Measure():
                return Measure(map(mass, argument))
            case Matrix(size=size, entries=entries):
                return matrix_class(size, {pair: mass(each) for pair, each in entries.items()})
            case MassesOnNaturals():
                return mass_function(argument)
            case CountableProblem(mu=mu, nu=nu, unit=unit):
                return replace(
                    argument, mu=mass_function(mu), nu=mass_function(nu), unit=mass(unit)
                )
            case list():
                return list(argument)  # The function may change it.
        return argument

    return {name: filled(argument) for name, argument in template.items()}


def fill_with_numbers(template: Arguments, values: Mapping[str, Mass]) -> Arguments:
    """Fill a template with a solver's values. A whole mass becomes an `int`, which reads better."""

    def value_of(unknown: Unknown) -> Mass:
        value = Fraction(values[unknown.name])
        return value if unknown.is_fraction or value.denominator > 1 else value.numerator

    return fill(template, value_of)


def type_promises(signature: ParameterTypes, arguments: Arguments) -> Iterator[object]:
    """Yield the truth of each thing that the types promise about the masses.

    A unit is positive. A mass function is never negative, and sums to at most the unit.
    """
    unit = arguments["unit"] if signature.get("unit") is ParameterType.UNIT else 1
    yield cast("Mass", unit) > 0
    for argument in arguments.values():
        if isinstance(argument, MassesOnNaturals):
            yield from _mass_function_promises(argument, cast("Mass", unit))
        elif isinstance(argument, CountableProblem):
            yield argument.unit > 0
            for function in (argument.mu, argument.nu):
                yield from _mass_function_promises(
                    cast("MassesOnNaturals", function), argument.unit
                )


def _mass_function_promises(function: MassesOnNaturals, unit: Mass) -> Iterator[object]:
    for mass in function.start:
        yield mass >= 0
    yield sum(function.start) <= unit


def as_python(argument: object) -> str:
    """Write an argument as an expression that builds it again."""
    match argument:
        case FiniteOrder(size=size):
            return f"FiniteOrder({size}, {argument.generators})"
        case Measure():
            return f"Measure({list(argument)})"
        case Matrix(size=size, entries=entries):
            return f"Matrix({size}, {dict(entries)})"
        case OrderOnNaturals(start=order):
            return f"lambda n, m: n == m or (n, m) in {strict_pairs(order)}"
        case MassesOnNaturals(start=masses):
            return f"lambda n: {dict(enumerate(masses))}.get(n, 0)"
        case CountableProblem(leq=leq, mu=mu, nu=nu, unit=unit):
            return f"CountableProblem({', '.join(map(as_python, (leq, mu, nu, unit)))})"
    return repr(argument)


def order_in(arguments: Arguments) -> FiniteOrder:
    """Return the order of a call. If it has none, return as many unrelated points as it has."""
    sizes = [0]
    for argument in arguments.values():
        match argument:
            case FiniteOrder():
                return argument
            case OrderOnNaturals(start=order) | CountableProblem(leq=OrderOnNaturals(start=order)):
                return order
            case Matrix(size=size):
                sizes.append(size)
            case (Measure() as masses) | MassesOnNaturals(start=masses):
                sizes.append(len(masses))
    return FiniteOrder(max(sizes), [])
