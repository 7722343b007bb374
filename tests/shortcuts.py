"""What saves the suite from doing slow work again. Each has tests of its own that go without it."""

import pickle
from contextlib import contextmanager, nullcontext
from functools import cache, lru_cache
from types import SimpleNamespace

import tinyhtml5

from calcgen import pipeline
from calcgen.record.audit import meanwhile
from calcgen.record.pages.drawn import pages
from calcgen.record.pages.sourced import expected, pixels
from calcgen.record.revisions import freeze
from calcgen.record.signing import keys
from calcgen.render import package_pdf
from calcgen.render.pdf import preloading
from calcgen.render.plots import process
from tests.support import PROJECTS

_DRAWING_PLOTS, _TRACE_OF = process.drawing_plots, pipeline.trace_of
_PLOTS, _TRACES, _RECORDS = {}, {}, {}
# These depend on their arguments alone, and a record keeps its pages as it is signed or forged.
_READERS = [
    (module, name, lru_cache(maxsize=64)(getattr(module, name)))
    for module, name in [(pages, "parsed"), (pixels, "svg_pixels")]
]
_HTML_READER = SimpleNamespace(parse=lru_cache(maxsize=8)(tinyhtml5.parse))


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
    patch.setattr(expected, "tinyhtml5", _HTML_READER)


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


SHORTCUTS = {
    "tests/render/": rendering_in_one_process,
    "tests/record/audit/test_meanwhile.py": auditing_in_one_process,
    "tests/record/signing/test_sign.py::test_keygen": weak_keys,
    "tests/selftest/": records_printed_once,
    "tests/test_projects.py": worked_projects_computed_once,
}
