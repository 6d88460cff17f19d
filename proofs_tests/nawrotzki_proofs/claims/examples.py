"""Stored cases, most of which are larger than a quick search goes.

A claim must hold on each of its stored cases, and they help to refute its false twins. No erratum
has one: the searches must find those counterexamples themselves.
"""

from functools import cache

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.kinds import ranges_of
from nawrotzki_proofs.language.values import Value
from nawrotzki_reference import diagonal, strict_pairs

_CHAIN = [(0, 1), (1, 2)]
_ZIGZAG = [(0, 1), (0, 3), (2, 3)]


def _problem(pairs: list[Pair], mu: list[Mass], nu: list[Mass]) -> Case:
    """Make a case at the start of the paper's run. The masses are counts."""
    order = FiniteOrder(len(mu), pairs)
    values: dict[str, Value] = {
        "mu": Measure(mu),
        "nu": Measure(nu),
        "Lambda": diagonal(Measure(mu)),
        "pairs": strict_pairs(order),
    }
    return Case(order, sum(mu), values)


def _with(case: Case, **values: Value) -> Case:
    return case.with_values(values)


def _near_couplings() -> list[Case]:
    """Make four matrices that break (3), (4), (5) and (6) in turn, and nothing else."""
    uniform = _problem(_CHAIN, [1, 1, 1], [1, 1, 1])
    matrices = [
        {(0, 0): 1, (0, 1): -1, (0, 2): 1, (1, 1): 2, (1, 2): -1, (2, 2): 1},
        {(0, 2): 1, (1, 1): 1, (2, 0): 1},
        {(0, 0): 1, (0, 1): 1, (2, 2): 1},
        {(0, 1): 1, (1, 1): 1, (2, 2): 1},
    ]
    return [_with(uniform, rival=Matrix(3, entries)) for entries in matrices]


@cache
def _stored() -> dict[str, list[Case]]:
    # At (0, 3) the infimum is 0 in the first of these, and is positive but binds in the second.
    tight = _with(_problem(_ZIGZAG, [1, 0, 1, 0], [0, 1, 0, 1]), n=0, m=3, L=frozenset(range(4)))
    narrow = _with(_problem(_ZIGZAG, [2, 0, 1, 0], [0, 1, 0, 2]), n=0, m=3)
    # This has two couplings with the same diagonal.
    crossed = _problem([(0, 1), (0, 3), (2, 1), (2, 3)], [1, 0, 1, 0], [0, 1, 0, 1])
    # The only pair that moves mass comes late in the enumeration.
    late = _with(_problem(_CHAIN, [1, 0, 0], [0, 0, 1]), k=2, N=2)
    # One point sends mass to two.
    split = _problem([(0, 1), (0, 2)], [2, 0, 0], [0, 1, 1])
    # The frame lets 0 send to 1 what only 2 can send there.
    misled = _problem([(0, 1), (0, 3), (2, 1)], [1, 0, 1, 0], [0, 1, 0, 1])
    # The cut loses no mass, and the order of the pairs still matters.
    lossless = _problem([(0, 2), (0, 3), (1, 2), (1, 3)], [1, 1, 0, 0, 0], [0, 0, 1, 1, 0])
    # This needs the factor K of D.4.
    wide = _problem(
        [(6, 1), (6, 3), (6, 4), (2, 3), (2, 4), (0, 1), (0, 3), (0, 4), (0, 5)],
        [12, 0, 6, 0, 0, 0, 3],
        [0, 6, 0, 8, 2, 5, 0],
    )
    wide_inner = Matrix(7, {(0, 1): 6, (0, 3): 1, (2, 3): 4, (2, 4): 2})
    return {
        "checker-coupling": _near_couplings(),
        "lemma-6": [_with(split, R1=frozenset({1}), R2=frozenset({2}))],
        "remark-8": [_with(split, n=0, m=1), _with(split, n=0, m=1, Lambda=Matrix(3, {(2, 0): 2}))],
        "proposition-10": [_with(split, n=0, m=1), _with(crossed, n=0, m=1)],
        "remark-8-sequel": [tight],
        "proposition-10-case-infimum": [narrow],
        "remark-14": [split],
        "theorem-15": [late],
        "lemma-19": [tight],
        "corollary-20": [tight],
        "consequence-a": [split],
        "consequence-b": [_with(crossed, rival=Matrix(4, {(0, 3): 1, (2, 1): 1}))],
        "consequence-c-bound": [late],
        "consequence-d": [_with(misled, N=1), _with(lossless, N=3), _with(wide, N=5)],
        "consequence-e": [late],
        "definitions-of-the-bounds": [_with(wide, N=5, Lambda=wide_inner)],
    }


def examples_for(claim: Claim) -> list[Case]:
    """List the stored cases of a built-in claim, with just the values of its own parameters."""
    if not claim.is_builtin:
        return []
    names = ranges_of(claim.parameters)
    return [
        Case(case.order, case.unit, {name: case.values[name] for name in names})
        for case in _stored().get(claim.id, [])
    ]
