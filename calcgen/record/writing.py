"""Writes files so that a crash or a full disk leaves the old ones whole."""

import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from calcgen.errors import CalcError


def write_files(files: Mapping[Path, bytes]) -> None:
    """Every file is complete on disk under another name before the first takes its place."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")
            with staged[path].open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
        for path, part in staged.items():
            os.replace(part, path)
    except OSError as error:
        raise CalcError(
            f"cannot write {path}: {error.strerror}",
            "Close any program that has it open, and check the permissions and the free space.",
        ) from None
    finally:
        for part in staged.values():
            with suppress(OSError):
                part.unlink()
