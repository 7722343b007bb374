"""Opens the project in a working folder."""

from pathlib import Path

from calcgen.project import Folder, Project, load_project


def open_project(folder: Path) -> Project:
    return load_project(Folder(folder))
