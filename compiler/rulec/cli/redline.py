"""`rulec redline`: one document marked against another."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rulec.cli.common import print_diagnostics
from rulec.cli.documents import choose_format, deliver, format_option, output_option, tracked_option
from rulec.document.marked import NO_CHANGE, Document, Front
from rulec_runtime.errors import Diagnostic

if TYPE_CHECKING:
    from rulec.importing.pipeline import Imported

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
    from rulec.importing.pipeline import read_document, set_aside_notes
    from rulec.redlining.identity import identify
    from rulec.redlining.passages import mark

    format = choose_format(format, output, tracked, inputs=(old, new))
    old_side = read_document(old, literal=True)
    new_side = read_document(new, literal=True)
    before, after = identify(old_side.new, new_side.new)
    body = mark(before, after, "changes" if changes_only else "all")
    document = Document(_front(old, new), body or NO_CHANGE)
    deliver(document, format, output, tracked=tracked)

    notes = [*set_aside_notes(old_side.log), *set_aside_notes(new_side.log)]
    notes += [*_warnings(old_side), *_warnings(new_side)]
    if all(run.change == "keep" for run in document.runs()):
        notes.append(Diagnostic("no-change", "the two documents have the same words", "note"))
    print_diagnostics(notes)


def _front(old: Path, new: Path) -> Front:
    """Names the documents by their files, or by their whole paths if the files have the same name."""
    if old.name == new.name:
        return Front("redline", old_name=str(old), new_name=str(new))
    return Front("redline", old_name=old.name, new_name=new.name)


def _warnings(side: "Imported") -> Iterator[Diagnostic]:
    """What was found in reading a document that bears on the comparison."""
    if side.old:
        message = "this document marks changes of its own, and is compared as if they were made"
        yield Diagnostic("marked-document", message, "warning", file=side.log.file)
    for note in side.log.notes:
        # Doubt over which paragraph owns some text changes no word of the comparison.
        if note.severity != "note" and note.code != "unlabelled":
            yield note
