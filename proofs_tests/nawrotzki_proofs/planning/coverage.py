"""The shapes that a solver gets on one order, and the scope that may be stated afterwards."""

from collections.abc import Iterable, Iterator
from random import Random

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import orders
from nawrotzki_proofs.language import cases, forms
from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.parameters import named
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.questions import Question
from nawrotzki_proofs.symbolic_execution.screening import screened
from nawrotzki_reference import strict_pairs

RENUMBERED_POINTS = 3  # up to this size, a numbered claim gets every numbering

# What one order of a user's claim may cost. Counts, unlike seconds, give one scope on any machine.
_FEW_FORMS, _PATHS_FOR_FORMS, _SAMPLED_FORMS = 20, 2500, 6
_PATHS_FOR_NUMBERINGS = 500


def is_renumbered(claim: Claim, size: int) -> bool:
    return claim.numbered and size <= RENUMBERED_POINTS


def shapes(question: Question, order: FiniteOrder, evidence: Evidence) -> Iterator[Case]:
    """The caller adds each search to `evidence`. This reads the cost there, and notes the gaps."""
    claim, before = question.claim, evidence.paths
    yield from _in_each_form(question, order, evidence)
    if not claim.numbered or is_renumbered(claim, order.size):
        return
    if claim.is_the_papers or not question.is_plain:
        evidence.gaps.add(("numbering", order.size))
        return
    others = [other for other in orders.numberings(order) if other != order]
    cheap = (evidence.paths - before) * len(others) <= _PATHS_FOR_NUMBERINGS
    if cheap and order.size <= 5 and not claim.subject:  # A subject's paths are long.
        for other in others:
            yield from _in_each_form(question, other, evidence)
    elif others:
        evidence.gaps.add(("numbering", order.size))
        other = Random(repr(order)).choice(others)
        yield from _shapes(claim, forms.usual(claim.parameters, other))


def _in_each_form(question: Question, order: FiniteOrder, evidence: Evidence) -> Iterator[Case]:
    claim, before = question.claim, evidence.paths
    usual = forms.usual(claim.parameters, order)
    yield from _shapes(claim, usual)
    if claim.is_the_papers:
        if named(claim.parameters, "pairs") and len(strict_pairs(order)) > forms.ORDERED_PAIRS:
            evidence.gaps.add(("form", order.size))
        return
    each = max(1, (evidence.paths - before) // len(usual))
    most = max(_FEW_FORMS, _PATHS_FOR_FORMS // each if question.is_plain else 0)
    yield from _shapes(claim, forms.unusual(claim.parameters, order))
    every = forms.every(claim.parameters, order, screened(claim).seen)
    if every is None or len(every) > most:
        evidence.gaps.add(("form", order.size))
        every = list(forms.sample(claim.parameters, order, _SAMPLED_FORMS))
    elif len(every) == 1:
        return
    yield from _shapes(claim, (form for form in every if form not in usual))


def _shapes(claim: Claim, chosen: Iterable[Case]) -> Iterator[Case]:
    return (shape for form in chosen for shape in cases.shapes(claim.parameters, form))


def whole_up_to(evidence: Evidence, gap: str, searched: int) -> int:
    """The most points, of those searched, up to which there is no gap of this kind."""
    return min([searched, *(size - 1 for kind, size in evidence.gaps if kind == gap)])


def scope(claim: Claim, masses: str, searched: int, evidence: Evidence) -> str:
    size = whole_up_to(evidence, "form", searched)
    renumbered = whole_up_to(evidence, "numbering", size)
    if not claim.numbered:
        numbering = "up to isomorphism" + ", on the claim's word" * (not claim.is_the_papers)
    elif renumbered == size:
        numbering = "each numbering"
    else:
        numbering = f"each numbering up to {renumbered} points, one beyond"
    nonempty = ", if nonempty" * (("empty", 0) in evidence.gaps)
    parts = [f"all orders of up to {in_points(size)}{nonempty} ({numbering})", masses]
    kinds = claim.parameters
    parts += [f"{name} up to {cases.MOST_K}" for name in named(kinds, "positive")]
    parts += [f"{name} from 0 to {cases.MOST_K}" for name in named(kinds, "natural")]
    if claim.is_the_papers:
        parts += ["orders given by their covering pairs"]
        parts += ["matrices that store every entry, row by row"] * bool(named(kinds, "matrix"))
        sequences, rest = "each ordering of the strict pairs", "the paper's enumeration"
    else:
        sequences = "each list of distinct strict pairs"
        rest = "a sample of the ways to list pairs and entries"
    parts += [f"{name} as {sequences}" for name in named(kinds, "pairs")]
    parts += [f"from there up to {in_points(searched)}, only {rest}"] * (size < searched)
    return "; ".join(parts)


def in_points(count: int) -> str:
    return f"{count} point{'s' * (count != 1)}"
