"""`rulec show`: the clean rule text at a version."""

from pathlib import Path

import click

from rulec.cli.common import at_option, open_book, print_diagnostics, rules_option
from rulec.cli.documents import choose_format, deliver, format_option, output_option


@click.command("show")
@click.argument("citation", nargs=-1)
@at_option
@format_option
@output_option
@rules_option
def command(
    citation: tuple[str, ...], at: str | None, format: str | None, output: Path | None, rules: str | None
) -> None:
    """Print or export the rule text, or one provision of it."""
    from rulec.book.exhibits import clean_document, unprinted_cautions

    on_screen = format in (None, "terminal") and not output
    format = choose_format(format, output)
    book = open_book(rules)
    version = book.at(at)
    document = clean_document(book, version, " ".join(citation), notes=on_screen)
    deliver(document, format, output, house=book.path)
    print_diagnostics(version.warnings)
    if not on_screen:
        print_diagnostics(unprinted_cautions(version, " ".join(citation)))
