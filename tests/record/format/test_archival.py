"""A record that claims to be PDF/A-3b is so by veraPDF, and one that cannot be drops the claim."""

import io
import os
import shutil
import subprocess

import pikepdf
from pikepdf import Array, Dictionary, Name
from pyhanko.sign.validation.dss import DocumentSecurityStore
from reportlab.pdfgen.canvas import Canvas

from calcgen.pipeline import calculate
from calcgen.project import Folder, load_project
from calcgen.record.revisions.freeze import freeze
from calcgen.record.signing import pades
from calcgen.record.signing.keys import open_key
from calcgen.render import package_pdf
from calcgen.render.fonts import REGULAR, font
from tests.record.altering import rewritten
from tests.record.office import CALC, PEOPLE
from tests.support import PROJECTS, ROOT, needs, project_files

pytestmark = needs("verapdf")
FOLDERS = [*sorted(PROJECTS.glob("*/")), ROOT / "tests/released/records/own-look"]
# The other core is busy with other tests.
_ONE_CORE = {"JAVA_TOOL_OPTIONS": "-XX:+UseSerialGC"}


def claims(content):
    with pikepdf.open(io.BytesIO(content)) as pdf:
        return pdf.open_metadata().pdfa_status == "3B"


def validated(records, folder):
    """Whether veraPDF passes each, with the rules that it breaks."""
    for name, content in records.items():
        (folder / f"{name}.pdf").write_bytes(content)
    command = ["verapdf", "--flavour", "3b", "--format", "text", "--verbose", folder]
    report = subprocess.run(
        command, env=os.environ | _ONE_CORE, capture_output=True, text=True
    ).stdout
    parts = f"\n{report}".replace("\n  ", " ").splitlines()
    return {name: next(part for part in parts if f"/{name}.pdf" in part) for name in records}


def test_every_projects_record_passes_frozen_and_signed(keys, tmp_path):
    records = {}
    for source in FOLDERS:
        outputs = shutil.ignore_patterns("*-R0.pdf", "build")
        folder = shutil.copytree(source, tmp_path / source.name, ignore=outputs)
        frozen = freeze(folder)
        assert [w.remedy for w in frozen.warnings if "not proven" in w.message] == [], source
        records[f"{source.name}-frozen"] = content = frozen.path.read_bytes()
        project = load_project(Folder(folder))
        for role in project.cover.roles:
            key = open_key(keys / f"{role if role in PEOPLE else 'checker'}.p12", str)
            content = pades.signed(content, project, role, key)
        records[f"{source.name}-signed"] = content
    DocumentSecurityStore.add_dss(output := io.BytesIO(content), None, certs=key.chain)
    records["with-validation-data"] = output.getvalue()
    (tmp_path / "all").mkdir()
    assert all(map(claims, records.values()))
    assert [v for v in validated(records, tmp_path / "all").values() if v[:4] != "PASS"] == []


def sheet(change=lambda pdf, page: None, face=None):
    canvas = Canvas(output := io.BytesIO(), initialFontName=face or font(REGULAR).fontName)
    canvas.drawString(100, 700, "Model 7")
    canvas.save()
    with pikepdf.open(output) as pdf:
        change(pdf, pdf.pages[0])
        pdf.save(changed := io.BytesIO())
    return changed.getvalue()


def drawing(content, **resources):
    def change(pdf, page):
        page.Contents.write(page.Contents.read_bytes() + b"\n" + content)
        for kind, make in resources.items():
            page.Resources[f"/{kind}"] = Dictionary(X=make(pdf))

    return change


def image(**keys):
    plain = {"Subtype": Name.Image, "Width": 1, "Height": 1, "BitsPerComponent": 8}
    entries = plain | {"ColorSpace": Name.DeviceGray} | keys
    return drawing(b"/X Do", XObject=lambda pdf: pdf.make_stream(b"\0\0\0\0", **entries))


def state(**keys):
    return drawing(b"/X gs 0 0 9 9 re f", ExtGState=lambda pdf: Dictionary(**keys))


def in_font(change):
    return lambda pdf, page: change(next(iter(page.Resources.Font.values())))


def with_layer(pdf, page):
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Dimensions"))
    pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary())
    drawing(b"/OC /X BDC 0 0 9 9 re f EMC", Properties=lambda pdf: layer)(pdf, page)


SOUND = {
    "plain": sheet(),
    "picture": sheet(image()),
    "transparent": sheet(state(ca=0.5, BM=Name.Multiply)),
    "smoothed": sheet(image(Interpolate=True)),
    "alternates": sheet(image(Alternates=Array())),
    "layered": sheet(with_layer),
}
UNSOUND = {
    "helvetica": sheet(face="Helvetica"),
    "cmyk-ink": sheet(drawing(b"0 0 0 1 k 0 0 9 9 re f")),
    "cmyk-picture": sheet(image(ColorSpace=Name.DeviceCMYK)),
    "smoothed-inline": sheet(drawing(b"BI /W 1 /H 1 /BPC 8 /CS /G /I true ID \x00 EI")),
    "transfer": sheet(state(TR=Name.Identity)),
    "blend": sheet(state(BM=Name.Unusual)),
    "intent": sheet(drawing(b"/Unusual ri")),
    "operator": sheet(drawing(b"BX zz EX")),
    "widths": sheet(in_font(lambda font: font.Widths.__setitem__(ord("M"), 100))),
    "encoding": sheet(in_font(lambda font: font.__setitem__("/Encoding", Name.WinAnsiEncoding))),
    "missing-glyph": sheet(drawing(b"BT (\x01) Tj ET")),
}


def package_with(sheets):
    files = {f"{name}.pdf": content for name, content in sheets.items()}
    files = project_files(f"{CALC}attachments: {list(files)}\n", files=files)
    return package_pdf(calculate(load_project(files)), draft=False)


def in_place_of_a_sheet(record, content):
    """The record, which keeps its claim, with this in the place of its first attached page."""

    def replace(pdf):
        pictures = (page.Resources.XObject for page in pdf.pages)
        form = pdf.copy_foreign(other.pages[0].as_form_xobject())
        next(each for each in pictures if "/attached-A-1" in each)["/attached-A-1"] = form

    with pikepdf.open(io.BytesIO(content)) as other:
        return rewritten(record, replace, fix_metadata_version=False)


def test_a_vendors_sheet_keeps_the_claim_only_if_it_can(tmp_path):
    sound, unsound = package_with(SOUND), package_with(UNSOUND)
    assert claims(sound.pdf) and not sound.warnings and not claims(unsound.pdf)
    warned = [w.message for w in unsound.warnings if "does not claim to be PDF/A" in w.message]
    assert [message.partition(".pdf")[0] for message in warned] == list(UNSOUND)
    records = {name: in_place_of_a_sheet(sound.pdf, content) for name, content in UNSOUND.items()}
    records |= {"sound": sound.pdf, "replaced": in_place_of_a_sheet(sound.pdf, SOUND["plain"])}
    verdicts = validated(records, tmp_path)
    assert [name for name in records if verdicts[name][:4] == "PASS"] == ["sound", "replaced"]
