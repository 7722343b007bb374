"""The preparer's screen in Chromium."""

import io
import re

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas
from selenium.webdriver import Keys

from calcgen.app.application import Application
from calcgen.app.home import Home
from calcgen.app.serving import listening, serving
from calcgen.app.starter import write_project
from tests.app.browsing import User, needs_axe, opened
from tests.plant import change, contents, project
from tests.previewing import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as session:
        yield session


@pytest.fixture
def calc(tmp_path):
    write_project(tmp_path / "p", None)
    # Without the plot, which is slow to draw.
    plot = "      - plot: Friction loss against flow\n        x: flows.Q\n        y: flows.h_f\n"
    change(tmp_path / "p/calc.yaml", plot, "")
    return tmp_path / "p/calc.yaml"


@pytest.fixture
def user(browser, calc, tmp_path):
    application = Application(calc.parent, Home(tmp_path / "home"))
    with serving(application.routes(), listening(0), "secret") as url:
        (user := User(browser)).go(url)
        yield user
        assert user.errors() == []


def test_the_check_of_accessibility_is_installed():
    needs_axe()


def test_enter_saves_one_value_and_undo_gives_back_the_bytes(user, calc):
    before = calc.read_text()
    user.looks("preparer")
    assert user.find("Q").accessible_name == "Q"
    user.type("Q", "50 L/s" + Keys.ENTER)
    assert "the velocity is 2.829 m/s" in user.reads()
    assert calc.read_text() == before.replace("25 L/s", "50 L/s")
    assert user.browser.switch_to.active_element == user.find("Q")
    assert "V <= 2.5 m/s fails" in user.reads("#obstacles")
    user.keys(Keys.CONTROL, "z")
    assert calc.read_text() == before and user.find("Q").get_property("value") == "25 L/s"
    user.press("Redo")
    user.press("The check V")
    user.type("disposition", "Brief flushing only." + Keys.CONTROL + Keys.ENTER)
    assert "Nothing." in user.reads("#obstacles")


def test_a_repainted_page_says_what_a_fresh_one_does(user, calc):
    change(calc, "label: Bore", "label: Bore <i> &amp; & more")
    user.sees("Bore <i> &amp; & more")
    for name, value in [("L", "130 m"), ("D", "6 in"), ("Q", "0.00002 m^3/s"), ("D", "7 in")]:
        user.type(name, value + Keys.ENTER)
    repainted = user.reads()
    user.go(user.browser.current_url)
    assert "7 in" in repainted and repainted == user.reads()


def test_a_value_is_tried_without_saving_it(user, calc):
    before = contents(calc.parent)
    user.type("D", "100 mm")
    user.sees("V 1.415 m/s 3.183 m/s", "#trial")
    assert "FAIL" in user.reads("#trial") and "3.183" not in user.reads()
    user.looks("trial")
    user.type("D", "100 psi" + Keys.ENTER)
    assert "Not saved." in user.reads(".given-problems") and user.find("D").get_attribute(
        "aria-invalid"
    )
    user.looks("bad-value")
    user.keys(Keys.ESCAPE)
    assert user.reads("#trial") == "" and contents(calc.parent) == before


def test_an_equation_is_edited_with_completion_and_its_error_in_place(user, calc):
    before = calc.read_text()
    user.browser.find_element("css selector", "[data-step=V] .label").click()
    user.type("equation", "V = Q / Ax" + Keys.ENTER)
    assert user.reads(".editor .field .problem mark") == "Ax" and calc.read_text() == before
    user.looks("error")
    user.type("equation", "V = sq")
    assert user.reads("#completions") == "sqrt( x)"
    user.keys(Keys.TAB, "4) * Q / A")
    user.sees("2.829", ".preview")
    user.type("unit", "ft/mi")
    user.looks("completion")
    user.keys("n", Keys.ENTER)
    wanted = "sqrt(4) * Q / A\n        unit: ft/min\n"
    assert calc.read_text() == before.replace("Q / A\n", wanted)


def test_tab_changes_no_unit_and_a_new_source_becomes_a_reference(user, calc):
    before = calc.read_text()
    user.press("Add an input")
    user.type("name", "v")
    for unit in ("mpa", "l"):
        user.type("value", f"200 {unit}" + Keys.TAB)
        assert user.find("value").get_property("value") == f"200 {unit}"
        assert user.browser.switch_to.active_element != user.find("value")
    user.type("source", "Geotech report, p. 4" + Keys.ENTER)
    user.looks("new-source")
    user.press("Add “Geotech report” to the references")
    assert "Ref. 2, p. 4" in user.reads() and "  geotech: Geotech report\n" in calc.read_text()
    user.press("Undo")
    assert calc.read_text() == before


def test_steps_and_sections_are_added_moved_and_deleted(user, calc):
    user.press("Add a section")
    user.type("title", "More" + Keys.ENTER)
    user.press("Edit step flows")
    user.press("Move down")
    assert "- title: More\n    steps:\n      # A table works" in calc.read_text()
    user.press("Delete")
    assert "table: flows" not in calc.read_text()
    user.press("Edit step A")
    user.press("Delete")
    assert "A is not defined" in user.reads(".editor .problems")
    user.press("Delete anyway")
    assert "Not computed" in user.reads() and "m/s," not in user.reads()
    user.looks("broken")
    user.press("Edit step V = Q / A")
    user.type("equation", "V = Q / D^2" + Keys.ENTER)
    assert "the velocity is 1.111 m/s" in user.reads()


def test_the_cover_is_a_form(user, calc):
    before = (cover := calc.with_name("project.yaml")).read_text()
    user.press("Cover")
    user.looks("cover")
    user.type("title", "Pump #2: duty" + Keys.ENTER)
    old = "Velocity and Head Loss in a Water Line"
    assert cover.read_text() == before.replace(old, "'Pump #2: duty'")


def test_a_range_a_picture_and_a_vendors_pdf_come_in(user, calc, tmp_path):
    before = contents(calc.parent)
    user.press("Paste from a spreadsheet")
    user.paste("Q (gpm)\tH (ft)\r\n0\t100\r\n500\t80.5\r\n")
    user.type("table’s name", "pump" + Keys.ENTER)
    assert "500 80.5" in user.reads(".data") and "pump.Q, pump.H" in user.reads(".data")
    Image.new("L", (60, 40), "grey").save(tmp_path / "sketch.png")
    user.drop(tmp_path / "sketch.png", "[data-step=V]")
    user.type("label", "The line" + Keys.ENTER)
    assert "Velocity\n      - figure: sketch.png\n        label: The line\n" in calc.read_text()
    canvas = Canvas(sheet := io.BytesIO())
    canvas.drawString(72, 720, "A vendor's sheet")
    canvas.save()
    (tmp_path / "vendor.pdf").write_bytes(sheet.getvalue())
    user.drop(tmp_path / "vendor.pdf")
    user.press("Cancel")
    for name in ("damaged.pdf", "damaged.png"):
        (tmp_path / name).write_text("neither")
        user.drop(tmp_path / name)
        assert name in user.reads("#refusal") and not (calc.parent / name).exists()
    user.press("Dismiss")
    assert (calc.parent / "vendor.pdf").read_bytes() == sheet.getvalue()
    for _ in range(4):
        user.press("Undo")
    assert contents(calc.parent) == before


def test_another_editors_change_is_shown_and_never_overwritten(user, calc):
    user.type("D", "200 mm")
    user.press("Edit step V")
    change(calc, "150 mm", "175 mm")
    change(calc, "label: Velocity\n", "label: Mean velocity\n")
    theirs = calc.read_text()
    user.sees("Mean velocity")
    user.type("label", "Speed" + Keys.ENTER)
    assert "changed meanwhile" in user.reads(".editor .problems")
    user.press("Cancel")
    user.find("D").send_keys(Keys.ENTER)
    user.sees("D was changed meanwhile", ".given-problems")
    assert calc.read_text() == theirs
    user.keys(Keys.ESCAPE)
    assert user.find("D").get_property("value") == "175 mm"


def test_the_register_is_sorted_and_filtered(browser, tmp_path):
    for number, limit in {"C-10": "3 m", "C-9": "1 m", "C-2": "3 m"}.items():
        project(tmp_path / number, number, [{"check": f"x <= {limit}"}], {"x": "2 m"})
    application = Application(tmp_path, Home(tmp_path / ".home"))
    with serving(application.routes(), listening(0), "secret") as url:
        (user := User(browser)).go(url)

        def listed():
            return re.findall(r"C-\d+", user.reads("#register"))

        assert listed() == ["C-2", "C-9", "C-10"]
        user.press("Number")
        user.press("Number")
        assert listed() == ["C-10", "C-9", "C-2"]
        user.type("Filter", "fails")
        assert listed() == ["C-9"] and user.reads("#shown") == "1 of 3 shown"
        user.press("C-9")
        user.sees("C-9 R0", "#bar")


def test_a_kill_loses_nothing_that_was_shown_as_saved(browser, calc, tmp_path):
    with opened(tmp_path, "p") as (url, process):
        (user := User(browser)).go(url)
        user.type("L", "333 m" + Keys.ENTER)
        user.sees("Saved", "#told")
        process.kill()
        assert "333 m" in calc.read_text()
        user.sees("calcgen has stopped", "#refusal")
