"""`rulec redline`: one document marked against another."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rulec.cli.common import print_diagnostics
from rulec.cli.documents import choose_format, deliver, format_option, output_option, tracked_option
from rulec.document.marked import NO_CHANGE, Document, Front
from rulec.formats.reading.log import excerpt
from rulec_runtime.errors import Diagnostic

if TYPE_CHECKING:
    from rulec.importing.pipeline import Imported

_DOCUMENT = click.Path(path_type=Path, readable=False)
_NOT_COMPARED = (
    "left-out-differs",
    "picture",
    "unread",
    "character",
    "field",
    "annotation",
    "style-sheet",
    "equation",
)
_PAGE_NUMBERS = re.compile(r"(?i)\b(?:page|sheet) \d+(?: of \d+)?|^[-–— ]*\d+(?: of \d+)?[-–— ]*$|\s\d{1,3}$")
_MOST_LISTED = 10


@click.command("redline")
@click.argument("old", type=_DOCUMENT)
@click.argument("new", type=_DOCUMENT)
@format_option
@output_option
@click.option("--changes-only", is_flag=True, help="Leave out what is unchanged, as an exhibit does.")
@click.option(
    "--marked/--clean", default=None, help="Whether their own brackets and underlining mark changes."
)
@tracked_option
def command(
    old: Path,
    new: Path,
    format: str | None,
    output: Path | None,
    changes_only: bool,
    marked: bool | None,
    tracked: bool,
) -> None:
    """Mark NEW against OLD. Each may be Word, PDF, HTML, markdown or text."""
    from rulec.importing.pipeline import read_document, set_aside_notes
    from rulec.redlining.identity import identify
    from rulec.redlining.passages import mark

    format = choose_format(format, output, tracked, inputs=(old, new))
    old_side = read_document(old, marked, literal=True)
    new_side = read_document(new, marked, literal=True)
    before, after = identify(old_side.new, new_side.new)
    body = mark(before, after, "changes" if changes_only else "all")
    document = Document(_front(old, new), body or NO_CHANGE)
    deliver(document, format, output, tracked=tracked)

    notes = [*set_aside_notes(old_side.log), *set_aside_notes(new_side.log)]
    notes += [*_warnings(old_side), *_warnings(new_side)]
    notes += _differences_left_out(old_side, new_side)
    if all(run.change == "keep" for run in document.runs()):
        notes.append(_no_change(old_side, new_side, notes))
    print_diagnostics(notes)


def _no_change(old: "Imported", new: "Imported", notes: list[Diagnostic]) -> Diagnostic:
    """Two documents are called the same only if all of both was compared."""
    if old.old != new.old or any(note.code in _NOT_COMPARED for note in notes):
        return Diagnostic(
            "no-change", "nothing is marked, but not all of the two documents was compared", "warning"
        )
    return Diagnostic("no-change", "the two documents have the same words", "note")


def _differences_left_out(old: "Imported", new: "Imported") -> Iterator[Diagnostic]:
    """Page numbers and line numbers differ as a matter of course."""
    was, now = (
        dict.fromkeys(
            (reason, _PAGE_NUMBERS.sub("", words))
            for reason, words in side.log.set_aside
            if reason != "line numbers"
        )
        for side in (old, new)
    )
    lines = [
        f"    only in {side.log.file}: {excerpt(words)} ({reason})"
        for side, own, other in ((old, was, now), (new, now, was))
        for reason, words in own
        if words and (reason, words) not in other
    ]
    if lines:
        yield Diagnostic(
            "left-out-differs", "\n".join(["what was left out differs too", *lines[:_MOST_LISTED]]), "warning"
        )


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
