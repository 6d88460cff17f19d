"""Stored cases, most of them larger than a quick search goes.

A claim must hold on each of its own, and they may refute its twins.
"""

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_reference import diagonal, strict_pairs


def _case(pairs: list[Pair], mu: list[Mass], nu: list[Mass], **more: object) -> Case:
    order, start = FiniteOrder(len(mu), pairs), diagonal(Measure(mu))
    masses = {"mu": Measure(mu), "nu": Measure(nu), "Lambda": start, "unit": sum(mu)}
    return {"order": order, "pairs": strict_pairs(order), **masses, **more}


def _stored() -> dict[str, list[Case]]:
    zigzag, square = [(0, 1), (0, 3), (2, 3)], [(0, 1), (0, 3), (2, 1), (2, 3)]
    chain, everything = [(0, 1), (1, 2)], frozenset(range(4))
    tight = _case(zigzag, [1, 0, 1, 0], [0, 1, 0, 1], n=0, m=3, L=everything)
    narrow = _case(zigzag, [2, 0, 1, 0], [0, 1, 0, 2], n=0, m=3)
    crossed = _case(square, [1, 0, 1, 0], [0, 1, 0, 1], rival=Matrix(4, {(0, 3): 1, (2, 1): 1}))
    late = _case(chain, [1, 0, 0], [0, 0, 1], k=2, N=2)
    split = _case([(0, 1), (0, 2)], [2, 0, 0], [0, 1, 1])
    # The frame lets 0 send to 1 what only 2 can send there.
    misled = _case([(0, 1), (0, 3), (2, 1)], [1, 0, 1, 0], [0, 1, 0, 1], N=1)
    spare = _case([(0, 2), (0, 3), (1, 2), (1, 3)], [1, 1, 0, 0, 0], [0, 0, 1, 1, 0], N=3)
    wide = _case(
        [(6, 1), (6, 3), (6, 4), (2, 3), (2, 4), (0, 1), (0, 3), (0, 4), (0, 5)],
        [12, 0, 6, 0, 0, 0, 3],
        [0, 6, 0, 8, 2, 5, 0],
        N=5,
    )
    # These break (3), (4), (5) and (6) in turn, and nothing else.
    even, steps = _case(chain, [1, 1, 1], [1, 1, 1]), {(0, 1): -1, (1, 2): -1, (0, 2): 1}
    rivals = [
        {**steps, (0, 0): 1, (1, 1): 2, (2, 2): 1},
        {(0, 2): 1, (1, 1): 1, (2, 0): 1},
        {(0, 0): 1, (0, 1): 1, (2, 2): 1},
        {(0, 1): 1, (1, 1): 1, (2, 2): 1},
    ]
    return {
        "checker-coupling": [even | {"rival": Matrix(3, entries)} for entries in rivals],
        "lemma-6": [split | {"R1": frozenset({1}), "R2": frozenset({2})}],
        "remark-8": [
            split | {"n": 0, "m": 1},
            split | {"n": 0, "m": 1, "Lambda": Matrix(3, {(2, 0): 2})},
        ],
        "proposition-10": [split | {"n": 0, "m": 1}, crossed | {"n": 0, "m": 1}],
        "remark-8-sequel": [tight],
        "proposition-10-case-infimum": [narrow],
        "remark-14": [split],
        "theorem-15": [late],
        "lemma-19": [tight],
        "corollary-20": [tight],
        "consequence-a": [split],
        "consequence-b": [crossed],
        "consequence-c-bound": [late],
        "consequence-d": [misled, spare, wide],
        "consequence-e": [late],
        "definitions-of-the-bounds": [
            wide | {"Lambda": Matrix(7, {(0, 1): 6, (0, 3): 1, (2, 3): 4, (2, 4): 2})}
        ],
    }


def examples_for(claim: Claim) -> list[Case]:
    return _stored().get(claim.id, []) if claim.is_the_papers else []
