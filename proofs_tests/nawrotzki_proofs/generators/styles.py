"""Build a whole case for a claim's parameters, in one of several styles.

Arbitrary values almost never meet a claim's hypotheses. So each case starts from a drawn problem,
and the parameters get parts of that problem. Some styles then break one hypothesis on purpose.
"""

from fractions import Fraction
from typing import Literal

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.generators import problems
from nawrotzki_proofs.language.cases import Case, normalised
from nawrotzki_proofs.language.kinds import KIND_BY_NAME, Parameters, names_of_kind, ranges_of
from nawrotzki_proofs.language.sampling import Sampler
from nawrotzki_proofs.language.values import Value
from nawrotzki_proofs.orders import all_pairs
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from nawrotzki_reference import diagonal, iterate, strict_pairs

Style = Literal[
    # These meet the usual hypotheses by construction.
    "valid",
    "equal",  # μ = ν
    "small",  # There are few points, and the counts are so small that many are equal.
    "excess",  # This term of α is the least alone at (n, m), and so are the next two.
    "deficit",
    "infimum",
    "chain",  # Each measure dominates the one before it, and each matrix couples two of them.
    "increasing",  # The same, but one measure is an increasing function on the points.
    # Each of these breaks one of the usual hypotheses.
    "blocked",  # At (n, m) the infimum is 0 or negative, although the other terms are positive.
    "undominated",  # (2) fails.
    "signed",  # One mass is negative.
    "marginals",  # Each matrix has nothing of a coupling but its row sums or its column sums.
    # These have no regard for the hypotheses.
    "perturbed",  # One value is changed a little.
    "free",  # Some or all values are drawn from their whole range.
]

# A claim with one of these parameters gets counts that are multiples of `_ROOM`. That leaves room
# for integers that lie close to those counts, or halfway between two of them.
_NEED_ROOM = {"rival", "nu2", "Lambda2", "Lambda3"}
_ROOM = 8


@st.composite
def cases(draw: st.DrawFn, parameters: Parameters, style: Style = "valid") -> Case:
    """Draw one input for a claim with these parameters."""
    # The parameters that have one of the paper's names, with the paper's meaning.
    usual = {name for name, kind in parameters.items() if KIND_BY_NAME.get(name) == kind}
    order, coupling, step = draw(_problems(style, about_cuts="N" in usual or "k" in usual))
    if usual & _NEED_ROOM:
        coupling = Matrix(order.size, {pair: _ROOM * x for pair, x in coupling.entries.items()})
    sampler = Sampler(draw, order, coupling, step)

    values = _by_position(sampler, parameters, usual) | _by_name(sampler, parameters, usual)
    if style in ("chain", "increasing"):
        values |= _chain(sampler, parameters, with_function=style == "increasing")
    if style == "marginals":
        for name in names_of_kind(parameters, "matrix"):
            values[name] = sampler.matrix_with_a_marginal()
    complete = {
        name: values[name] if name in values else values_range.draw_typical(sampler)
        for name, values_range in ranges_of(parameters).items()
    }

    case = Case(order, sampler.unit, complete)
    if style == "perturbed":
        case = _perturbed(sampler, parameters, case)
    if style == "free":
        case = _freed(sampler, parameters, case)
    return normalised(case) if sampler.one_in(4) else case


def _problems(style: Style, about_cuts: bool) -> st.SearchStrategy[problems.DrawnProblem]:
    match style:
        case "excess" | "deficit" | "infimum" | "blocked":
            return problems.problems_with_binding_term(style)
        case "equal":
            return problems.equal_problems()
        case "small":
            return problems.small_problems()
        case "undominated":
            return problems.undominated_problems()
        case "signed":
            return problems.signed_problems()
        case _:
            return problems.dominated_problems(fading=about_cuts)


def _by_name(sampler: Sampler, parameters: Parameters, usual: set[str]) -> dict[str, Value]:
    """Give the parameters that have the paper's names the values that its hypotheses ask for."""
    order, mu, nu = sampler.order, sampler.mu, sampler.nu
    Lambda = diagonal(mu)
    if names_of_kind(parameters, "matrix"):
        Lambda = sampler.draw(problems.matrices(order, mu, nu))
    values: dict[str, Value] = {}
    if "L" in usual:  # (17): nothing lies outside L.
        L = frozenset(n for n in order.points if not sampler.one_in(4))
        nu = Measure(nu[n] if n in L else 0 for n in order.points)
        Lambda = Matrix(order.size, {p: x for p, x in Lambda.entries.items() if L.issuperset(p)})
        values["L"] = L
    values |= {"mu": mu, "nu": nu, "Lambda": Lambda}
    if "n" in usual or "m" in usual:
        values["n"], values["m"] = sampler.step()
    if "rival" in usual:
        values["rival"] = _mean_of_two_runs(sampler)
    if "nu2" in usual:
        values["nu2"] = Measure(mass + sampler.integer(-1, 1) for mass in nu)
    if "Lambda3" in usual:
        values["Lambda2"], values["Lambda3"] = _monotone_continuation(sampler, Lambda)
    elif "Lambda2" in usual:
        values["Lambda2"] = _nudged(sampler, Lambda, 2)
    values = {name: value for name, value in values.items() if name in usual}

    for name, masses in (("mu_low", mu), ("nu_low", nu)):
        if parameters.get(name) == "measure":
            values[name] = _lower_bounds(sampler, masses)
    return values


def _by_position(sampler: Sampler, parameters: Parameters, usual: set[str]) -> dict[str, Value]:
    """Relate the parameters that have other names: the measures rise, and two points are a step."""
    values: dict[str, Value] = {}
    measures = [name for name in names_of_kind(parameters, "measure") if name not in usual]
    if measures:
        rising, _ = _rising_measures(sampler, len(measures) + 2)
        falling = rising[: len(measures)][::-1]
        chosen = sampler.one_of([rising, rising, rising[2:], falling])
        values.update(zip(measures, chosen, strict=False))
    points = [name for name in names_of_kind(parameters, "point") if name not in usual]
    if points and not sampler.one_in(4):
        values.update(zip(points, sampler.step(), strict=False))
    for name in names_of_kind(parameters, "matrix"):
        if name not in usual and sampler.one_in(2):
            values[name] = sampler.draw(problems.matrices(sampler.order, sampler.mu, sampler.nu))
    return values


def _chain(sampler: Sampler, parameters: Parameters, with_function: bool) -> dict[str, Value]:
    """Give the measures and the matrices their values in the order of the signature alone."""
    measures = names_of_kind(parameters, "measure")
    matrices = names_of_kind(parameters, "matrix")
    values: dict[str, Value] = {}
    if with_function and measures:
        function = sampler.one_of([x for x in measures if x not in ("mu", "nu")] or measures)
        measures.remove(function)
        values[function] = sampler.increasing_function()
    rising, couplings = _rising_measures(sampler, max(len(measures), len(matrices) + 1))
    values.update(zip(measures, rising, strict=False))
    values.update(zip(matrices, couplings, strict=False))
    return values


def _rising_measures(sampler: Sampler, count: int) -> tuple[list[Measure], list[Matrix]]:
    """Continue μ, ν to at least `count` measures. Give a coupling of each with the next, too."""
    measures, couplings = [sampler.mu, sampler.nu], [sampler.coupling]
    while len(measures) < count:
        couplings.append(sampler.upward_coupling(measures[-1]))
        measures.append(couplings[-1].column_sums)
    return measures, couplings


def _lower_bounds(sampler: Sampler, masses: Measure) -> Measure:
    most_eighths = sampler.one_of([2, 0, 2, 16])
    lowered = [mass - Fraction(sampler.integer(0, most_eighths), 8) for mass in masses]
    return Measure([max(mass, Fraction(0)) for mass in lowered])


def _mean_of_two_runs(sampler: Sampler) -> Matrix:
    """Draw a coupling that has the largest possible diagonal, but need not be the end of a run."""
    order = sampler.order

    def end_of_a_run() -> Matrix:
        pairs = sampler.covering_sequence(order)
        run: list[Matrix] = BARE(iterate)(order, sampler.nu, diagonal(sampler.mu), pairs)
        return run[-1]

    first, second = end_of_a_run(), end_of_a_run()
    places = [*first.entries, *second.entries]
    return Matrix(order.size, {pair: (first[pair] + second[pair]) // 2 for pair in places})


def _monotone_continuation(sampler: Sampler, first: Matrix) -> tuple[Matrix, Matrix]:
    """Draw two nonnegative matrices along which each entry of `first` only rises or only falls."""
    second = {pair: max(0, x) for pair, x in _nudged(sampler, first, 2).entries.items()}
    third = {pair: max(0, 2 * x - first[pair]) for pair, x in second.items()}
    return Matrix(first.size, second), Matrix(first.size, third)


def _nudged(sampler: Sampler, matrix: Matrix, most: int) -> Matrix:
    """Change up to three entries, each by at most `most`."""
    entries = dict(matrix.entries)
    for _ in range(sampler.integer(1, 3)):
        pair = sampler.one_of(all_pairs(sampler.order))
        entries[pair] = matrix[pair] + sampler.integer(-most, most)
    return Matrix(matrix.size, entries)


def _perturbed(sampler: Sampler, parameters: Parameters, case: Case) -> Case:
    """Change one value. A measure or a matrix changes only a little."""
    name = sampler.one_of([*case.values, "unit"])
    value = case.values.get(name)
    if type(value) is Matrix:
        return case.with_values({name: _nudged(sampler, value, 3)})
    if not isinstance(value, Measure):
        return _redrawn(sampler, parameters, case, name)
    if sampler.one_in(2):
        return case.with_values({name: Measure(sampler.shuffled(value))})
    masses, moved = list(value), sampler.integer(-3, 3)
    masses[sampler.point()] += moved
    if not sampler.one_in(3):  # Mostly the total stays.
        masses[sampler.point()] -= moved
    return case.with_values({name: Measure(masses)})


def _freed(sampler: Sampler, parameters: Parameters, case: Case) -> Case:
    """Draw one, two or all of the values afresh, and give the order by other pairs."""
    names = sampler.shuffled(name for name, kind in parameters.items() if kind != "order")
    for name in names[: sampler.one_of([len(names), 1, 1, 2])]:
        case = _redrawn(sampler, parameters, case, name)
    implied = [pair for pair in strict_pairs(case.order) if sampler.one_in(2)]
    order = FiniteOrder(case.order.size, sampler.shuffled(case.order.generators + implied))
    return Case(order, case.unit, case.values)


def _redrawn(sampler: Sampler, parameters: Parameters, case: Case, name: str) -> Case:
    if name == "unit":
        return Case(case.order, sampler.any_unit(), case.values)
    return case.with_values({name: ranges_of(parameters)[name].draw_any(sampler)})
