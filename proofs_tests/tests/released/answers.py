"""Seeded instances, and digests of their answers. Run this under a release to record them."""

import hashlib
import io
import json
import tempfile
from contextlib import redirect_stdout
from itertools import product
from pathlib import Path
from random import Random

from nawrotzki.cli import main

SIDE, SIZE = 38, 38**2


def uppers_in_grid(n, rng):
    """List the next point in the row, if there is one, and the point in the next row."""
    is_last_in_row = (n + 1) % SIDE == 0
    if is_last_in_row:
        return [n + SIDE]
    return [n + 1, n + SIDE]


UPPERS = {
    "grid": uppers_in_grid,
    "cube": lambda n, rng: [n | 1 << bit for bit in range(11)],
    "sparse": lambda n, rng: [rng.randint(n, SIZE) for _ in range(3)],
    "layered": lambda n, rng: [n - n % SIDE + SIDE + rng.randrange(SIDE) for _ in range(3)],
    "chain": lambda n, rng: [n + 1],
    "merging": lambda n, rng: [n + rng.randint(1, 30)],
    "branching": lambda n, rng: [2 * n + 1, 2 * n + 2],
}
CASES = [" ".join(case) for case in product(UPPERS, ["near", "far", "wide", "refused"])]


def instance(case):
    """Each count walks up the order. Those of a "refused" case are sometimes dropped anywhere."""
    shape, masses = case.split()
    rng = Random(case)
    uppers = [[m for m in UPPERS[shape](n, rng) if m < SIZE] for n in range(SIZE)]
    label = rng.sample(range(SIZE), SIZE)
    mu, nu = [0] * SIZE, [0] * SIZE
    for n in rng.sample(range(SIZE), SIZE // 3):
        mass = mu[label[n]] = rng.randint(1, 2**130 if masses == "wide" else 50)
        for _ in range(rng.randint(0, 200 if masses == "far" else 6)):
            n = rng.choice(uppers[n] or [n])
        nu[rng.randrange(SIZE) if masses == "refused" and rng.random() < 0.5 else label[n]] += mass
    order = [[label[n], label[m]] for n in range(SIZE) for m in uppers[n]]
    return {"version": 1, "order": order, "mu": mu, "nu": nu, "normalize": True}


def digest(case, *flags):
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()) as out:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(instance(case)))
        code = main(["couple", str(path), "--json", *flags])
    return f"{code} {hashlib.sha256(out.getvalue().encode()).hexdigest()[:32]}"


if __name__ == "__main__":
    print(json.dumps({case: digest(case) for case in CASES}, indent=2))
