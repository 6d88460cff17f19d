"""A program for each fault that is named by a vector for `couple`, `decide` or `validate`."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial, reduce
from itertools import accumulate, combinations, islice, pairwise, product
from operator import add

import faulty
import nawrotzki as nz
from nawrotzki_contracts import Cycle, FiniteOrder, upward_closed_sets
from paper_programs import RightProgram

# From the words of a fault to a function that takes a request and returns a reply.
PROGRAMS = {}


@dataclass
class Given:
    """The instance of a request."""

    pairs: list
    mu: list
    nu: list
    coordinates: list
    left: int

    @cached_property
    def points(self):
        return range(len(self.mu))

    @cached_property
    def core(self):
        return FiniteOrder(len(self.mu), self.pairs)

    @cached_property
    def arguments(self):
        return nz.Order.from_pairs(self.pairs, self.points), self.mu, self.nu

    @cached_property
    def verdict(self):
        return nz.decide(*self.arguments)

    def gap(self, points):
        return sum(self.mu[n] - self.nu[n] for n in points)

    def on(self, pairs):
        """Decide dominance for the same masses on other pairs."""
        return bool(replace(self, pairs=list(pairs)).verdict)

    def in_one_step(self, pairs):
        """Decide it for a relation, with no transitive closure."""
        size, none = len(self.mu), [0] * len(self.mu)
        moves = [(n, size + m) for n, m in {*pairs, *zip(self.points, self.points, strict=True)}]
        return bool(Given(moves, self.mu + none, none + self.nu, None, None).verdict)

    def along(self, key):
        """Decide it on the chain that sorts the points by a key."""
        return self.on(pairwise(sorted(self.points, key=key)))


def has_fault(*faults):
    """Register a function of a `Given` that returns a Boolean, a witness or a coupling."""

    def register(function):
        def answer(request):
            instance = request["instance"]
            mu, nu = list(map(Fraction, instance["mu"])), list(map(Fraction, instance["nu"]))
            pairs = list(map(tuple, instance["order"]))
            result = function(
                Given(pairs, mu, nu, instance.get("coordinates"), instance.get("left"))
            )
            if isinstance(result, bool):
                return {"dominated": result}
            if isinstance(result, set | frozenset):
                return {"dominated": False, "upset": sorted(result)}
            return {"dominated": True, "coupling": [[n, m, x] for (n, m), x in result.items()]}

        PROGRAMS.update(dict.fromkeys(faults, answer))
        return function

    return register


def from_routine(routine, *faults):
    """Register a routine of (order, mu, nu) that returns its result or raises `NotDominated`."""

    def call(given):
        try:
            result = routine(*given.arguments)
        except nz.NotDominated:
            return False
        if isinstance(result, nz.Verdict):
            return result.coupling or False
        return result

    has_fault(*faults)(call)


# Logic

from_routine(faulty.transposed, "a transposed matrix", "the two sides mixed up")
from_routine(faulty.never_refuses, "a reversed order, or no refusal")
from_routine(faulty.total_order_assumed, "a total order assumed")
from_routine(faulty.principal_sets_only, "only the sets above one point tested")
from_routine(faulty.false_witness, "a witness that is not upward closed")
from_routine(faulty.floats, "rounded output")
from_routine(faulty.one_byte_indices, "indices past 255")
from_routine(
    faulty.numbering_as_linear_extension,
    "the numbering taken for a linear extension",
    "the numbering, at size",
    "the numbering, in a long fence",
)


@has_fault("an order with no pair")
def counts_points_by_their_pairs(given):
    return max(map(max, given.pairs)) >= 0 and bool(given.verdict)


@has_fault("no transitive closure")
def listed_pairs_only(given):
    return given.in_one_step(given.pairs)


@has_fault("a closure of one round")
def one_round(given):
    joined = [(a, d) for a, b in given.pairs for c, d in given.pairs if b == c]
    return given.in_one_step(given.pairs + joined)


@has_fault("points with no mass")
def divides_by_each_mass(given):
    shares = [a / (a + b) for a, b in zip(given.mu, given.nu, strict=True)]
    return max(shares) <= 1 and bool(given.verdict)


@has_fault("strict dominance")
def strict(given):
    return given.mu[: given.left] != given.nu[given.left :] and bool(given.verdict)


@has_fault("repeated, reflexive or implied pairs mishandled", "redundant pairs, at size")
def takes_a_reflexive_pair_for_a_cycle(given):
    return all(n != m for n, m in given.pairs) and bool(given.verdict)


_TIES = (
    *("between equal measures", "with no pair", "while mass moves on both sides", "at size"),
    *("on a set with no mass", "on a set with all the mass"),
    "on a union of the sets above two points",
)


@has_fault(
    "a gap of 0 as a refusal", *(f"≥ for >, even under a tolerance: a tie {x}" for x in _TIES)
)
def refuses_a_tie(given):
    proper = (R for R in given.core.upsets if 0 < len(R) < len(given.points))
    return all(given.gap(R) < 0 for R in proper)


def greedy(given, key):
    """Move all that fits at each pair, in the order of a key."""
    supply, demand = list(given.mu), list(given.nu)
    related = [(n, m) for n in given.points for m in given.core.above[n]]
    for n, m in sorted(related, key=key):
        moved = min(supply[n], demand[m])
        supply[n] -= moved
        demand[m] -= moved
    return not any(supply)


@has_fault("greedy steps without the infimum", "greedy moves along a column")
def greedy_from_the_highest_taker(given):
    return greedy(given, lambda pair: (pair[0], -pair[1]))


@has_fault("greedy steps without the infimum, in the paper's enumeration")
def greedy_in_the_enumeration(given):
    return greedy(given, RightProgram().place)


@has_fault("no reroute, from the end")
def greedy_from_the_end(given):
    return greedy(given, lambda pair: (-pair[0], -pair[1]))


@has_fault("greedy steps, at size", "no reroute", "greedy moves along a row")
def greedy_either_way(given):
    """This tries the lowest taker first and the highest first, and needs both to succeed."""
    return greedy(given, tuple) and greedy_from_the_highest_taker(given)


@has_fault("another enumeration, under --canonical")
def row_by_row(given):
    if not given.verdict:
        return False
    pairs = sorted((n, m) for n in given.points for m in given.core.above[n] if n != m)
    return dict(nz.couple(*given.arguments, along=pairs))


@has_fault("joint distribution functions taken for dominance")
def sets_above_and_below_one_point(given):
    above = given.core.above
    below = [[n for n in given.points if m in above[n]] for m in given.points]
    return all(given.gap(R) <= 0 for R in above) and all(given.gap(R) >= 0 for R in below)


# Numbers


@has_fault("decimals read as floats")
def binary_masses(given):
    coupling = given.verdict.coupling
    return coupling is not None and {pair: Fraction(float(x)) for pair, x in coupling.items()}


def forgives(given, gap):
    return bool(given.verdict) or given.verdict.gap <= gap


has_fault("a built-in tolerance")(partial(forgives, gap=1e-7))
has_fault("a small gap among many sets", "a small gap, at size")(partial(forgives, gap=1e-5))
has_fault("a gap below the resolution of a float", "a tiny gap, at size")(
    partial(forgives, gap=2**-53)
)


def skips_moves(given, least):
    if not given.verdict:
        return False
    plan = dict.fromkeys(zip(given.points, given.points, strict=True), 0)
    for (n, m), mass in given.verdict.coupling.items():
        place = (n, m) if mass >= least else (n, n)
        plan[place] = plan.get(place, 0) + mass
    return plan


for digits in (6, 13, 30):
    has_fault(f"a move of 1e-{digits} taken for rounding")(
        partial(skips_moves, least=Fraction(10, 10**digits))
    )


def counts_wrap(given, bits):
    if not given.verdict:
        return False
    unit = math.lcm(*(mass.denominator for mass in given.mu + given.nu))
    return {pair: mass * unit % 2**bits / unit for pair, mass in given.verdict.coupling.items()}


for bits in (31, 32, 53, 63, 64, 200):
    has_fault(f"numbers of {bits} bits overflowing")(partial(counts_wrap, bits=bits))
has_fault("a common denominator that overflows where no single one does")(
    partial(counts_wrap, bits=64)
)
has_fault("large numbers, at size")(partial(counts_wrap, bits=128))


@has_fault("a tie lost in float sums", "a tie on everyday masses lost in floats")
@has_fault("rounding that adds up")
def float_sums(given):
    """This compares the sides on each upward closed set and on its complement, in a few ways."""
    mu, nu = list(map(float, given.mu)), list(map(float, given.nu))
    for R, total in product(given.core.upsets, [math.fsum, lambda xs: reduce(add, xs, 0.0)]):
        rest = [n for n in given.points if n not in R]
        mu_inside, nu_inside = (total([side[n] for n in sorted(R)]) for side in (mu, nu))
        mu_outside, nu_outside = (total([side[n] for n in rest]) for side in (mu, nu))
        if mu_outside < nu_outside or max(mu_inside, 1 - mu_outside) > nu_inside:
            return False
    return True


# Size


@has_fault("recursion as deep as the chain")
def recursive(given):
    def height(n, depth):
        if depth > 100:  # This stands for the interpreter's limit, which other tests change.
            raise RecursionError
        return max((1 + height(m, depth + 1) for m in given.core.successors[n][:1]), default=0)

    return height(0, 0) >= 0 and bool(given.verdict)


@has_fault("upward closed sets listed")
def lists_the_sets(given):
    sets = list(islice(upward_closed_sets(given.core), 1001))
    if len(sets) > 1000:
        raise MemoryError
    return all(given.gap(R) <= 0 for R in sets)


@has_fault("more points than a 64-bit mask holds")
def masks_of_64_bits(given):
    return given.on(pair for pair in given.pairs if max(pair) < 64)


# Chains


def slacks(given):
    """List μ − ν on the points up to each cut. Dominance says that none is negative."""
    return list(accumulate(a - b for a, b in zip(given.mu, given.nu, strict=True)))[:-1]


@has_fault("means compared", "means or medians compared")
def means(given):
    return sum(slacks(given)) >= 0


@has_fault("the first cut left out")
def without_the_first_cut(given):
    return all(slack >= 0 for slack in slacks(given)[1:])


@has_fault("the last cut left out")
def without_the_last_cut(given):
    return all(slack >= 0 for slack in slacks(given)[:-1])


@has_fault("only the ends compared")
def ends_only(given):
    return given.mu[0] >= given.nu[0] and given.mu[-1] <= given.nu[-1]


@has_fault("masses compared in place of their sums")
def masses_cross_once(given):
    is_larger = [a > b for a, b in zip(given.mu, given.nu, strict=True) if a != b]
    return is_larger == sorted(is_larger, reverse=True)


@has_fault("sums compared only where both have mass")
def common_support_only(given):
    return all(x >= 0 for n, x in enumerate(slacks(given)) if given.mu[n] and given.nu[n])


# Grids


def on_coordinates(given, places):
    """Decide it for other coordinates, by which several points may be in one place."""
    return given.in_one_step(
        (n, m)
        for n, m in product(given.points, repeat=2)
        if all(a <= b for a, b in zip(places[n], places[m], strict=True))
    )


def upper_orthants(given, sign=1):
    places = [[sign * x for x in place] for place in given.coordinates]
    for corner in product(*map(set, zip(*places, strict=True))):
        yield {n for n in given.points if all(map(int.__ge__, places[n], corner))}


@has_fault("moves along one axis only")
def straight_moves(given):
    places = given.coordinates
    related = ((n, m) for n in given.points for m in given.core.above[n])
    return given.in_one_step(
        (n, m) for n, m in related if sum(map(int.__ne__, places[n], places[m])) == 1
    )


@has_fault("the lexicographic order, or sums of coordinates")
def by_rows(given):
    return given.along(lambda n: given.coordinates[n])


@has_fault("the lexicographic order, by columns")
def by_columns(given):
    return given.along(lambda n: given.coordinates[n][::-1])


@has_fault("marginals or upper orthants alone")
def upper_orthants_only(given):
    return all(given.gap(R) <= 0 for R in upper_orthants(given))


@has_fault("marginals or lower orthants alone")
def lower_orthants_only(given):
    return all(given.gap(R) >= 0 for R in upper_orthants(given, sign=-1))


@has_fault("orthants alone")
def all_orthants(given):
    return upper_orthants_only(given) and lower_orthants_only(given)


@has_fault("unions above two points of μ alone")
def two_orthants(given):
    orthants = [given.core.above[n] for n in given.points if given.mu[n]]
    return all(given.gap(R | Q) <= 0 for R, Q in product(orthants, repeat=2))


@has_fault("a third coordinate ignored")
def two_axes(given):
    return on_coordinates(given, [place[:2] for place in given.coordinates])


@has_fault("orthants or pairs of axes alone")
def pairs_of_axes(given):
    places = given.coordinates
    axes = combinations(range(len(places[0])), 2)
    return all(on_coordinates(given, [(x[i], x[j]) for x in places]) for i, j in axes)


@has_fault("a whole box assumed, or its points in order")
def cells_by_number(given):
    width = 1 + max(place[1] for place in given.coordinates)
    return on_coordinates(given, [divmod(n, width) for n in given.points])


@has_fault("axes mixed up, at size")
def wrong_stride(given):
    """This lays the cells out row by row, and reads them back with the length of a column."""
    places = given.coordinates
    height = 1 + max(place[0] for place in places)
    position = {n: at for at, n in enumerate(sorted(given.points, key=places.__getitem__))}
    cells = [divmod(position[n], height) for n in given.points]
    verdict = nz.decide(nz.Order.coordinatewise(cells), given.mu, given.nu)
    number = {cell: n for n, cell in enumerate(cells)}
    if verdict:
        return {(number[a], number[b]): mass for (a, b), mass in verdict.coupling.items()}
    return {number[cell] for cell in verdict.upset}


# Relations


def relation(given):
    """Return the pairs, with the points of each side numbered from 0."""
    return {(n, m - given.left) for n, m in given.pairs}


def on_relation(given, pairs):
    size = len(given.points)
    return given.on(
        (n, given.left + m) for n, m in pairs if n < given.left and given.left + m < size
    )


def neighbours_mass(given, givers):
    return sum(given.nu[m] for m in {m for n, m in given.pairs if n in givers})


def hall_up_to(given, size):
    sets = (S for count in range(1, size + 1) for S in combinations(range(given.left), count))
    return all(sum(given.mu[n] for n in S) <= neighbours_mass(given, S) for S in sets)


has_fault("Hall's condition on single points")(partial(hall_up_to, size=1))
has_fault("Hall's condition on small sets")(partial(hall_up_to, size=2))


@has_fault("each point related to its copy", "equal measures taken for related")
def reflexive(given):
    return on_relation(given, relation(given) | {(n, n) for n in range(given.left)})


@has_fault("a cycle refused")
def needs_an_order(given):
    return FiniteOrder(len(given.points), relation(given)).size > 0 and bool(given.verdict)


@has_fault("a transitive closure taken")
def transitive(given):
    pairs = relation(given)
    return on_relation(given, pairs | {(a, d) for a, b in pairs for c, d in pairs if b == c})


@has_fault("a symmetric closure taken")
def symmetric(given):
    return on_relation(given, relation(given) | {(m, n) for n, m in relation(given)})


@has_fault("connected parts compared")
def connected_parts(given):
    parts = [{n} for n in given.points]
    for n, m in given.pairs:
        joined = parts[n] | parts[m]
        parts = [joined if point in joined else part for point, part in enumerate(parts)]
    return all(given.gap(part) == 0 for part in parts)


@has_fault("a matching taken for a coupling")
def whole_masses_only(given):
    choices = [[m for a, m in given.pairs if a == n] or [n] for n in range(given.left)]
    for takers in product(*choices):
        received = [
            sum(given.mu[n] for n, to in enumerate(takers) if to == m) for m in given.points
        ]
        if received == given.nu:
            return True
    return False


@has_fault("a partner demanded where there is no mass")
def every_point_paired(given):
    return {n for pair in given.pairs for n in pair} == set(given.points) and bool(given.verdict)


@has_fault("a pair counted twice")
def sums_over_pairs(given):
    givers = range(given.left)
    return all(given.mu[n] <= sum(given.nu[m] for a, m in given.pairs if a == n) for n in givers)


# Validation


def validate(request, fault=""):
    """Check an instance, but for the one check that the fault names."""
    instance = request["instance"]
    size, pairs = len(instance["points"]), instance["order"]

    def number(text):
        if (text, fault) == ("NaN", "not a number"):
            return math.nan
        return 0 if text.endswith("/0") and fault == "zero denominator" else Fraction(text)

    try:
        sides = [list(map(number, instance[name])) for name in ("mu", "nu")]
        if fault == "unknown point":
            pairs = [pair for pair in pairs if max(pair) < size]
        FiniteOrder(size, [] if fault == "cycle" else pairs)
    except (Cycle, IndexError, ValueError, ZeroDivisionError) as error:
        return {"error": repr(error)}
    slack = 1e-12 if fault == "total off by 1e-30" else 0
    total = sum(sides[0]) if fault in ("total below 1", "no mass") else 1
    is_broken = {
        "short list": any(len(side) != size for side in sides),
        "negative mass": any(mass < 0 for side in sides for mass in side),
        "total": any(abs(sum(side) - total) > slack for side in sides),
        "zero mass": fault == "valid" and any(0 in side for side in sides),
    }
    broken = [name for name in is_broken if is_broken[name] and name != fault]
    return {"error": broken[0]} if broken else {"valid": True}


PROGRAMS["a valid instance refused"] = partial(validate, fault="valid")
VALIDATION_FAULTS = (
    *("cycle", "unknown point", "negative mass", "total below 1", "total off by 1e-30"),
    *("no mass", "short list", "zero denominator", "not a number"),
)
for missing in VALIDATION_FAULTS:
    PROGRAMS[f"an invalid instance accepted: {missing}"] = partial(validate, fault=missing)
