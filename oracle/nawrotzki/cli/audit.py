"""`nawrotzki audit`."""

import os
import re
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from nawrotzki.auditing import exporting, reports, running, selection
from nawrotzki.auditing.selection import SelectedClaim
from nawrotzki.cli.output import NO, YES, note, say, say_json
from nawrotzki.cli.scratch import hypothesis_scratch
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.junit import junit
from nawrotzki.support import progress, watchdog
from nawrotzki.support.text import counted, printable, table
from nawrotzki_proofs.planning.tasks import DEPTHS
from nawrotzki_proofs.verdicts import ClaimVerdict


def run(arguments: Namespace) -> int:
    """Audit, list or export the claims, and return the exit code."""
    if sys.flags.optimize and sys.argv[1:2] == ["audit"]:
        return _restart_without_optimisation()
    _refuse_flags_without_effect(arguments)
    files.require_writable(arguments.junit, make_folder=True)
    files.require_writable(arguments.html)
    with watchdog.guarding_children():
        if arguments.export is not None:
            return _export(arguments)
        chosen = _chosen_claims(arguments)
        if arguments.list:
            return _list(chosen, arguments.json)
        _require_one_claim_that_loaded(chosen)
        verdicts = _audit(chosen, arguments)
    _report(verdicts, arguments)
    return YES if all(verdict.as_expected for verdict in verdicts) else NO


def _restart_without_optimisation() -> int:
    """Run the same command without `-O` and PYTHONOPTIMIZE, which remove asserts and contracts."""
    first_of_ours = len(sys.orig_argv) - len(sys.argv[1:])
    command = [sys.executable]
    for word in sys.orig_argv[1:first_of_ours]:
        if re.fullmatch(r"-[A-Za-z]+", word):  # Python's own flags may be joined, as in -BO.
            word = word.replace("O", "")
        if word != "-":
            command.append(word)
    command += sys.argv[1:]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONOPTIMIZE"}
    if command[1:] == sys.orig_argv[1:] and "PYTHONOPTIMIZE" not in os.environ:
        raise InvalidInput("The audit needs assert statements. Run Python without -O.")
    if sys.platform == "win32":  # There, exec returns to the shell at once, with the exit code 0.
        return subprocess.call(command, env=environment)
    return os.execve(sys.executable, command, environment)


def _refuse_flags_without_effect(arguments: Namespace) -> None:
    has_report = arguments.junit or arguments.html
    if arguments.export is not None and (has_report or arguments.list or arguments.shard):
        raise InvalidInput("--export checks nothing: omit --list, --junit, --html and --shard.")
    if arguments.list and has_report:
        note("nawrotzki: --list checks nothing, so no report is written.")


def _chosen_claims(arguments: Namespace) -> list[SelectedClaim]:
    """The claims of this shard to which one of the methods applies."""
    every = selection.covered(arguments.claims, DEPTHS[arguments.depth], arguments.methods)
    shard, shards = arguments.shard or (1, 1)
    chosen = every[shard - 1 :: shards]
    if not chosen:
        raise InvalidInput(
            f"Shard {shard} is empty: there are only {counted(len(every), 'claim')}."
        )
    return chosen


def _require_one_claim_that_loaded(chosen: list[SelectedClaim]) -> None:
    """A faulty claim does not block the others. But if there is no other, it is bad input."""
    if all(selected.failed_to_load for selected in chosen):
        raise InvalidInput("\n".join(f"{x.file}: {x.claim.refused}" for x in chosen))


def _list(chosen: list[SelectedClaim], as_json: bool) -> int:
    claims = [selected.claim for selected in chosen]
    if as_json:
        say_json(reports.list_document(claims))
    else:
        rows = [(printable(claim.id), printable(claim.statement)) for claim in claims]
        say(table(("claim", "statement"), rows))
    for claim in claims:
        if claim.refused:
            note(f"{claim.id}: {claim.refused}")
    return YES


def _audit(chosen: list[SelectedClaim], arguments: Namespace) -> list[ClaimVerdict]:
    """Run the audit. Standard error gets each verdict at once, and all of them on an interrupt."""
    options = running.AuditOptions(
        arguments.depth, arguments.methods, arguments.jobs, arguments.timeout, arguments.cache
    )
    finished: list[ClaimVerdict] = []

    def announce(verdict: ClaimVerdict) -> None:
        finished.append(verdict)
        if len(chosen) > 1:  # The report on a single claim follows at once.
            with progress.bars_hidden():
                note(f"[{len(finished)}/{len(chosen)}] {reports.one_line(verdict)}")

    try:
        with hypothesis_scratch():
            return running.audit(chosen, options, announce)
    except KeyboardInterrupt:
        if finished:
            detailed = bool(arguments.claims)
            note(reports.interrupted_text(finished, len(chosen), detailed, arguments.methods))
        raise


def _report(verdicts: list[ClaimVerdict], arguments: Namespace) -> None:
    if arguments.junit:
        files.write(arguments.junit, junit("nawrotzki audit", reports.test_cases(verdicts)))
    if arguments.html:
        from nawrotzki.auditing import page  # It loads Pygments.

        files.write(arguments.html, page.page(verdicts, arguments.depth))
    if arguments.json:
        say_json(reports.document(verdicts, arguments.depth))
    else:
        say(reports.text(verdicts, detailed=bool(arguments.claims), methods=arguments.methods))


def _export(arguments: Namespace) -> int:
    chosen = selection.covered(arguments.claims, DEPTHS[arguments.depth], ["coq"])
    _require_one_claim_that_loaded(chosen)
    theorems, goals_by_file = selection.for_coq(chosen, ["coq"])
    written = exporting.export(arguments.export, theorems, goals_by_file)
    left_out = {x.claim.id: x.claim.refused for x in chosen if x.claim.refused}
    left_out.update(written.left_out)
    if arguments.json:
        say_json({"version": VERSION, "files": written.files, "left_out": left_out})
        return YES
    folder = printable(arguments.export)
    say(f"Wrote {len(written.files)} files to {folder}. `make` there builds them.")
    for file in goals_by_file:
        proofs = printable(str(Path(file).with_suffix(".v")))
        say(f"The goals are in Goals.v. Prove them in Proofs.v, and copy that file to {proofs}.")
    for id, reason in left_out.items():
        say(printable(f"The claim {id} has no goal: {reason}"))
    return YES
