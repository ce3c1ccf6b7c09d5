"""`rulec import`: turn existing rule text, or a marked exhibit, into rule files."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import PRINT, deliver, force_option, is_yaml, output_file
from rulec_runtime.errors import fault

if TYPE_CHECKING:
    from rulec.drafting.files.workspace import Workspace
    from rulec.drafting.from_document.destination import Destination
    from rulec.importing.pipeline import MarkedText


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--under", metavar="CITATION", help="The provision that the document's text stands under.")
@click.option("--date", "day", metavar="DATE", help="The day from which the text applies. By default, today.")
@click.option("--filing", metavar="NUMBER", help="Write the document's changes as a draft with this number.")
@click.option(
    "--onto",
    metavar="VERSION",
    help="Take an edited exhibit back into a draft. For any other version, put the words into its files.",
)
@click.option(
    "--prefer",
    type=click.Choice(["document", "draft"]),
    help="With --onto, which to keep where both have changed.",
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
    prefer: str | None,
    marked: bool | None,
    output: str | None,
    force: bool,
    rules: str | None,
) -> None:
    """Read rule text from a .docx, .html, .md, .txt or .pdf file.

    Clean text becomes a baseline. A marked exhibit becomes a baseline and a draft filing. Outside a rulebook,
    a new one is made in a folder named after the file.
    """
    from rulec.drafting.from_document.destination import open_workspace
    from rulec.drafting.from_document.new_files import ImportPlan, NewFiles
    from rulec.drafting.from_document.titles import likely_titles, without_titles
    from rulec.importing.pipeline import read_marked, set_aside_notes

    if onto and any((day, filing, output)):
        raise click.UsageError("--onto changes the files that exist, so it takes no --date, --filing or -o")
    destination = _destination(output, rules, force)
    first_day = _read_day(day)
    text = read_marked(file, marked)
    try:
        space = open_workspace(destination, file, likely_titles(text), must_exist=bool(onto))
        text, titles = without_titles(text, space.history.timeline.settings)
        if onto:
            _import_onto(space, text, onto, under, prefer)
        else:
            plan = ImportPlan(
                source=file, destination=destination, titles=titles, under=under, filing=filing, day=first_day
            )
            new_files = NewFiles(space, text, plan)
            new_files.write()
    finally:
        print_diagnostics([*dict.fromkeys(text.log.notes), *set_aside_notes(text.log)])
    if not space.changed.keys() - {space.settings}:
        click.echo("The rulebook already has these words, so nothing was written.", err=True)
    elif onto:
        _rewrite_files(space, force)
    else:
        deliver(space, None if destination.folder else output, new_files.check)


def _import_onto(
    space: "Workspace", text: "MarkedText", version: str, under: str | None, prefer: str | None
) -> None:
    from rulec.drafting.from_document.edits.returning import take_edits
    from rulec.drafting.from_document.existing_files import import_onto, named_filing

    named = named_filing(space, version)
    if named and named.filing.is_proposed:
        take_edits(space, text, version, under, prefer)
    else:
        import_onto(space, text, version, under)


def _destination(output: str | None, rules: str | None, force: bool) -> "Destination":
    from rulec.drafting.from_document.destination import Destination

    rulebook = Path(rules) if rules else None
    if output is not None and output != PRINT and not is_yaml(Path(output)):
        return Destination(rulebook=rulebook, folder=Path(output), may_replace=force)
    return Destination(rulebook=rulebook, file=output_file(output), may_replace=force or output == PRINT)


def _read_day(typed: str | None) -> date | None:
    from rulec_runtime.inputs import Misread, read_value
    from rulec_runtime.types import Type

    if typed is None:
        return None
    try:
        day: date = read_value(typed, Type("date"))
    except Misread as error:
        raise fault("bad-date", f"the date {error.problem}", help=error.help) from None
    return day


def _rewrite_files(space: "Workspace", force: bool) -> None:
    from rulec.source.folder import shown

    if not force:
        names = ", ".join(map(shown, space.changed))
        raise fault("exists", f"this would rewrite the words in {names}", help="pass --force to do so")
    space.replaceable.update(space.changed)
    deliver(space, None, lambda: space.history)
