"""An audit's verdicts as JSON, as text for a terminal, and as JUnit cases."""

from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from textwrap import indent
from typing import Literal

from nawrotzki.auditing import METHOD_TITLES, SEARCHES, conditions
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.junit import TestCase
from nawrotzki.model import layout
from nawrotzki.support.text import counted, exact, printable, printable_lines, table
from nawrotzki_contracts import Mass, Matrix, Measure, Pair
from nawrotzki_proofs.coq.theorems import Checked
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.values import SingleMass, Value
from nawrotzki_proofs.methods.evidence import Counterexample
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.verdicts import ClaimVerdict, Dropped, Result

# Counterexamples


def mass_in_words(found: Counterexample, mass: Mass) -> str:
    """A mass of the counterexample, as a fraction of the whole."""
    return exact(Fraction(mass) / found.case.unit)


def values(found: Counterexample) -> Document:
    """The arguments of the counterexample as JSON values."""
    document: Document = {
        "points": list(found.case.order.points),
        "order": [list(pair) for pair in _order_pairs(found)],
    }
    for name, value in found.case.values.items():
        key = "points′" if name == "points" else name  # The order's points have taken that key.
        document[key] = _json_value(found, value)
    return document


def _order_pairs(found: Counterexample) -> Sequence[Pair]:
    """The covering pairs, unless the counterexample depends on which pairs give the order."""
    order = found.case.order
    return order.generators if found.as_held else sorted(layout.covers(order))


def _matrix_entries(found: Counterexample, matrix: Matrix) -> list[tuple[int, int, str]]:
    places = list(matrix.entries) if found.as_held else sorted(matrix.support)
    return [(n, m, mass_in_words(found, matrix[n, m])) for n, m in places]


def _json_value(found: Counterexample, value: Value) -> object:
    if isinstance(value, SingleMass):
        return mass_in_words(found, value.mass)
    if isinstance(value, Measure):
        return [mass_in_words(found, mass) for mass in value]
    if isinstance(value, Matrix):
        return [list(entry) for entry in _matrix_entries(found, value)]
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, int):
        return value
    return [_json_value(found, part) for part in value]  # a pair, a map, or a sequence of pairs


def _value_in_words(found: Counterexample, value: Value) -> str:
    if isinstance(value, Measure):
        return "[" + ", ".join(mass_in_words(found, mass) for mass in value) + "]"
    if isinstance(value, Matrix):
        entries = [f"({n},{m}): {mass}" for n, m, mass in _matrix_entries(found, value)]
        return "{" + ", ".join(entries) + "}"
    return str(_json_value(found, value))


def in_words(found: Counterexample) -> str:
    """The counterexample on one line: its order, its other arguments, and what fails."""
    pairs = ", ".join(f"{n} < {m}" for n, m in _order_pairs(found)) or "no pair"
    parts = [f"{counted(found.case.order.size, 'point')}, {pairs}"]
    for name, value in found.case.values.items():
        parts.append(f"{name} = {_value_in_words(found, value)}")
    if found.as_held:
        parts.append("with the pairs and entries listed just so")
    outcome = "undefined" if found.raised else "fails"
    parts.append(f"{outcome}: {found.broken}")
    return "; ".join(parts)


# JSON, as schemas/audit.schema.json describes it


def document(verdicts: Sequence[ClaimVerdict], depth: str) -> Document:
    """The report that `--json` prints."""
    return {
        "version": VERSION,
        "depth": depth,
        "as_expected": all(verdict.as_expected for verdict in verdicts),
        "claims": [_claim_document(verdict) for verdict in verdicts],
    }


def list_document(claims: Sequence[Claim]) -> Document:
    """What `--list --json` prints. It has no key that could be taken for a verdict."""
    listed = [{"id": claim.id, "statement": claim.statement} for claim in claims]
    return {"version": VERSION, "claims": listed}


def _claim_document(verdict: ClaimVerdict) -> Document:
    deciding = verdict.deciding
    entry: Document = {
        "id": verdict.claim.id,
        "statement": verdict.claim.statement,
        "status": verdict.status,
        "method": deciding.method if deciding else None,
        "scope": scope_of(verdict),
        "leaves_out": verdict.leaves_out,
        "finite_part": verdict.finite_part,
        "repaired": verdict.claim.repaired or None,
        "expected": verdict.expected,
        "as_expected": verdict.as_expected,
        "contradiction": verdict.contradiction or None,
        "counterexample": _counterexample_document(verdict.counterexample),
        "results": [_result_document(result) for result in verdict.results],
        "hypotheses": [_dropped_document(dropped) for dropped in verdict.dropped],
    }
    if report := verdict.contract_report:
        entry["functions"] = conditions.documents(report)
        if report.violations:
            entry["counterexample"] = conditions.violation_document(report.violations[0])
    return entry


def _result_document(result: Result) -> Document:
    entry: Document = {
        "method": result.method,
        "status": result.status,
        "scope": result.scope,
        "cases": result.evidence.cases,
        "met_hypotheses": int(result.evidence.met),
        "binding": _binding_counts(result),
        "false_twin": result.twins[0] if result.twins else None,
        "false_twins": list(result.twins),
        "paths_replayed": result.evidence.paths,
        "seconds": round(result.evidence.seconds, 2),
    }
    if result.checked:
        entry |= _theorem_document(result.checked)
    return entry


def _theorem_document(checked: Checked) -> Document:
    return {
        "theorem": str(checked.theorem),
        "orders": checked.theorem.layer.orders,
        "axioms": list(checked.axioms),
        "statement": checked.statement,
        "prover": checked.prover,
    }


def _dropped_document(dropped: Dropped) -> Document:
    return {
        "name": dropped.hypothesis,
        "status": dropped.status,
        "scope": dropped.scope,
        "counterexample": _counterexample_document(dropped.counterexample),
    }


def _counterexample_document(found: Counterexample | None) -> Document | None:
    if found is None:
        return None
    return {"broken": found.broken, "undefined": found.raised, "case": values(found)}


def _binding_counts(result: Result) -> dict[str, int] | None:
    """In how many generated cases each term of α was the least alone, and how many had a tie."""
    if not result.evidence.binding:
        return None
    return {term: result.evidence.binding[term] for term in (*TERMS, "tie")}


# Words that the text and the page share


def scope_of(verdict: ClaimVerdict) -> str:
    """The scope of the result that decides the claim's status."""
    return verdict.deciding.scope if verdict.deciding else "none"


def status_in_words(verdict: ClaimVerdict) -> str:
    """The status with its qualifications, such as "proved (finite part)"."""
    if verdict.contradiction:
        return f"{verdict.status} (FAULT: the methods disagree)"
    if not verdict.as_expected:
        return f"{verdict.status} (UNEXPECTED)"
    if verdict.claim.false:
        return "refuted (known)"
    marks = []
    if verdict.finite_part:
        marks.append("finite part")
    if verdict.claim.repaired:
        marks.append("repaired")
    return f"{verdict.status} ({', '.join(marks)})" if marks else verdict.status


def result_in_words(result: Result) -> str:
    """One method's scope, followed by what backs it."""
    parts = [result.scope]
    if result.status == "proved" and (checked := result.checked):
        axioms = f"axioms: {', '.join(checked.axioms)}" if checked.axioms else "no axiom"
        parts += [f"theorem {checked.theorem}", axioms, f"checked by {checked.prover}"]
    if result.status == "proved" and result.evidence.paths:
        parts.append(f"{counted(result.evidence.paths, 'path')}, each replayed")
    parts += [f"false twin refuted: {twin}" for twin in result.twins]
    if counts := _binding_counts(result):
        terms = ", ".join(f"{term} {count:,}" for term, count in counts.items())
        parts.append(f"binding term of α: {terms}")
    return "; ".join(parts)


def dropped_in_words(dropped: Dropped) -> str:
    """What the searches found for the claim without one of its hypotheses."""
    if dropped.counterexample:
        return f"needed: {in_words(dropped.counterexample)}"
    if dropped.status == "inconclusive":
        return f"inconclusive: {dropped.scope}"
    return f"no counterexample found by {dropped.scope}"


def summary(verdicts: Sequence[ClaimVerdict]) -> str:
    """The report's last line: how many claims have each status, and which are not as expected."""
    statuses = Counter(verdict.status for verdict in verdicts)
    counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
    unexpected = [printable(verdict.claim.id) for verdict in verdicts if not verdict.as_expected]
    outcome = f"Not as expected: {', '.join(unexpected)}." if unexpected else "All as expected."
    return f"{counted(len(verdicts), 'claim')}: {counts}. {outcome}"


# Text

_KEY_TO_COQ = """\
Coq: checked by the kernel of {prover}, for every finite or every countable order.
Without --no-cache, our compiled library may have come from the cache of an earlier run.
"classical": with the axioms of Coq's reals and of classical logic. The others have no axiom."""
_KEY_TO_SEARCHES = """\
Hypothesis: the generated cases that met the hypotheses, of all that were drawn.
CrossHair (integer masses) and Z3 (real masses): proved on all orders of up to that many points.
"any": proved for every countable order from stated axioms."""
_KEY_TO_MARKS = """\
"?": this method settled nothing.
"finite part": the statement is about a limit, and only its finite content was checked.
"repaired": the statement was changed, because as printed it is false or undefined."""
_HINT = "Name a claim, or pass --html or --json, for exact scopes, counterexamples and hypotheses."


def text(
    verdicts: Sequence[ClaimVerdict], detailed: bool, methods: Collection[str] = SEARCHES
) -> str:
    """A table of all claims, with the details of the unexpected ones, or if asked of all."""
    return "\n\n".join([*_paragraphs(verdicts, detailed, methods), summary(verdicts)])


def interrupted_text(
    finished: Sequence[ClaimVerdict], total: int, detailed: bool, methods: Collection[str]
) -> str:
    """The results that were known at an interrupt. It does not end in a verdict on the run."""
    last_line = (
        f"Only {len(finished)} of {counted(total, 'claim')} had finished, so the run as a whole "
        "has no verdict."
    )
    return "\n\n".join(["", *_paragraphs(finished, detailed, methods), last_line])


def one_line(verdict: ClaimVerdict) -> str:
    """A verdict as it is announced while the audit goes on."""
    line = f"{verdict.claim.id}: {status_in_words(verdict)}"
    if verdict.counterexample:
        line += f": {in_words(verdict.counterexample)}"
    elif verdict.status != "not-mechanised":
        line += ": " + scope_of(verdict).partition("\n")[0]
    return printable(line)


def details(verdict: ClaimVerdict) -> str:
    """All that the audit has found out about one claim."""
    claim = verdict.claim
    lines = []
    if verdict.finite_part:
        lines.append("finite part: the limit itself was not checked")
    if claim.refused:
        lines.append(claim.refused.replace("\n", "\n  "))
    else:
        lines += [f"{x.method}: {x.status}: {result_in_words(x)}" for x in verdict.results]
    if verdict.counterexample:
        lines.append(f"counterexample: {in_words(verdict.counterexample)}")
    if claim.repaired:
        lines.append(f"repaired: {claim.repaired}")
    if verdict.leaves_out and verdict.status != "refuted":
        lines.append(f"leaves out: {verdict.leaves_out}")
    lines += [f"without {x.hypothesis}: {dropped_in_words(x)}" for x in verdict.dropped]
    body = "".join(f"\n  {line}" for line in lines)
    if verdict.contract_report:
        body += "\n\n" + indent(conditions.text(verdict.contract_report), "  ")
    return printable_lines(f"{claim.id}: {claim.statement}{body}")


def _paragraphs(
    verdicts: Sequence[ClaimVerdict], detailed: bool, methods: Collection[str]
) -> list[str]:
    header = ("claim", "status", *(METHOD_TITLES[method] for method in methods))
    rows = [_row(verdict, methods) for verdict in verdicts]
    explained = [x for x in verdicts if detailed or not x.as_expected or not x.results]
    return [table(header, rows), _key(verdicts, detailed, methods), *map(details, explained)]


def _key(verdicts: Sequence[ClaimVerdict], detailed: bool, methods: Collection[str]) -> str:
    """The lines that explain the cells of the table."""
    results = [result for verdict in verdicts for result in verdict.results]
    provers = sorted({result.checked.prover for result in results if result.checked})
    lines = [_KEY_TO_COQ.format(prover=prover) for prover in provers]
    if any(method in SEARCHES for method in methods):
        lines.append(_KEY_TO_SEARCHES)
    lines.append(_KEY_TO_MARKS)
    if not detailed:
        lines.append(_HINT)
    return "\n".join(lines)


def _row(verdict: ClaimVerdict, methods: Collection[str]) -> list[str]:
    row = [printable(verdict.claim.id), status_in_words(verdict)]
    for method in methods:
        # Z3 has a second result from the axioms, and Coq has one for each theorem.
        results = [result for result in verdict.results if result.method.startswith(method)]
        distinct_cells = dict.fromkeys(_cell(result) for result in results)
        row.append(", ".join(distinct_cells) or "-")
    return row


def _cell(result: Result) -> str:
    evidence = result.evidence
    if result.status == "not-applicable":
        return "-"
    if evidence.counterexample:
        return f"fails on {evidence.counterexample.case.order.size}"
    if result.status == "refuted":  # The search of the contracts gives a call, and not a case.
        return "fails"
    if result.status == "tested":
        return f"{evidence.met}/{evidence.cases}" if evidence.cases else "tested"
    if result.status != "proved":
        return "?"
    if result.checked:
        orders = result.checked.theorem.layer.orders
        return f"{orders} (classical)" if result.checked.axioms else orders
    return str(result.points) if result.points else "any"


# JUnit


def test_cases(verdicts: Sequence[ClaimVerdict]) -> list[TestCase]:
    """One case for each claim, and one for each condition of the reference's contracts."""
    cases = []
    for verdict in verdicts:
        message = f"{status_in_words(verdict)}; expected: {verdict.expected}"
        seconds = sum(result.evidence.seconds for result in verdict.results)
        outcome = _junit_outcome(verdict)
        cases.append(
            TestCase("audit", verdict.claim.id, outcome, message, details(verdict), seconds)
        )
        if verdict.contract_report:
            cases += conditions.test_cases(verdict.contract_report)
    return cases


def _junit_outcome(verdict: ClaimVerdict) -> Literal["passed", "failure", "skipped"]:
    if not verdict.as_expected:
        return "failure"
    return "passed" if verdict.results else "skipped"
