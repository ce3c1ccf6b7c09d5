"""`rulec update`: bring a draft up to date with the rules under it."""

from dataclasses import replace

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import open_workspace, save
from rulec_runtime.errors import RulecError


@click.command("update")
@click.argument("filing")
@click.option(
    "--prefer",
    type=click.Choice(["draft", "current"]),
    help="Where the draft and a later change touch, keep this side.",
)
@click.option("--prune", is_flag=True, help="Also take out all that the draft copies and leaves unchanged.")
@click.option("--at", metavar="DATE", help="Use the rules in force then. By default, all that is adopted.")
@rules_option
def command(filing: str, prefer: str | None, prune: bool, at: str | None, rules: str | None) -> None:
    """Bring a draft or pending filing up to date with the rules under it."""
    from rulec.book.seals import broken_seal
    from rulec.drafting.drafts.updating import update_filing

    space = open_workspace(rules)
    notices = update_filing(space, filing, prefer=prefer, prune=prune, at=at)
    if not space.changed:
        click.echo(f"{filing} is already up to date.")
        return
    try:
        faults = list(filter(None, [broken_seal(space.book, space.book.applied(filing).filing)]))
    except RulecError as error:
        # The merge has lost nothing, and what is left to mend is the drafter's to decide.
        faults = list(error.diagnostics)
    print_diagnostics([*notices, *(replace(found, severity="warning") for found in faults)])
    save(space)
    click.echo(f"Next: `rulec check` and `rulec exhibit {filing}`", err=True)
