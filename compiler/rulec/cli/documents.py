"""The options and the output that `exhibit`, `show` and `redline` share."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from rulec.cli.common import screen_width, warn_if_piped
from rulec.document.marked import Document
from rulec_runtime.errors import fault
from rulec_runtime.file_faults import check_name
from rulec_runtime.phrasing import listed
from rulec_runtime.replacing import replacing

_EXTENSIONS = {
    ".docx": "docx",
    ".pdf": "pdf",
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".markdown": "markdown",
    ".txt": "text",
}
_BINARY_FORMATS = {"docx", "pdf"}

format_option = click.option(
    "--format",
    type=click.Choice(["terminal", "text", "markdown", "html", "docx", "pdf"], case_sensitive=False),
    help="By default, what the extension of -o says, or else the terminal.",
)
output_option = click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Write to this file.",
)
tracked_option = click.option(
    "--track-changes",
    "tracked",
    is_flag=True,
    help="In Word, use tracked changes, not brackets and underlining.",
)


def choose_format(
    format: str | None, output: Path | None, tracked: bool = False, inputs: Sequence[Path] = ()
) -> str:
    """Settles the format, and refuses a destination that would cost the user a file."""
    if output:
        check_name(output)
        _protect(output, inputs)
        format = _file_format(format, output)
    elif format in _BINARY_FORMATS and sys.stdout.isatty():
        raise click.UsageError(f"name the file to write, as in `-o exhibit.{format}`")
    if tracked and format != "docx":
        raise click.UsageError("--track-changes needs a Word file, as in `-o exhibit.docx`")
    if format:
        return format
    # Underlining would be lost in a pipe, and the insertions with it.
    return "terminal" if _can_underline() else "text"


def _file_format(format: str | None, output: Path) -> str:
    """The format that was asked for, or else the one that the file's extension implies."""
    implied = _EXTENSIONS.get(output.suffix.lower())
    if not format:
        if not implied:
            known = listed([".docx", ".pdf", ".html", ".md", ".txt"], "or")
            raise click.UsageError(
                f"cannot tell the format of `{output}`; end it in {known}, or give --format"
            )
        return implied
    if implied and format != implied and {format, implied} & _BINARY_FORMATS:
        raise click.UsageError(f"--format {format} does not fit the name `{output}`")
    return format


def _can_underline() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _protect(output: Path, inputs: Sequence[Path]) -> None:
    """Refuses to write over a rule file, a template or an input, even through a link."""
    target = Path(os.path.realpath(output))
    is_house_file = target.parent.name.lower() == "templates" and target.suffix.lower() in (".docx", ".dotx")
    is_source = {output.suffix.lower(), target.suffix.lower()} & {".yaml", ".yml", ".j2"}
    if is_source or (is_house_file and os.path.exists(target)):  # noqa: PTH110
        problem = "this is the name of a rule file or a template, and they are never overwritten"
    elif os.path.exists(target) and any(os.path.exists(path) and target.samefile(path) for path in inputs):  # noqa: PTH110
        problem = "this is one of the documents being compared"
    else:
        return
    raise fault("unwritable", problem, file=str(output), help="choose another name after -o")


def deliver(document: Document, format: str, output: Path | None, **options: Any) -> None:
    """Prints a document, or writes it to `output`."""
    from rulec.formats.export import export
    from rulec.formats.writing.front_matter import ExportOptions

    written = export(document, ExportOptions(format, width=screen_width(), **options))
    if output is None:
        click.echo(written, nl=False, color=True)
        warn_if_piped(written)
        return
    with replacing(output) as scratch:
        scratch.write_bytes(written if isinstance(written, bytes) else written.encode())
    click.echo(f"Wrote {output}", err=True)
