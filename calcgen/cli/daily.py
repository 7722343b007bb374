"""Commands."""

from calcgen.cli import terminal


def add_commands(commands: terminal.Commands) -> None:
    pass
