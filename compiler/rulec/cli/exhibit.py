"""`rulec exhibit`: a filing's marked rule text."""

from datetime import date
from pathlib import Path

import click

from rulec.book.cache import remembered
from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.documents import choose_format, deliver, format_option, output_option, tracked_option
from rulec.document.marked import Document
from rulec.source import limits
from rulec.source.folder import read_folder
from rulec_runtime.errors import Diagnostic
from rulec_runtime.files import read_bytes

_PAGE_NUMBER = click.IntRange(1, 30_000)


@click.command("exhibit")
@click.argument("filing")
@click.option(
    "--exhibit",
    "number",
    type=click.Choice(["5", "4"]),
    default="5",
    help="5 is marked against the rule; 4 marks an amendment against the filing before it.",
)
@format_option
@output_option
@click.option("--full", is_flag=True, help='Print each changed section in full, with no "No Change."')
@click.option("--first-page", type=_PAGE_NUMBER, default=1, metavar="N", help="The number of the first page.")
@click.option(
    "--total-pages", type=_PAGE_NUMBER, metavar="M", help='The m of "Page n of m". By default, the last page.'
)
@tracked_option
@rules_option
def command(
    filing: str,
    number: str,
    format: str | None,
    output: Path | None,
    full: bool,
    first_page: int,
    total_pages: int | None,
    tracked: bool,
    rules: str | None,
) -> None:
    """Write the Exhibit 5 of a filing, or the Exhibit 4 of an amendment."""
    format = choose_format(format, output, tracked)
    if total_pages and total_pages < first_page:
        raise click.UsageError("--total-pages cannot be less than --first-page")
    files = read_folder(rules)

    def build_exhibit() -> tuple[Document, list[Diagnostic]]:
        from rulec.analysis.check import exhibit_warnings
        from rulec.book.exhibits import exhibit_document
        from rulec.book.rulebook import from_files

        book = from_files(files)
        document = exhibit_document(book, filing, int(number), full)
        return document, list(exhibit_warnings(book, filing, document))

    # The day decides which text is operative, and a seal covers the house's wording.
    templates = sorted(files.path.glob("templates/*.j2"))
    wording = [read_bytes(path, limits.FILE_BYTES) for path in templates if path.is_file()]
    purpose = ("exhibit", filing, number, full, date.today(), wording)
    document, warnings = remembered(files, purpose, build_exhibit)
    pages = {"first_page": first_page, "total_pages": total_pages}
    deliver(document, format, output, tracked=tracked, house=files.path, **pages)
    print_diagnostics(warnings)
