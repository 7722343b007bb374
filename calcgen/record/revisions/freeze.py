"""Makes the record of a revision, or says at once every reason why it cannot."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from calcgen.document.calculation import Calculation
from calcgen.document.flags import approves_own_work, missing_revisions
from calcgen.errors import CalcError, Location, Problem, Problems, Text, listed
from calcgen.pipeline import calculate
from calcgen.project import Folder, Project, load_project
from calcgen.project.calc import SolveStep, within
from calcgen.project.cover import Cover
from calcgen.project.generated import HISTORY, history_json
from calcgen.project.office.model import USUAL_ROLES
from calcgen.project.review.reviewers import reviewers_of
from calcgen.record.audit.roster import entries_of
from calcgen.record.audit.signers import shared_roles
from calcgen.record.commands import REASON, command
from calcgen.record.notices.locating import refuse_if_void
from calcgen.record.register.upstream import stale_inputs, stale_sources
from calcgen.record.review.checking import review_obstacles
from calcgen.record.revisions.chain import broken_links
from calcgen.record.revisions.conclusion import unsupported_figures
from calcgen.record.revisions.folder import Revision, current_revision, revisions_of
from calcgen.record.revisions.proving import proven
from calcgen.record.revisions.remarks import (
    IF_A_COPY,
    IF_A_RIVAL,
    former_names,
    is_newly_renumbered,
)
from calcgen.record.revisions.rounds import FROZEN, frozen_json, unlisted_withdrawals
from calcgen.record.workspace import keep_pins, misnamed_reviews, read_project
from calcgen.record.writing import locked, write_files
from calcgen.render import package_pdf

_FIRST_ISSUE = re.compile(r"\W*(?:(?:initial|first|original)\b|$)", re.IGNORECASE)
_PAPER_HISTORY = "List revisions that were issued without calcgen under `history`."


@dataclass(frozen=True)
class Frozen:
    path: Path
    pages: int
    warnings: tuple[Problem, ...]


def freeze(folder: Path) -> Frozen:
    read = read_project(Folder(folder))
    project = _with_news(read, folder)
    try:
        calculation = calculate(project)
    except CalcError as error:
        raise CalcError.of([*error.problems, *_in_project(project, folder, None)]) from None
    if reasons := obstacles(folder, calculation):
        raise CalcError.of(reasons)
    package = package_pdf(calculation, draft=False)
    content, unproven = proven(package.pdf, calculation)
    path = current_revision(folder).path
    assert path
    with locked(path):
        if reasons := list(_out_of_turn(project, folder)):
            raise CalcError.of(reasons)
        keep_pins(project, folder)
        if project is not read:
            write_files({folder / HISTORY: project.snapshot[HISTORY]})
        write_files({path: content}, new=True)
        write_files({folder / FROZEN: frozen_json(project)})
    doubts = reservations(folder, calculation)
    return Frozen(
        path, package.pages, (*calculation.warnings, *package.warnings, *unproven, *doubts)
    )


def obstacles(folder: Path, calculation: Calculation | None = None) -> list[Problem]:
    """What stops the freeze. It writes nothing, and lays nothing out."""
    calculation = calculation or calculate(read_project(Folder(folder)))
    return [
        *_undisposed(calculation),
        *_in_project(calculation.project, folder, calculation),
        *review_obstacles(calculation),
    ]


def reservations(folder: Path, calculation: Calculation) -> list[Problem]:
    """What the freeze warns of, beyond the calculation's own warnings. None of it stops it."""
    project = _with_news(calculation.project, folder)
    return [
        *_renumbering(project, folder),
        *_doubts_of_review(project),
        *_doubts(project),
        *unsupported_figures(calculation),
    ]


def _in_project(project: Project, folder: Path, calculation: Calculation | None) -> list[Problem]:
    void = Problems()
    with void.gathered():
        refuse_if_void(folder)
    return void.found or [
        *_unready(project, calculation),
        *misnamed_reviews(project, folder),
        *_out_of_turn(project, folder),
    ]


def _with_news(project: Project, folder: Path) -> Project:
    """With what history.json does not yet say: withdrawals, and sources that no longer stand."""
    unlisted = [e for e in unlisted_withdrawals(folder) if e.revision == project.cover.revision]
    withdrawn = (*project.history.withdrawn, *unlisted)
    history = replace(project.history, withdrawn=withdrawn, stale=stale_sources(project, folder))
    if history == project.history:
        return project
    return load_project({**project.snapshot, HISTORY: history_json(history)})


def _doubts(project: Project) -> Iterator[Problem]:
    yield from stale_inputs(project)
    if gaps := missing_revisions(project):
        message = f"there is a gap in the history: it lacks {listed(gaps)}"
        yield Problem(message, f"The cover flags that. {_PAPER_HISTORY}").at(project.cover.revision)
    if approves_own_work(project):
        message = f"the preparer is also the {project.cover.approving_role}"
        yield Problem(message, "The cover flags that.", Location("project.yaml"))
    yield from _off_the_roster(project.cover, datetime.date.today())


def _off_the_roster(cover: Cover, day: datetime.date) -> Iterator[Problem]:
    for role in cover.roles:
        person = cover.person(role)
        entries = entries_of(cover.rules.roster, person, role) if person else []
        if person and entries and not any(entry.covers(day) for entry in entries):
            message = f"the roster does not let {person.name} sign as {role} today"
            remedy = "The record keeps this roster. To use another, withdraw it and freeze again."
            yield Problem(message, remedy).at(person.name)


def _renumbering(project: Project, folder: Path) -> list[Problem]:
    known = project.cover, project.history, revisions_of(folder)
    return former_names(*known) if is_newly_renumbered(*known) else []


def _doubts_of_review(project: Project) -> Iterator[Problem]:
    review, last, where = project.review, project.history.last, Location("review.yaml")
    again = "If that is not meant, withdraw the record, mend this and freeze again."
    if review is None:
        if last.has_review:
            message = f"revision {last.revision} had a review, and this one has no review.yaml"
            yield Problem(message, f"The record has no verification sheet. {again}")
        return
    reviewers = reviewers_of(project)
    for reviewer in (each for each in reviewers if review.signatures and not each.signature):
        message = f"{reviewer.name}'s part of the review is not signed"
        yield Problem(message, f"The verification sheet says so. {again}", where)
    if denied := dict.fromkeys(a.key for each in reviewers for a in each.answers if a.is_no):
        yield Problem(f"the checklist answers No for {listed(denied)}", again, where)
    # What a former reviewer answered may have been about another calculation.
    answered = {a.key for each in reviewers if not each.has_left for a in each.answers if a.text}
    if blank := [key for key in project.cover.rules.questions if key not in answered]:
        yield Problem(f"the checklist has no answer for {listed(blank)}", again, where)
    for number, comment in enumerate(review.comments, 1):
        if comment.closed and not comment.response.strip():
            message = f"review comment {number} is closed with no response"
            yield Problem(message, again).at(comment.comment)


def _trial_values(project: Project, calculation: Calculation | None) -> set[str]:
    """The inputs that a solve varies, and on whose typed value nothing depends."""
    solves = (step for step in within(project.calc.steps) if isinstance(step, SolveStep))
    varied = {str(name) for step in solves for name in step.vary}
    if calculation is None:
        return varied
    needs = [value.depends for value in calculation.values.values()]
    return varied.difference(*needs, *(check.depends for check in calculation.checks))


def _unready(project: Project, calculation: Calculation | None) -> Iterator[Problem]:
    cover, calc, trials = project.cover, project.calc, _trial_values(project, calculation)
    remedy = "Add `source:` with the key of a reference or an assumption."
    for name, entry in calc.inputs.items():
        if not (entry.source or entry.folder or name in trials):
            yield Problem(f"the input {name} has no source", remedy).at(name)
    for name, table in calc.data.items():
        if not table.source:
            yield Problem(f"the data table {name} has no source", remedy).at(name)
    yield from _unready_cover(cover)
    is_alone = not (cover.history or project.history.revisions)
    if is_alone and missing_revisions(project) and _FIRST_ISSUE.match(cover.reason):
        message = f"revision {cover.revision} has no history, and no reason but a first issue"
        remedy = f"A first issue is revision 0, 1 or A. {_PAPER_HISTORY} Say why under `reason`."
        yield Problem(message, remedy).at(cover.revision)
    for number, comment in enumerate(project.review.comments if project.review else (), 1):
        if not comment.closed:
            remedy = "Answer it under `response`. Its author then sets `closed: true`."
            if comment.response.strip():
                remedy = "It is answered. Send a new draft, so that its author can close it."
            yield Problem(f"review comment {number} is open", remedy).at(comment.comment)


def _unready_cover(cover: Cover) -> Iterator[Problem]:
    where, roster = Location("project.yaml"), cover.rules.roster
    for role in cover.roles:
        if not (person := cover.person(role)):
            entry = f"{role}: NAME" if role in USUAL_ROLES else f"people: {{{role}: NAME}}"
            yield Problem(f"no {role} is named", f"Add `{entry}`.", where)
        elif roster and not entries_of(roster, person, role):
            remedy = "Name someone who is, or ask whoever keeps the office's roster."
            yield Problem(f"{person.name} is not on the roster as {role}", remedy).at(person.name)
    for first, second in shared_roles(cover):
        place = person.name if (person := cover.person(second)) else None
        yield Problem(f"the {second} is the {first}", f"Name someone else as {second}.").at(place)
    for label, kind in cover.rules.fields.items():
        if kind and kind.required and not cover.boxes[label]:
            remedy = f"Add `{label}:` with its value under `cover`."
            yield Problem(f"the cover's field {label} is not filled in", remedy, where)


def _undisposed(calculation: Calculation) -> Iterator[Problem]:
    written = [step for section in calculation.project.calc.sections for step in section.steps]
    steps = {worked.id: step for worked, step in zip(calculation.steps, written, strict=True)}
    for check in calculation.checks:
        if not (check.passed or check.disposition.strip()):
            step = steps.get(check.step)
            yield Problem(
                f"the check {check.text} fails, and has no disposition",
                "Change the design, or say why it is accepted under `disposition`.",
                step.node.where if step else None,
            )


def _out_of_turn(project: Project, folder: Path) -> Iterator[Problem]:
    revision = project.cover.revision
    revisions = revisions_of(folder)
    issued = [entry.revision for entry in project.history.revisions]
    revise = command("revise", folder, REASON)
    if revision in (*issued, *(past.revision for past in project.cover.history)):
        message = f"revision {revision} is already issued"
        yield Problem(message, f"Open the next one: {revise}").at(revision)
    for entry in revisions:
        if entry.path and entry.state != "draft" and entry.revision not in issued:
            problem = _in_the_way(entry, revision, folder, revise)
            if entry.record and entry.record.cover.number != project.cover.number:
                problem = replace(problem, remedy=f"{problem.remedy}\n{IF_A_COPY}")
            yield problem
    for link in broken_links(project.history, revisions, absent_too=False):
        yield Problem(link, "Restore the record or history.json from your records system.")


def _in_the_way(entry: Revision, revision: Text, folder: Path, revise: str) -> Problem:
    withdraw = f"Set it aside first: {command('withdraw', folder, REASON)}"
    if entry.state == "missing":
        message = f"revision {entry.revision} was signed on paper, and {entry.path} is missing"
        return Problem(message, "Restore the record.")
    if entry.record and entry.fault:
        return Problem(entry.fault, IF_A_RIVAL if entry.is_issued else withdraw)
    if entry.revision == revision:
        remedy = f"It is issued. Open the next revision: {revise}" if entry.is_issued else withdraw
        return Problem(f"the record {entry.path} already exists", remedy)
    if entry.is_issued:
        message = f"revision {entry.revision} is issued, and is not yet in history.json"
        return Problem(message, f"Enter it there: {revise}").at(revision)
    return Problem(f"the record {entry.path} was never issued", withdraw).at(revision)
