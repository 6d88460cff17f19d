"""An audit's findings as JSON, as text for a terminal, and as JUnit cases."""

from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

from nawrotzki.auditing import SEARCHES
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.junit import TestCase
from nawrotzki.model import layout
from nawrotzki.support.text import counted, exact, printable, printable_lines, table
from nawrotzki_contracts import Mass, Matrix, Measure
from nawrotzki_proofs.coq.theorems import Checked
from nawrotzki_proofs.language.values import SingleMass, Value
from nawrotzki_proofs.methods.evidence import Counterexample
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.verdicts import ClaimVerdict, Dropped, Result

BINDING = (*TERMS, "tie")


def document(findings: Sequence[ClaimVerdict], depth: str) -> Document:
    return {
        "version": VERSION,
        "depth": depth,
        "as_expected": all(finding.as_expected for finding in findings),
        "claims": [_claim(finding) for finding in findings],
    }


def _claim(finding: ClaimVerdict) -> Document:
    return {
        "id": finding.claim.id,
        "statement": finding.claim.statement,
        "status": finding.status,
        "method": finding.deciding.method if finding.deciding else None,
        "scope": finding.deciding.scope if finding.deciding else "none",
        "leaves_out": finding.leaves_out,
        "finite_part": finding.finite_part,
        "repaired": finding.claim.repaired or None,
        "expected": finding.expected,
        "as_expected": finding.as_expected,
        "counterexample": _counterexample(finding.counterexample),
        "results": [
            {
                "method": result.method,
                "status": result.status,
                "scope": result.scope,
                "cases": result.evidence.cases,
                "met_hypotheses": int(result.evidence.met),
                "binding": binding(result),
                "false_twin": next(iter(result.twins), None),
                "false_twins": list(result.twins),
                "paths_replayed": result.evidence.paths,
                "seconds": round(result.evidence.seconds, 2),
                **(_theorem(result.checked) if result.checked else {}),
            }
            for result in finding.results
        ],
        "hypotheses": [
            {
                "name": dropped.hypothesis,
                "status": dropped.status,
                "scope": dropped.scope,
                "counterexample": _counterexample(dropped.counterexample),
            }
            for dropped in finding.dropped
        ],
    }


def _theorem(checked: Checked) -> Document:
    return {
        "theorem": str(checked.theorem),
        "orders": checked.theorem.layer.orders,
        "axioms": list(checked.axioms),
        "statement": checked.statement,
        "prover": checked.prover,
    }


def binding(result: Result) -> dict[str, int] | None:
    return {x: result.evidence.binding[x] for x in BINDING} if result.evidence.binding else None


def values(found: Counterexample) -> Document:
    """The claim's arguments as JSON values, with the masses divided by the unit."""

    def mass(value: Mass) -> str:
        return exact(Fraction(value) / found.case["unit"])

    def shown(value: Any) -> Any:
        if isinstance(value, SingleMass):
            return mass(value.mass)
        if isinstance(value, Measure):
            return [mass(x) for x in value]
        if isinstance(value, Matrix):
            places = value.entries if found.as_held else sorted(value.support)
            return [[n, m, mass(value[n, m])] for n, m in places]
        if isinstance(value, frozenset):
            return sorted(value)
        return value if isinstance(value, int) else [shown(part) for part in value]

    order = found.case["order"]
    return {
        "points": list(order.points),
        "order": shown(order.generators if found.as_held else sorted(layout.covers(order))),
        **{name: shown(value) for name, value in arguments(found).items()},
    }


def arguments(found: Counterexample) -> dict[str, Value]:
    """All but the order and the unit. A report has "points" of its own."""
    others = found.case.values
    return {"points′" if name == "points" else name: x for name, x in others.items()}


def _counterexample(found: Counterexample | None) -> Document | None:
    if found is None:
        return None
    return {"broken": found.broken, "undefined": found.raised, "case": values(found)}


def in_words(found: Counterexample) -> str:
    case = values(found)
    order = ", ".join(f"{n} < {m}" for n, m in case.pop("order")) or "no pair"
    parts = [f"{counted(len(case.pop('points')), 'point')}, {order}"]
    for name, value in case.items():
        if isinstance(arguments(found)[name], Matrix):
            value = "{" + ", ".join(f"({n},{m}): {x}" for n, m, x in value) + "}"
        parts.append(f"{name} = {value}".replace("'", ""))
    parts += ["with the pairs and entries listed just so"] * found.as_held
    return "; ".join([*parts, f"{'undefined' if found.raised else 'fails'}: {found.broken}"])


def dropped_in_words(dropped: Dropped) -> str:
    if dropped.counterexample:
        return f"needed: {in_words(dropped.counterexample)}"
    if dropped.status == "inconclusive":
        return f"inconclusive: {dropped.scope}"
    return f"no counterexample found by {dropped.scope}"


def result_in_words(result: Result) -> str:
    terms = ", ".join(f"{name} {count:,}" for name, count in (binding(result) or {}).items())
    parts = [result.scope]
    if result.status == "proved" and (checked := result.checked):
        axioms = f"axioms: {', '.join(checked.axioms)}" if checked.axioms else "no axiom"
        parts += [f"theorem {checked.theorem}", axioms, f"checked by {checked.prover}"]
    if result.status == "proved" and result.evidence.paths:
        parts.append(f"{counted(result.evidence.paths, 'path')}, each replayed")
    parts += [f"false twin refuted: {twin}" for twin in result.twins]
    return "; ".join([*parts, f"binding term of α: {terms}"] if terms else parts)


def details(finding: ClaimVerdict) -> str:
    lines = [f"{finding.claim.id}: {finding.claim.statement}"]
    if finding.finite_part:
        lines.append("  finite part: the limit itself was not checked")
    lines += [f"  {r.method}: {r.status}: {result_in_words(r)}" for r in finding.results]
    if finding.counterexample:
        lines.append(f"  counterexample: {in_words(finding.counterexample)}")
    if finding.claim.repaired:
        lines.append(f"  repaired: {finding.claim.repaired}")
    if finding.leaves_out and finding.status != "refuted":
        lines.append(f"  leaves out: {finding.leaves_out}")
    lines += [f"  without {d.hypothesis}: {dropped_in_words(d)}" for d in finding.dropped]
    return printable_lines("\n".join(lines))


def status_in_words(finding: ClaimVerdict) -> str:
    if not finding.as_expected:
        return f"{finding.status} (UNEXPECTED)"
    if finding.claim.false:
        return "refuted (known)"
    marks = ["finite part"] * finding.finite_part + ["repaired"] * bool(finding.claim.repaired)
    return f"{finding.status} ({', '.join(marks)})" if marks else finding.status


def summary(findings: Sequence[ClaimVerdict]) -> str:
    counts = ", ".join(f"{n} {status}" for status, n in Counter(f.status for f in findings).items())
    unexpected = [printable(f.claim.id) for f in findings if not f.as_expected]
    outcome = f"Not as expected: {', '.join(unexpected)}." if unexpected else "All as expected."
    return f"{counted(len(findings), 'claim')}: {counts}. {outcome}"


_COLUMNS = {"hypothesis": "Hypothesis", "crosshair": "CrossHair", "z3": "Z3", "coq": "Coq"}
_SEARCHES = """Hypothesis: the generated cases that met the hypotheses, of all that were drawn.
CrossHair (integer masses) and Z3 (real masses): proved on all orders of up to that many points.
"any": proved for every countable order from stated axioms. """
_COQ = """Coq: checked by the kernel of {} in this run, for every finite or every countable order.
"classical": with the axioms of Coq's reals and of classical logic. The others have no axiom.
"""
_KEY = """"?": this method settled nothing.
"finite part": the statement is about a limit, and only its finite content was checked.
"repaired": the statement was changed, because as printed it is false or undefined."""
_HINT = "Name a claim, or pass --html or --json, for exact scopes, counterexamples and hypotheses."


def _cell(result: Result) -> str:
    if result.status == "not-applicable":
        return "-"
    if result.evidence.counterexample:
        return f"fails on {result.evidence.counterexample.case['order'].size}"
    if result.status == "tested":
        return f"{result.evidence.met}/{result.evidence.cases}"
    if result.status == "proved" and (checked := result.checked):
        return checked.theorem.layer.orders + " (classical)" * bool(checked.axioms)
    return str(result.points or "any") if result.status == "proved" else "?"


def _row(finding: ClaimVerdict, methods: Collection[str]) -> tuple[str, ...]:
    cells = [
        dict.fromkeys(_cell(r) for r in finding.results if r.method.startswith(method))
        for method in methods
    ]
    return (
        printable(finding.claim.id),
        status_in_words(finding),
        *(", ".join(x) or "-" for x in cells),
    )


def text(
    findings: Sequence[ClaimVerdict], detailed: bool, methods: Collection[str] = SEARCHES
) -> str:
    header = ("claim", "status", *(_COLUMNS[method] for method in methods))
    shown = [f for f in findings if detailed or not f.as_expected or not f.results]
    provers = {r.checked.prover for f in findings for r in f.results if r.checked}
    key = (
        "".join(map(_COQ.format, provers)) + _SEARCHES * any(x in methods for x in SEARCHES) + _KEY
    )
    return "\n\n".join(
        [
            table(header, (_row(finding, methods) for finding in findings)),
            key if detailed else f"{key}\n{_HINT}",
            *map(details, shown),
            summary(findings),
        ]
    )


def test_cases(findings: Sequence[ClaimVerdict]) -> list[TestCase]:
    return [
        TestCase(
            "audit",
            finding.claim.id,
            "failure" if not finding.as_expected else "passed" if finding.results else "skipped",
            f"{finding.status}; expected: {finding.expected}",
            details(finding),
            sum(result.evidence.seconds for result in finding.results),
        )
        for finding in findings
    ]
