"""The paper's operations, written without the oracle's code, and variants with one fault each.

Each program takes a request and returns a reply, so it can be tested with no process.
"""

import json
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, lcm

from nawrotzki.conformance.options import STAGES, Options
from nawrotzki.conformance.runner import Runner
from nawrotzki.protocol.implementation import Breakdown

ALGORITHM_OPS = ("step", "run", "approximant", "entry", "within")


class InProcess:
    """An implementation that calls a function on each request, as an adapter's loop would."""

    def __init__(self, answer, *ops):
        self.name, self.ops, self._answer = "in-process", ops, answer

    def ask(self, request, large=False):
        try:
            return request["op"], self._answer(json.loads(json.dumps(request)))
        except Exception as error:
            raise Breakdown("crash", f"it raised {error!r}") from error

    def finish(self):
        pass


def first_failure(answer, op, stages=STAGES, **options):
    """Run the stages up to the first entry that fails, and return it or None."""
    runner = Runner(InProcess(answer, op), Options(**options))
    entries = (entry for stage in stages for entry in runner.entries_of(stage))
    return next((entry for entry in entries if entry.outcome == "failed"), None)


@dataclass
class CountedProblem:
    """An order with masses in counts over a unit."""

    pairs: list
    mu: list
    nu: list
    unit: int

    @classmethod
    def read(cls, instance, other_masses=()):
        mu, nu = list(map(Fraction, instance["mu"])), list(map(Fraction, instance["nu"]))
        unit = lcm(*(mass.denominator for mass in [*mu, *nu, *other_masses]))
        pairs = [tuple(pair) for pair in instance["order"]]
        return cls(pairs, [int(x * unit) for x in mu], [int(x * unit) for x in nu], unit)

    @property
    def size(self):
        return len(self.mu)

    @cached_property
    def uppers(self):
        uppers = [[] for _ in self.mu]
        for n, m in sorted(set(self.pairs)):
            if n != m:
                uppers[n].append(m)
        return uppers

    def above(self, n):
        seen, waiting = {n}, [n]
        while waiting:
            fresh = set(self.uppers[waiting.pop()]) - seen
            seen |= fresh
            waiting += fresh
        return seen

    def tails(self, N):
        """Return the counts of μ and of ν beyond N."""
        return self.unit - sum(self.mu[: N + 1]), self.unit - sum(self.nu[: N + 1])

    def tau(self, N):
        return Fraction(sum(self.tails(N)), self.unit)

    def _pairs_up_to(self, N):
        return [(n, m) for n in range(N + 1) for m in self.above(n) if m <= N]

    def cut(self, N):
        mu = [*self.mu[:N], self.unit - sum(self.mu[:N])]
        nu = [*self.nu[:N], self.unit - sum(self.nu[:N])]
        return CountedProblem(
            self.pairs if self.size == N + 1 else self._pairs_up_to(N), mu, nu, self.unit
        )

    def framed(self, N):
        mu_tail, nu_tail = self.tails(N)
        frame = [pair for n in range(N + 1) for pair in ((N + 1, n), (n, N + 2))]
        pairs = self.pairs if self.size == N + 1 else self._pairs_up_to(N)
        mu, nu = [*self.mu[: N + 1], mu_tail, 0], [*self.nu[: N + 1], 0, nu_tail]
        return CountedProblem(pairs + frame, mu, nu, self.unit)

    def written(self, counts):
        return [[n, m, f"{count}/{self.unit}"] for (n, m), count in counts.items() if count]


def unrouted(uppers, excess, arcs_back=True, downwards=False):
    """Route the excess upwards along augmenting paths, and return how much finds no deficit."""
    excess, inflow = list(excess), [defaultdict(int) for _ in excess]
    for start in sorted(range(len(excess)), reverse=downwards):
        while excess[start] > 0:
            came_from, waiting = {start: None}, [start]
            for end in waiting:
                if excess[end] < 0:
                    break
                onward = sorted(uppers[end], reverse=downwards)
                if arcs_back:
                    onward += [n for n, mass in inflow[end].items() if mass]
                for point in onward:
                    if point not in came_from:
                        came_from[point] = end
                        waiting.append(point)
            else:
                break
            path, point = [], end
            while point != start:
                path.append((came_from[point], point))
                point = came_from[point]
            back = {(a, b): inflow[a][b] for a, b in path if b in inflow[a]}
            moved = min(excess[start], -excess[end], *back.values())
            excess[start] -= moved
            excess[end] += moved
            for a, b in path:
                if (a, b) in back:
                    inflow[a][b] -= moved
                else:
                    inflow[b][a] += moved
    return sum(mass for mass in excess if mass > 0)


class RightProgram:
    """A right program. It finds intervals and bounds with the framed cut of docs/bounds.md."""

    def __call__(self, request):
        return getattr(self, f"answer_{request['op']}")(request)

    # One step

    def related(self, problem, n):
        return problem.above(n) - {n}

    def unrouted(self, problem, excess):
        return unrouted(problem.uppers, excess)

    def infimum(self, problem, excess, n, m):
        """Force a large move from n to m. What then cannot be routed exceeds the least slack."""
        force = 2 * sum(map(abs, excess)) + 1
        forced = list(excess)
        forced[n] -= force
        forced[m] += force
        return force - self.unrouted(problem, forced)

    def alpha(self, problem, excess, n, m):
        if min(excess[n], -excess[m]) <= 0:
            return 0
        return max(0, min(excess[n], -excess[m], self.infimum(problem, excess, n, m)))

    def move(self, matrix, n, m, mass):
        matrix[n, n] -= mass
        matrix[n, m] += mass

    def answer_step(self, request):
        masses = {(n, m): Fraction(mass) for n, m, mass in request["matrix"]}
        problem = CountedProblem.read(request["instance"], masses.values())
        matrix = defaultdict(int, {pair: int(mass * problem.unit) for pair, mass in masses.items()})
        excess = [-count for count in problem.nu]
        for (_, column), count in matrix.items():
            excess[column] += count
        n, m = request["pair"]
        if m in self.related(problem, n):
            self.move(matrix, n, m, self.alpha(problem, excess, n, m))
        return {"matrix": problem.written(matrix)}

    # Runs

    def place(self, pair):
        n, m = pair
        return max(pair), n - m if max(pair) % 2 else m - n

    def enumeration(self, problem):
        pairs = [(n, m) for n in range(problem.size) for m in self.related(problem, n)]
        return sorted(pairs, key=self.place)

    def moves(self, problem, pairs):
        excess = [a - b for a, b in zip(problem.mu, problem.nu, strict=True)]
        moves = {}
        for n, m in pairs:
            moves[n, m] = moved = self.alpha(problem, excess, n, m)
            excess[n] -= moved
            excess[m] += moved
        return moves

    def after(self, problem, pairs):
        matrix = defaultdict(int, {(n, n): count for n, count in enumerate(problem.mu)})
        for (n, m), moved in self.moves(problem, pairs).items():
            self.move(matrix, n, m, moved)
        return matrix

    def answer_run(self, request):
        problem = CountedProblem.read(request["instance"])
        return {"steps": problem.written(self.moves(problem, self.enumeration(problem)))}

    # Approximants

    def is_fine_enough(self, epsilon, k):
        return epsilon * k * 3**k <= 1

    def N_k(self, problem, k):
        cuts = (N for N in range(problem.size) if self.is_fine_enough(2 * problem.tau(N), k))
        return next(cuts, problem.size - 1)

    def first_pairs(self, cut, k):
        return self.enumeration(cut)[:k]

    def approximant(self, problem, k):
        """Return Δ^(k) in counts, and the bound of consequence C."""
        N = self.N_k(problem, k)
        cut = problem.cut(N)
        matrix = self.after(cut, self.first_pairs(cut, k))
        excess = [-count for count in cut.nu]
        for (_, column), count in matrix.items():
            excess[column] += count
        residual = Fraction(sum(map(abs, excess)), problem.unit)
        return matrix, self.approximant_bound(residual, 2 * problem.tau(N), k)

    def approximant_bound(self, residual, epsilon, k):
        return residual + 2 * 3**k * epsilon

    def answer_approximant(self, request):
        problem = CountedProblem.read(request["instance"])
        matrix, bound = self.approximant(problem, request["k"])
        return {"matrix": problem.written(matrix), "bound": str(bound)}

    # Intervals and bounds

    def inner(self, problem, N):
        framed = problem.framed(N)
        matrix = self.after(framed, self.enumeration(framed))
        return {pair: count for pair, count in matrix.items() if max(pair) <= N and count}

    def radius(self, problem, N):
        return problem.tau(N)

    def answer_entry(self, request):
        """Cut as early as the width allows, so the prefix itself shows how the problem goes on."""
        problem, pair = CountedProblem.read(request["instance"]), tuple(request["pair"])
        width = Fraction(request["within"])
        N = next(N for N in range(max(pair), problem.size) if 2 * problem.tau(N) <= width)
        entry = Fraction(self.inner(problem, N).get(pair, 0), problem.unit)
        radius = self.radius(problem, N)
        return {"low": str(entry - radius), "high": str(entry + radius)}

    def inner_bound(self, missing, K, tau):
        return missing + 2 * K * tau

    def answer_within(self, request):
        problem = CountedProblem.read(request["instance"])
        N = problem.size - 1
        inner = self.inner(problem, N)
        moves = [(n, m) for n, m in inner if n != m]
        K = min(len({n for n, _ in moves}), len({m for _, m in moves}))
        missing = 1 - Fraction(sum(inner.values()), problem.unit)
        bound = self.inner_bound(missing, K, problem.tau(N))
        return {"matrix": problem.written(inner), "bound": str(bound)}


class PapersRoute(RightProgram):
    """A right program that uses only approximants. It declines a prefix that is too short."""

    def can_reach(self, problem, k):
        return k <= 1000 and self.is_fine_enough(2 * problem.tau(problem.size - 1), k)

    def exact_entry(self, problem, n, m):
        """Return an entry for which Theorem 15.3 has no k₀, or None for a pair n ≺ m."""
        if n == m:
            return min(problem.mu[n], problem.nu[n])
        return None if m in problem.above(n) else 0

    def answer_entry(self, request):
        problem, (n, m) = CountedProblem.read(request["instance"]), request["pair"]
        count, radius = self.exact_entry(problem, n, m), 0
        if count is None:
            radius = Fraction(request["within"]) / 2
            k = max(ceil(1 / radius), max(n, m) ** 2)
            if not self.can_reach(problem, k):
                return {"unsupported": "the prefix is too short for k₀"}
            count = self.approximant(problem, k)[0][n, m]
        entry = Fraction(count, problem.unit)
        return {"low": str(entry - radius), "high": str(entry + radius)}

    def answer_within(self, request):
        problem, k = CountedProblem.read(request["instance"]), 1
        while self.can_reach(problem, k):
            matrix, bound = self.approximant(problem, k)
            if bound <= Fraction(request["within"]):
                return {"matrix": problem.written(matrix), "bound": str(bound)}
            k *= 2
        return {"unsupported": "the prefix is too short for an approximant"}


@dataclass(frozen=True)
class Faulty:
    """A program, the words of the vectors that name its fault, and the operations that it hurts."""

    program: RightProgram
    faults: tuple
    ops: tuple
    canonical: bool

    def __str__(self):
        return type(self.program).__name__


FAULTY = []


def faulty(*faults, ops=ALGORITHM_OPS, canonical=False):
    def register(program):
        FAULTY.append(Faulty(program(), faults, tuple(ops), canonical))
        return program

    return register


def slack(excess, points):
    return -sum(excess[n] for n in points)


# Faults in a step


@faulty("α without the infimum")
class NoInfimum(RightProgram):
    def infimum(self, problem, excess, n, m):
        return excess[n]


@faulty("an infimum over only the sets above one point")
class PrincipalSets(RightProgram):
    def infimum(self, problem, excess, n, m):
        sets = map(problem.above, range(problem.size))
        return min(slack(excess, R) for R in sets if m in R and n not in R)


@faulty("an infimum over the set above m alone", ops=["step"])
class SetAboveM(RightProgram):
    def infimum(self, problem, excess, n, m):
        return slack(excess, problem.above(m))


@faulty("a maximum flow with no arcs back, which scans the points upwards")
class NoArcsBack(RightProgram):
    downwards = False

    def unrouted(self, problem, excess):
        closure = [problem.above(n) - {n} for n in range(problem.size)]
        return unrouted(closure, excess, arcs_back=False, downwards=self.downwards)


@faulty("a maximum flow with no arcs back, which scans the points downwards")
class NoArcsBackDownwards(NoArcsBack):
    downwards = True


@faulty("steps at the listed pairs only")
class ListedPairsOnly(RightProgram):
    def related(self, problem, n):
        return set(problem.uppers[n])


@faulty("the numbering taken for a linear extension")
class OnlyHigherNumbers(RightProgram):
    def related(self, problem, n):
        return {m for m in problem.above(n) if m > n}


@faulty("a move of 1e-30 taken for rounding")
class SkipsTinyMoves(RightProgram):
    def alpha(self, problem, excess, n, m):
        moved = super().alpha(problem, excess, n, m)
        return moved if moved * 10**25 > problem.unit else 0


@faulty("α without the excess", ops=["step"])
class NoExcess(RightProgram):
    def alpha(self, problem, excess, n, m):
        return max(0, min(-excess[m], self.infimum(problem, excess, n, m)))


@faulty("α without the deficit", ops=["step"])
class NoDeficit(RightProgram):
    def alpha(self, problem, excess, n, m):
        return max(0, min(excess[n], self.infimum(problem, excess, n, m)))


@faulty("the deficit taken for α", ops=["step"])
class DeficitAlone(RightProgram):
    def alpha(self, problem, excess, n, m):
        return max(0, -excess[m])


@faulty("the excess taken for α", ops=["step"])
class ExcessAlone(RightProgram):
    def alpha(self, problem, excess, n, m):
        return max(0, excess[n])


@faulty("a negative α, not raised to 0", ops=["step"])
class NegativeAlpha(RightProgram):
    def alpha(self, problem, excess, n, m):
        return min(excess[n], -excess[m], self.infimum(problem, excess, n, m))


@faulty("a move between unrelated points", ops=["step"])
class AnyPair(RightProgram):
    def related(self, problem, n):
        return set(range(problem.size)) - {n}


@faulty("α added to the entry (n, m), but not taken from (n, n)", ops=["step"])
class KeepsTheDiagonal(RightProgram):
    def move(self, matrix, n, m, mass):
        matrix[n, m] += mass


# Faults that need size. No vector names them.


@faulty(ops=["step", "run", "approximant"])
class NoInfimumFrom41Points(RightProgram):
    def infimum(self, problem, excess, n, m):
        return excess[n] if problem.size > 40 else super().infimum(problem, excess, n, m)


@faulty(ops=["step", "run", "approximant"])
class RoomFor64Successors(RightProgram):
    def unrouted(self, problem, excess):
        return unrouted([uppers[:64] for uppers in problem.uppers], excess)


@faulty(ops=["step", "run", "approximant"])
class SetsIn64Bits(RightProgram):
    def related(self, problem, n):
        return {m for m in super().related(problem, n) if m < 64}


# Faults in a run


@faulty("a refusal of the empty run", ops=["run"])
class RefusesTheEmptyRun(RightProgram):
    def answer_run(self, request):
        reply = super().answer_run(request)
        return reply if reply["steps"] else {"error": "nothing to do"}


@faulty("mass passed on through a point between", ops=["run"])
class LogsHops(RightProgram):
    def answer_run(self, request):
        problem, steps = CountedProblem.read(request["instance"]), []
        for n, m, mass in super().answer_run(request)["steps"]:
            while n != m:
                nearer = next(upper for upper in problem.uppers[n] if m in problem.above(upper))
                steps.append([n, nearer, mass])
                n = nearer
        return {"steps": steps}


@faulty("moves that fit together, but are not steps", ops=["run"])
class AveragesTwoRuns(RightProgram):
    def answer_run(self, request):
        problem = CountedProblem.read(request["instance"])
        pairs = self.enumeration(problem)
        first, second = self.moves(problem, pairs), OtherEnumeration().after(problem, sorted(pairs))
        doubled = CountedProblem(problem.pairs, problem.mu, problem.nu, 2 * problem.unit)
        return {"steps": doubled.written({pair: first[pair] + second[pair] for pair in pairs})}


@faulty("another enumeration, under --canonical", ops=["run"], canonical=True)
@faulty("the entry of another coupling", "the matrix of another coupling", ops=["entry", "within"])
class OtherEnumeration(RightProgram):
    def place(self, pair):
        return max(pair), pair


@faulty("an enumeration that never turns round", ops=["approximant"])
class NeverTurns(RightProgram):
    def place(self, pair):
        return max(pair), pair[1] - pair[0]


# Faults in an approximant


@faulty("a wrong N_k, or a wrong cut", ops=["approximant"])
class EpsilonWithoutItsFactor2(RightProgram):
    def is_fine_enough(self, epsilon, k):
        return super().is_fine_enough(epsilon / 2, k)


@faulty("dropped pairs counted as steps", ops=["approximant"])
class CountsEveryPair(RightProgram):
    def first_pairs(self, cut, k):
        square = sorted(((n, m) for n in range(cut.size) for m in range(cut.size)), key=self.place)
        return [(n, m) for n, m in square[:k] if m in self.related(cut, n)]


@faulty("a search for the k-th pair", ops=["approximant"])
class NeedsKPairs(RightProgram):
    def first_pairs(self, cut, k):
        pairs = self.enumeration(cut)
        return [pairs[place] for place in range(k)]


@faulty("steps that move nothing not counted", ops=["approximant"])
class CountsOnlyMoves(RightProgram):
    def first_pairs(self, cut, k):
        return [pair for pair, moved in self.moves(cut, self.enumeration(cut)).items() if moved][:k]


@faulty("dominance demanded of a cut", ops=["approximant"])
class DemandsDominance(RightProgram):
    def first_pairs(self, cut, k):
        if self.unrouted(cut, [a - b for a, b in zip(cut.mu, cut.nu, strict=True)]):
            raise ValueError("not dominated")
        return super().first_pairs(cut, k)


@faulty(*(f"< for ≤ in the definition of N_k, at k = {k}" for k in (1, 4)), ops=["approximant"])
class CutsLateAtATie(RightProgram):
    def is_fine_enough(self, epsilon, k):
        return epsilon * k * 3**k < 1


@faulty("k·3^k in 32 bits", ops=["approximant"])
class ScaleIn32Bits(RightProgram):
    def is_fine_enough(self, epsilon, k):
        return epsilon * ((k * 3**k + 2**31) % 2**32 - 2**31) <= 1


@faulty("k·3^k in 64 bits", ops=["approximant"])
class ScaleIn64Bits(RightProgram):
    def is_fine_enough(self, epsilon, k):
        return epsilon * (k * 3**k % 2**64) <= 1


@faulty("k·3^k in a float", ops=["approximant"])
class ScaleInAFloat(RightProgram):
    def is_fine_enough(self, epsilon, k):
        return epsilon == 0 or epsilon * Fraction(k * 3.0**k) <= 1


@faulty("a bound of 0", ops=["approximant", "within"])
class BoundOf0(RightProgram):
    def approximant_bound(self, residual, epsilon, k):
        return 0

    def inner_bound(self, missing, K, tau):
        return 0


@faulty("a bound that ignores the tail", ops=["approximant"])
class ResidualAlone(RightProgram):
    def approximant_bound(self, residual, epsilon, k):
        return residual


# Faults in an interval or a bound


@faulty("an interval that is half as wide as D.2 allows", ops=["entry"])
class HalfWidth(RightProgram):
    def radius(self, problem, N):
        return problem.tau(N) / 2


@faulty(ops=["entry"])
class NearlyFullWidth(RightProgram):
    def radius(self, problem, N):
        return problem.tau(N) * 999 / 1000


@faulty("an interval that allows only for the tail of ν", ops=["entry"])
class TailOfNuAlone(RightProgram):
    def radius(self, problem, N):
        return Fraction(problem.tails(N)[1], problem.unit)


@faulty("an interval that allows only for the tail of μ", ops=["entry"])
class TailOfMuAlone(RightProgram):
    def radius(self, problem, N):
        return Fraction(problem.tails(N)[0], problem.unit)


@faulty("an interval that is wider than asked for", ops=["entry"])
class DoubleWidth(RightProgram):
    def radius(self, problem, N):
        return 2 * problem.tau(N)


@faulty("k₀ used on the diagonal", ops=["entry"])
class K0OnTheDiagonal(PapersRoute):
    def exact_entry(self, problem, n, m):
        return None if m in problem.above(n) else 0


@faulty("the missing mass taken for the whole error", ops=["within"])
class MissingMassAlone(RightProgram):
    def inner_bound(self, missing, K, tau):
        return missing


@faulty("the bound of D.4 without its factor K", ops=["within"])
class NoFactorK(RightProgram):
    def inner_bound(self, missing, K, tau):
        return missing + 2 * tau


@faulty("a bound that is larger than asked for", ops=["within"])
class LooseBound(RightProgram):
    def inner_bound(self, missing, K, tau):
        return missing + 10 * K * tau
