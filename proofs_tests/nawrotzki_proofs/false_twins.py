"""The false twins of `harnesses`. `crosshair check` must refute each of them."""

from icontract import ensure

from nawrotzki_proofs.harnesses import Nine, Three, harness

_theorem_2, _proposition_5 = harness("theorem-2", twin=True), harness("proposition-5", twin=True)
_proposition_10 = harness("proposition-10-as-printed")


@ensure(lambda result: result, "false: the coupling's column sums are μ")
def theorem_2(shape: int, unit: int, mu: Three, nu: Three) -> bool:
    return _theorem_2(shape, unit, mu + nu)


@ensure(lambda result: result, "false: μ is a point mass")
def proposition_5(shape: int, unit: int, mu: Three, nu: Three) -> bool:
    return _proposition_5(shape, unit, mu + nu)


@ensure(lambda result: result, "false: Proposition 10 as printed, without ν ≥ 0")
def proposition_10(shape: int, unit: int, nu: Three, Lambda: Nine) -> bool:
    return _proposition_10(shape, unit, nu + Lambda)
