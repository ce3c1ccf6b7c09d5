"""`rulec import`: turn existing rule text, or a marked exhibit, into rule files."""

from pathlib import Path

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import deliver, force_option, output_file
from rulec_runtime.errors import fault


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--under", metavar="CITATION", help="The provision that the document's text stands under.")
@click.option("--date", "day", metavar="DATE", help="The day from which the text applies. By default, today.")
@click.option("--filing", metavar="NUMBER", help="Write the document's changes as a draft with this number.")
@click.option(
    "--onto", metavar="VERSION", help="Put the words into the files of a version, keeping its logic."
)
@click.option("--marked/--clean", default=None, help="Whether brackets and underlining mark changes.")
@click.option(
    "-o", "--output", metavar="PATH", help="A .yaml file, a folder for a new rulebook, or `-` to print."
)
@force_option
@rules_option
def command(
    file: Path,
    under: str | None,
    day: str | None,
    filing: str | None,
    onto: str | None,
    marked: bool | None,
    output: str | None,
    force: bool,
    rules: str | None,
) -> None:
    """Read rule text from a .docx, .html, .md, .txt or .pdf file.

    Clean text becomes a baseline. A marked exhibit becomes a baseline and a draft filing. Outside a rulebook,
    a new one is made in a folder named after the file.
    """
    from rulec.drafting import importing, placing
    from rulec.importing.pipeline import read_document, set_aside_notes
    from rulec.source.folder import shown

    if onto and (day or filing or output):
        raise click.UsageError("--onto changes the files that exist, so it takes no --date, --filing or -o")
    is_folder = output not in (None, "-") and Path(str(output)).suffix.lower() not in (".yaml", ".yml")
    path = None if is_folder else output_file(output)
    request = importing.Request(file, under, filing, importing.read_day(day), path, force or output == "-")
    document, titles = placing.take_titles(read_document(file, marked))
    try:
        space = importing.destination(request, rules, Path(str(output)) if is_folder else None, titles, onto)
        if onto:
            importing.import_onto(space, document, onto, under)
        else:
            importer = importing.Importer(space, document, request, titles)
            importer.run()
    finally:
        print_diagnostics([*dict.fromkeys(document.log.notes), *set_aside_notes(document.log)])
    if not space.changed.keys() - {space.settings}:
        click.echo("The rulebook already has these words, so nothing was written.", err=True)
    elif onto:
        if not force:
            names = ", ".join(map(shown, space.changed))
            raise fault("exists", f"this would rewrite the words in {names}", help="pass --force to do so")
        space.replaceable.update(space.changed)
        deliver(space, None, lambda: space.history)
    else:
        deliver(space, None if is_folder else output, importer.check)
