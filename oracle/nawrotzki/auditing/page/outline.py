"""Arrange an audit's verdicts into sections, and read from the sources what each section uses."""

import ast
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from nawrotzki.auditing import paper
from nawrotzki.auditing.page.coq_sources import CoqSources
from nawrotzki.auditing.page.excerpts import Excerpt, reachable
from nawrotzki.auditing.page.python_sources import CORE_PACKAGES, PythonSources
from nawrotzki.auditing.paper import PaperStatement
from nawrotzki.auditing.selection import is_built_in
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS, Theorem
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.verdicts import ClaimVerdict

USERS_PART = "Your claims"
_CITATION = re.compile(
    r"(Theorem|Proposition|Lemma|Corollary|Definition|Remark)\s+\d+|Consequence\s+[A-Z]\b"
)
_PAPERS_PROOFS, _BOUNDS_PROOFS = "Real", "Bounds"  # the folders of the proofs over the reals


@dataclass(eq=False)
class Section:
    """One statement of the paper, or one claim of a user's, which has no `statement`."""

    part: str
    anchor: str
    title: str
    statement: PaperStatement | None
    claims: list[Claim]
    verdicts: list[ClaimVerdict]  # of those claims that this run has audited
    functions: list[Excerpt] = field(default_factory=list)  # of the core
    uses: list["Section"] = field(default_factory=list)

    @property
    def is_definition(self) -> bool:
        """Whether there is nothing to prove. Such a section has at most errata."""
        return self.statement is not None and all(claim.false for claim in self.claims)

    @property
    def main_claims(self) -> list[Claim]:
        """The claims that state the section itself, and not a step of its proof or an erratum."""
        if self.statement is None:
            return self.claims
        namesake = [claim for claim in self.claims if claim.id == self.statement.id]
        return namesake or [claim for claim in self.claims if not claim.false]


class Outline:
    """The sections of one page, and the sources that they show."""

    def __init__(self, verdicts: Sequence[ClaimVerdict]) -> None:
        self.python = PythonSources()
        self.coq = CoqSources(self.python)
        self.every_section = [*_papers_sections(verdicts), *_users_sections(verdicts)]
        for section in self.every_section:
            section.functions = self._functions(section)
        self._find_uses()

    @property
    def sections(self) -> list[Section]:
        """The sections that were audited, and the definitions and statements that those use."""
        shown = _with_all_used([section for section in self.every_section if section.verdicts])
        return [section for section in self.every_section if section in shown]

    def source_of(self, claim: Claim) -> Excerpt | None:
        """The Python of a claim. For a checked function, that is the function itself."""
        function = claim.routine.function if claim.routine else claim.body
        return self.python.of_function(function) if function else None

    def statement_of(self, theorem: Theorem) -> Excerpt | None:
        return self.coq.declaration(f"Statements.{theorem.layer.statements}", theorem.name)

    def proof_of(self, theorem: Theorem) -> Excerpt | None:
        return self.coq.declaration(f"{theorem.layer.folder}.{theorem.layer.proofs}", theorem.name)

    def contracts_in_coq(self, function: Excerpt) -> Excerpt | None:
        """The declaration that lists a function's contracts as Coq reads them."""
        module = f"Statements.Signatures.{Path(function.file).stem}"
        return self.coq.declaration(module, f"{function.name}'signature")

    def functions_citing(self, statement: PaperStatement) -> list[Excerpt]:
        """The core's functions whose docstring, or one of whose contracts, cites the statement."""
        return [
            function
            for function, node in self.python.core_functions.items()
            if _is_defined_by(node, statement)
            or any(_cites_first(text, statement) for text in _contract_descriptions(node))
        ]

    def _functions(self, section: Section) -> list[Excerpt]:
        """The functions of the core that cite the section, and those that its main claims call."""
        citing = self.functions_citing(section.statement) if section.statement else []
        sources = [source for claim in section.main_claims if (source := self.source_of(claim))]
        used = reachable(sources, enter=lambda excerpt: not excerpt.file.startswith(CORE_PACKAGES))
        called = [excerpt for excerpt in used if excerpt in self.python.core_functions]
        called.sort(key=lambda excerpt: not excerpt.file.startswith("nawrotzki_reference"))
        return list(dict.fromkeys(citing + called))

    def _find_uses(self) -> None:
        """Give each section the definitions that its code uses, and the results that Coq uses."""
        standing_for = self._lemmas_standing_for_sections()
        for section in self.every_section:
            code, proof = self._code_behind(section), self._proof(section)
            lemmas = self._lemmas_from(proof) if proof else set()
            for other in self.every_section:
                in_code = other.is_definition and not code.isdisjoint(self._defined_by(other))
                in_proof = not lemmas.isdisjoint(standing_for[other])
                # Two results may each cite a lemma of the other. The graph must have no cycle.
                if (in_code or in_proof) and section not in _with_all_used([other]):
                    section.uses.append(other)

    def _defined_by(self, section: Section) -> list[Excerpt]:
        nodes = self.python.core_functions
        statement = section.statement
        return [x for x in section.functions if statement and _is_defined_by(nodes[x], statement)]

    def _code_behind(self, section: Section) -> set[Excerpt]:
        """The core's functions that the section's code calls, directly or not.

        Contracts are left out. They mention later definitions, which the code does not need.
        """
        found = set(self._defined_by(section) if section.is_definition else section.functions)
        waiting = list(found)
        while waiting:
            function = waiting.pop()
            body_start = function.text.find(f"def {function.name}(")
            for use in function.uses:
                is_new = use.target in self.python.core_functions and use.target not in found
                if is_new and use.start > body_start:
                    found.add(use.target)
                    waiting.append(use.target)
        return found

    def _proof(self, section: Section) -> Excerpt | None:
        """The Coq proof of the section over the real numbers, which is the paper's setting."""
        if section.statement is None:
            return None
        for theorem in THEOREMS.get(section.statement.id, []):
            if theorem.layer.folder in (_PAPERS_PROOFS, _BOUNDS_PROOFS):
                return self.proof_of(theorem)
        return None

    def _lemmas_from(self, proof: Excerpt) -> set[Excerpt]:
        return set(filter(self.coq.is_lemma, reachable([proof], enter=self.coq.is_lemma)))

    def _lemmas_standing_for_sections(self) -> dict[Section, list[Excerpt]]:
        """For each section, the Coq lemmas whose use counts as a use of that section.

        One is its theorem. But the paper's theorems only put lemmas together, and other proofs
        cite those lemmas directly. So the main one counts too: of the lemmas that the theorem
        cites and that no earlier section has taken, it is the one that rests on the most others.
        """
        found: dict[Section, list[Excerpt]] = {section: [] for section in self.every_section}
        for section in self.every_section:
            proof = self._proof(section)
            if proof is None:
                continue
            found[section].append(proof)
            taken = {lemma for lemmas in found.values() for lemma in lemmas}
            cited = [use.target for use in proof.uses if self.coq.is_lemma(use.target)]
            free = [lemma for lemma in cited if lemma not in taken]
            if free and Path(proof.file).parent.name == _PAPERS_PROOFS:
                found[section].append(max(free, key=lambda x: len(self._lemmas_from(x))))
        return found


def _with_all_used(sections: Sequence[Section]) -> list[Section]:
    """These sections, and all that they use, directly or not."""
    found = list(sections)
    for section in found:  # The list grows as it is read.
        found += [used for used in section.uses if used not in found]
    return found


def _papers_sections(verdicts: Sequence[ClaimVerdict]) -> list[Section]:
    sections = []
    for part, statements in paper.PARTS.items():
        for statement in statements:
            claims = [x for x in CLAIMS.values() if paper.statement_of(x.id) is statement]
            audited = [x for claim in claims for x in verdicts if x.claim is claim]
            title = statement.title
            sections.append(Section(part, statement.id, title, statement, claims, audited))
    return sections


def _users_sections(verdicts: Sequence[ClaimVerdict]) -> list[Section]:
    own = [verdict for verdict in verdicts if not is_built_in(verdict.claim)]
    return [
        Section(USERS_PART, f"yours-{number}", verdict.claim.id, None, [verdict.claim], [verdict])
        for number, verdict in enumerate(own, start=1)
    ]


def _cites_first(text: str, statement: PaperStatement) -> bool:
    """Whether this statement is the first that the text cites by its title."""
    first = _CITATION.search(text)
    return first is not None and " ".join(first[0].split()) == statement.title


def _is_defined_by(function: ast.FunctionDef, statement: PaperStatement) -> bool:
    """Whether the function's docstring says that it comes from this statement."""
    return _cites_first(ast.get_docstring(function) or "", statement)


def _contract_descriptions(function: ast.FunctionDef) -> list[str]:
    calls = [decorator for decorator in function.decorator_list if isinstance(decorator, ast.Call)]
    constants = [x.value for call in calls for x in call.args if isinstance(x, ast.Constant)]
    return [constant for constant in constants if isinstance(constant, str)]
