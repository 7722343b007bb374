"""Writes a draft package and its results."""

from dataclasses import dataclass
from pathlib import Path

from calcgen.engine.calculation import Calculation
from calcgen.engine.results import results_json
from calcgen.errors import Problem
from calcgen.record.writing import write_files


@dataclass(frozen=True)
class Draft:
    path: Path
    pages: int
    warnings: tuple[Problem, ...]


def write_draft(calculation: Calculation, out: Path) -> Draft:
    from calcgen.report import package_pdf

    package = package_pdf(calculation)
    # Never a record's name, so that no choice of folder lets a draft replace a signed file.
    path = out / f"{calculation.project.cover.file_stem}-draft.pdf"
    write_files({path: package.pdf, out / "results.json": results_json(calculation)})
    return Draft(path, package.pages, package.warnings)
