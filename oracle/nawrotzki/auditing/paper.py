"""The paper's numbered statements, in its order and in our own words, and then our additions.

This is the only part of the audit's page and of docs/paper.md that is written by hand. Which
claims, functions and Coq theorems belong to a statement is read from the sources.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Equation:
    """A numbered equation. `code` names the functions of the core that express it."""

    number: int
    meaning: str
    code: tuple[str, ...]


@dataclass(frozen=True)
class PaperStatement:
    """A definition, a remark or a result.

    Its claims are those whose id starts with its `id`, and those in `other_claims`.
    """

    title: str
    topic: str
    words: str
    equations: tuple[Equation, ...] = ()
    erratum: str = ""
    other_claims: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        """The title as the start of a claim's id, such as "lemma-6"."""
        return self.title.lower().replace(" ", "-")

    def has_claim(self, id: str) -> bool:
        return id == self.id or id.startswith(f"{self.id}-") or id in self.other_claims


_INTRODUCTION = [
    PaperStatement(
        "Theorem 1",
        "Strassen's theorem",
        "On a Hausdorff space with a closed order, a dominated pair of probability measures has a "
        "coupling that moves mass only upwards. The paper quotes this result and does not use it.",
        erratum="The measures must be Radon measures. Borel measures are not enough.",
    ),
]

_ALGORITHM = [
    PaperStatement(
        "Theorem 2",
        "the countable splitting lemma",
        "Take two distributions μ and ν on a countable partial order. If no upward closed set has "
        "more mass under μ than under ν, then some matrix Λ couples them and moves mass only "
        "upwards. The proof starts from the diagonal matrix of μ and takes a step at every pair.",
        (
            Equation(1, "μ and ν are distributions.", ("nonnegative", "unit_mass")),
            Equation(2, "ν dominates μ.", ("dominated", "is_upward_closed", "upward_closed_sets")),
            Equation(3, "Λ is a distribution.", ("is_distribution",)),
            Equation(4, "Λ moves mass only upwards.", ("moves_upwards",)),
            Equation(5, "The rows of Λ sum to μ.", ("has_row_sums",)),
            Equation(6, "The columns of Λ sum to ν.", ("has_column_sums",)),
            Equation(15, "The first matrix has μ on its diagonal.", ("diagonal",)),
        ),
    ),
    PaperStatement(
        "Remark 3",
        "the idea of the algorithm",
        "Each step takes mass from a column that has too much, and gives it to a column that has "
        "too little. Entries on the diagonal never grow, and the other entries never shrink.",
    ),
    PaperStatement(
        "Definition 4",
        "the sets that separate a pair",
        "For n ≺ m, the family 𝓡(n, m) has the upward closed sets that contain m but not n.",
    ),
    PaperStatement(
        "Proposition 5",
        "when nothing can move",
        "Let ν dominate μ. Call a pair n ≺ m blocked if (7), (8) or (9) holds for it. If every "
        "such pair is blocked, then the two distributions are equal.",
        (
            Equation(7, "The point n has no excess.", ("no_excess",)),
            Equation(8, "The point m has no deficit.", ("no_deficit",)),
            Equation(9, "The slack ν − μ has the infimum 0 on 𝓡(n, m).", ("has_tight_set",)),
        ),
    ),
    PaperStatement(
        "Lemma 6",
        "slack is subadditive",
        "Let ν dominate μ, and call ν(R) − μ(R) the slack of a set R. A union of countably many "
        "upward closed sets is upward closed too, and its slack is at most the sum of theirs.",
    ),
    PaperStatement(
        "Definition 7",
        "one step",
        "The step Φ at (n, m) moves the mass α from the entry (n, n) to the entry (n, m). The mass "
        "α is the least of three terms: the excess of column n, the deficit of column m, and the "
        "infimum of the slack over 𝓡(n, m). It is 0 if that is negative, or if n is not below m.",
        erratum="The infimum exists only for n ≺ m, and the paper takes it for n = m too.",
    ),
    PaperStatement(
        "Remark 8",
        "what a step changes",
        "A step changes no entries but (n, n) and (n, m). It keeps every row sum, and it passes α "
        "from the sum of column n to the sum of column m.",
        erratum="After the remark, the paper has a sentence about when α = 0. It holds only if "
        "n ≺ m and ν dominates the column sums, which is (12).",
    ),
    PaperStatement(
        "Definition 9",
        "the pairs that can still move",
        "S is the set of the pairs at which α is positive. The sets π₁(S) and π₂(S) have the first "
        "and the second points of those pairs.",
    ),
    PaperStatement(
        "Proposition 10",
        "the invariants of a step",
        "If a matrix has the properties (10), (11) and (12), then it still has them after a step "
        "that moves mass. That step removes its own pair from S, and adds no pair to S.",
        (
            Equation(10, "No entry is negative, and they sum to 1.", ("nonnegative", "unit_mass")),
            Equation(11, "A column in π₁(S) has all its mass on the diagonal.", ("diagonal_on",)),
            Equation(12, "ν dominates the column sums.", ("dominated",)),
            Equation(13, "A step lowers the slack of each set in 𝓡(n, m) by α.", ("slack",)),
        ),
        erratum="The proposition is false unless ν ≥ 0. Theorems 2 and 15 are not affected, "
        "because their hypothesis (1) says that ν is a distribution.",
        other_claims=("equation-13",),
    ),
    PaperStatement(
        "Lemma 11",
        "monotone convergence",
        "Take a sequence of nonnegative matrices whose totals are bounded. If each entry either "
        "never falls or never rises, then the sequence converges in ℓ¹.",
    ),
    PaperStatement(
        "Corollary 12",
        "every run converges",
        "Start from a matrix with (10) and (11), and take steps along any sequence of pairs. The "
        "matrices converge in ℓ¹.",
        (Equation(14, "Each matrix of a run is one step after the one before.", ("iterate",)),),
        erratum="The corollary is true, but its proof has two slips, which the errata repair.",
    ),
    PaperStatement(
        "Lemma 13",
        "S at a limit",
        "If matrices converge in ℓ¹ and a pair is in S at the limit, then that pair is in S for "
        "all but finitely many of the matrices.",
        erratum="The lemma is true, but its proof needs strict inequalities where it has weak "
        "ones.",
    ),
    PaperStatement(
        "Remark 14",
        "each pair moves once",
        "In a run, an entry off the diagonal changes in at most one step, which is a step at that "
        "entry's own pair.",
    ),
]

_CONSTRUCTION = [
    PaperStatement(
        "Theorem 15",
        "the computable version",
        "A coupling as in Theorem 2 is the ℓ¹ limit of matrices Δ^(k), each of which takes only "
        "finitely many operations. For n ≺ m and any accuracy, one can compute a k₀ such that "
        "the entry (n, m) of Δ^(k) has that accuracy for every k ≥ k₀. "
        "Δ^(k) is the matrix after k steps on a finite cut.",
        (
            Equation(
                21,
                "After k steps, the ℓ¹ error from cutting at N is at most 3^k·ε_N.",
                ("truncated",),
            ),
        ),
        erratum="The paper names only μ and ν as the inputs. The order must be an input too, "
        "because the computation must decide whether n ≼ m.",
        other_claims=("enumeration",),
    ),
    PaperStatement(
        "Lemma 16",
        "α is continuous",
        "If Λ and ν are changed, then α changes by at most the sum of the two ℓ¹ distances.",
        (Equation(16, "α changes by no more than Λ and ν do.", ("distance",)),),
    ),
    PaperStatement(
        "Corollary 17",
        "errors at most triple",
        "Let two runs take the same pairs, from data that are ε apart in ℓ¹. After k steps they "
        "are at most 3^k·ε apart.",
    ),
    PaperStatement(
        "Definition 18",
        "separating sets within L",
        "For a set L of points, 𝓡^L(n, m) is the family 𝓡(n, m) of the order restricted to L.",
    ),
    PaperStatement(
        "Lemma 19",
        "a step stays within the support",
        "If ν and Λ have no mass outside L, then a step can be worked out within L alone, and it "
        "puts no mass outside L.",
        (
            Equation(17, "ν and Λ have no mass outside L.", ("supported_in",)),
            Equation(18, "α is 0 at a pair with a point outside L.", ("alpha",)),
            Equation(19, "The next matrix has no mass outside L.", ("phi",)),
            Equation(20, "The infimum may be taken over 𝓡^L(n, m).", ("R_L",)),
        ),
    ),
    PaperStatement(
        "Corollary 20",
        "a step is finite arithmetic",
        "If ν and Λ have only finitely many nonzero masses, then each column sum has finitely many "
        "terms, and the infimum in α is the least of finitely many numbers.",
        erratum="The part about the infimum needs n ≺ m.",
    ),
]

_BOUNDS = [
    PaperStatement(
        "Consequence A",
        "the diagonal and the forest",
        "The limit keeps the mass min(μ_n, ν_n) at each point n. Its other entries go from points "
        "with an excess to points with a deficit, and they form no cycle.",
    ),
    PaperStatement(
        "Consequence B",
        "a lexicographic maximum",
        "Take a pair, and consider the couplings that agree with the limit on the diagonal and on "
        "all pairs visited before it. None of them gives that pair more mass than the limit does.",
    ),
    PaperStatement(
        "Consequence C",
        "the ℓ¹ error can be computed",
        "The ℓ¹ distance from a matrix of the run to the limit equals the ℓ¹ distance from its "
        "column sums to ν. This also bounds the error of each Δ^(k).",
    ),
    PaperStatement(
        "Consequence D",
        "a cut that keeps dominance",
        "The framed cut is dominated. Inside the cut, each entry of its coupling differs from the "
        "limit's by at most τ, the mass that μ and ν have beyond the cut.",
        other_claims=("countable-refutation",),
    ),
    PaperStatement(
        "Consequence E",
        "a rate that is known in advance",
        "If k ≥ 1 and k ≥ N(N + 1)/2, then Δ^(k) is within ε_N + 1/k of the limit in ℓ¹.",
    ),
    PaperStatement(
        "Consequence F",
        "masses that are known only from below",
        "The bounds of Consequence D still hold if the cut is built from lower bounds for the "
        "masses, and all the missing mass counts towards τ.",
    ),
]

_CODE = [
    PaperStatement(
        "Contracts",
        "the conditions on the reference",
        "Wherever the preconditions of a function of the reference hold, the function raises "
        "nothing and meets each of its postconditions.",
    ),
    PaperStatement(
        "Checker",
        "an accepted answer is right",
        "The checker accepts a coupling, a flow, a witness or a certificate only if it is right.",
        other_claims=("violating-set",),
    ),
    PaperStatement(
        "Core",
        "the code means what it says",
        "The predicates and the definitions compute what the paper says. A predicate that was "
        "always true would make the other claims too easy, so each is compared with its meaning.",
    ),
]

PARTS = {
    "Section 1: the background": _INTRODUCTION,
    "Section 2: the algorithm": _ALGORITHM,
    "Section 3: the constructive version": _CONSTRUCTION,
    "This project's error bounds": _BOUNDS,
    "This project's code": _CODE,
}
STATEMENTS = [statement for part in PARTS.values() for statement in part]


def statement_of(claim_id: str) -> PaperStatement:
    """The statement to which one of our claims belongs. The last one takes all that are left."""
    return next((x for x in STATEMENTS if x.has_claim(claim_id)), STATEMENTS[-1])
