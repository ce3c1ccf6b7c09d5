"""`rulec new`: start a draft filing."""

from pathlib import Path

import click

from rulec.cli.common import rules_option
from rulec.cli.writing import deliver, force_option, output_file


@click.command("new")
@click.argument("filing")
@click.argument("more", nargs=-1, metavar="")
@click.option("--amend", multiple=True, metavar="CITATION", help="Copy in a provision and all under it.")
@click.option("--add", multiple=True, metavar="CITATION", help="Add a provision, relettering those after it.")
@click.option("--repeal", multiple=True, metavar="CITATION", help="Repeal a provision.")
@click.option("--title", default="", help="What the filing does.")
@click.option("--after", metavar="FILING", help="A draft or pending filing that this one builds on.")
@click.option("--amendment", type=click.IntRange(1, 999), metavar="N", help="Start Amendment N to FILING.")
@click.option("-o", "--output", metavar="FILE", help="Where to write it. `-` prints it.")
@force_option
@rules_option
def command(
    filing: str,
    more: tuple[str, ...],
    amend: tuple[str, ...],
    add: tuple[str, ...],
    repeal: tuple[str, ...],
    title: str,
    after: str | None,
    amendment: int | None,
    output: str | None,
    force: bool,
    rules: str | None,
) -> None:
    """Start a draft filing that holds the current text and logic, ready to edit."""
    from rulec.drafting import draft
    from rulec.drafting.workspace import Workspace, file_number
    from rulec.source.folder import nearest

    if more and len(amend) != 1:
        raise click.UsageError(f"`{more[0]}` belongs to no option; put a citation in quotes")
    if amendment and (amend or add or repeal or after):
        raise click.UsageError("an amendment starts as a copy of its filing, so it takes no other changes")
    number = file_number(filing)
    space = Workspace.open(Path(rules) if rules else nearest())
    path = (
        output_file(output)
        or space.path / "filings" / f"{number}{f'-A{amendment}' if amendment else ''}.yaml"
    )
    space.claim(path, force=force or output == "-")
    if amendment:
        draft.write_amendment(space, path, number, amendment, title)
    else:
        cited = draft.citations_typed(space, [*amend, *more]) if more else amend
        draft.write_draft(space, path, draft.Request(number, title, cited, add, repeal, after))
    deliver(space, output, lambda: space.history, faults_are_expected=bool(repeal))
    if output != "-":
        click.echo(f"Next: edit it, then `rulec check` and `rulec exhibit {number}`", err=True)
