import codecs
import unicodedata

import pytest

from calcgen.errors import CalcError
from calcgen.project import Snapshot
from calcgen.project.decoding import decode, with_lf

TEXT = "title: Zürich at 4 °C – “Ø 50”\nplant: m³\n"
ENCODINGS = {
    "UTF-8": (b"", "utf-8"),
    "UTF-8 with a mark": (codecs.BOM_UTF8, "utf-8"),
    "UTF-16": (codecs.BOM_UTF16_LE, "utf-16-le"),
    "UTF-16, big end first": (codecs.BOM_UTF16_BE, "utf-16-be"),
    "UTF-16 with no mark": (b"", "utf-16-le"),
    "Windows-1252": (b"", "cp1252"),
}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("mark", "encoding"), ENCODINGS.values(), ids=ENCODINGS)
def test_encodings_and_line_ends(mark, encoding, end):
    content, clean = (mark + text.encode(encoding) for text in (TEXT.replace("\n", end), TEXT))
    assert decode("a.yaml", content) == TEXT
    assert with_lf(content) == clean
    assert Snapshot({"a.yaml": content}).fingerprint == Snapshot({"a.yaml": clean}).fingerprint


def test_half_of_a_utf_16_letter_is_no_line_end():
    content = "č ਍ \u0d0a".encode("utf-16")
    assert b"\r" in content and with_lf(content) == content


def test_line_ends_count_in_a_file_that_is_not_text():
    assert Snapshot({"a.png": b"\r\n"}).fingerprint != Snapshot({"a.png": b"\n"}).fingerprint


def test_pasted_text_is_tidied():
    pasted = unicodedata.normalize("NFD", "Zü\u200brich\u2028We\u00adst")
    assert decode("a.yaml", pasted.encode() + b"\x1a") == "Zürich West"


@pytest.mark.parametrize(
    "content",
    [
        "a\nНасосная".encode("cp1251"),
        "4 °C\n".encode() + "5 °C".encode("cp1252"),
        "a\nb".encode("utf-16")[:-1],
        b"a\nb\x00c",
    ],
)
def test_what_would_be_garbled_is_refused_at_its_line(content):
    with pytest.raises(CalcError, match=r"(?s)a\.yaml:2: .*UTF-8"):
        decode("a.yaml", content)
