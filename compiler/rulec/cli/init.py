"""`rulec init`: start a rulebook."""

import shlex
from pathlib import Path

import click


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
    enter = "" if folder.resolve() == Path.cwd() else f"`cd {shlex.quote(str(folder))}`, then "
    then = "`rulec import FILE`" if source == "empty" else "`rulec show`"
    click.echo(f"Next: {enter}{then}", err=True)
