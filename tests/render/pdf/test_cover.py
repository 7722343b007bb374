"""The package leads with its answer."""

import pytest

from calcgen.document.building import document_of
from calcgen.document.overview import overview_of
from calcgen.record.workspace import calculate_draft
from calcgen.render import package_pdf
from calcgen.render.pdf.cover import overview_fits
from tests import support

pytestmark = support.needs("pdftotext")

STEPS = [
    {"eq": "A = b * h", "label": "Area"},
    {"check": "A <= 8 m^2", "label": "It fits the site"},
    {"check": "A / b >= 4 m"},
]
INPUTS = {"b": {"value": "2 m", "source": "guess"}, "h": "3 m", "spare": "1.2e-5 ft^2/s"}
KEYS = {
    "conclusion": "The area is {A}.",
    "assumptions": {"guess": {"text": "A guess.", "unverified": True}},
}
CROWDED = "paper: letter\nletterhead: Firm\ncover: {Client: Example Water, Job: 42, A: b, C: d}\n"


def test_the_cover_has_the_conclusion_the_results_the_margins_and_every_flag(printed):
    cover, *rest = printed(STEPS, INPUTS, **KEYS).pages
    flags = ["1 UNVERIFIED ASSUMPTION", "1 FAILED CHECK: No. 2", "1 WARNING"]
    answer = ["The area is 6.000 m².", "Area, A 6.000 m² †", "(25.0 %) PASS", "(−25.0 %) FAIL"]
    assert [text for text in flags + answer if text not in cover] == []
    assert cover.index("(−25.0 %)") < cover.index("(25.0 %)")
    assert "spare 1.2 × 10⁻⁵ ft²/s" in " ".join(rest)


def test_with_a_look_of_its_own_the_answer_opens_the_second_sheet(printed):
    look = {"cover": "stylesheet: own.css\n", "files": {"own.css": "h1 { color: navy }"}}
    cover, second, *_ = printed(STEPS, INPUTS, **look, **KEYS).pages
    assert "The area is" not in cover
    assert second.index("The area is 6.000 m².") < second.index("Contents")


@pytest.mark.parametrize("cover", ["", CROWDED], ids=["plain", "crowded"])
def test_the_fullest_cover_that_takes_the_answer_is_still_one_sheet(read, cover):
    def with_abstract(lines):
        project = f"{support.COVER}{cover}abstract: |\n" + "  A line.\n" * lines
        return support.calculate(STEPS, INPUTS, files={"project.yaml": project}, **KEYS)

    def fits(calculation):
        return overview_fits(document := document_of(calculation), overview_of(document))

    most = next(lines for lines in range(1, 40) if not fits(with_abstract(lines + 1)))
    for lines, sheet in ((most, 0), (most + 1, 1)):
        pages = read(package_pdf(with_abstract(lines), draft=False)).pages
        assert "The area is" in pages[sheet] and "(25.0 %) PASS" in pages[sheet]
        assert "Contents" in pages[1]


def test_what_rests_on_an_assumption_is_named_in_words(printed):
    steps = [{"eq": "c = 2 * b"}, {"eq": "A = c * h", "label": "Area"}]
    steps += [{"check": f"A < {n} m^2"} for n in (20, 21, 22)]
    text = printed(steps, INPUTS, **KEYS).text
    assert "Depending on it: Area; 1 other value in the working; Checks 1 to 3" in text


@pytest.mark.parametrize(
    "folder", sorted(support.PROJECTS.iterdir()), ids=lambda folder: folder.name
)
def test_every_worked_project_has_its_answer_on_the_cover(folder):
    document = document_of(calculate_draft(folder))
    assert overview_fits(document, overview_of(document))
