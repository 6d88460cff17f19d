"""Choose the claims of an audit from the names on the command line, and say who proves each."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from nawrotzki.auditing import SEARCHES, discovery, routines
from nawrotzki.errors import InvalidInput
from nawrotzki.support import usercode
from nawrotzki.support.text import quoted, suggestion
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS, Theorem
from nawrotzki_proofs.language.claiming import Claim, claims_in, refusals_kept
from nawrotzki_proofs.planning import tasks
from nawrotzki_proofs.planning.tasks import Depth

_CLAIMS_BY_FILE: dict[Path, list[Claim]] = {}


def is_built_in(claim: Claim) -> bool:
    """Whether it is one of our claims. A user's claim may only have the id of one."""
    return CLAIMS.get(claim.id) is claim


@dataclass(frozen=True)
class SelectedClaim:
    """A claim to audit. `file` is the user's file that it came from, as the user spelt it."""

    claim: Claim
    file: str | None = None

    @property
    def is_the_contracts(self) -> bool:
        """Whether it stands for the decorators of the reference, which have their own search."""
        return self.claim is CLAIMS["contracts"]

    @property
    def failed_to_load(self) -> bool:
        """Whether `@claim` has refused it, for example because of an unknown annotation."""
        return bool(self.claim.refused) and self.claim.routine is None

    def theorems(self, methods: Collection[str]) -> list[Theorem]:
        """Our Coq theorems that these methods check for the claim."""
        if "coq" not in methods or not is_built_in(self.claim):
            return []
        return THEOREMS.get(self.claim.id, [])

    def needs_users_proof(self, methods: Collection[str]) -> bool:
        """Whether Coq looks for the user's own proof. Beside a search, only if a .v file exists."""
        if self.file is None or is_built_in(self.claim):
            return False
        if "coq" not in methods or self.is_beyond_coq:
            return False
        return set(methods) == {"coq"} or Path(self.file).with_suffix(".v").exists()

    @property
    def is_beyond_coq(self) -> bool:
        """Whether the claim is of a kind for which there is no Coq goal."""
        return self.claim.false or self.claim.routine is not None or bool(self.claim.refused)


def select(names: Sequence[str]) -> list[SelectedClaim]:
    """The claims that the names stand for. With no names, these are all of our own."""
    chosen: dict[str, SelectedClaim] = {}
    for name in names or CLAIMS:
        for selected in _named(name):
            id = selected.claim.id
            if chosen.setdefault(id, selected).claim is not selected.claim:
                raise InvalidInput(f"Two claims have the id {quoted(id)}. Rename one.")
    return list(chosen.values())


def _named(name: str) -> list[SelectedClaim]:
    """The claims that one name stands for. It is FILE.py::ID, FILE.py, or the id of one of ours."""
    stem, separator, id = name.partition(".py::")
    if separator:
        file = f"{stem}.py"
        claims = claims_in_file(file)
        matching = [claim for claim in claims if claim.id == id]
        if not matching:
            hint = suggestion(id, [claim.id for claim in claims])
            raise InvalidInput(
                f"{file} has no claim {quoted(id)}.{hint} `nawrotzki audit {file} --list` shows "
                "its claims."
            )
        return [SelectedClaim(claim, file) for claim in matching]
    if name.endswith(".py"):
        return [SelectedClaim(claim, name) for claim in claims_in_file(name)]
    if name not in CLAIMS:
        hint = suggestion(name, CLAIMS)
        raise InvalidInput(f"There is no claim {quoted(name)}.{hint} --list shows them all.")
    return [SelectedClaim(CLAIMS[name])]


def claims_in_file(path: str) -> list[Claim]:
    """The claims of a user's file, followed by one for each of its checked functions."""
    file = Path(path).resolve()
    if file not in _CLAIMS_BY_FILE:
        _CLAIMS_BY_FILE[file] = _load_claims(path, file)
    if not _CLAIMS_BY_FILE[file]:
        raise InvalidInput(
            f'{path} has no claim. Decorate a function with @claim("id"), @nz.checked or '
            "@nz.checked_step."
        )
    return _CLAIMS_BY_FILE[file]


def _load_claims(path: str, file: Path) -> list[Claim]:
    with refusals_kept(), discovery.recording(file) as decorations:
        names = usercode.names_in(path)
    claims = claims_in(names)
    claims += map(routines.claim_about, discovery.checked_functions(names, decorations))
    for unused in discovery.unused_decorations(file, decorations):
        id = discovery.unused_name(unused.name, [claim.id for claim in claims])
        claims.append(routines.claim_about_unused(id, unused))
    return claims


def covered(names: Sequence[str], depth: Depth, methods: Collection[str]) -> list[SelectedClaim]:
    """Those of the named claims to which one of the methods applies.

    It is an error if none applies to a claim that the user has named. The exception is Coq alone
    on a whole file: it passes over the false claims and the checked functions, if there are others.
    """
    every = select(names)
    result = [selected for selected in every if _some_method_applies(selected, depth, methods)]
    if not names:
        return result
    for selected in every:
        in_whole_file = selected.file in names and set(methods) == {"coq"}
        may_be_passed_over = in_whole_file and selected.is_beyond_coq and bool(result)
        if selected not in result and not may_be_passed_over:
            raise InvalidInput(
                f"No method of {', '.join(methods)} applies to the claim "
                f"{quoted(selected.claim.id)}. With the same --methods, --list shows the claims "
                "that are covered."
            )
    return result


def _some_method_applies(selected: SelectedClaim, depth: Depth, methods: Collection[str]) -> bool:
    claim = selected.claim
    if selected.theorems(methods) or selected.needs_users_proof(methods):
        return True
    if selected.failed_to_load:
        return True  # The report says what is wrong with it.
    if not any(method in SEARCHES for method in methods):
        return False
    if selected.is_the_contracts or claim.body is None:
        return True  # For a claim with no body, the report says why there is none.
    return any(task.is_among(methods) for task in tasks.main_tasks(claim, depth))


def for_coq(
    chosen: Sequence[SelectedClaim], methods: Collection[str]
) -> tuple[list[Theorem], dict[str, list[Claim]]]:
    """Our theorems of these claims, and for each of the user's files the claims to be proved."""
    theorems = [theorem for selected in chosen for theorem in selected.theorems(methods)]
    goals_by_file = defaultdict(list)
    for selected in chosen:
        if selected.file is not None and selected.needs_users_proof(methods):
            goals_by_file[selected.file].append(selected.claim)
    return theorems, dict(goals_by_file)
