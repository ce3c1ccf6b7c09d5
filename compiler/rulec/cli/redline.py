"""`rulec redline`: one document marked against another."""

from pathlib import Path

import click

from rulec.cli.common import print_diagnostics
from rulec.cli.documents import choose_format, deliver, format_option, output_option, tracked_option
from rulec_runtime.errors import Diagnostic

_DOCUMENT = click.Path(path_type=Path, readable=False)


@click.command("redline")
@click.argument("old", type=_DOCUMENT)
@click.argument("new", type=_DOCUMENT)
@format_option
@output_option
@click.option("--changes-only", is_flag=True, help="Leave out what is unchanged, as an exhibit does.")
@tracked_option
def command(
    old: Path, new: Path, format: str | None, output: Path | None, changes_only: bool, tracked: bool
) -> None:
    """Mark NEW against OLD. Each may be Word, PDF, HTML, markdown or text."""
    from rulec.document.marked import NO_CHANGE, Document, Front
    from rulec.importing.pipeline import read_document, set_aside_notes
    from rulec.redlining.identity import identify
    from rulec.redlining.passages import mark

    format = choose_format(format, output, tracked, inputs=(old, new))
    sides = [read_document(path, literal=True) for path in (old, new)]
    before, after = identify(sides[0].new, sides[1].new)
    old_name, new_name = (path.name if old.name != new.name else str(path) for path in (old, new))
    body = mark(before, after, "changes" if changes_only else "all")
    document = Document(Front("redline", old_name=old_name, new_name=new_name), body or NO_CHANGE)
    deliver(document, format, output, tracked=tracked)

    notes = [note for side in sides for note in set_aside_notes(side.log)]
    for side in sides:
        if side.old:
            message = "this document marks changes of its own, and is compared as if they were made"
            notes.append(Diagnostic("marked-document", message, "warning", file=side.log.file))
        # Doubt over which paragraph owns some text changes no word of the comparison.
        notes += [note for note in side.log.notes if note.severity != "note" and note.code != "unlabelled"]
    if all(run.change == "keep" for run in document.runs()):
        notes.append(Diagnostic("no-change", "the two documents have the same words", "note"))
    print_diagnostics(notes)
