"""Countable problems with exact masses: each guarantee holds where the limit is known."""

from fractions import Fraction as F
from operator import eq, le

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
import nawrotzki_reference as paper
from nawrotzki.countable import builtin
from nawrotzki.countable.builtin import PROBLEMS
from nawrotzki.engines.flow import couplings as flow
from nawrotzki.errors import InternalError
from nawrotzki_contracts import Matrix, distance
from nawrotzki_proofs import generators
from nawrotzki_proofs.symbolic_execution.rebinding import BARE

ERRORS = st.sampled_from([F(1), F(1, 3), F(1, 10), F(1, 100), F(1, 10**6)])


def halves(n):
    return F(1, 2 ** (n + 1))


class Known:
    """A problem whose limit is known: `limit(n, m)`, with all of its total of 1 in closed form."""

    def __init__(self, leq, mu, nu, limit):
        self.literal = paper.CountableProblem(leq, mu, nu)
        self.problem, self.limit = nz.Countable(leq, mu, nu), limit

    def error(self, matrix):
        """The exact ℓ¹ distance to the limit: where the matrix is 0, the limit's mass counts."""
        return 1 + sum(abs(x - self.limit(*pair)) - self.limit(*pair) for pair, x in matrix.items())


@st.composite
def finitely_supported(draw):
    order = draw(generators.orders(9))
    mu, nu = draw(generators.dominated_counts(order, fading=True))
    unit, limit = sum(mu), BARE(paper.nawrotzki)(order, mu, nu, paper.strict_pairs(order))
    return Known(
        lambda n, m: order.leq(n, m) if max(n, m) < order.size else n == m,
        lambda n: F(mu[n], unit) if n < order.size else 0,
        lambda n: F(nu[n], unit) if n < order.size else 0,
        lambda n, m: F(limit[n, m], unit),
    )


@st.composite
def zigzags(draw):
    """0 ≺ 1 ≻ 2 ≺ 3 ..., with neighbours renumbered in blocks. Its coupling is unique."""
    ratio = draw(st.sampled_from([F(1, 5), F(1, 3), F(1, 2)]))
    block = draw(st.permutations(range(4)))

    def at(n):
        return n - n % 4 + block[n % 4]

    def link(i):
        return (1 - ratio) * ratio**i if i >= 0 else 0

    def below(n, m):
        return at(n) % 2 == 0 and abs(at(n) - at(m)) == 1

    def on_both_links(n):
        return link(at(n)) + link(at(n) - 1)

    return Known(
        lambda n, m: n == m or below(n, m),
        lambda n: on_both_links(n) if at(n) % 2 == 0 else 0,
        lambda n: on_both_links(n) if at(n) % 2 == 1 else 0,
        lambda n, m: link(min(at(n), at(m))) if below(n, m) else 0,
    )


KNOWN = finitely_supported() | zigzags()


@settings(max_examples=200)
@given(KNOWN, st.integers(0, 8), st.data(), ERRORS)
def test_every_interval_contains_the_limits_entry(known, n, data, eps):
    m = data.draw(
        st.sampled_from([m for m in range(9, -1, -1) if known.literal.leq(n, m) or m == 0])
    )
    low, high = known.problem.entry(n, m, within=eps)
    assert low <= known.limit(n, m) <= high <= low + eps


@given(KNOWN, ERRORS)
def test_within_keeps_its_bound(known, eps):
    matrix = known.problem.within(eps)
    assert known.error(matrix) <= matrix.bound <= eps


@given(KNOWN, st.integers(1, 12))
def test_each_approximant_keeps_its_bound(known, k):
    matrix = known.problem.approximant(k)
    assert known.error(matrix) <= matrix.bound


@given(finitely_supported(), st.integers(1, 6))
def test_the_engines_give_the_same_approximant(known, k):
    fast, slow = (known.problem.approximant(k, engine=engine) for engine in ("flow", "literal"))
    assert (dict(fast), fast.cut, fast.bound) == (dict(slow), slow.cut, slow.bound)


@pytest.mark.parametrize("name", ["geometric", "divisibility", "zigzag", "undominated-cuts"])
def test_the_engines_agree_on_the_built_in_problems(name):
    problem = PROBLEMS[name]()
    assert dict(problem.approximant(2)) == dict(problem.approximant(2, engine="literal"))


@given(KNOWN, st.integers(0, 7), st.integers(0, 6))
def test_estimate_21(known, N, k):
    """Λ^(k) has the limit's entries at the first k pairs (Remark 14), and the rest of μ at rest."""
    problem, size = known.literal, 12
    pairs = paper.strict_pairs(paper.restriction(problem.leq, range(size)))[:k]
    entries = {pair: known.limit(*pair) for pair in pairs}
    for n in range(size):
        entries[n, n] = problem.mu(n) - sum(known.limit(a, b) for a, b in pairs if a == n)
    nu = paper.cut(problem.nu, size)
    error = distance(Matrix(size, entries), BARE(paper.truncated)(problem, N, k))
    error += 1 - sum(map(problem.mu, range(size))) + distance(nu, paper.cut(problem.nu, N))
    assert error <= 3**k * paper.epsilon(problem, N)


@given(KNOWN, st.sampled_from([F(1, 2), F(1, 7), F(1, 20)]), st.integers(0, 3))
def test_theorem_15_3(known, eps, later):
    for n, m in paper.strict_pairs(paper.restriction(known.literal.leq, range(4))):
        k = paper.k_0(known.literal.leq, n, m, eps) + later
        assert abs(known.problem.approximant(k)[n, m] - known.limit(n, m)) <= eps


def test_heavy_tails():
    """All of the excess is at 0, so the limit's entry (0, m) is the deficit at m."""
    prefix = builtin.heavy_tailed()._prefix
    mu, nu = prefix.mu.mass, prefix.nu.mass

    def limit(n, m):
        if n == m:
            return min(mu(n), nu(n))
        return nu(m) - mu(m) if n == 0 else 0

    known = Known(le, mu, nu, limit)
    low, high = known.problem.entry(0, 5, within=F(1, 100))
    assert low <= F(1, 84) == limit(0, 5) <= high <= low + F(1, 100)
    matrix = known.problem.within(F(1, 20))
    assert known.error(matrix) <= matrix.bound <= F(1, 20)
    assert known.problem.entry(3, 3, within="1e-99") == (F(1, 20), F(1, 20))


def test_an_order_with_no_comparable_pair():
    matrix = nz.Countable(eq, halves, halves).approximant(50)
    assert all(n == m for n, m in matrix)
    assert (matrix[3, 3], matrix[10**6, 0], sum(matrix.values())) == (F(1, 16), 0, 1)


def test_the_papers_cuts_of_one_built_in_are_not_dominated():
    prefix = builtin.undominated_cuts()._prefix
    for N in range(1, 20):
        sides = (paper.cut(law.mass, N) for law in (prefix.mu, prefix.nu))
        assert not nz.decide(nz.Order.from_predicate(prefix.leq, range(N + 1)), *sides)


@pytest.mark.parametrize("name", PROBLEMS)
def test_each_built_in_from_the_command_line(cli, name):
    assert name in "".join(cli("approximate", "--help").out.split())
    ran = cli("approximate", name, "--within", "1/10", "--json")
    assert ran.code == 0
    assert 1 - sum(F(x) for *_, x in ran.json["matrix"]) <= F(ran.json["bound"]) <= F(1, 10)
    requests = [["--within", "0.1", "--entry", 0, 1]]
    if name != "poisson":  # An approximant needs exact masses.
        requests.append(["-k", "2"])
    for words in requests:
        assert "No finite prefix can confirm" in cli("approximate", name, *words).out


@pytest.mark.parametrize(
    "ask",
    [
        lambda problem: problem.approximant(3),
        lambda problem: problem.approximant(5000),
        lambda problem: problem.within(0.01),
        lambda problem: problem.entry(0, 0, within=0.01),
        lambda problem: problem.entry(2, 3, within=0.01),
    ],
)
def test_a_cut_refutes_dominance_with_a_finite_witness(ask):
    def thirds(n):
        return F(2**n, 3 ** (n + 1))

    with pytest.raises(nz.NotDominated) as caught:
        ask(nz.Countable(le, thirds, halves))
    witness = caught.value
    assert witness.upset == set(range(min(witness.upset), witness.cut + 1))
    beyond = 1 - sum(map(halves, range(witness.cut + 1)))
    assert witness.gap == sum(thirds(n) - halves(n) for n in witness.upset) - beyond > 0


@pytest.mark.parametrize(
    ("functions", "words"),
    [
        ((le, lambda n: 0.5 ** (n + 1), halves), r"mu\(0\) is the float 0.5"),
        ((le, halves, lambda n: -halves(n) if n == 2 else halves(n)), r"nu\(2\) is -1/8"),
        ((le, lambda n: F(2, 5), halves), r"mu\(0\) to mu\(2\) sum to 6/5"),
        ((le, lambda n: [halves(0)][n], halves), r"mu\(1\) raised IndexError"),
        ((lambda n, m: n < m, halves, halves), r"not reflexive: leq\(0, 0\)"),
        ((lambda n, m: n // 2 <= m // 2, halves, halves), r"not antisymmetric: leq\(0, 1\)"),
        ((lambda n, m: m - n in (0, 1), halves, halves), r"but leq\(0, 2\) does not"),
        ((lambda n, m: None, halves, halves), r"leq\(0, 0\) is None"),
        ((le, lambda n: halves(n) / 2, halves), "mu sum to less than 1.*lack about 0.50"),
    ],
)
def test_bad_functions(functions, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.Countable(*functions, budget=40).approximant(2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["geometric", "-k", "100", "--budget", "50"], "needs 285 points. The budget is 50"),
        (["heavy-tailed", "-k", "100"], "--budget"),
        (["heavy-tailed", "--within", "1/20", "--budget", "60"], "needs more points"),
        (["geometric", "--within", "1", "--entry", "0", "5000"], "at least 5,001 points"),
        (["geometric", "-k", "999999999"], "limit"),
        (["geometric", "-k", "0"], "not an integer from 1"),
        (["geometric", "--within", "0"], "above 0"),
        (["geometric", "-k", "1", "--entry", "0", "1"], "--entry goes with --within"),
        (["geometrik", "-k", "1"], 'Did you mean "geometric"'),
        (["missing.py:x", "-k", "1"], "no such file"),
    ],
)
def test_refused_requests(cli, words, message):
    ran = cli("approximate", *words)
    assert ran.code == 2
    assert message in ran.err


def test_a_problem_from_a_file(cli, file):
    path = file(
        "import nawrotzki as nz\nprint('noise')\n"
        "down = nz.Countable(lambda n, m: n <= m, lambda n: int(n == 1), lambda n: int(n == 0))\n",
        "mine.py",
    )
    ran = cli("approximate", f"{path}:down", "-k", 1, "--json")
    assert (ran.code, ran.json["upset"], ran.json["gap"]) == (1, [1], "1")
    assert "It has down" in cli("approximate", f"{path}:up", "-k", 1).err
    broken = cli("approximate", f"{file('x = 1 / 0', 'broken.py')}:x", "-k", 1)
    assert broken.code == 2
    assert "line 1 raised ZeroDivisionError" in broken.err


def test_a_wrong_matrix_of_the_engine_never_reaches_a_user(monkeypatch):
    monkeypatch.setattr(flow, "any_coupling", lambda order, *_: Matrix(order.size, {(1, 0): 1}))
    with pytest.raises(InternalError):
        builtin.geometric().approximant(1)


@pytest.mark.parametrize(
    "ask",
    [
        lambda problem: problem.approximant(9),
        lambda problem: problem.within(0.01),
        lambda problem: problem.entry(0, 3, within=0.01),
    ],
)
def test_a_coupling_that_is_not_canonical_never_reaches_a_user(monkeypatch, ask):
    paper_run = flow.paper_run

    def backwards(order, mu, nu, pairs, finish):
        return paper_run(order, mu, nu, paper.strict_pairs(order)[::-1], finish=finish)

    problem = nz.Countable(
        le, lambda n: F(1, 2) if n < 2 else 0, lambda n: F(1, 2) if n in (2, 3) else 0
    )
    ask(problem)
    monkeypatch.setattr(flow, "paper_run", backwards)
    with pytest.raises(InternalError, match="canonical"):
        ask(problem)
