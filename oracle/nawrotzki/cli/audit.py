"""`nawrotzki audit`."""

from argparse import Namespace
from pathlib import Path

from nawrotzki.auditing import exporting, page, reports, running
from nawrotzki.cli.output import NO, YES, say, say_json
from nawrotzki.cli.scratch import hypothesis_scratch
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.junit import junit
from nawrotzki.support.text import counted, printable, table
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.planning.tasks import DEPTHS


def run(arguments: Namespace) -> int:
    files.require_writable(arguments.junit, make_folder=True)
    files.require_writable(arguments.html)
    depth, methods = DEPTHS[arguments.depth], arguments.methods
    if arguments.export is not None:
        if arguments.list or arguments.junit or arguments.html or arguments.shard:
            raise InvalidInput("--export checks nothing: omit --list, --junit, --html and --shard.")
        return _export(arguments, running.covered(arguments.claims, depth, ["coq"]))
    every = running.covered(arguments.claims, depth, methods)
    shard, shards = arguments.shard or (1, 1)
    claims = every[shard - 1 :: shards]
    if not claims:
        raise InvalidInput(
            f"Shard {shard} is empty: there are only {counted(len(every), 'claim')}."
        )
    if arguments.list:
        rows = [(claim.id, claim.statement) for claim in claims]
        if arguments.json:
            say_json({"version": VERSION, "claims": [{"id": a, "statement": b} for a, b in rows]})
        else:
            say(table(("claim", "statement"), [tuple(map(printable, row)) for row in rows]))
        return YES
    with hypothesis_scratch():
        findings = running.audit(arguments.claims, claims, depth, arguments.jobs, methods)
    if arguments.junit:
        files.write(arguments.junit, junit("nawrotzki audit", reports.test_cases(findings)))
    if arguments.html:
        files.write(arguments.html, page.page(findings, arguments.depth))
    if arguments.json:
        say_json(reports.document(findings, arguments.depth))
    else:
        say(reports.text(findings, bool(arguments.claims), methods))
    return YES if all(finding.as_expected for finding in findings) else NO


def _export(arguments: Namespace, claims: list[Claim]) -> int:
    theorems, own = running.for_coq(arguments.claims, claims, ["coq"])
    written = exporting.export(arguments.export, theorems, own)
    where = printable(arguments.export)
    if arguments.json:
        say_json({"version": VERSION, "files": written})
        return YES
    say(f"Wrote {len(written)} files to {where}. `make` there builds them.")
    for file in own:
        proof = printable(str(Path(file).with_suffix(".v")))
        say(f"The goals are in Goals.v. Prove them in Proofs.v, and copy that file to {proof}.")
    return YES
