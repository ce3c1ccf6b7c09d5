"""`rulec rename`: draft a change of a defined term throughout."""

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import PRINT, claim_file, deliver, draft_output_option, force_option


def _term(_: click.Context, __: click.Parameter, text: str) -> str:
    words = " ".join(text.split())
    if text and not (words[:1].isalnum() and words[-1:].isalnum() and not set(words) & set("{}|<>")):
        raise click.BadParameter("give the term in plain words")
    return words


@click.command("rename")
@click.argument("old", callback=_term)
@click.argument("new", callback=_term)
@click.option("--filing", required=True, metavar="NUMBER", help="The file number of the new draft.")
@click.option(
    "--plural", default="", callback=_term, metavar="WORDS", help="The plural of NEW, if it is not regular."
)
@click.option("--title", default="", help="What the filing does.")
@draft_output_option
@force_option
@rules_option
def command(
    old: str,
    new: str,
    filing: str,
    plural: str,
    title: str,
    output: str | None,
    force: bool,
    rules: str | None,
) -> None:
    """Draft a change of a defined term throughout the rules."""
    from rulec.drafting.files.names import file_number, filing_file_name
    from rulec.drafting.renaming import RenamePlan, write_rename

    if not old or not new or old == new:
        raise click.UsageError("give the old term, and then a different one")
    number = file_number(filing)
    space, path = claim_file(rules, output, filing_file_name(number, 0), force)
    plan = RenamePlan(number=number, old=old, new=new, new_plural=plural, title=title)
    print_diagnostics(write_rename(space, path, plan))
    deliver(space, output, lambda: space.history)
    if output != PRINT:
        click.echo(f"Next: read it, then `rulec check` and `rulec exhibit {number}`", err=True)
