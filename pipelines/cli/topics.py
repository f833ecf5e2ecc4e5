"""The commands by topic, as `catalog --help` and the reference list them."""

from typing import Any

from typer.core import TyperGroup

# The main job comes first, and upkeep last.
COMMANDS = {
    "Build a catalogue": ("build", "add", "info"),
    "Ask it": ("query", "sql", "serve", "plot"),
    "Ship it": ("snapshot",),
    "Compute, with no catalogue": ("family", "formula", "show", "pell", "field", "search"),
    "Upkeep": ("verify", "mend", "migrate"),
}


class GroupedByTopic(TyperGroup):
    """Typer's own panels need Rich's markup, which would swallow the brackets of palindromes."""

    # The arguments are Click's in older versions of Typer, and Typer's own in newer ones.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, names in COMMANDS.items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(formatter.width))
                for name in names
                if name in self.commands
            ]
            with formatter.section(heading):
                formatter.write_dl(rows)
