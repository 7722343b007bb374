"""Fills the templates of the web pages. A page is one file, and fetches nothing."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from calcgen.document.overview import margin_text
from calcgen.render.html.formulas import criterion
from calcgen.render.prose import symbol_html
from calcgen.render.software import TEMPLATES

_FOLDER = TEMPLATES / "web"
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'"
# A page that is one file holds its modules one after another.
_MODULE_WORDS = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)


def filled(template: str, **context: Any) -> Markup:
    return Markup(_environment().get_template(template).render(context))


def macros(template: str) -> Any:
    return _environment().get_template(template).module


def whole_page(
    title: str, body: Markup, *scripts: str, served: bool = False, more: Sequence[str] = ()
) -> bytes:
    """The browser is told to run these scripts and no other, whatever the body holds.

    `more` names further style sheets.
    """
    script = _MODULE_WORDS.sub("", "\n".join(map(_text, scripts)))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"{_POLICY}; script-src 'sha256-{digest}'" + "; connect-src 'self'" * served
    style = "\n".join(map(_text, ["page.css", *more]))
    parts = {"style": Markup(style), "script": Markup(script), "policy": policy}
    return filled("page.html", title=title, body=body, **parts).encode(errors="replace")


@cache
def _text(name: str) -> str:
    return (_FOLDER / name).read_text("utf-8")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    # A macro that is imported sees these, and not its caller's context.
    environment.globals |= {"criterion": criterion, "margin": margin_text, "symbol": symbol_html}
    return environment
