"""The options, progress and messages that `run` and `impact` share."""

import codecs
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from itertools import islice
from typing import Any

import click

from rulec.cli.common import named_values, print_diagnostics
from rulec.data.engine import Engine, start
from rulec.data.matching import Choices
from rulec.data.run import Data, Fault
from rulec.data.table import ReadOptions
from rulec_runtime.errors import Diagnostic

SHOWN_FAULTS = 20
_QUIET_SECONDS = 1.5
_LOG_SECONDS = 5


def _encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        # Decoding refuses the codecs that are not for text.
        b" ".decode(name or "utf-8", "ignore")
        return name and codecs.lookup(name).name
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"there is no encoding `{name}`") from None


_OPTIONS = (
    click.option(
        "--column",
        "columns",
        metavar="INPUT=COLUMN",
        multiple=True,
        callback=named_values,
        help="Read an input from a column of another name.",
    ),
    click.option(
        "--set",
        "constants",
        metavar="INPUT=VALUE",
        multiple=True,
        callback=named_values,
        help="Give an input one value in every row.",
    ),
    click.option(
        "--fill",
        "fills",
        metavar="INPUT=VALUE",
        multiple=True,
        callback=named_values,
        help="Give an input a value where its cell is blank.",
    ),
    click.option(
        "--group-by",
        metavar="COLUMN",
        multiple=True,
        help="Gather the rows that agree in this column into a list input.",
    ),
    click.option("--collect", metavar="INPUT", help="The list input that rows are gathered into."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--header-row", type=click.IntRange(1), metavar="N", help="The row that names the columns."),
    click.option("--encoding", metavar="NAME", callback=_encoding, help="The encoding of a text file."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
    click.option(
        "--dates", type=click.Choice(["mdy", "dmy"]), help="Whether the month or the day comes first."
    ),
)


def data_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the flags that describe a file, and passes them on with its name as one `data`."""

    @wraps(command)
    def gathered(data: str, **options: Any) -> None:
        reading = ReadOptions(*map(options.pop, ("encoding", "header_row", "sheet", "decimal", "dates")))
        columns, constants, fills = map(options.pop, ("columns", "constants", "fills"))
        if twice := constants.keys() & {*columns, *fills}:
            raise click.UsageError(
                f"--set gives `{min(twice)}` in every row, so it takes no --column or --fill"
            )
        choices = Choices(
            columns,
            constants,
            fills,
            options.pop("at_column", None),
            options.pop("collect"),
            options.pop("group_by"),
        )
        command(data=Data(data, reading, choices), **options)

    decorated: Callable[..., None] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


class _Progress:
    """One line that is rewritten in a terminal, and a line every few seconds in a log."""

    def __init__(self) -> None:
        self.terminal = sys.stderr.isatty()
        self.due = time.monotonic() + (_QUIET_SECONDS if self.terminal else _LOG_SECONDS)
        self.width = 0

    def __call__(self, doing: str, rows: int | None, share: float | None) -> None:
        if time.monotonic() < self.due:
            return
        self.due = time.monotonic() + (0.2 if self.terminal else _LOG_SECONDS)
        facts = [f"{rows:,} rows" if rows else "", f"{share:.0%}" if share else ""]
        line = f"{doing}... {', '.join(filter(None, facts))}".strip()
        self.width = max(self.width, len(line))
        click.echo(f"\r{line:{self.width}}" if self.terminal else line, err=True, nl=not self.terminal)

    def clear(self) -> None:
        if self.terminal and self.width:
            click.echo(f"\r{'':{self.width}}\r", err=True, nl=False)
            self.width = 0


@contextmanager
def working() -> Iterator[Engine]:
    """An engine that shows progress, and clears up after itself even if the process is told to end."""
    ours = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if ours and hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    progress = _Progress()
    try:
        with start(progress) as engine:
            yield engine
    finally:
        progress.clear()
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def first_faults(faults: Iterable[Fault], as_json: bool) -> list[Fault]:
    return list(faults if as_json else islice(faults, SHOWN_FAULTS))


def print_messages(notes: Iterable[Diagnostic], faults: list[Fault]) -> None:
    print_diagnostics([*notes, *(fault.diagnostic for fault in faults[:SHOWN_FAULTS])])


def messages_json(notes: Iterable[Diagnostic], faults: list[Fault]) -> dict[str, Any]:
    return {
        "errors": [fault.to_json() for fault in faults],
        "diagnostics": [note.to_json() for note in notes],
    }
