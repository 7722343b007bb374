"""What saves the suite from doing slow work again. Each has tests of its own that go without it."""

import hashlib
import pickle
from contextlib import contextmanager, nullcontext
from functools import cache, lru_cache
from types import SimpleNamespace

import tinyhtml5

from calcgen import pipeline
from calcgen.record.audit import auditor, meanwhile, signatures
from calcgen.record.format.pdf import ends
from calcgen.record.pages.drawn import pages
from calcgen.record.pages.sourced import expected, pixels
from calcgen.record.register import register
from calcgen.record.revisions import freeze, proving
from calcgen.record.signing import keys
from calcgen.render import package_pdf
from calcgen.render.pdf import preloading
from calcgen.render.plots import process
from tests.support import PROJECTS


def _remembered(function, key):
    found = {}

    def remembered(*arguments, **named):
        own = hashlib.sha256(key(*arguments, **named)).digest()
        if own not in found:
            found[own] = function(*arguments, **named)
        return found[own]

    return remembered


def _plots_in(document, files):
    plots = [process.plot_spec(b) for b in document.blocks() if isinstance(b, process.Plot)]
    return pickle.dumps((plots, [files[file] for file in document.cover.fonts]))


def _drawn(document, files, drawing=process.drawing_plots):
    with drawing(document, files) as finished:
        return finished()


def _as_frozen(record):
    """A record to which anything but signing was done stands for itself."""
    end = None if _updates(record).changes else next(ends(record.content))
    return record.content[:end] + record.snapshot.fingerprint.encode()


def _sources_of(calculation, draft):
    return repr((draft, dict(calculation.project.snapshot))).encode()


_plots = _remembered(_drawn, _plots_in)
_updates = _remembered(auditor.updates_of, lambda record: record.content)
_pages = _remembered(pages.drawn_pages, _as_frozen)
_record = _remembered(package_pdf, _sources_of)
_parsed = lru_cache(maxsize=64)(pages.parsed)
_svg_pixels = lru_cache(maxsize=8)(pixels.svg_pixels)
_html = SimpleNamespace(parse=lru_cache(maxsize=8)(tinyhtml5.parse))
_trace_of, _traces = pipeline.trace_of, {}


def rendering_in_one_process(patch):
    @contextmanager
    def drawn_once(document, files):
        plots = _plots(document, files)
        yield lambda: plots

    patch.setattr(preloading, "started_worker", nullcontext)
    patch.setattr(process, "drawing_plots", drawn_once)


def auditing_in_one_process(patch):
    """Both cores are busy, and a forked process forgets what it has read."""
    patch.setattr(meanwhile, "_may_fork", lambda: False)
    patch.setattr(pages, "parsed", _parsed)
    patch.setattr(pixels, "svg_pixels", _svg_pixels)
    patch.setattr(expected, "tinyhtml5", _html)
    patch.setattr(auditor, "updates_of", _updates)
    patch.setattr(signatures, "updates_of", _updates)


def pages_read_once(patch):
    """And not again at each signature."""
    patch.setattr(auditor, "drawn_pages", _pages)
    patch.setattr(proving, "drawn_pages", _pages)


def registers_in_one_process(patch):
    patch.setattr(register, "on_all_cores", lambda tasks, advance: [task() for task in tasks])


def records_printed_once(patch):
    patch.setattr(freeze, "package_pdf", _record)


def weak_keys(patch):
    patch.setattr(keys, "_BITS", 2048)
    patch.setattr(keys, "_ROUNDS", 1000)


@cache
def _worked_calcs():
    return {path.read_bytes() for path in PROJECTS.glob("*/calc.yaml")}


def worked_projects_computed_once(patch):
    def computed_once(project, library):
        if library is not pipeline.LIBRARY or project.snapshot["calc.yaml"] not in _worked_calcs():
            return _trace_of(project, library)
        known = _traces.get(project.snapshot.fingerprint)
        if known is None or known.project != project:
            known = _traces[project.snapshot.fingerprint] = _trace_of(project, library)
        return known

    patch.setattr(pipeline, "trace_of", computed_once)


# Each with the start of the names of the tests that go without it.
SHORTCUTS = {
    rendering_in_one_process: (
        "tests/render/plots/",
        "tests/render/pdf/test_preloading.py",
        "tests/render/pdf/test_bytecode.py",
    ),
    auditing_in_one_process: "tests/record/audit/test_meanwhile.py",
    pages_read_once: ("tests/record/audit/", "tests/record/pages/", "tests/record/signing/"),
    registers_in_one_process: "tests/record/register/test_register.py",
    records_printed_once: "tests/selftest/",
    weak_keys: "tests/record/signing/test_sign.py::test_keygen",
    worked_projects_computed_once: "tests/test_projects.py",
}
