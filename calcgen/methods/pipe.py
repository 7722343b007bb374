"""The keys that describe a pipe, and its values on a method's sheet."""

import re
from dataclasses import dataclass

from calcgen.engine.sheet import Sheet
from calcgen.engine.values import Value
from calcgen.errors import CalcError, Text
from calcgen.expression import Expression
from calcgen.methods.friction import Law
from calcgen.methods.givens import look_up, positive
from calcgen.project.schema import key


@dataclass(frozen=True, kw_only=True)
class Pipe:
    name: Text = key("What the pipe is called. It becomes the subscript of its symbols.")
    length: Expression = key("The length along the pipe.")
    diameter: Expression | None = key("The bore.", default=None)
    pipe: Text | None = key("A catalogue name, as in 6 in steel sch 40.", default=None)
    roughness: Expression | None = key("The height of the wall's roughness.", default=None)
    C: Expression | None = key("The Hazen-Williams coefficient.", default=None)
    material: Text | None = key("A catalogue material, for its roughness or C.", default=None)

    def __post_init__(self) -> None:
        if bool(self.diameter) == bool(self.pipe):
            raise CalcError(
                f"pipe {self.name} needs either a diameter or a catalogue name",
                "Write diameter: 6.065 in, or pipe: 6 in steel sch 40.",
                self.name,
            )

    @property
    def tag(self) -> str:
        """What follows a symbol to make it this pipe's: `_6` in `V_6`."""
        return "_" + re.sub(r"[\W_]+", "_", self.name).strip("_")


def define_pipe(sheet: Sheet, pipe: Pipe, law: Law, tag: str, printed: bool = True) -> None:
    """Define `L`, `D`, and `e` or `C`, each with the tag."""
    positive(sheet, f"L{tag}", pipe.length, "m", "Length", printed, or_zero=True)
    if pipe.diameter:
        positive(sheet, f"D{tag}", pipe.diameter, "m", "Bore", printed)
    elif pipe.pipe:
        _from_catalogue(sheet, f"D{tag}", "bore", pipe.pipe, "Bore", printed)
    wall = define_wall(sheet, pipe, law, tag, printed)
    if law != "hazen-williams" and sheet.number(f"e{tag}", "m") >= sheet.number(f"D{tag}", "m") / 2:
        where = pipe.roughness.text if pipe.roughness else pipe.name
        raise CalcError(f"{wall.label.lower()} is half the bore or more", "Check its unit.", where)


def define_wall(sheet: Sheet, pipe: Pipe, law: Law, tag: str, printed: bool = True) -> Value:
    """Define `e` or `C`, whichever the law uses: as given, or else by the material."""
    if law == "hazen-williams":
        name, label, function = f"C{tag}", "Hazen-Williams coefficient", "hazen_williams_C"
        if pipe.C:
            return positive(sheet, name, pipe.C, "", label, printed)
        wanted, example, other = "C", "C: 140", pipe.roughness and "colebrook"
    else:
        name, label, function = f"e{tag}", "Roughness", "roughness"
        if pipe.roughness:
            return positive(sheet, name, pipe.roughness, "m", label, printed, or_zero=True)
        wanted, example, other = "roughness", "roughness: 0.05 mm", pipe.C and "hazen-williams"
    # A figure typed for the other law is more likely meant than the catalogue's for this one.
    if not other and (material := pipe.material or pipe.pipe):
        return _from_catalogue(sheet, name, function, material, label, printed)
    remedy = f"Add {example}" + (f", or write friction: {other}." if other else ", or a material.")
    raise CalcError(f"pipe {pipe.name} has no {wanted}, which {law} needs", remedy, pipe.name)


def _from_catalogue(
    sheet: Sheet, name: str, function: str, entry: Text, label: str, printed: bool
) -> Value:
    quoted = entry.replace('"', " in")
    return look_up(sheet, name, f'{function}("{quoted}")', label, entry, printed=printed)
