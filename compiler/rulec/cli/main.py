"""The `rulec` command: finds the subcommand, and turns every fault into a message and an exit status."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from rulec.cli.common import RULES_KEY, print_diagnostics, print_json
from rulec.cli.pipes import is_closed_pipe
from rulec_runtime import shell, system
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean

# Each with the first sentence of its own help, so that `rulec --help` need import none of them.
_COMMANDS = {
    "init": "Start a rulebook in a folder.",
    "new": "Start a draft filing that holds the current text and logic, ready to edit.",
    "update": "Bring a draft or pending filing up to date with the rules under it.",
    "record": "Set a filing's dates and status, and seal its exhibit as it was filed.",
    "rename": "Draft a change of a defined term throughout the rules.",
    "port": "Draft the same change in a sister exchange's rulebook.",
    "import": "Read rule text from a .docx, .html, .md, .txt or .pdf file.",
    "check": "Check every version for faults and drift, and prove its rules sound.",
    "test": "Run the examples at every version, and list what none of them reaches.",
    "show": "Print or export the rule text, or one provision of it.",
    "log": "List the filings, or give the history of one provision.",
    "eval": "Decide one case.",
    "diff": "Show what a filing changes, or how versions A and B differ.",
    "exhibit": "Write the Exhibit 5 of a filing, or the Exhibit 4 of an amendment.",
    "memo": "Write a filing's purpose, with what changes and for whom.",
    "redline": "Mark NEW against OLD.",
    "compile": "Write a Python module with a function for each decision.",
    "run": "Decide each row of a CSV, TSV, Excel, JSON Lines or Parquet file.",
    "impact": "Decide each row of a file before a filing and after it, and report what changes.",
    "serve": "Open the rulebook in a browser, where the pages follow each save.",
    "lsp": "Serve an editor with faults, completion and navigation.",
}
# What click allows for the indent and the gap in a list of commands.
_LIST_PADDING = 6


def _with_home(typed: str) -> str:
    """Expands a leading ~ as other shells do, but not that of a name such as ~$draft.docx."""
    is_home = typed == "~" or typed.startswith(("~/", "~\\"))
    return str(Path.home()) + typed[1:] if is_home else typed


class _Commands(click.Group):
    """Imports each subcommand only when it is asked for, and reports its faults."""

    def main(self, args: Sequence[str] | None = None, *others: Any, **options: Any) -> Any:
        # Left to read the arguments itself on Windows, click takes orders[1].csv for a pattern and %OS% for a variable.
        if args is None:
            args = [_with_home(typed) for typed in sys.argv[1:]] if system.IS_WINDOWS else sys.argv[1:]
        return super().main(args, *others, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        room = formatter.width - _LIST_PADDING - max(map(len, _COMMANDS))
        rows = [
            (name, click.Command(name, help=summary).get_short_help_str(room))
            for name, summary in _COMMANDS.items()
        ]
        with formatter.section("Commands"):
            formatter.write_dl(rows)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            advice = did_you_mean(cmd_name, _COMMANDS, "see --help")
            raise click.UsageError(f"there is no command `{cmd_name}`; {advice}", ctx)
        module = "import_" if cmd_name == "import" else cmd_name
        command: click.Command = import_module(f"rulec.cli.{module}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        wants_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except RulecError as error:
            diagnostics = error.diagnostics
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if is_closed_pipe(error):
                raise BrokenPipeError(errno.EPIPE, "the pipe is closed") from None
            if os.environ.get("RULEC_DEBUG"):
                raise
            debug = shell.setting_variable("RULEC_DEBUG", "1")
            advice = f"please report it; to see where it happened, run `{debug}` and then the command again"
            diagnostics = (
                Diagnostic("internal", "rulec itself failed, and has given no answer", help=advice),
            )
        if wants_json:
            print_json({"diagnostics": [found.to_json() for found in diagnostics]})
        print_diagnostics(diagnostics)
        raise click.exceptions.Exit(1)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="rulec")
@click.option("--rules", metavar="DIR", help="The rulebook's folder. It may also follow the command.")
@click.pass_context
def main(context: click.Context, rules: str | None) -> None:
    """Compile exchange rule filings into rule text, exhibits, evaluators and proofs."""
    context.meta[RULES_KEY] = rules
    for stream in (sys.stdout, sys.stderr):
        # Rule text holds characters that a legacy locale cannot encode.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
