"""What saves the suite from doing slow work again. Each has tests of its own that go without it."""

import hashlib
import pickle
from contextlib import contextmanager, nullcontext
from functools import cache, lru_cache
from types import SimpleNamespace

import tinyhtml5

from calcgen import pipeline
from calcgen.record.audit import auditor, meanwhile
from calcgen.record.pages.drawn import pages
from calcgen.record.pages.sourced import expected, pixels
from calcgen.record.register import register
from calcgen.record.revisions import freeze, proving
from calcgen.record.signing import keys
from calcgen.render import package_pdf
from calcgen.render.pdf import preloading
from calcgen.render.plots import process
from tests.support import PROJECTS


def _once_for_each_record(read):
    found = {}

    def remembered(record):
        if (key := hashlib.sha256(record.content).digest()) not in found:
            found[key] = read(record)
        if len(found) > 32:
            del found[next(iter(found))]
        return found[key]

    return remembered


_DRAWING_PLOTS, _TRACE_OF = process.drawing_plots, pipeline.trace_of
_PLOTS, _TRACES, _RECORDS = {}, {}, {}
# These depend on their arguments alone, and a record keeps its pages as it is signed or forged.
_DRAWN_PAGES = _once_for_each_record(pages.drawn_pages)
_READERS = [
    (pages, "parsed", lru_cache(maxsize=64)(pages.parsed)),
    (pixels, "svg_pixels", lru_cache(maxsize=8)(pixels.svg_pixels)),
    (expected, "tinyhtml5", SimpleNamespace(parse=lru_cache(maxsize=8)(tinyhtml5.parse))),
    (auditor, "drawn_pages", _DRAWN_PAGES),
    (proving, "drawn_pages", _DRAWN_PAGES),
    (auditor, "updates_of", _once_for_each_record(auditor.updates_of)),
]


def rendering_in_one_process(patch):
    @contextmanager
    def drawn_once(document, files):
        plots = [process.plot_spec(b) for b in document.blocks() if isinstance(b, process.Plot)]
        key = pickle.dumps((plots, [files[file] for file in document.cover.fonts]))
        if key not in _PLOTS:
            with _DRAWING_PLOTS(document, files) as finished:
                _PLOTS[key] = finished()
        yield lambda: _PLOTS[key]

    patch.setattr(preloading, "started_worker", nullcontext)
    patch.setattr(process, "drawing_plots", drawn_once)


def auditing_in_one_process(patch):
    """Both cores are busy, and a forked process forgets the fonts that it has read."""
    patch.setattr(meanwhile, "_may_fork", lambda: False)
    for reader in _READERS:
        patch.setattr(*reader)


def registers_in_one_process(patch):
    patch.setattr(register, "on_all_cores", lambda tasks, advance: [task() for task in tasks])


def records_printed_once(patch):
    def printed_once(calculation, draft):
        key = draft, tuple(calculation.project.snapshot.items())
        if key not in _RECORDS:
            _RECORDS[key] = package_pdf(calculation, draft=draft)
        return _RECORDS[key]

    patch.setattr(freeze, "package_pdf", printed_once)


def weak_keys(patch):
    patch.setattr(keys, "_BITS", 2048)
    patch.setattr(keys, "_ROUNDS", 1000)


@cache
def _worked_calcs():
    return {path.read_bytes() for path in PROJECTS.glob("*/calc.yaml")}


def worked_projects_computed_once(patch):
    def computed_once(project, library):
        if library is not pipeline.LIBRARY or project.snapshot["calc.yaml"] not in _worked_calcs():
            return _TRACE_OF(project, library)
        known = _TRACES.get(project.snapshot.fingerprint)
        if known is None or known.project != project:
            known = _TRACES[project.snapshot.fingerprint] = _TRACE_OF(project, library)
        return known

    patch.setattr(pipeline, "trace_of", computed_once)


# By the start of the names of the tests that go without.
SHORTCUTS = {
    (
        "tests/render/plots/",
        "tests/render/pdf/test_p",
        "tests/render/pdf/test_bytecode.py",
    ): rendering_in_one_process,
    "tests/record/audit/test_meanwhile.py": auditing_in_one_process,
    "tests/record/signing/test_sign.py::test_keygen": weak_keys,
    "tests/record/register/test_register.py": registers_in_one_process,
    "tests/selftest/": records_printed_once,
    "tests/test_projects.py": worked_projects_computed_once,
}
