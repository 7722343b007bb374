"""Signs a record with a key, or files the scan of a cover that was signed in ink."""

import datetime
import hashlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from calcgen import limits
from calcgen.document.calculation import Calculation
from calcgen.errors import CalcError, Problem, listed, suggestion
from calcgen.project import Folder, Project
from calcgen.project.cover import Person
from calcgen.project.names import is_certified_as
from calcgen.project.office.model import Office
from calcgen.project.review.reviewers import reviewers_of
from calcgen.record.audit.auditor import Auditor
from calcgen.record.audit.certificates import key_of, unfit
from calcgen.record.audit.roster import not_authorised
from calcgen.record.audit.signatures import check_signatures, time_stamp_on
from calcgen.record.audit.signers import check_signers
from calcgen.record.commands import REASON, command
from calcgen.record.findings import Finding, when
from calcgen.record.format.pdf import RECORD_BYTES
from calcgen.record.format.reading import (
    Record,
    certificates_of,
    cover_of,
    name_on,
    parse_record,
    read_record,
    signed_data,
)
from calcgen.record.notices.locating import refuse_if_void
from calcgen.record.register.upstream import stale_inputs
from calcgen.record.review.checking import certificate_hash
from calcgen.record.revisions.conclusion import doubts_for_signers
from calcgen.record.revisions.folder import SCAN, changed_files, current_revision, scan_beside
from calcgen.record.revisions.rounds import withdrawal_beside, withdrawn_words
from calcgen.record.signing import pades
from calcgen.record.signing.keys import SigningKey
from calcgen.record.signing.scans import check_scan
from calcgen.record.writing import locked, read_file, write_files

Confirm = Callable[[Calculation, tuple[Problem, ...]], None]
_SCANS = {
    b"%PDF": ".pdf",
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"II*": ".tif",
    b"MM\0": ".tif",
}


@dataclass(frozen=True)
class SignOff:
    # The file that was written: the record, or the scan.
    path: Path
    record: Record
    warnings: tuple[Problem, ...]


def sign(
    target: Path,
    role: str,
    open_key: Callable[[Person], AbstractContextManager[SigningKey]],
    timestamp: str = "",
    confirm: Confirm = lambda calculation, warnings: None,
) -> SignOff:
    """`target` is a project folder or a record. `open_key` is given whoever has the role.

    `confirm` is given the calculation and the warnings once all is in order, and may raise.
    """
    path = _record_of(target)
    _check_turn(record := read_record(path), path, role)
    if (person := record.cover.person(role)) is None:
        raise CalcError(f"the record names no {role}", "Withdraw it, name one, and freeze again.")
    office = cover_of(Folder(target)).rules if target.is_dir() else Office()
    # All that waits for a person comes before the lock.
    with open_key(person) as key:
        _check_key(record, role, key, office)
        calculation, warnings = _audited(record, path, target)
        warnings += tuple(_other_review_key(calculation.project, role, key))
        confirm(calculation, warnings)
        with locked(path):
            _check_turn(read_record(path), path, role)
            content = pades.signed(record.content, calculation.project, role, key, timestamp)
            after = parse_record(content)
            if timestamp and time_stamp_on(after.signatures[-1]):
                from calcgen.record.signing.long_term import with_validation_data

                content, lacking = with_validation_data(after.content, after.signatures[-1])
                after, warnings = parse_record(content), (*warnings, *lacking)
            findings = [check_signatures(after), check_signers(after, None)[0]]
            refuse_faults(findings, "once signed, the record")
            _check_unchanged(record, path)
            write_files({path: after.content})
    return SignOff(path, after, warnings)


def file_scan(
    target: Path, scan: Path, confirm: Confirm = lambda calculation, warnings: None
) -> SignOff:
    """Issues the record on paper. The record itself stays as it is."""
    path, content = _record_of(target), read_file(scan, limits.FILE_BYTES)
    ending = next((end for start, end in _SCANS.items() if content.startswith(start)), None)
    if ending is None:
        raise CalcError(f"{scan} is not a PDF, PNG, JPEG or TIFF file", "Scan the signed cover.")
    _check_unissued(record := read_record(path), path)
    if content == record.content:
        raise CalcError(f"{scan} is the record itself", "Give the scan of the signed cover.")
    check_scan(content, record, scan)
    calculation, warnings = _audited(record, path, target)
    confirm(calculation, warnings)
    filed = path.with_name(SCAN.format(path.stem, ending))
    with locked(path):
        _check_unissued(record, path)
        _check_unchanged(record, path)
        write_files({filed: content}, new=True)
    return SignOff(filed, record, warnings)


def _record_of(target: Path) -> Path:
    refuse_if_void(target)
    if not target.is_dir():
        read_file(target, RECORD_BYTES)
        return target.resolve() if target.is_symlink() else target
    current = current_revision(target)
    if not (current.path and current.path.exists()):
        raise CalcError(
            f"revision {current.revision} has no record to sign",
            f"Make it: {command('freeze', target)}",
        )
    return current.path


def _check_unissued(record: Record, path: Path) -> None:
    if scan := scan_beside(path):
        raise CalcError(f"{path} is already issued: {scan.name} is its signed cover")
    if not record.waiting:
        raise CalcError(f"{path} is already issued, with all its signatures")


def _check_turn(record: Record, path: Path, role: str) -> None:
    made, roles = (
        {signature.field: signature for signature in record.signatures},
        record.cover.roles,
    )
    if role not in roles:
        remedy = suggestion(role, roles, f"Its roles are {listed(roles)}.")
        raise CalcError(f"the record has no role {role}", remedy)
    if role in made:
        message = f"{made[role].name} already signed as the {role}, {when(made[role].time)}"
        raise CalcError(message, "calcgen status shows who is next.")
    _check_unissued(record, path)
    for earlier in roles[: roles.index(role)]:
        if earlier not in made:
            raise CalcError(
                f"the {earlier} has not signed yet", f"The order is {', '.join(roles)}."
            )
    for signature in (s for s in record.signatures if s.locks):
        raise CalcError(
            f"{signature.name} locked the document, so that nobody can sign after them",
            "Withdraw the record and freeze it again. Sign without locking the document.",
        )


def _check_key(record: Record, role: str, key: SigningKey, office: Office) -> None:
    """`office` is as it is now, since a key may have been retired after the freeze."""
    cover, file = record.cover, key.place
    person, holder = cover.person(role), name_on(key.chain[0])
    if not (person and is_certified_as(person, holder)):
        raise CalcError(
            f"{file} is the key of {holder}, and the {role} is "
            f"{(person.certificate_name or person.name) if person else 'not named'}",
            f"Use the {role}'s own key. If this is it, withdraw the record, and give the key's "
            f"name in project.yaml, as in {role}: {{name: NAME, certificate_name: {holder!r}}}.",
        )
    check_fit(key, role, cover.rules, office)
    for first in (a for a, b in cover.rules.independent(cover.roles) if b == role):
        theirs = next(s for s in record.signatures if s.field == first)
        if key_of(certificates_of(signed_data(theirs.container))[0]) == key_of(key.chain[0]):
            raise CalcError(f"{file} holds the {first}'s key", f"The {role} needs their own key.")


def check_fit(key: SigningKey, role: str, *offices: Office) -> None:
    """Refuses a key that may not sign now in this role. An empty `role` is any."""
    now = datetime.datetime.now().astimezone()
    if reason := unfit(key.chain[0], now):
        raise CalcError(
            f"the certificate in {key.place} {reason}",
            "Check this machine's clock, or get another key from your issuer or calcgen keygen.",
        )
    for office in offices:
        if reason := not_authorised(office.roster, role, key.chain[0], now):
            raise CalcError(
                f"the certificate of {name_on(key.chain[0])} in {key.place} {reason}",
                "Ask whoever keeps the office's roster. A record keeps the roster that it was "
                "frozen with, so after a change it must be withdrawn and frozen again.",
            )


def _other_review_key(project: Project, role: str, key: SigningKey) -> Iterator[Problem]:
    """Anyone can make a key in the reviewer's name, and they alone know whether it is theirs."""
    own = hashlib.sha256(key.chain[0].dump()).hexdigest()
    for reviewer in reviewers_of(project):
        signature = reviewer.signature if role in reviewer.roles else None
        if signature and certificate_hash(signature) != own:
            message = "the review in your name was signed with another certificate than this"
            yield Problem(message, "If you did not sign it, have the record withdrawn.")


def _audited(record: Record, path: Path, target: Path) -> tuple[Calculation, tuple[Problem, ...]]:
    """Refuses a record that is not sound."""
    if withdrawn := withdrawal_beside(record, path):
        remedy = "Sign the record that was frozen after it."
        raise CalcError(f"{path} {withdrawn_words(withdrawn)}", remedy)
    if target.is_dir() and (changed := changed_files(record.snapshot, Folder(target))):
        raise CalcError(
            "the files have changed since the freeze: "
            + ", ".join(f"{name} was {how}" for name, how in changed.items()),
            f"Undo that, or run {command('withdraw', target, REASON)} and freeze again.",
        )
    auditor = Auditor(record)
    audit = auditor.audit(path)
    findings = audit.findings
    refuse_faults(list(findings), "the record")
    assert isinstance(auditor.calculation, Calculation)
    warnings = [
        Problem("the record's numbers hold, but its pages are not proven", finding.details[0])
        for finding in findings
        if (finding.topic, finding.outcome) == ("pages", "not proven")
    ]
    warnings += map(Problem, audit.advisories)
    warnings += stale_inputs(auditor.calculation.project, path)
    warnings += doubts_for_signers(auditor.calculation)
    return auditor.calculation, tuple(warnings)


def _check_unchanged(record: Record, path: Path) -> None:
    if read_file(path, RECORD_BYTES) != record.content:
        raise CalcError(f"another program changed {path} meanwhile", "Run the command again.")


def refuse_faults(findings: list[Finding], subject: str) -> None:
    faults = [finding for finding in findings if finding.outcome in ("fails", "differs")]
    if faults:
        raise CalcError.of(
            Problem(
                f"{subject} fails the audit of its {f.topic}", "\n".join([f.summary, *f.details])
            )
            for f in faults
        )
