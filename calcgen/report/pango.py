"""WeasyPrint and the system's text libraries, set up to know no font but ours."""

import io
import os
import warnings
from contextlib import redirect_stdout
from functools import cache
from typing import Any

from calcgen.errors import CalcError
from calcgen.report.fonts import TEXT_FONTS, font_file

_HOW_TO_INSTALL = """\
Install it, and run the command again.
  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:         sudo dnf install pango
  macOS:          brew install pango
  Windows:        install MSYS2, and in its shell run pacman -S mingw-w64-ucrt-x86_64-pango
calcgen run needs no Pango."""


@cache
def weasyprint() -> Any:
    """The WeasyPrint module. Its own advice on a missing library is not for our users."""
    try:
        with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint as module
    except OSError:
        raise CalcError(
            "making a PDF needs Pango, which is not installed", _HOW_TO_INSTALL
        ) from None
    module.text.ffi.ffi.cdef(
        "FcConfig * FcConfigCreate (void); const char * hb_version_string (void);", override=True
    )
    return module


def text_libraries() -> dict[str, str]:
    """The versions of Pango and HarfBuzz, and which program cuts down the embedded fonts."""
    c = weasyprint().text.ffi
    pango = c.pango.pango_version()
    has_subsetter = c.harfbuzz_subset and c.harfbuzz.hb_version_atleast(4, 1, 0)
    return {
        "Pango": f"{pango // 10000}.{pango // 100 % 100}.{pango % 100}",
        "HarfBuzz": c.ffi.string(c.harfbuzz.hb_version_string()).decode(),
        "subsetter": "HarfBuzz" if has_subsetter else "fontTools",
    }


def private_fonts() -> Any:
    """A font configuration with calcgen's fonts, and none of the system's fonts or rules.

    WeasyPrint's own constructor loads the system's, so this one does its work in its place.
    """
    module = weasyprint()
    c, kind = module.text.ffi, module.text.fonts.FontConfiguration
    fonts = kind.__new__(kind)
    fonts._config = c.fontconfig.FcConfigCreate()
    for name in TEXT_FONTS:
        path = str(font_file(name))
        encoded = path.encode() if os.name == "nt" else os.fsencode(path)
        if not c.fontconfig.FcConfigAppFontAddFile(fonts._config, encoded):
            raise CalcError(f"cannot load the font {path}", "Install matplotlib again.")
    fonts.font_map = c.ffi.gc(c.pangoft2.pango_ft2_font_map_new(), c.gobject.g_object_unref)
    font_map = c.ffi.cast("PangoFcFontMap *", fonts.font_map)
    c.pangoft2.pango_fc_font_map_set_config(font_map, fonts._config)
    c.fontconfig.FcConfigDestroy(fonts._config)
    fonts.strut_layouts, fonts.font_features = {}, {}
    return fonts
