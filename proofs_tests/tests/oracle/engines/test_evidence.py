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
        "_SETTING_UP": starting,
        "_LOADING": starting,
    }.items():
        monkeypatch.setattr(evidence, name, value)
    monkeypatch.setattr(walks, "compiled", lambda loop: loop)
    seen, judge = [], related._unshown
    monkeypatch.setattr(
        related, "_unshown", lambda *x: seen.append(type(x[2]).__name__) or judge(*x)
    )
    starts = (SIDE * x + y for x, y in product(range(SIDE - move), repeat=2))
    pairs = [(n, n + move * (SIDE + 1)) for n in starts]
    assert related.Guided(PackedOrder(SIDE**2, GRID)).unrelated(pairs) == []
    assert seen == kinds
