"""Pipes by name: `6 in steel sch 40`, `10 in HDPE DR 17`, `DN300 ductile iron K9`."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cache, lru_cache

from calcgen.engine.lookups import Found
from calcgen.errors import CalcError, listed
from calcgen.methods.catalogues.files import Catalogue, catalogue
from calcgen.units import Quantity

# Each material, and the words that name it.
_MATERIALS = {
    "steel": r"(?<!galvani[sz]ed )(carbon )?steel",
    "galvanized steel": r"galvani[sz]ed( steel)?",
    "HDPE": r"hdpe|pe|polyethylene",
    "PVC": r"pvc",
    "copper": r"copper",
    "vinyl tubing": r"(clear )?vinyl",
    "ductile iron": r"((cement[ -])?lined )?(ductile[ -]iron|dip?)",
}
_NOT_WALLS = ("size", "DN", "outside")
_NUMBER = r"(?:\d{1,3}[ -])?\d{1,2}/[1-9]\d?|\d{0,4}\.\d{1,4}|\d{1,4}"
_SIZE = re.compile(
    rf"\bdn ?(?P<dn>\d{{1,4}})\b|(?<![\w./,-])(?P<mm>\d{{1,4}}) ?mm\b"
    rf"|\bnps ?(?P<nps>{_NUMBER})(?![\d./,])(?: in\b)?"
    rf"|(?<![\w./,-])(?P<inches>{_NUMBER})[ -]?(?:inches|inch|in)\b\.?",
    re.A,
)
_EXAMPLES = "Name it as in 6 in steel sch 40, 10 in HDPE DR 17 or DN300 ductile iron K9."


@dataclass(frozen=True)
class CataloguePipe:
    name: str
    material: str
    # The schedule, dimension ratio, type or class.
    wall: str
    nominal: Quantity
    bore: Found
    dn: int | None


@lru_cache(maxsize=1024)
def find_pipe(name: str) -> CataloguePipe:
    text = _plain(name)
    size = _SIZE.search(text)
    if not size:
        raise CalcError(f"the pipe {name} has no size with a unit", _EXAMPLES)
    family = _family(name, text.replace(size[0], " ", 1))
    metric = size["dn"] or size["mm"]
    wanted = float(metric) if metric else _inches(size["nps"] or size["inches"])
    sizes = _sizes(family, bool(metric))
    if not sizes:
        raise CalcError(
            f"the catalogue has no {'metric' if metric else 'inch'} sizes of {family[0].material}",
            f"Name it as in {family[len(family) // 2].name}, or give its bore as a diameter.",
        )
    nearest = sorted(sizes, key=lambda pipe: abs(sizes[pipe] - wanted))[:3]
    if sizes[nearest[0]] != wanted:
        names = listed(pipe.name for pipe in family if pipe in nearest)
        remedy = f"The nearest are {names}. Or give its bore as a diameter."
        every = _sizes(_pipes_of(family[0].material), bool(metric))
        if others := [pipe for pipe in every if every[pipe] == wanted]:
            walls = listed([others[0].name, *(pipe.wall for pipe in others[1:])], "or")
            remedy = f"In that size it has {walls}. {remedy}"
        raise CalcError(f"the catalogue has no {name}", remedy)
    return nearest[0]


def _sizes(pipes: tuple[CataloguePipe, ...], is_metric: bool) -> dict[CataloguePipe, float]:
    if is_metric:
        return {pipe: float(pipe.dn) for pipe in pipes if pipe.dn}
    return {pipe: pipe.nominal.number for pipe in pipes if pipe.nominal.unit.single == "in"}


def bore(name: str) -> Found:
    return find_pipe(name).bore


def find_family(name: str) -> tuple[CataloguePipe, ...]:
    """Every size of `steel sch 40` or `ductile iron`, from the smallest bore up."""
    return tuple(sorted(_family(name, _plain(name)), key=lambda pipe: pipe.bore.quantity.number))


def has_size(name: str) -> bool:
    return bool(_SIZE.search(_plain(name)))


def has_material(name: str) -> bool:
    return bool(_materials_in(_plain(name)))


def _materials_in(text: str) -> dict[str, re.Match[str]]:
    hits = {material: re.search(rf"\b({words})\b", text) for material, words in _MATERIALS.items()}
    return {material: hit for material, hit in hits.items() if hit}


def _family(name: str, text: str) -> tuple[CataloguePipe, ...]:
    named = _materials_in(text)
    if len(named) != 1:
        raise CalcError(
            f"{name} does not name one material of the catalogue",
            f"It has {listed(_MATERIALS)}. {_EXAMPLES}",
        )
    ((material, hit),) = named.items()
    pipes = _pipes_of(material)
    wall = _wall_key(text.replace(hit[0], " ", 1))
    if not wall and len({pipe.nominal for pipe in pipes}) == len(pipes):
        return pipes
    family = tuple(pipe for pipe in pipes if _wall_key(pipe.wall.lower()) == wall)
    if not family:
        walls = listed(_walls(_file(material)), "or")
        fault = f"the catalogue has no {name}" if wall else f"{name} does not say which wall it has"
        raise CalcError(fault, f"It has {material} in {walls}.")
    return family


def _plain(name: str) -> str:
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", name)
    text = unicodedata.normalize("NFKC", re.sub(r"[\"”″]|''", " in ", text)).replace("⁄", "/")
    return " ".join(re.sub(r",(?!\d)", " ", text).lower().split())


def _wall_key(text: str) -> str:
    text = re.sub(r"\b(pipe|tube|tubing|type|class|ips|any wall)\b", "", text)
    text = re.sub(r"\bsch(edule|ed)?\.?", "sch", text).replace("sdr", "dr")
    return re.sub(r"^sch(?=std|x)", "", re.sub(r"[ -]", "", text))


def _inches(size: str) -> float:
    return float(sum(map(Fraction, re.split("[ -]", size))))


def _file(material: str) -> Catalogue:
    return catalogue(material.lower().removeprefix("galvanized ").replace(" ", "-"))


def _walls(file: Catalogue) -> list[str]:
    return [column for column in file.rows[0] if column not in _NOT_WALLS]


@cache
def _pipes_of(material: str) -> tuple[CataloguePipe, ...]:
    file = _file(material)
    return tuple(
        _pipe(material, file, row, wall) for row in file.rows for wall in _walls(file) if row[wall]
    )


def _pipe(material: str, file: Catalogue, row: dict[str, str], wall: str) -> CataloguePipe:
    unit, remark = file.notes["unit"], file.notes["bore"]
    size = f"DN{row['size']}" if unit == "mm" else f"{row['size']} in"
    inside = Decimal(row[wall])
    if walls := file.notes.get("walls"):
        inside = Decimal(row["outside"]) - Decimal(walls) * inside
        inside = inside.quantize(Decimal("0.001"), ROUND_HALF_UP)
        remark += f" ({row['outside']} − {walls} × {row[wall]} {unit})"
    if wall in file.notes.get("unlisted", "").split(", "):
        remark += ", by the source's rule for a ratio that it does not list"
    found = Found(
        Quantity.of(float(inside), unit),
        file.reference,
        file.notes.get("locator", ""),
        remark,
        exact=True,
    )
    name = f"{size} {material}" + (f" {wall}" if "outside" in row else "")
    dn = row["size"] if unit == "mm" else row.get("DN")
    nominal = Quantity.of(_inches(row["size"]), unit)
    return CataloguePipe(name, material, wall, nominal, found, int(dn) if dn else None)
