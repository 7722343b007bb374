"""`status` and `diff`."""

from __future__ import annotations

import shlex
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcgen.cli.terminal import harmless, print_json, print_rows, styled

if TYPE_CHECKING:
    from calcgen.engine.changes import Changes
    from calcgen.record.folder import Revision
    from calcgen.record.reading import Record


def status(arguments: Namespace) -> int:
    from calcgen.project import Folder
    from calcgen.record.folder import revisions_of
    from calcgen.record.reading import cover_of

    folder = arguments.folder
    cover, revisions = cover_of(Folder(folder)), revisions_of(folder)
    remark, command = _next(folder)
    if arguments.json:
        named = {
            "format": 1,
            "number": cover.number,
            "title": cover.title,
            "revision": cover.revision,
        }
        print_json(
            {**named, "revisions": list(map(_plain, revisions)), "remark": remark, "next": command}
        )
    else:
        print(styled(harmless(f"{cover.number}  {cover.title}"), "strong"))
        print_rows([row for entry in revisions for row in _rows(entry)])
        print_next(folder)
    return 1 if any(entry.state in ("missing", "damaged") for entry in revisions) else 0


def print_next(folder: Path) -> None:
    remark, command = _next(folder)
    print(harmless(f"{remark} Next: {command}".strip()))


def next_signature(record: Record, target: Path) -> str:
    """The line that says who signs next, or "" if all have."""
    remark, command = _next_signature(record, shlex.quote(str(target)))
    return harmless(f"{remark} Next: {command}") if command else ""


def _next_signature(record: Record, target: str) -> tuple[str, str]:
    from calcgen.project.cover import ROLES

    for role in ROLES[len(record.signed) :]:
        name = person.name if (person := record.cover.person(role)) else f"the {role}"
        return f"It waits for {name}.", f"calcgen sign {target} --as {role} --key FILE.p12"
    return "", ""


def _next(folder: Path) -> tuple[str, str]:
    """How things stand, and the command to run."""
    from calcgen.project import Folder
    from calcgen.project.cover import ROLES
    from calcgen.record.folder import changed_files, current_revision, revisions_of
    from calcgen.record.reading import history_of

    files, current, name = Folder(folder), current_revision(folder), shlex.quote(str(folder))
    revise, withdraw = (f'calcgen {verb} {name} --reason "..."' for verb in ("revise", "withdraw"))
    entered = [entry.revision for entry in history_of(files).revisions]
    for entry in revisions_of(folder):
        is_open = entry.revision not in entered
        if entry.state == "damaged" or (entry.state == "missing" and is_open):
            return f"Restore the record of revision {entry.revision}.", f"calcgen verify {name}"
        if entry.record and is_open and entry.revision != current.revision:
            remark = f"project.yaml has left revision {entry.revision} behind."
            return remark, revise if entry.is_issued else withdraw
    if current.record is None:
        return f"Revision {current.revision} is open to edit.", f"calcgen freeze {name}"
    changed = ", ".join(changed_files(current.record.snapshot, files))
    if current.is_issued:
        since = f" Changed since: {changed}." if changed else ""
        return f"Revision {current.revision} is issued.{since}", revise
    if changed:
        return f"Changed since the freeze: {changed}.", withdraw
    if sum(s.field in ROLES for s in current.record.signatures) > len(current.record.signed):
        return "It was signed out of order, or by someone who is not named.", withdraw
    return _next_signature(current.record, name)


def _rows(entry: Revision) -> list[tuple[str, ...]]:
    from calcgen.record.findings import when

    where = entry.fault or ("" if entry.state == "draft" else str(entry.path or "issued on paper"))
    rows: list[tuple[str, ...]] = [(f"R{entry.revision}", entry.state, where)]
    for role, signature in entry.record.signed.items() if entry.record else ():
        rows.append(("", f"  {role}", f"{signature.name}, {when(signature.time)}"))
    if entry.scan:
        rows.append(("", "", f"signed on paper, and the ink is not checked: {entry.scan}"))
    return rows


def _plain(entry: Revision) -> dict[str, Any]:
    signed = entry.record.signed if entry.record else {}
    return {
        "revision": entry.revision,
        "state": entry.state,
        "record": str(entry.path) if entry.path and entry.path.exists() else None,
        "scan": str(entry.scan) if entry.scan else None,
        "signers": [
            {"role": role, "name": s.name, "time": s.time.isoformat() if s.time else None}
            for role, s in signed.items()
        ],
    }


def diff(arguments: Namespace) -> int:
    from calcgen.record import digests

    changes = digests.diff(arguments.folder, arguments.old, arguments.new)
    if arguments.json:
        content = {k: v for k, v in asdict(changes).items() if not k.startswith("barred_")}
        print_json({"format": 1, **content, "new": changes.new or None})
    else:
        _print_changes(changes)
    return 0


def _print_changes(changes: Changes) -> None:
    new = f"revision {changes.new}" if changes.new else "the working files"
    print(styled(f"From revision {changes.old} to {new}", "strong"))
    others = {f"step {name}": how for name, how in changes.steps.items()} | dict(changes.parts)
    sections: dict[str, Sequence[Sequence[str]]] = {
        "Inputs": [
            (c.name, c.how, " -> ".join(filter(None, [c.old, c.new]))) for c in changes.inputs
        ],
        "Steps and other parts": list(others.items()),
        "Results that moved": [
            (r.name, r.old, "->", r.new, r.change, f"because of {', '.join(r.causes)}")
            for r in changes.results
        ],
        "Checks that flipped": [
            ("FAIL -> PASS" if c.passed else "PASS -> FAIL", c.text) for c in changes.checks
        ],
    }
    for title, rows in sections.items():
        if rows:
            print(f"\n{title}")
            print_rows(rows)
    if not any(sections.values()):
        print("No input, step or result changed.")
