"""Engineering calculation packages. These names are the whole public interface."""

from typing import TYPE_CHECKING, Any

from calcgen.errors import CalcError
from calcgen.version import __version__

if TYPE_CHECKING:
    from calcgen.api import Result, Results, build, run

__all__ = ["CalcError", "Result", "Results", "__version__", "build", "run"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `calcgen --help` loads no library.
    if name not in __all__:
        raise AttributeError(f"module 'calcgen' has no attribute {name!r}")
    from calcgen import api

    return getattr(api, name)
