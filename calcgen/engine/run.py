"""What every sheet of one calculation shares: numbering, citations, warnings and limits."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from calcgen import limits
from calcgen.engine.lookups import Found
from calcgen.engine.method import Library
from calcgen.engine.values import Citation, Reference
from calcgen.errors import CalcError, Location, Problem, Text, suggestion
from calcgen.project import Project
from calcgen.units import Unit

_ALIKE_WARNINGS = 8


class LimitError(CalcError):
    """The calculation is too much work. Nothing after it is tried."""


class Run:
    def __init__(self, project: Project, library: Library) -> None:
        self.project, self.library = project, library
        self.system: str = project.cover.units
        self.references: dict[str, str] = {str(k): v for k, v in project.calc.references.items()}
        self.cited: set[str] = set()
        self.used_names: set[str] = set()
        self.warnings: list[Problem] = []
        self.summary: set[str] = set()
        self.unit_names: set[str] = set()
        # The step being worked, and its place.
        self.step = ""
        self.where: Location | None = None
        # The number of each equation and stated formula, for the cases that work it again.
        self.equation_numbers: dict[Hashable, int] = {}
        self._said: set[str] = set()
        self._counts: Counter[str] = Counter()

    def next_number(self, series: str) -> int:
        self._counts[series] += 1
        return self._counts[series]

    @property
    def spent(self) -> int:
        return self._counts["evaluations"]

    def foresee(self, evaluations: int) -> None:
        """Refuse now, if this many more evaluations would pass the limit."""
        if self.spent + evaluations > limits.EVALUATIONS:
            raise LimitError(
                f"the calculation needs more than the limit of {limits.EVALUATIONS:,} evaluations",
                "Use fewer cases, or fewer tables and solves inside each other.",
            )

    def spend(self, evaluations: int = 1, printed: int = 0) -> None:
        self.foresee(evaluations)
        self._counts["evaluations"] += evaluations
        self._counts["printed"] += printed
        if self._counts["printed"] > limits.PRINTED_EQUATIONS:
            raise LimitError(
                f"the package is past the limit of {limits.PRINTED_EQUATIONS:,} equations",
                "Print the working of fewer cases, with `working: first`.",
            )

    def new_warning(self, warning: Problem) -> Problem | None:
        """Keep a warning, unless it is known. Of many that differ only in figures, keep a few."""
        warning = warning.at(self.where)
        said = f"{warning.where} {warning.message}"
        if said in self._said:
            return None
        self._said.add(said)
        wording = f"{warning.where} {re.sub(r'[0-9][0-9.,e+-]*', '', warning.message)}"
        self._counts[wording] += 1
        if self._counts[wording] > _ALIKE_WARNINGS:
            return None
        if self._counts[wording] == _ALIKE_WARNINGS:
            remedy = f"{warning.remedy} Further warnings like this one are not listed."
            warning = replace(warning, remedy=remedy.strip())
        self.warnings.append(warning)
        return warning

    def note_units(self, units: Iterable[Unit]) -> None:
        self.unit_names.update(name for unit in units for name, _ in unit.factors)

    def source(self, typed: Text | None) -> Citation | None:
        """What `cameron p. 7-9` cites."""
        if not typed or not typed.strip():
            return None
        calc, text = self.project.calc, " ".join(typed.split())
        keys = [*calc.references, *calc.assumptions]
        fits = [k for k in keys if text == k or text.startswith((f"{k} ", f"{k},", f"{k};"))]
        if not fits:
            word = text.split()[0]
            raise CalcError(
                f"there is no reference or assumption {word}",
                suggestion(word, keys, "Start a source with a key from references or assumptions."),
                typed,
                (0, len(word)),
            )
        key = str(max(fits, key=len))
        self.cited.add(key)
        locator = text.removeprefix(key).lstrip(" ,;")
        if key in calc.assumptions:
            return Citation("assumption", key, list(calc.assumptions).index(Text(key)) + 1, locator)
        return Citation("reference", key, list(self.references).index(key) + 1, locator)

    def cite(self, reference: Reference | None, locator: str = "") -> Citation | None:
        """Cite a built-in source, which is numbered after the project's own."""
        if reference is None:
            return None
        key = next((key for key, text in self.references.items() if text == reference.text), "")
        if not key:
            key = reference.key
            while key in self.references or key in self.project.calc.assumptions:
                key += "_"
            self.references[key] = reference.text
        self.cited.add(key)
        return Citation("reference", key, list(self.references).index(key) + 1, locator)

    def cite_found(self, found: Found) -> Citation | None:
        return self.cite(found.reference, found.locator)
