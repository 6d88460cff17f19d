"""The evidence for (4) is chosen by the work that it saves."""

from itertools import product

import numpy as np
import pytest

from nawrotzki.engines import related
from nawrotzki.engines.flow import evidence, walks
from nawrotzki.model.packed import PackedOrder, grid_covers

SIDE = 30
GRID = grid_covers(np.array(list(product(range(SIDE), repeat=2))))


@pytest.mark.parametrize(
    ("move", "starting", "kinds"),
    [(1, 0, ["Walks"]), (14, 0, ["Hubs", "Walks"]), (14, 200_000, ["Hubs"]), (14, 10**9, [])],
)
def test_far_pairs_get_hubs_and_then_walks_only_if_they_pay(monkeypatch, move, starting, kinds):
    for name, value in {
        "SWEEP": 1,
        "_HUBS": 3,
        "_COST_OF_SETTING_UP": starting,
        "_COST_OF_LOADING_NUMBA": starting,
    }.items():
        monkeypatch.setattr(evidence, name, value)
    monkeypatch.setattr(walks, "compiled", lambda loop: loop)
    seen, judge = [], related._not_shown_related

    def record_and_judge(order, pairs, proposed):
        seen.append(type(proposed).__name__)
        return judge(order, pairs, proposed)

    monkeypatch.setattr(related, "_not_shown_related", record_and_judge)
    starts = (SIDE * x + y for x, y in product(range(SIDE - move), repeat=2))
    pairs = [(n, n + move * (SIDE + 1)) for n in starts]
    assert related.GuidedOrder(PackedOrder(SIDE**2, GRID)).unrelated(pairs) == []
    assert seen == kinds
