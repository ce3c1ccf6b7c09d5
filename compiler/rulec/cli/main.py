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
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            raise click.UsageError(
                f"there is no command `{cmd_name}`; {did_you_mean(cmd_name, _COMMANDS, 'see --help')}", ctx
            )
        command: click.Command = import_module(f"rulec.cli.{cmd_name.replace('import', 'import_')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        wants_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except RulecError as error:
            found = error.diagnostics
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception:
            if os.environ.get("RULEC_DEBUG"):
                raise
            advice = "please report it; set RULEC_DEBUG=1 and run the command again to see where it happened"
            found = (Diagnostic("internal", "rulec itself failed, and has given no answer", help=advice),)
        if wants_json:
            print_json({"diagnostics": [one.to_json() for one in found]})
        print_diagnostics(found)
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
