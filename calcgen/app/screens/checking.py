"""An opened PDF. A checker goes through its lines, and an approver reads its summary."""

import hashlib
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import get_args

from calcgen.app.editing.saving import changed_elsewhere
from calcgen.app.editing.wording import page_message
from calcgen.app.screens.keys import certificate_links, chosen_key, key_choices, sign_record
from calcgen.app.screens.screen import Fields, Host, Reply, View, action, macro, part
from calcgen.app.screens.sending import record_name, round_name
from calcgen.app.screens.ticks import ReviewNotes, line_marks
from calcgen.app.screens.tracing import Tracing
from calcgen.app.watching import Stamp
from calcgen.document.building import document_of
from calcgen.document.calculation import Calculation
from calcgen.document.review.sheet import PrintedComment, PrintedReview, reviews_of
from calcgen.errors import CalcError
from calcgen.pipeline import calculate
from calcgen.project import Project
from calcgen.project.cover import Cover
from calcgen.project.review.model import REVIEW, VerificationMethod
from calcgen.project.review.reviewers import name_of
from calcgen.record.audit.auditor import audit
from calcgen.record.findings import MEANINGS, Audit
from calcgen.record.format.reading import Record
from calcgen.record.register.upstream import stale_inputs
from calcgen.record.review import editing
from calcgen.record.review.checking import false_signatures
from calcgen.record.review.exchange import open_pdf, return_name, write_return
from calcgen.record.review.receiving import receive
from calcgen.record.review.signing import sign_review
from calcgen.record.revisions.conclusion import doubts_for_signers
from calcgen.record.signing.summary import summary_of
from calcgen.render.prose import prose_html


class Checking(Tracing):
    # As the PDF has it, without this reviewer's notes.
    given: Calculation
    record: Record | None = None

    def __init__(self, host: Host, path: Path) -> None:
        super().__init__(host, path)
        self.role, self.shows_summary = "", False
        self._read_at: Stamp = ()
        self._marks: dict[str, str] = {}
        self._audit: Audit | None = None
        # The file that was written for the preparer, while it holds all that is noted.
        self._returned: Path | None = None

    def drawn(self) -> View:
        self.watch(self.path)
        try:
            self._read()
            notes = self._notes()
            project = self._project(notes)
        except CalcError as error:
            self.calculation = self.document = None
            title = f"{self.path.name} cannot be opened"
            failure = macro("parts", "failure", title, self.placed(error.problems))
            return View(self.path.name, macro("parts", "state", self.path.name), failure)
        self.calculation = replace(self.given, project=project)
        fingerprint = self.given.project.snapshot.fingerprint
        cover, document = project.cover, document_of(self.calculation)
        # A comment that its author has just closed shows so, though they have yet to sign that.
        name, unsettled = name_of(cover, self.role), self._open_comments(self.calculation)
        comments = tuple(
            replace(c, closed=c not in unsettled) if c.author == name else c
            for c in document.comments
        )
        self.document = replace(document, fingerprint=fingerprint, comments=comments)
        ticked = {line for line, mark in self._marks.items() if notes.ticks.get(line) == mark}
        context = {
            "role": self.role,
            "name": name,
            "record": self.record,
            "turn": self._turn,
            "may_review": self._may_review,
            "own": self._own_review(self.calculation),
            "lines": self._marks,
            "ticked": ticked,
            "cleared": self._changed(notes) - ticked,
            "returned": self._returned,
            "altered": self._altered,
            "has_project": bool(self._home),
        }
        title = f"{cover.number} R{cover.revision}: {cover.title}"
        bar = part("reader_bar", **context, cover=cover, shows_summary=self.shows_summary)
        if self.shows_summary:
            return View(title, bar, part("summary", **context, **self._summary()))
        methods = get_args(VerificationMethod)
        panel = part("checker_panel", **context, document=self.document, methods=methods)
        return View(title, bar, self.page("checker_tools", **context), panel, self.drawing)

    def _read(self) -> None:
        if self._read_at == self.stamps[self.path]:
            return
        opened = open_pdf(self.path)
        self.given, self.record = calculate(opened.project), opened.record
        self._marks, self._audit, self._returned = line_marks(self.given), None, None
        self._read_at, cover = self.stamps[self.path], opened.project.cover
        self._choose(self._next_signer(cover) if self.record else self._next_reviewer())

    def _next_signer(self, cover: Cover) -> str:
        """A record may come too early to somebody later in the order, whose key is here."""
        waiting = cover.roles[cover.roles.index(self._turn) :] if self._turn else cover.roles[-1:]
        own = (role for role in waiting if key_choices(self.host, cover.person(role))["kept"])
        return next(own, waiting[0])

    def _choose(self, role: str) -> None:
        cover = self.given.project.cover
        self.role, self._returned = role, None
        self.shows_summary = role == "preparer" or role == cover.approving_role
        self.shows_summary &= bool(self.record) or not self._open_comments(self.given)

    @property
    def _turn(self) -> str:
        """The role that signs the record next."""
        roles = self.record.cover.roles[len(self.record.signed) :] if self.record else ()
        return next(iter(roles), "")

    @property
    def _home(self) -> Path | None:
        return self.host.project_holding(self.path)

    @property
    def _altered(self) -> list[str]:
        """Where the PDF gives this reviewer other words than they signed."""
        own = None if self._returned else self._own_review(self.given)
        return list(map(page_message, own.faults)) if own else []

    @property
    def _may_review(self) -> bool:
        return self.role != "preparer" and bool(self._turn or not self.record)

    def _next_reviewer(self) -> str:
        """The first who has signed and must look again; or else the first who has not signed."""
        cover = self.given.project.cover
        roles = cover.roles[1:] or cover.roles
        signed = {role: own for role in roles if (own := self._own_review(self.given, role))}
        waiting = [r for r, own in signed.items() if own.time and not own.is_current]
        waiting += [role for role in roles if self._open_comments(self.given, role)]
        waiting += [role for role in roles[:-1] if not (role in signed and signed[role].time)]
        return min(waiting, key=roles.index, default=roles[0])

    def _own_review(self, calculation: Calculation, role: str = "") -> PrintedReview | None:
        name = name_of(calculation.project.cover, role or self.role)
        return next((each for each in reviews_of(calculation) if each.name == name), None)

    def _open_comments(self, calculation: Calculation, role: str = "") -> list[PrintedComment]:
        """By the reviewer's own word, whether or not they have signed it yet."""
        name, review = (
            name_of(calculation.project.cover, role or self.role),
            calculation.project.review,
        )
        own = (c for c in document_of(calculation).comments if c.author == name) if review else ()
        return [c for c in own if review and not review.comments[c.number - 1].closed]

    def _summary(self) -> dict[str, object]:
        if self.record and self._audit is None:
            self._audit = audit(self.path, self.host.trust)
        stale = stale_inputs(self.given.project, self.path if self.record else None)
        return {
            "summary": summary_of(self.given),
            "document": document_of(self.given),
            "audit": self._audit,
            "doubts": self.placed(false_signatures(self.given.project)),
            "stale": self.placed([*stale, *doubts_for_signers(self.given)]),
            "meanings": MEANINGS,
            "prose": prose_html,
        }

    def _notes_at(self, fingerprint: str) -> Path:
        name = hashlib.sha256(f"{fingerprint} {self.role}".encode()).hexdigest()[:32]
        return self.host.home.folder / "notes" / f"{name}.yaml"

    def _notes(self) -> ReviewNotes:
        """A new round starts with the ticks of the round that this reviewer last signed."""
        self.watch(path := self._notes_at(self.given.project.snapshot.fingerprint))
        if notes := ReviewNotes.read(path):
            return notes
        return ReviewNotes(self._last_round().ticks)

    def _last_round(self) -> ReviewNotes:
        last = self._own_review(self.given)
        return (last and ReviewNotes.read(self._notes_at(last.fingerprint))) or ReviewNotes()

    def _changed(self, notes: ReviewNotes) -> set[str]:
        """The lines that are new or different since this reviewer last signed or ticked."""
        seen = self._last_round().seen
        changed = {line for line, mark in self._marks.items() if seen and seen.get(line) != mark}
        return changed | (notes.ticks.keys() & self._marks.keys())

    def _project(self, notes: ReviewNotes) -> Project:
        project = self.given.project
        return editing.with_review(project, notes.review.encode()) if notes.review else project

    def _current(self) -> Project:
        if not (self.calculation and self._may_review):
            raise CalcError("this PDF takes no review from you", "Choose your role at the top.")
        return self.calculation.project

    def _keep(self, notes: ReviewNotes) -> Reply:
        notes.seen = self._marks
        notes.write(self._notes_at(self.given.project.snapshot.fingerprint))
        self.redraw()
        return {"done": True}

    def _keep_review(self, project: Project) -> Reply:
        self._returned = None
        return self._keep(ReviewNotes(self._notes().ticks, project.snapshot[REVIEW].decode()))

    @action
    def show(self, fields: Fields) -> Reply:
        if fields["value"] in self.given.project.cover.roles:
            self._choose(fields["value"])
        else:
            self.shows_summary = fields["part"] == "summary"
        self.redraw()
        return {}

    @action
    def pdf(self, _: Fields) -> Reply:
        return {"download": self.host.offered(self.path.name, self.path.read_bytes())}

    @action
    def trust(self, fields: Fields) -> Reply:
        self.host.add_trust(*fields.file("file"))
        self._audit = None
        self.redraw()
        return {}

    @action
    def drop(self, fields: Fields) -> Reply:
        return {"go": self.host.address_of_dropped(*fields.file("file"))}

    @action
    def tick(self, fields: Fields) -> Reply:
        notes, line = self._notes(), fields["line"]
        if self._marks.get(line) != fields["mark"]:
            raise changed_elsewhere("this line")
        notes.ticks.pop(line, None)
        notes.ticks |= {line: fields["mark"]} if fields["on"] else {}
        return self._keep(notes)

    @action
    def comment_form(self, fields: Fields) -> Reply:
        review, number = self._current().review, fields["number"]
        text = review.comments[int(number) - 1].comment if review and number else ""
        title = f"Comment on {fields['step']}" if fields["step"] else "Comment"
        hidden = {"step": fields["step"], "number": number}
        words = title, "", "comment", "Save", "comment"
        return {"dialog": macro("parts", "ask", *words, hidden=hidden, value=text)}

    @action
    def comment(self, fields: Fields) -> Reply:
        own, text = (self._current(), self.role), fields["text"]
        if fields["number"]:
            return self._keep_review(editing.reword_comment(*own, int(fields["number"]), text))
        return self._keep_review(editing.add_comment(*own, text, fields["step"]))

    @action
    def remove_comment(self, fields: Fields) -> Reply:
        number = int(fields["number"])
        return self._keep_review(editing.remove_comment(self._current(), self.role, number))

    @action
    def close_comment(self, fields: Fields) -> Reply:
        own = self._current(), self.role, int(fields["number"])
        return self._keep_review(editing.close_comment(*own, not fields["again"]))

    @action
    def answer(self, fields: Fields) -> Reply:
        own = self._current(), self.role
        if fields["key"]:
            return self._keep_review(editing.answer(*own, fields["key"], fields["value"]))
        return self._keep_review(editing.set_method(*own, fields["value"]))

    @action
    def sign_form(self, fields: Fields) -> Reply:
        """To return it, to accept a draft, or to sign a record."""
        if self.calculation is None:
            raise CalcError("this PDF cannot be read")
        unsettled, ticks = self._open_comments(self.calculation), self._notes().ticks
        cover = self.given.project.cover
        keys = key_choices(self.host, cover.person(self.role))
        if fields["returning"]:
            form = self.role, keys, self._seen, unsettled, self._altered
            return {"dialog": macro("signing", "send_back", *form)}
        if unsettled:
            message = f"{len(unsettled)} of your comments {'are' if unsettled[1:] else 'is'} open"
            raise CalcError(message, "Close each that is answered, or return the calculation.")
        own = self._own_review(self.calculation)
        cautions = {
            "unticked": sum(ticks.get(line) != mark for line, mark in self._marks.items()),
            "unanswered": not own or any(not answer.text for answer in own.answers),
            "denied": [answer.question for answer in own.answers if answer.is_no] if own else [],
            "altered": self._altered,
            "is_frozen": bool(self.record),
            "has_notes": self.calculation.project.snapshot != self.given.project.snapshot,
        }
        # An approver has just read the summary, and is not expected to tick or to answer.
        is_brief = self.shows_summary and self.role in ("preparer", cover.approving_role)
        shown = () if is_brief else (summary_of(self._to_sign()), cautions)
        return {"dialog": macro("signing", "sign", self.role, keys, self._seen, *shown)}

    def _to_sign(self) -> Calculation:
        """A draft's flags are those that will remain once this reviewer has signed again."""
        assert self.calculation
        project = self.calculation.project
        if self.record or not project.review:
            return self.given
        name = name_of(project.cover, self.role)
        others = tuple(s for s in project.review.signatures if name_of(project.cover, s.by) != name)
        review = replace(project.review, signatures=others)
        project = replace(self.given.project, review=review)
        return replace(self.given, project=project)

    @property
    def _seen(self) -> str:
        assert self.calculation
        record = self.record.sha256 if self.record else ""
        return f"{self.role} {self.calculation.project.snapshot.fingerprint} {record}"

    @action
    def sign(self, fields: Fields) -> Reply:
        if not self.calculation or fields["seen"] != self._seen:
            raise changed_elsewhere("the PDF or your review")
        if not self.record:
            return self._send(self._current(), fields, "Accepted")
        role = self.role
        if isinstance(signed := sign_record(self, role, fields), dict):
            return signed
        self.redraw()
        self.view()
        self.role, self.shows_summary = role, True
        self.redraw()
        rest = f"It goes next to the {self._turn}." if self._turn else "It is issued."
        filing = "" if self._home else " The preparer files it with the project."
        text = f"You signed as the {role}. {rest}{filing}"
        name, warnings = record_name(signed.record), self.placed(signed.warnings)
        return self._written("Signed", text, self.path, name, fields, warnings)

    @action
    def send_back(self, fields: Fields) -> Reply:
        project = self._current()
        if fields["seen"] != self._seen:
            raise changed_elsewhere("the PDF or your review")
        if fields["text"].strip() or not self._open_comments(replace(self.given, project=project)):
            project = editing.add_comment(project, self.role, fields["text"])
        return self._send(project, fields, "Returned with comments")

    def _send(self, project: Project, fields: Fields, title: str) -> Reply:
        key, given = partial(chosen_key, self.host, fields), self.given.project.snapshot.fingerprint
        # The next round's PDF names this fingerprint, and the ticks are found by it.
        signed = sign_review(project, self.role, key, fingerprint=given)
        path = write_return(signed, self.path.with_name(return_name(signed, self.role)))
        self._keep_review(signed)
        self._returned = path
        text = "Your review is signed. Send this file to the preparer."
        own = self._own_review(replace(self.given, project=signed))
        return self._written(title, text, path, round_name(path, own.round if own else 1), fields)

    def _written(
        self, title: str, text: str, path: Path, name: str, fields: Fields, warnings: object = ()
    ) -> Reply:
        address = self.host.offered(name, path.read_bytes())
        links = certificate_links(self.host, fields)
        # Where people share a computer, no file need be sent.
        buttons = []
        if self._turn and not self._returned:
            buttons.append((f"Go on as the {self._turn}", "go_on"))
        if self._home:
            back = "File it with the project" if self._returned else "Back to the project"
            buttons.append((back, "file"))
        html = macro("parts", "written", title, text, path, address, warnings, links, buttons)
        return {"done": True, "dialog": html}

    @action
    def go_on(self, _: Fields) -> Reply:
        self._choose(self._turn or self.role)
        self.redraw()
        return {"done": True}

    @action
    def file(self, _: Fields) -> Reply:
        """Goes back to the project that the PDF lies in, with the review that was signed here."""
        if (project := self._home) is None:
            raise CalcError("this PDF lies in no project that is open")
        if self._returned:
            receive(project, self._returned)
        return {"done": True, "go": self.host.address_of(project)}
