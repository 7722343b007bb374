"""Project files, read into typed objects that know their file and line."""

from calcgen.project.load import Project, load_project
from calcgen.project.snapshot import Folder, Snapshot

__all__ = ["Folder", "Project", "Snapshot", "load_project"]
