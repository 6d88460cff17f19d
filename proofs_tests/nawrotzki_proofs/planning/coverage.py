"""The shapes that a solver gets on one order, and the scope that may be stated afterwards."""

from collections.abc import Iterable, Iterator
from random import Random
from typing import NamedTuple

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import orders
from nawrotzki_proofs.language import cases, forms
from nawrotzki_proofs.language.cases import Case, Shape
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.kinds import LARGEST_INTEGER, names_of_kind, ranges_of
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.methods.evidence import Counterexample, Evidence, Omission
from nawrotzki_proofs.symbolic_execution.screening import screened
from nawrotzki_reference import strict_pairs

RENUMBERED_POINTS = 3  # Up to this size, a numbered claim gets every numbering of each order.

# These limit the work on one order of a user's claim. They count paths and not seconds, so that
# the scope is the same on every machine.
_FORMS_AT_ANY_COST = 20  # If there are no more forms than this, all are searched.
_PATHS_FOR_FORMS = 2500  # Otherwise all are searched if that takes about this many paths at most.
_SAMPLED_FORMS = 6  # Otherwise this many are.
_PATHS_FOR_NUMBERINGS = 500  # The same limit for the further numberings of a larger order.
_MOST_POINTS_FOR_NUMBERINGS = 5


class PlannedShape(NamedTuple):
    shape: Shape
    in_scope: bool  # A shape outside the scope can refute a claim, but adds nothing to a proof.


def gets_each_numbering(claim: Claim, size: int) -> bool:
    """Whether each numbering of an order of this size is a task of its own."""
    return claim.numbered and size <= RENUMBERED_POINTS


def shapes(variant: ClaimVariant, order: FiniteOrder, evidence: Evidence) -> Iterator[PlannedShape]:
    """Yield the shapes to search on one order, and note in `evidence` what they omit.

    The caller must add each search to `evidence` before it takes the next shape. The number of
    paths so far decides how many further forms and numberings are affordable.
    """
    claim, paths_before = variant.claim, evidence.paths
    yield from _shapes_of_one_numbering(variant, order, evidence)
    if not claim.numbered or gets_each_numbering(claim, order.size):
        return
    if claim.is_builtin or not variant.is_whole_claim:
        evidence.omissions.add(Omission("numbering", order.size))
        return

    others = [other for other in orders.numberings(order) if other != order]
    is_affordable = (
        (evidence.paths - paths_before) * len(others) <= _PATHS_FOR_NUMBERINGS
        and order.size <= _MOST_POINTS_FOR_NUMBERINGS
        and claim.routine is None  # The paths through a user's routine are long.
    )
    if is_affordable:
        for other in others:
            yield from _shapes_of_one_numbering(variant, other, evidence)
    elif others:
        evidence.omissions.add(Omission("numbering", order.size))
        one_other = Random(repr(order)).choice(others)
        yield from _completed(claim, forms.usual(claim.parameters, one_other), in_scope=False)


def _shapes_of_one_numbering(
    variant: ClaimVariant, order: FiniteOrder, evidence: Evidence
) -> Iterator[PlannedShape]:
    claim, paths_before = variant.claim, evidence.paths
    usual = forms.usual(claim.parameters, order)
    yield from _completed(claim, usual, in_scope=True)
    if claim.is_builtin:
        has_a_sequence = bool(names_of_kind(claim.parameters, "pairs"))
        if has_a_sequence and len(strict_pairs(order)) > forms.MOST_PERMUTED_PAIRS:
            evidence.omissions.add(Omission("form", order.size))
        return

    affordable_forms = _FORMS_AT_ANY_COST
    if variant.is_whole_claim:
        paths_per_form = max(1, (evidence.paths - paths_before) // len(usual))
        affordable_forms = max(affordable_forms, _PATHS_FOR_FORMS // paths_per_form)
    yield from _completed(claim, forms.unusual(claim.parameters, order), in_scope=False)

    every = forms.every(claim.parameters, order, screened(claim).seen)
    if every is None or len(every) > affordable_forms:
        evidence.omissions.add(Omission("form", order.size))
        sample = forms.sample(claim.parameters, order, _SAMPLED_FORMS)
        yield from _completed(claim, [x for x in sample if x not in usual], in_scope=False)
    elif len(every) > 1:  # If the claim can tell no two forms apart, the usual one was enough.
        yield from _completed(claim, [x for x in every if x not in usual], in_scope=True)


def _completed(claim: Claim, chosen: Iterable[Shape], in_scope: bool) -> Iterator[PlannedShape]:
    for form in chosen:
        for shape in cases.shapes(claim.parameters, form):
            yield PlannedShape(shape, in_scope)


def covered_points(evidence: Evidence, searched: int) -> int:
    """Give the largest size, of those searched, up to which every form of each order was tried."""
    return min([searched, *(x.size - 1 for x in evidence.omissions if x.what == "form")])


def _renumbered_points(evidence: Evidence, covered: int) -> int:
    """Give the largest size, of those covered, up to which every numbering was tried."""
    return min([covered, *(x.size - 1 for x in evidence.omissions if x.what == "numbering")])


def scope(claim: Claim, masses: str, searched: int, evidence: Evidence) -> str:
    """Say what a solver has covered, after it searched the orders of up to `searched` points."""
    covered = covered_points(evidence, searched)
    orders_covered = f"all orders of up to {in_points(covered)}"
    if Omission("empty", 0) in evidence.omissions:
        orders_covered += ", if nonempty"
    parts = [f"{orders_covered} ({_numberings_covered(claim, evidence, covered)})", masses]

    for name, values in ranges_of(claim.parameters).items():
        if values.in_scope:
            parts.append(f"{name} {values.in_scope}")
        elif claim.is_conjecture and claim.signature[name].narrowed:
            parts.append(f"{name} within the order")
    if claim.is_builtin:
        parts.append("orders given by their covering pairs")
        if names_of_kind(claim.parameters, "matrix"):
            parts.append("matrices that store every entry, row by row")
        sequences = "each ordering of the strict pairs"
        beyond = "the paper's enumeration"
    else:
        sequences = "each list of distinct strict pairs"
        beyond = "a sample of the ways to list pairs and entries"
    for name in names_of_kind(claim.parameters, "pairs"):
        parts.append(f"{name} as {sequences}")
    if covered < searched:
        parts.append(f"from there up to {in_points(searched)}, only {beyond}")
    return "; ".join(parts)


def _numberings_covered(claim: Claim, evidence: Evidence, covered: int) -> str:
    if not claim.numbered:
        return "up to isomorphism" if claim.is_builtin else "up to isomorphism, on the claim's word"
    renumbered = _renumbered_points(evidence, covered)
    if renumbered == covered:
        return "each numbering"
    return f"each numbering up to {renumbered} points, one beyond"


def includes(claim: Claim, evidence: Evidence, covered: int, found: Counterexample) -> bool:
    """Whether a counterexample certainly lies inside the scope of a solver's proof."""
    if found.case.order.size > _renumbered_points(evidence, covered):
        return False
    if found.as_held and claim.is_builtin:
        return False
    return all(_is_listed(claim, found.case, name) for name in found.case.values)


def _is_listed(claim: Claim, case: Case, name: str) -> bool:
    """Whether the solvers try this value of a parameter. Only integers and sequences may not be."""
    value = case.values[name]
    if claim.parameters[name] in ("natural", "positive"):
        return value in range(LARGEST_INTEGER + 1)
    if claim.parameters[name] == "pairs" and isinstance(value, list | tuple):
        ascending = set(strict_pairs(case.order))
        if claim.is_builtin:
            return len(value) == len(ascending) and ascending.issubset(value)
        return len(ascending.intersection(value)) == len(value)
    return True


def in_points(count: int) -> str:
    return "1 point" if count == 1 else f"{count} points"
