"""`rulec init`: start a rulebook."""

from pathlib import Path

import click

from rulec_runtime import shell, system


@click.command("init")
@click.argument("folder", default=".", type=click.Path(path_type=Path))
@click.option(
    "--from",
    "source",
    type=click.Choice(["example", "schedule", "bx", "empty"]),
    help="What to start from. By default the small example, or with --exchange an empty rulebook.",
)
@click.option("--exchange", metavar="NAME", help="The exchange's name.")
@click.option("--title", metavar="TITLE", help="The rulebook's title, printed at the head of exhibits.")
def command(folder: Path, source: str | None, exchange: str | None, title: str | None) -> None:
    """Start a rulebook in a folder."""
    from rulec.drafting.new_rulebook import start_rulebook
    from rulec.source.folder import shown

    if source is None:
        source = "empty" if exchange else "example"
    for path in start_rulebook(folder, source, exchange, title).save():
        click.echo(f"Wrote {shown(path)}")
    (folder / "filings").mkdir(exist_ok=True)
    then = "rulec import FILE" if source == "empty" else "rulec show"
    click.echo(f"Next: {_run_in(folder, then)}", err=True)


def _run_in(folder: Path, then: str) -> str:
    """How to run a command on the rulebook in a folder."""
    if folder.resolve() == Path.cwd().resolve():
        return f"`{then}`"
    name = shell.argument(str(folder))
    # `cd` stays on its drive in cmd, and takes brackets for a pattern in PowerShell.
    if system.IS_WINDOWS and (folder.absolute().drive != Path.cwd().drive or "[" in name):
        return f"`{then} --rules {name}`"
    return f"`cd {name}`, then `{then}`"
