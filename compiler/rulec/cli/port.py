"""`rulec port`: draft the same change in a sister exchange's rulebook."""

import click

from rulec.cli.common import open_book, print_diagnostics, rules_option
from rulec.cli.writing import PRINT, claim_file, deliver, draft_output_option, force_option


@click.command("port")
@click.argument("filing")
@click.option("--to", "sister", required=True, metavar="DIR", help="The folder of the sister's rulebook.")
@click.option(
    "--as", "new_number", required=True, metavar="NUMBER", help="The file number of the sister's draft."
)
@draft_output_option
@force_option
@rules_option
def command(
    filing: str, sister: str, new_number: str, output: str | None, force: bool, rules: str | None
) -> None:
    """Draft the same change in a sister exchange's rulebook."""
    from rulec.drafting.files.names import file_number, filing_file_name
    from rulec.drafting.porting.port import write_port

    number = file_number(new_number)
    source = open_book(rules)
    space, path = claim_file(sister, output, filing_file_name(number, 0), force)
    if space.path == source.path:
        raise click.UsageError("--to names this same rulebook; give the sister's folder")
    print_diagnostics(write_port(source, filing, space, path, number))
    deliver(space, output, lambda: space.history, faults_are_expected=True)
    if output != PRINT:
        click.echo(f"Next, in {sister}: `rulec check`, `rulec test` and `rulec exhibit {number}`", err=True)
