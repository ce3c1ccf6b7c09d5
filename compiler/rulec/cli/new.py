"""`rulec new`: start a draft filing."""

from typing import TYPE_CHECKING

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import PRINT, claim_file, deliver, draft_output_option, force_option
from rulec_runtime.errors import RulecError

if TYPE_CHECKING:
    from rulec.drafting.files.workspace import Workspace


@click.command("new")
@click.argument("filing")
@click.argument("more", nargs=-1, metavar="")
@click.option("--amend", multiple=True, metavar="CITATION", help="Copy in a provision and all under it.")
@click.option("--add", multiple=True, metavar="CITATION", help="Add a provision, relettering those after it.")
@click.option("--repeal", multiple=True, metavar="CITATION", help="Repeal a provision.")
@click.option("--title", default="", help="What the filing does.")
@click.option("--after", metavar="FILING", help="A draft or pending filing that this one builds on.")
@click.option(
    "--at", metavar="DATE", help="Draft against the rules in force then. By default, all that is adopted."
)
@click.option("--refile", metavar="FILING", help="Make again the changes of a filing that was withdrawn.")
@click.option("--amendment", type=click.IntRange(1, 999), metavar="N", help="Start Amendment N to FILING.")
@draft_output_option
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
    at: str | None,
    refile: str | None,
    amendment: int | None,
    output: str | None,
    force: bool,
    rules: str | None,
) -> None:
    """Start a draft filing that holds the current text and logic, ready to edit."""
    from rulec.drafting.drafts.new_amendment import write_amendment
    from rulec.drafting.drafts.new_draft import DraftPlan, write_draft
    from rulec.drafting.files.names import file_number, filing_file_name

    if more and len(amend) != 1:
        raise click.UsageError(f"`{more[0]}` belongs to no option; put a citation in double quotes")
    if amendment and any((amend, add, repeal, after, at, refile)):
        raise click.UsageError("an amendment starts as a copy of its filing, so it takes no other changes")
    if refile and any((amend, add, repeal)):
        raise click.UsageError("--refile starts from the earlier filing's changes, so it takes no others")
    number = file_number(filing)
    space, path = claim_file(rules, output, filing_file_name(number, amendment or 0), force)
    if amendment:
        write_amendment(space, path, number, amendment, title)
    else:
        cited = _citations_in(space, [*amend, *more]) if more else amend
        plan = DraftPlan(
            number=number, title=title, amend=cited, add=add, repeal=repeal, after=after, at=at, refile=refile
        )
        print_diagnostics(write_draft(space, path, plan))
    deliver(space, output, lambda: space.history, faults_are_expected=bool(repeal))
    if output != PRINT:
        click.echo(f"Next: edit it, then `rulec check` and `rulec exhibit {number}`", err=True)


def _citations_in(space: "Workspace", words: list[str]) -> list[str]:
    """The citations in the words after --amend: one that was typed without quotes, or else one each."""
    from rulec.history import citations

    joined = " ".join(words)
    try:
        citations.search(space.history.timeline.latest, joined)
    except RulecError:
        return words
    return [joined]
