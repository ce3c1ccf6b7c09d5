"""The `rulec` command: finds the subcommand, and turns every fault into a message and an exit status."""

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from rulec.cli.common import RULES_KEY, print_diagnostics, print_json
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean

_COMMANDS = (
    "init", "new", "import", "check", "test", "show", "log", "eval",
    "diff", "exhibit", "redline", "compile", "run", "impact", "serve",
)  # fmt: skip


class _Commands(click.Group):
    """Imports each subcommand only when it is asked for, and reports its faults."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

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
        except Exception:
            if os.environ.get("RULEC_DEBUG"):
                raise
            advice = "please report it; set RULEC_DEBUG=1 and run the command again to see where it happened"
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
