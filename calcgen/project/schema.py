"""Loads YAML into dataclasses, as their type hints direct."""

import datetime
import re
from collections.abc import Callable, Iterable
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass, replace
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from calcgen import limits
from calcgen.errors import CalcError, Problem, Text, listed, located, suggestion
from calcgen.project.snapshot import file_name
from calcgen.project.yaml import diagnostics
from calcgen.project.yaml.dates import read_date
from calcgen.project.yaml.nodes import YamlNode
from calcgen.syntax import Expression, read_expression
from calcgen.units import NO_UNIT, Unit, read_number, read_quantity, read_unit

T = TypeVar("T")

TRUTHS = {"true": True, "yes": True, "y": True, "on": True}
TRUTHS |= {"false": False, "no": False, "n": False, "off": False}
_SHAPES: dict[type, str] = {Text: "one value", tuple: "a list", dict: "keys with values"}


class File(Text):
    """The name of a file in the snapshot."""


def key(
    doc: str,
    *,
    shorthand: bool = False,
    name: str | None = None,
    default: Any = MISSING,
    default_factory: Any = MISSING,
    least: float | None = None,
    most: float | None = None,
) -> Any:
    """A field that a YAML key fills. A bare value stands for the `shorthand` key alone."""
    metadata = {"doc": doc, "shorthand": shorthand, "name": name, "least": least, "most": most}
    return field(default=default, default_factory=default_factory, metadata=metadata)


@dataclass(frozen=True)
class Key:
    name: str
    field: Field[Any]
    hint: Any

    @property
    def required(self) -> bool:
        return self.field.default is MISSING and self.field.default_factory is MISSING


@cache
def keys_of(model: Any) -> dict[str, Key]:
    """A model's keys, by their names in YAML."""
    hints = get_type_hints(model)
    made = [f for f in fields(model) if "doc" in f.metadata]
    keys = [Key(f.metadata["name"] or f.name, f, hints[f.name]) for f in made]
    return {entry.name: entry for entry in keys}


@cache
def shorthand_of(model: Any) -> str | None:
    return next((n for n, k in keys_of(model).items() if k.field.metadata["shorthand"]), None)


@cache
def kind_key(model: Any) -> str:
    """The key that tells this model from the others of a union: the first of its own."""
    return next(n for n, k in keys_of(model).items() if k.field.name in model.__annotations__)


@cache
def extras_of(model: Any) -> frozenset[str]:
    """Which of `node`, `others` and `places` a model asks for."""
    return frozenset(f.name for f in fields(model) if "doc" not in f.metadata)


def choices_of(hint: Any) -> tuple[Any, ...]:
    choices = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    return tuple(choice for choice in choices if choice is not NoneType)


def is_model(hint: Any) -> bool:
    return is_dataclass(hint) and hint not in (Unit, Expression)


@cache
def shape_of(hint: Any) -> type:
    if is_model(hint):
        return dict
    return cast(type, get_origin(hint)) if get_origin(hint) in (tuple, dict) else Text


def matched(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is, in any letter case and with any of space, - and _."""
    if word in known:
        return str(word)
    alike = [other for other in known if _folded(other) == _folded(word)]
    return alike[0] if len(alike) == 1 else None


@lru_cache(maxsize=1024)
def _folded(word: str) -> str:
    return re.sub(r"(?<=\w)[\s_–-]", "", word.casefold())


class Loader:
    """`system` settles a lone comma in a number. `take` puts a named file into the snapshot."""

    def __init__(self, system: str, take: Callable[[str], object], folder: str = "") -> None:
        self.system = system
        self.take = take
        # The folder of the file that is loaded, from which it names other files.
        self.folder = folder

    def load(self, node: YamlNode, model: type[T]) -> T:
        return cast(T, self._value(node, model, "this"))

    def _value(self, node: YamlNode, hint: Any, name: str) -> Any:
        try:
            hint = self._chosen(node, hint, name)
            if get_origin(hint) is tuple:
                items = node.value if isinstance(node.value, tuple) else (node,)
                entry = f"an entry of {name}"
                return tuple(self._all((item, get_args(hint)[0], entry) for item in items))
            if get_origin(hint) is dict:
                assert isinstance(node.value, dict)
                own = get_args(hint)[1]
                given = {word: item for word, item in node.value.items() if not _blank(item, own)}
                loaded = self._all((item, own, word) for word, item in given.items())
                return dict.fromkeys(node.value) | dict(zip(given, loaded, strict=True))
            if shape_of(hint) is dict:
                return self._model(node, hint)
            return self._scalar(node, hint, name)
        except CalcError:
            with located(node.value if isinstance(node.value, Text) else node.where):
                raise

    def _all(self, parts: Iterable[tuple[YamlNode, Any, str]]) -> list[Any]:
        values: list[Any] = []
        found: list[Problem] = []
        for part in parts:
            try:
                values.append(self._value(*part))
            except CalcError as error:
                found += error.problems
                if len(found) >= limits.ERRORS:
                    break
        if found:
            raise CalcError.of(found)
        return values

    def _chosen(self, node: YamlNode, hint: Any, name: str) -> Any:
        """The member of a union that the node's shape calls for."""
        shape, choices = type(node.value), choices_of(hint)
        if node.value == "":
            if node.cut_short:
                raise CalcError.of([diagnostics.cut_short(node.where)])
            raise CalcError(f"{name} has no value", "Write its value after the colon.")
        fitting = [choice for choice in choices if shape_of(choice) is shape]
        models = [choice for choice in choices if is_model(choice)]
        if len(models) > 1 and (shape is dict or not fitting):
            return _kind(node, models)
        for choice in fitting[:-1]:
            if get_origin(choice) is not Literal or matched(str(node.value), get_args(choice)):
                return choice
        fitting = fitting or [model for model in models if shape is Text and shorthand_of(model)]
        fitting = fitting or [choice for choice in choices if shape_of(choice) is tuple]
        if not fitting:
            raise _misshapen(node, choices, name)
        return fitting[-1]

    def _model(self, node: YamlNode, model: Any) -> Any:
        keys, extras = keys_of(model), extras_of(model)
        given, others, found = _sorted_keys(node, model)
        if "others" not in extras:
            found += [_unknown(word, keys) for word in list(others)[: limits.ERRORS]]
        given = {name: item for name, item in given.items() if not _absent(item, keys[name])}
        offered = " ".join(problem.remedy for problem in found if "mean" in problem.remedy)
        values: dict[str, Any] = {}
        for name, entry in keys.items():
            if name in given:
                try:
                    values[entry.field.name] = self._key(given[name], entry)
                except CalcError as error:
                    found += error.problems
            elif entry.required and name not in re.findall(r"\w+", offered):
                remedy = f"Add the key {name}. {entry.field.metadata['doc']}"
                found.append(Problem(f"{name} is missing", remedy, node.where))
        if found:
            raise CalcError.of(sorted(found, key=diagnostics.line_of))
        if "node" in extras:
            values["node"] = node
        if "others" in extras:
            # A method's keys are loaded later, but its file must join the snapshot now.
            for word in (word for word in others if matched(word, ["file"])):
                self._value(others[word], File, word)
            values["others"] = replace(node, value=others)
        if "places" in extras:
            values["places"] = {name: _place(item) for name, item in given.items()}
        return model(**values)

    def _key(self, node: YamlNode, entry: Key) -> Any:
        value = self._value(node, entry.hint, entry.name)
        least, most = entry.field.metadata["least"], entry.field.metadata["most"]
        if least is None and most is None:
            return value
        for number in value if isinstance(value, tuple) else (value,):
            if (least is not None and number < least) or (most is not None and number > most):
                ends = {"at least": least, "at most": most}
                bounds = listed(f"{words} {end}" for words, end in ends.items() if end is not None)
                raise CalcError(
                    f"{entry.name} cannot be {number}", f"Make it {bounds}.", node.where
                )
        return value

    def _scalar(self, node: YamlNode, hint: Any, name: str) -> Any:
        text = node.value
        assert isinstance(text, Text)
        if hint is Expression:
            return read_expression(text, self.system)
        if hint in (Text, str, File):
            if node.cut_short and name != "eq" and not _is_quantity(text):
                raise CalcError.of([diagnostics.cut_short(node.where)])
            if hint is File:
                self.take(file := File(file_name(text, self.folder), text.where))
                return file
            return text if hint is Text else str(text)
        if hint is Unit:
            return read_unit(str(text))
        if hint is datetime.date:
            return read_date(text)
        if hint in (int, float):
            number = read_number(text, NO_UNIT, self.system)
            if hint is int and not number.is_integer():
                raise CalcError(f"{name} must be a whole number, not {text}", "Write it as in 2.")
            return hint(number)
        if hint is bool:
            if text.lower() not in TRUTHS:
                raise CalcError(f"{name} cannot be {text}", "Write true or false.")
            return TRUTHS[text.lower()]
        words = {str(word): word for word in get_args(hint)}
        if (word := matched(text, words)) is None:
            raise CalcError(f"{name} cannot be {text}", f"Write {listed(words, 'or')}.")
        return words[word]


def _sorted_keys(
    node: YamlNode, model: Any
) -> tuple[dict[str, YamlNode], dict[Text, YamlNode], list[Problem]]:
    """The values of the keys that the model knows, the other keys, and any that are repeated."""
    if not isinstance(node.value, dict):
        return {str(shorthand_of(model)): node}, {}, []
    given: dict[str, YamlNode] = {}
    others, repeats = {}, []
    for word, item in node.value.items():
        name = matched(word, keys_of(model))
        if name is None:
            others[word] = item
            continue
        if name in given:
            first = next(w for w in node.value if node.value[w] is given[name])
            if first not in node.inherited:
                repeats.append(diagnostics.repeated(word, first.where.line if first.where else 0))
        given[name] = item
    return given, others, repeats


def _kind(node: YamlNode, models: list[Any]) -> Any:
    kinds = {kind_key(model): model for model in models}
    words = list(node.value) if isinstance(node.value, dict) else []
    present = {kind: word for word in words if (kind := matched(word, kinds))}
    for kind in present:
        # One kind's key may be an ordinary key of another.
        if "others" in extras_of(kinds[kind]) or present.keys() <= keys_of(kinds[kind]).keys():
            return kinds[kind]
    if present:
        first, second, *_ = present.values()
        remedy = f"Put - before {second} to start a new step."
        raise CalcError(f"one step cannot be both {first} and {second}", remedy, second)
    remedy = f"Start it with one of {listed(kinds, 'or')}, and a colon and a space."
    known = [name for model in models for name in keys_of(model)]
    for word in words[: limits.ERRORS]:
        if not matched(word, set(known)):
            raise CalcError(f"{word} is no kind of step", suggestion(word, kinds, remedy), word)
    raise CalcError("this step does not say what kind it is", remedy)


def _unknown(word: Text, keys: dict[str, Key]) -> Problem:
    remedy = suggestion(word, keys, f"The keys here are {listed(keys)}. Check the indentation too.")
    return Problem(f"{word} is not a known key here", remedy).at(word)


def _misshapen(node: YamlNode, choices: tuple[Any, ...], name: str) -> CalcError:
    wanted = listed(dict.fromkeys(_SHAPES[shape_of(choice)] for choice in choices), "or")
    if shape_of(choices[0]) is Text:
        remedy = "Check the indentation. Text with a colon or brackets needs single quotes."
    elif isinstance(node.value, tuple):
        remedy = "Remove the dash before each key."
    else:
        remedy = "Write each on a line of its own as key: value, with a space after the colon."
    if is_model(choices[0]):
        remedy += f" The keys are {listed(keys_of(choices[0]))}."
    return CalcError(f"{name} should be {wanted}, not {_SHAPES[type(node.value)]}", remedy)


def _absent(node: YamlNode, entry: Key) -> bool:
    if node.value in ("~", "null"):
        return not {Text, str} & set(choices_of(entry.hint))
    return node.value == "" and not node.cut_short and not entry.required


def _blank(node: YamlNode, hint: Any) -> bool:
    return node.value == "" and not node.cut_short and NoneType in get_args(hint)


def _place(node: YamlNode) -> Text:
    return node.value if isinstance(node.value, Text) else Text("", node.where)


def _is_quantity(text: str) -> bool:
    try:
        read_quantity(text, "US")
    except CalcError:
        return False
    return True
