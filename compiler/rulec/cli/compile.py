"""`rulec compile`: a version as a Python module."""

from pathlib import Path

import click

from rulec.cli.common import at_option, open_book, print_diagnostics, rules_option, warn_if_piped
from rulec_runtime.replacing import replacing


@click.command("compile")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE.py",
    help="Write here instead of printing.",
)
@at_option
@rules_option
def command(output: Path | None, at: str | None, rules: str | None) -> None:
    """Write a Python module with a function for each decision."""
    if output and output.suffix != ".py":
        raise click.BadParameter("the file's name must end in .py", param_hint="-o")
    version = open_book(rules).at(at)
    print_diagnostics(version.warnings)
    module = version.python_module()
    if output is None:
        click.echo(module, nl=False)
        warn_if_piped(module)
        return
    with replacing(output) as scratch:
        scratch.write_bytes(module.encode())
    click.echo(f"Wrote {output}", err=True)
