"""A rejection, an issue and a revision in Chromium. Only PDFs pass between the four desks."""

import datetime
import re
import shutil
from contextlib import ExitStack

import pytest
from selenium.webdriver import Keys

from tests.app.browsing import User, opened
from tests.previewing import chromium

PASSPHRASE = "a passphrase for tests"
PEOPLE = {"preparer": "A. Preparer", "checker": "B. Checker", "approver": "C. Approver"}


class Office:
    """Each person runs `calcgen open` once, and drops on it the PDFs that they are sent."""

    def __init__(self, root, user, stack):
        self.root, self.user = root, user
        self.urls = {role: stack.enter_context(opened(root / role))[0] for role in PEOPLE}
        self.saved = root / "saved"
        behaviour = {"behavior": "allow", "downloadPath": str(self.saved)}
        user.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)

    def save(self, link):
        """The file that the browser saves, under a folder of its own."""
        self.user.press(link)
        from selenium.webdriver.support.wait import WebDriverWait

        def finished(_):
            return [p for p in self.saved.glob("*.*") if p.suffix in (".pdf", ".crt", ".html")]

        (path,) = WebDriverWait(self.user.browser, 60, 0.05).until(finished)
        folder = self.root / "post" / str(len(list(self.root.glob("post/*"))))
        folder.mkdir(parents=True)
        return path.rename(folder / path.name)

    def copy_to_send(self):
        path = self.save("Save a copy to send")
        self.user.press("Close")
        return path

    def give(self, role, pdf):
        self.user.go(self.urls[role])
        self.user.drop(pdf)
        self.user.sees("P-1 R", "#bar")

    def give_back(self, pdf):
        self.user.go(self.project)
        self.user.drop(pdf)
        said = self.user.reads("#dialog") or self.user.reads("#refusal")
        self.user.press("Close" if self.user.reads("#dialog") else "Dismiss")
        return said

    def sign(self, button="Sign"):
        self.user.type("passphrase", PASSPHRASE)
        if "the same again" in self.user.reads("#dialog").lower():
            self.user.type("the same again", PASSPHRASE)
        self.user.press(button)
        assert self.user.reads("#dialog .problems") == ""
        return self.copy_to_send()


@pytest.fixture
def office(tmp_path):
    with ExitStack() as stack:
        yield Office(tmp_path, User(stack.enter_context(chromium())), stack)


def add_step(user, key, text):
    user.press("Add a step")
    if key != "equation":
        user.find("Kind of step").send_keys(key)
        user.wait()
    user.type(key, text + Keys.ENTER)


def prepare(office, user):
    user.go(office.urls["preparer"])
    user.looks("start")
    user.press("Blank")
    cover = {"number": "P-1", "title": "Line velocity", "plant": "Site", **PEOPLE}
    for name, text in cover.items():
        user.type(name, text)
    user.looks("new")
    user.press("Create")
    user.sees("P-1 R0", "#bar")
    office.project = user.browser.current_url
    user.looks("blank")
    user.press("Write the purpose")
    user.type("purpose", "Check the velocity <b>here</b>." + Keys.CONTROL + Keys.ENTER)
    user.press("Add a reference")
    user.type("name", "drawing")
    user.type("text", "Drawing P-101" + Keys.CONTROL + Keys.ENTER)
    user.paste("Q\t25\tL/s\tFlow\nD\t150\tmm\tBore\nL\t120\tm\tLength\n")
    user.type("source", "drawing")
    user.sees("Length 120 m", "#dialog .preview")
    user.looks("paste")
    user.press("Save")
    add_step(user, "equation", "V = Q / (pi * D^2 / 4)")
    add_step(user, "equation", "L_2 = 2 * L")
    add_step(user, "check", "V <= 2.5 m/s")
    user.press("Write the conclusion")
    user.type("conclusion", "The velocity is {V}." + Keys.CONTROL + Keys.ENTER)
    user.sees("The velocity is 1.415 m/s.")
    user.press("Send for review")
    user.looks("sent")
    return office.copy_to_send()


def reject(office, user, draft):
    office.give("checker", draft)
    assert user.reads("#left") == "8 of 8 left"
    assert "Check the velocity <b>here</b>." in user.reads()
    for _ in range(8):
        user.keys("n")
        user.keys(" ")
    assert user.reads("#left") == "0 of 8 left"
    user.press("Comment on input D")
    user.type("comment", "The drawing says 125 mm.")
    user.looks("comment")
    user.keys(Keys.CONTROL, Keys.ENTER)
    for question in ("Are the inputs", "Are the assumptions", "Is the method", "Are the results"):
        user.type(question, "Yes" + Keys.TAB)
    user.looks("checker")
    user.press("Accept and sign")
    assert "1 of your comments is open" in user.reads("#refusal")
    user.press("Dismiss")
    user.press("Return with comments")
    user.looks("return")
    return office.sign("Sign and return")


def mend(office, user, returned):
    assert "review by B. Checker, with 1 open comment" in office.give_back(returned)
    assert "comment 1 is open" in user.reads("#obstacles")
    assert not user.find("Freeze", "button").is_enabled()
    user.type("D", "125 mm" + Keys.ENTER)
    user.press("Answer")
    user.type("response", "Corrected." + Keys.CONTROL + Keys.ENTER)
    user.looks("answered")
    user.press("Send for review")
    return office.copy_to_send()


def accept(office, user, draft):
    office.give("checker", draft)
    assert "D Bore 150 mm 125 mm" in user.reads("#since + div")
    left = user.browser.find_elements("css selector", ".tick:not(:checked)")
    assert [tick.accessible_name.split(",")[0] for tick in left] == [
        "Tick input D",
        "Tick step V",
        "Tick step check V",
        "Tick the conclusion",
    ]
    user.looks("second-round")
    user.press("Close the comment")
    assert "OPEN" not in user.reads()
    user.press("Accept and sign")
    assert "not ticked: 4" in user.reads("#dialog") and "FLAGS None." in user.reads("#dialog")
    user.looks("accept")
    return office.sign()


def issue(office, user, on_approving):
    user.press("Freeze")
    if user.reads("#dialog"):
        user.press("Close")
    user.press("Sign")
    user.looks("sign")
    record = office.sign()
    user.looks("frozen")
    assert not user.browser.find_elements("css selector", ".given, .pencil")
    office.give("checker", record)
    user.press("Accept and sign")
    office.give("approver", office.sign())
    on_approving()
    user.press("Sign as the approver")
    record = office.sign()
    assert re.fullmatch(r"P-1-R\d\.pdf", record.name)
    assert "signed by the checker and the approver" in office.give_back(record)
    assert "ISSUED" in user.reads("#bar")
    return record


def test_a_rejection_an_issue_and_a_revision(office, tmp_path):
    user = office.user
    returned = reject(office, user, prepare(office, user))
    accepted = accept(office, user, mend(office, user, returned))
    assert "no open comments" in office.give_back(accepted)
    assert "Nothing." in user.reads("#obstacles")

    def first_approval():
        user.looks("approver")
        assert "The velocity is 2.037 m/s." in user.reads()
        assert "(18.5 %) PASS" in user.reads() and "B. Checker, checker" in user.reads()

    first = issue(office, user, first_approval)

    user.press("Revise")
    user.type("reason", "More flow" + Keys.CONTROL + Keys.ENTER)
    user.type("Q", "30 L/s" + Keys.ENTER)
    assert "is of P-1 R0, and the folder is at P-1 R1" in office.give_back(returned)

    def second_approval():
        user.looks("approver-revision")
        assert re.search(r"Q [A-Za-z ]+ 25 L/s 30 L/s.* V 2.037 m/s 2.445 m/s", user.reads())

    second = issue(office, user, second_approval)

    (records := tmp_path / "auditor/records").mkdir(parents=True)
    for name, path in {"a.pdf": second, "b.pdf": first}.items():
        shutil.copy(path, records / name)
    with opened(tmp_path / "auditor/desk") as (url, _):
        user.go(url)
        user.find("Audit another folder").send_keys(str(records))
        user.sees("No record has been verified yet")
        certificates = "\n".join(map(str, tmp_path.glob("*/.home/keys/*.crt")))
        user.find("Trust certificates").send_keys(certificates)
        user.sees("C_Approver.crt")
        user.press("Verify every record")
        assert "P-1 Line velocity 1 ISSUED" in user.reads("#register")
        assert user.reads("#register").endswith("verified")
        assert "superseded" in user.reads(".timeline")
        user.looks("auditor")
        report = office.save("Save the report")
    assert report.name == f"register-{datetime.date.today()}.html"
    assert "All are in step." in report.read_text("utf-8")
    assert user.errors() == []
    kept = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert not [path for path in kept if PASSPHRASE.encode() in path.read_bytes()]
