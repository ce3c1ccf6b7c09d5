"""Options and printing that the commands share."""

import json
import shutil
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from rulec.cli.pipes import is_windows_pipe, may_garble
from rulec.source.folder import bundled, nearest
from rulec_runtime.errors import Diagnostic

if TYPE_CHECKING:
    from rulec.book.rulebook import Book

RULES_KEY = "rulec.rules"
_COLORS = {"error": "red", "warning": "yellow", "note": "cyan"}
_USUAL_TERMINAL = (100, 24)
_WIDEST_TEXT = 110

rules_option = click.option(
    "--rules",
    metavar="DIR",
    callback=lambda context, _, value: value or context.meta.get(RULES_KEY),
    help="The rulebook's folder. By default the nearest one, or else the bundled BX rulebook.",
)
at_option = click.option(
    "--at", metavar="VERSION", help="A date, a file number, or before:NUMBER. By default, today."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


def named_values(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    """Reads arguments of the form name=value, as a callback for click."""
    pairs: dict[str, str] = {}
    for text in values:
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise click.BadParameter(f"write it as name=value, with no spaces; `{text}` is not")
        if name.strip() in pairs:
            raise click.BadParameter(f"`{name}` is given twice")
        pairs[name.strip()] = value.strip()
    return pairs


def open_book(rules: str | None) -> "Book":
    """Opens the rulebook. The compiler is imported only now, so that `--help` and cached commands start quickly."""
    from rulec.book import rulebook

    return rulebook.open_book(rules)


def say_if_bundled(rules: str | None) -> None:
    """Warns that the bundled rulebook is in use, lest someone in the wrong folder think that their filing passed."""
    if rules is None and nearest() == bundled("bx"):
        notice = "There is no rulebook.yaml at or above this folder, so this is the bundled BX rulebook."
        click.echo(notice, err=True)


def print_json(value: Any) -> None:
    # Escapes mean the same to any reader of JSON, and no code page can garble them.
    click.echo(json.dumps(value, indent=2, ensure_ascii=is_windows_pipe()))


def warn_if_piped(output: str | bytes) -> None:
    """For output that -o could write. Another encoding would be no cure, since the reader may be any program."""
    if not output.isascii() and may_garble():
        message = "PowerShell garbles curly quotes, dashes and accents that pass through > or |"
        print_diagnostics([Diagnostic("piped-text", message, "warning", help="name a file with -o instead")])


def print_diagnostics(diagnostics: Iterable[Diagnostic], *, err: bool = True) -> None:
    for found in diagnostics:
        text = "".join(char if char.isprintable() or char == "\n" else " " for char in str(found))
        severity = click.style(found.severity, fg=_COLORS[found.severity], bold=True)
        click.echo(severity + text.removeprefix(found.severity), err=err)
        if "\n" in text:
            click.echo(err=err)


def heading(text: str) -> str:
    return click.style(text, bold=True)


def screen_width() -> int:
    return min(shutil.get_terminal_size(_USUAL_TERMINAL).columns, _WIDEST_TEXT)


def wrapped(text: str, indent: int = 0, hanging: int = 0) -> str:
    """Text that fits the screen. Lines after the first are indented by `hanging` more."""
    return textwrap.fill(
        text,
        screen_width(),
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_on_hyphens=False,
        break_long_words=False,
    )
