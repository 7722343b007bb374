"""The preparer's changes to the page: values, forms, pastes, dropped files and their undoing."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from calcgen.app.editing import forms, importing
from calcgen.app.editing.completion import words
from calcgen.app.editing.outline import CALC, COVER, NOUNS, ProjectOutline
from calcgen.app.editing.placing import PlacedProblem, placed
from calcgen.app.editing.saving import Edit, UndoStack, changed_elsewhere
from calcgen.app.screens.screen import Fields, Host, Reply, action, macro, query, shown
from calcgen.app.screens.tracing import Tracing
from calcgen.app.watching import Stamp, WatchedFolder
from calcgen.document.blocks import Figure
from calcgen.document.building import document_of
from calcgen.document.calculation import Calculation
from calcgen.document.changes.comparing import compare, digest_of
from calcgen.errors import CalcError, Problem
from calcgen.pipeline import calculate
from calcgen.project import Folder
from calcgen.project.schema import matched
from calcgen.project.yaml.editing import KeyPath
from calcgen.record.workspace import read_project, with_folder_warnings
from calcgen.render.html.page import step_page


class _EditedFolder(WatchedFolder):
    """The folder as it would be after an edit."""

    def __init__(self, path: Path, stamps: dict[Path, Stamp], edit: Edit | None) -> None:
        super().__init__(path, stamps)
        self._edited = edit.after if edit else {}

    def __getitem__(self, name: str) -> bytes:
        return self._edited.get(name) or super().__getitem__(name)


class Editor(Tracing):
    def __init__(self, host: Host, path: Path) -> None:
        super().__init__(host, path)
        self.edits = UndoStack(path)
        # What was last tried, which is most often what is then saved.
        self._tried: Calculation | None = None

    def check_open(self) -> None:
        """Refuses an edit to a revision that is frozen."""
        raise NotImplementedError

    def computed(self, edit: Edit | None = None) -> Calculation:
        project = read_project(_EditedFolder(self.path, {} if edit else self.stamps, edit))
        tried = self._tried
        if tried is None or tried.project.snapshot != project.snapshot:
            tried = self._tried = calculate(project)
        return with_folder_warnings(tried, self.path)

    def placed(self, problems: Iterable[Problem]) -> list[PlacedProblem]:
        return placed(problems, Folder(self.path) if self.path.is_dir() else {})

    @action
    def set_values(self, fields: Fields) -> Reply:
        edit = self._with_values(fields)
        if refusal := self._errors_of(edit, ()):
            return self._with_lost_units(refusal, fields)
        return self.saved(edit)

    def _with_lost_units(self, refusal: Reply, fields: Fields) -> Reply:
        """The error of a number that was typed without its unit shows only in a later formula."""
        lost = [
            Problem(f"{name} was {was}, and now has no unit", "Type the unit after the number.")
            for name, was, typed in json.loads(fields["values"])
            if importing.has_unit(was) and typed.strip() and not importing.has_unit(typed)
        ]
        return {"problems": [*self.refusal(lost)["problems"], *refusal["problems"]]}

    @query
    def try_values(self, fields: Fields) -> Reply:
        edit, saved = self._with_values(fields), self.calculation
        if saved is None:
            return {}
        if refusal := self._errors_of(edit, ()):
            return self._with_lost_units(refusal, fields)
        tried = self.computed(edit)
        changes = compare(digest_of(saved), tried)
        old = {(c.step, c.text): c.margin for c in saved.checks}
        checks = [(c, was) for c in tried.checks if (was := old.get((c.step, c.text))) != c.margin]
        known = {warning.message for warning in saved.warnings}
        warnings = [warning for warning in tried.warnings if warning.message not in known]
        return {"trial": macro("editor", "trial", changes, checks, warnings, tried.values)}

    def _with_values(self, fields: Fields) -> Edit:
        outline = ProjectOutline(Folder(self.path))
        inputs = dict(outline.get(("inputs",)) or {})
        sent = json.loads(fields["values"])
        for name, was, typed in sent:
            entry = inputs.get(name)
            key = _value_key(entry)
            if typed_value(entry) != was:
                raise changed_elsewhere(f"the input {name}")
            inputs[name] = {**entry, key: typed} if isinstance(entry, dict) else typed
        title = f"the change to {', '.join(name for name, *_ in sent)}"
        return outline.edit(title, outline.with_part(("inputs",), inputs))

    @action
    def edit(self, fields: Fields) -> Reply:
        """Opens the form of a part, or of a new one."""
        self.check_open()
        outline, path = self._place(fields)
        value = "" if fields["new"] else outline.get(path)
        name = "" if fields["new"] or not outline.is_named(path) else str(path[-1])
        return self._form(outline, path, value, Fields(fields, name=name, was=outline.stamp(path)))

    @action
    def reshape(self, fields: Fields) -> Reply:
        """The same form, with an entry more or less, or of another kind."""
        return self._form(*self._place(fields), forms.filled_in(fields), fields)

    def _form(self, outline: ProjectOutline, path: KeyPath, value: Any, fields: Fields) -> Reply:
        is_section, is_new = path[:-1] == ("sections",), bool(fields["new"])
        cover = self.document.cover if self.document else None
        noun = NOUNS[str(path[-2])] if len(path) > 1 else str(path[0]) if path else "cover"
        html = macro(
            "editor",
            "form",
            forms.form_of(outline.hint(path), value, noun, ["steps"] * is_section)
            if path
            else forms.cover_form(value, cover),
            fields,
            title=f"New {noun}" if is_new else noun.capitalize(),
            place=[outline.name, *path],
            is_named=outline.is_named(path),
            is_listed=len(path) > 1 and not is_new,
        )
        is_modal = not path or path[0] in ("inputs", "attachments", "functions")
        reply = {"html": html, "place": [outline.name, *path], "modal": is_modal}
        return {"editor": reply, "words": words(ProjectOutline(Folder(self.path)), self.document)}

    @action
    def save(self, fields: Fields) -> Reply:
        fields, cited = self._citing(fields, _source_field(fields))
        edit, place = self._filled_in(fields)
        edit = importing.with_reference(edit, *cited) if cited else edit
        if not fields["anyway"] and (refusal := self._errors_of(edit, place)):
            return self._offering_reference(refusal, "save", fields[_source_field(fields)])
        return {**self.saved(edit), "focus": place}

    @query
    def try_form(self, fields: Fields) -> Reply:
        """The step as it would be printed, or its errors."""
        edit, place = self._filled_in(fields)
        if not self.calculation:
            return {}
        if refusal := self._errors_of(edit, place):
            return self._offering_reference(refusal, "save", fields[_source_field(fields)])
        if len(place) < 5:
            return {}
        document = document_of(tried := self.computed(edit))
        step = document.sections[int(place[2])].steps[int(place[4])]
        return {"preview": step_page(document, tried.project.snapshot, step)}

    def _filled_in(self, fields: Fields) -> tuple[Edit, KeyPath]:
        outline, path = self._place(fields)
        old = None if fields["new"] else outline.get(path)
        value = forms.pruned(forms.filled_in(fields), old)
        if not value and len(path) > 1:
            raise CalcError("the form is empty", "Fill it in first.")
        if not path or path[:-1] == ("sections",):
            # The form leaves these out.
            hidden: dict[str, Any] = old if isinstance(old, dict) else {"steps": []}
            value |= {k: part for k, part in hidden.items() if matched(k, ["steps", "format"])}
        name = fields["name"].strip() if outline.is_named(path) else None
        place = (outline.name, *path[:-1], name) if name else (outline.name, *path)
        if fields["new"]:
            return outline.add(path, value, name or ""), place
        outline.check(path, fields["was"])
        return outline.set(path, value, name), place

    @action
    def delete(self, fields: Fields) -> Reply:
        outline, path = self._place(fields)
        outline.check(path, fields["was"])
        return self._unless_broken(outline.set(path, ""), fields, "delete")

    @action
    def move(self, fields: Fields) -> Reply:
        """The form follows its part, with what was typed in it."""
        outline, path = self._place(fields)
        outline.check(path, fields["was"])
        edit, path = outline.move(path, -1 if fields["by"] == "up" else 1)
        if "problems" in (reply := self._unless_broken(edit, fields, "move")):
            return reply
        outline = ProjectOutline(Folder(self.path))
        again = Fields(fields, was=outline.stamp(path))
        return {**reply, **self._form(outline, path, forms.filled_in(fields), again)}

    def _unless_broken(self, edit: Edit, fields: Fields, doing: str) -> Reply:
        if fields["anyway"] or not (refusal := self._errors_of(edit, (), doing, fields["by"])):
            return self.saved(edit)
        return refusal

    @action
    def undo(self, _: Fields) -> Reply:
        self.check_open()
        self.redraw()
        return {"told": f"Undid {self.edits.undo().title}.", "done": True}

    @action
    def redo(self, _: Fields) -> Reply:
        self.check_open()
        self.redraw()
        return {"told": f"Redid {self.edits.redo().title}.", "done": True}

    @action
    def paste_form(self, fields: Fields) -> Reply:
        self.check_open()
        try:
            is_inputs = not fields["table"] and bool(importing.pasted_inputs(fields["text"]))
        except CalcError:
            is_inputs = not fields["text"] and not fields["table"]
        if fields["table"] and not fields["text"]:
            _, text, stamp = importing.typed_rows(Folder(self.path), fields["table"])
            fields = Fields(table=fields["table"], text=text, was=stamp)
        known = words(ProjectOutline(Folder(self.path)), self.document)
        return {"dialog": macro("editor", "paste", fields, is_inputs), "words": known}

    @query
    def try_paste(self, fields: Fields) -> Reply:
        if not fields["text"].strip():
            return {}
        unnamed = fields["as"] != "inputs" and not fields["name"].strip()
        fields = Fields(fields, name="pasted_table") if unnamed else fields
        edit, saved = self._pasted(fields), self.calculation
        if not saved:
            return {}
        if refusal := self._errors_of(edit, (), ""):
            return self._offering_reference(refusal, "paste", fields["source"])
        document = document_of(self.computed(edit))
        if fields["as"] == "inputs":
            values = [document.values.get(name) for name in importing.pasted_inputs(fields["text"])]
            return {"preview": macro("editor", "pasted", filter(None, values), saved.values)}
        table = next(table for table in document.data if table.name == fields["name"].strip())
        return {"preview": step_page(document, {}, table)}

    @action
    def paste(self, fields: Fields) -> Reply:
        fields, cited = self._citing(fields, "source")
        edit = self._pasted(fields)
        edit = importing.with_reference(edit, *cited) if cited else edit
        if refusal := self._errors_of(edit, (), ""):
            return self._offering_reference(refusal, "paste", fields["source"])
        return self.saved(edit)

    def _offering_reference(self, refusal: Reply, doing: str, source: str) -> Reply:
        if new := importing.new_reference(ProjectOutline(Folder(self.path)), source):
            refusal["problems"].append({"html": macro("editor", "citing", doing, new[1])})
        return refusal

    def _citing(self, fields: Fields, key: str) -> tuple[Fields, tuple[str, str] | None]:
        """Once that offer is taken: the form as it cites the new reference, and the reference."""
        outline = ProjectOutline(Folder(self.path))
        if not (fields["cite"] and (new := importing.new_reference(outline, fields[key]))):
            return fields, None
        name, citation, page = new
        return Fields({**fields, key: f"{name} {page}".strip()}), (name, citation)

    def _pasted(self, fields: Fields) -> Edit:
        files, text, source = Folder(self.path), fields["text"], fields["source"].strip()
        if not text.strip():
            raise CalcError("nothing is pasted yet", "Copy a range in the spreadsheet first.")
        if fields["as"] == "inputs":
            return importing.with_inputs(ProjectOutline(files), text, source)
        is_same = fields["was"] and fields["name"].strip() == fields["table"] and not source
        if is_same and (edit := importing.with_rows(files, fields["table"], text, fields["was"])):
            return edit
        return importing.with_table(files, text, fields["name"], source, bool(fields["table"]))

    def add_file(self, fields: Fields) -> Reply:
        """Opens the new part's form, for its caption and its source."""
        self.check_open()
        path = self._place(fields)[1] if fields["place"] else ()
        step = (*path[:3], int(path[3]) + 1) if len(path) == 4 else ()
        edit, path = importing.with_dropped(Folder(self.path), *fields.file("file"), step)
        if refusal := self._errors_of(edit, (), ""):
            return refusal
        _check_printable(self.computed(edit), edit.after)
        return {**self.saved(edit), **self.edit(Fields(place=json.dumps([CALC, *path])))}

    def _place(self, fields: Fields) -> tuple[ProjectOutline, KeyPath]:
        name, *path = json.loads(fields["place"])
        outline = ProjectOutline(Folder(self.path), COVER if name == COVER else CALC)
        outline.hint(tuple(path))
        return outline, tuple(path)

    def _errors_of(self, edit: Edit, place: KeyPath, doing: str = "save", by: str = "") -> Reply:
        """Why an edit would break a calculation that works. One that is broken takes any edit."""
        try:
            self.computed(edit)
        except CalcError as error:
            if self.calculation or not doing:
                files = _EditedFolder(self.path, {}, edit)
                # Pasted lines share their source, and so would each repeat its error.
                distinct = {(p.message, p.remedy): p for p in reversed(error.problems)}
                problems = error.problems if doing else [*reversed(distinct.values())]
                found = [_for_form(each, place) for each in placed(problems, files)]
                return {"problems": found, "anyway": doing and macro("editor", "anyway", doing, by)}
        return {}

    def saved(self, edit: Edit) -> Reply:
        self.check_open()
        self.edits.save(edit)
        self.redraw()
        return {"told": f"Saved {edit.title}.", "done": True}


def _check_printable(calculation: Calculation, added: Collection[str]) -> None:
    """A damaged file is refused as it is dropped, and not when the PDF is laid out."""
    from calcgen.render.files.attachments import attachments_of
    from calcgen.render.files.images import picture_address

    document, files = document_of(calculation), calculation.project.snapshot
    try:
        attachments_of([each for each in document.attachments if each.file in added], files)
        for block in document.blocks():
            if isinstance(block, Figure) and block.file in added:
                picture_address(block.file, files)
    except CalcError as error:
        # Its line is one that the file never had.
        raise CalcError.of(replace(each, where=None) for each in error.problems) from None


def _for_form(problem: PlacedProblem, place: KeyPath) -> dict[str, Any]:
    """A problem elsewhere has no link, since its place is as it would be after the edit."""
    is_own = bool(place) and problem.place == place
    html = shown(replace(problem, place=()), with_place=not is_own)
    return {"html": html, "field": problem.field if is_own else None}


def _source_field(fields: Fields) -> str:
    return next((name for name in fields if name.lower() == '["source"]'), "")


def _value_key(entry: Any) -> str:
    keys = entry.items() if isinstance(entry, Mapping) else ()
    return next((key for key, part in keys if part and matched(key, ["value", "text"])), "")


def typed_value(entry: Any) -> str | None:
    """An input's value or text as it was typed. None for one that another calculation gives."""
    value = entry.get(_value_key(entry)) if isinstance(entry, Mapping) else entry
    return value if isinstance(value, str) else None
