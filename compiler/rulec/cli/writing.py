"""What the commands that write rule files share."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rulec.cli.common import print_diagnostics, warn_if_piped
from rulec.source.folder import nearest, shown
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.file_faults import check_name

if TYPE_CHECKING:
    from rulec.drafting.files.workspace import Workspace

PRINT = "-"  # As the value of -o.

draft_output_option = click.option("-o", "--output", metavar="FILE", help="Where to write it. `-` prints it.")
force_option = click.option("--force", is_flag=True, help="Replace rule files that already exist.")


def open_workspace(rules: str | None) -> "Workspace":
    from rulec.drafting.files.workspace import Workspace

    return Workspace.open(Path(rules) if rules else nearest())


def claim_file(rules: str | None, output: str | None, name: str, force: bool) -> tuple["Workspace", Path]:
    """Opens the rulebook, and makes way for a new file: `output`, or else `name` among its filings."""
    space = open_workspace(rules)
    path = output_file(output) or space.path / "filings" / name
    space.claim(path, force=force or output == PRINT)
    return space, path


def is_yaml(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml")


def output_file(output: str | None) -> Path | None:
    """The rule file that -o names, if it names one."""
    if output is None or output == PRINT:
        return None
    check_name(Path(output))
    path = Path(output).expanduser().resolve()
    if not is_yaml(path) or path.stem.lower() == "rulebook":
        raise click.UsageError("a rule file's name ends in .yaml, and is not rulebook.yaml")
    return path


def deliver(
    space: "Workspace", output: str | None, check: Callable[[], object], *, faults_are_expected: bool = False
) -> None:
    """Checks the workspace's new files, then saves or prints them.

    A file that would break the rulebook is written only to a place that the user named.
    """
    try:
        check()
    except RulecError as error:
        if error.diagnostics[0].code == "words-lost":
            raise
        if not (output or faults_are_expected):
            message = "nothing was written, because the rulebook would then have these faults"
            advice = "to write the file all the same, and mend it yourself, name it with -o"
            raise RulecError(*error.diagnostics, Diagnostic("not-written", message, help=advice)) from None
        print_diagnostics(replace(found, severity="warning") for found in error.diagnostics)
    if output == PRINT:
        files = [data.decode() for path, data in space.changed.items() if path != space.settings]
        click.echo("---\n".join(files), nl=False)
        warn_if_piped("".join(files))
        return
    save(space)


def save(space: "Workspace") -> None:
    for path in space.save():
        click.echo(f"Wrote {shown(path)}")
