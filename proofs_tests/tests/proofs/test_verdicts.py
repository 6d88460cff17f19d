"""Nothing false, vacuous or unfinished is called proved."""

from audited import finding, small, statuses
from nawrotzki_contracts import is_distribution
from nawrotzki_proofs import assume, claim, conclude, twin, verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_reference import phi


def test_a_true_claim():
    @small
    def true(mu, unit):
        assume("a distribution", is_distribution(mu, unit))
        conclude("at most 1", mu[0] <= unit)

    assert statuses(true) == ["proved", "tested", "proved", "proved"]


def test_a_contract_of_a_callee_hides_no_counterexample():
    """Run naively, CrossHair confirms this: it discards the paths on which Φ's contract fails."""

    @small
    def hidden(order, nu, Lambda, n, m, unit):
        assume("(10)", is_distribution(Lambda, unit))
        assume("(11)", all(Lambda[a, b] == 0 for a in order.points for b in order.points if a != b))
        conclude("(10)", is_distribution(phi(order, nu, Lambda, n, m, unit), unit))

    assert statuses(hidden)[2:] == ["refuted", "refuted"]


def test_a_needle_that_only_a_solver_finds():
    @small
    def needle(mu, unit):
        conclude("never this ratio", not (1009 * mu[0] == 333 * unit))  # noqa: SIM201

    assert statuses(needle) == ["refuted", "tested", "refuted", "refuted"]


def test_a_vacuous_claim_is_inconclusive():
    @small
    def vacuous(mu):
        assume("impossible", mu[0] < mu[0])
        conclude("anything", False)

    @small
    def silent(mu):
        assume("fine", True)

    assert statuses(vacuous) == statuses(silent) == ["inconclusive"] * 4


def test_a_twin_that_is_true_spoils_the_proof():
    @small
    def blind(mu):
        conclude("true", mu[0] == mu[0])
        twin("true as well", lambda: mu[0] <= mu[0])

    assert statuses(blind) == ["inconclusive", "tested", "inconclusive", "inconclusive"]


def test_a_conclusion_that_is_no_bool_is_not_taken_for_true():
    @small
    def forgot_all(mu):
        conclude("a generator", (x < 0 for x in mu))

    assert statuses(forgot_all) == ["inconclusive"] * 4


def test_a_returned_conclusion_is_not_ignored():
    @small
    def returns(mu, unit):
        conclude("true", mu[0] == mu[0])
        return mu[0] == unit

    assert statuses(returns) == ["inconclusive"] * 4


def test_integers_do_not_stand_in_for_fractions_without_the_unit():
    @small
    def only_point_masses(mu):
        assume("a distribution", is_distribution(mu))
        conclude("0 or 1", any([mu[0] == 0, mu[0] == 1]))

    assert statuses(only_point_masses) == ["refuted", "refuted", "inconclusive", "refuted"]


def test_each_twin_must_be_refuted():
    @small
    def half_blind(mu):
        conclude("true", mu[0] == mu[0])
        twin("false", lambda: mu[0] > 0)
        twin("true as well", lambda: mu[0] <= mu[0])

    found = finding(half_blind)
    assert found.status == "inconclusive"
    assert '"true as well" was not refuted' in found.deciding.scope


def test_integers_prove_only_what_is_homogeneous():
    def tiny(mu, unit):
        assume("a distribution", is_distribution(mu, unit))
        conclude("zero or visible", mu[0] == 0 or mu[0] * 10**9 > 1)

    def square(mu, unit):
        conclude("true of integers", mu[0] * mu[0] >= mu[0] or mu[0] * 10**9 > unit)

    for body in (tiny, square):
        found = finding(claim("integers", crosshair=(2, 2), z3=(0, 0))(body), methods=["crosshair"])
        assert found.status == "inconclusive"
        assert "integers do not stand for fractions" in found.deciding.scope


def test_a_claim_that_needs_more_points_says_how_to_search_on():
    @small
    def large(order, mu):
        assume("three points", order.size >= 3)
        conclude("true", mu[0] == mu[0])

    found = finding(large)
    assert found.status == "inconclusive"
    assert "pass z3=(3, 3) or more to @claim" in found.results[2].scope


def test_a_wider_proof_decides_and_may_cover_the_limit():
    finite = verdicts.Result("z3", "proved", "small orders", Evidence(), points=3)
    whole = verdicts.Result("z3-axioms", "proved", "the limit", Evidence(), whole=True)
    assert verdicts.ClaimVerdict(CLAIMS["lemma-11"], [finite]).finite_part
    both = verdicts.ClaimVerdict(CLAIMS["lemma-11"], [finite, whole])
    assert (both.deciding, both.finite_part) == (whole, False)
