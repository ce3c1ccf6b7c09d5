"""The options, progress and messages that `run` and `impact` share, and the flags that spell their remedies."""

import codecs
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from itertools import islice
from typing import Any

import click

from rulec.cli.common import named_values, print_diagnostics
from rulec.cli.progress import ProgressLine
from rulec.data.context import RunContext, open_context
from rulec.data.remedies import Remedy, Setting
from rulec.data.row_faults import RowFault
from rulec.data.settings import DataFile, InputChoices, ReadOptions
from rulec_runtime import shell
from rulec_runtime.errors import Diagnostic

SHOWN_FAULTS = 20

_FLAGS = {
    Setting.ENCODING: "--encoding",
    Setting.HEADER_ROW: "--header-row",
    Setting.SHEET: "--sheet",
    Setting.DECIMAL_MARK: "--decimal",
    Setting.DATE_ORDER: "--dates",
    Setting.COLUMN: "--column",
    # This is typed inside the value of --column.
    Setting.TESTED_COLUMN: "",
    Setting.CONSTANT: "--set",
    Setting.FILL: "--fill",
    Setting.DATE_COLUMN: "--at-column",
    Setting.COLLECT: "--collect",
    Setting.GROUP_BY: "--group-by",
    Setting.JOIN_ON: "--on",
    Setting.WHERE: "--where",
    Setting.SCHEDULER: "--scheduler",
    Setting.COUNT_BY: "--by",
    Setting.RUN_AT_VERSION: "`rulec run` with --at",
    Setting.JSON_REPORT: "--json",
}


def as_flag(remedy: Remedy) -> str:
    """A remedy as it is typed on the command line."""
    flag = _FLAGS[remedy.setting]
    if remedy.value is None:
        return flag
    argument = shell.argument(remedy.value)
    if remedy.input:
        argument = f"{remedy.input}={argument}"
    return f"{flag} {argument}" if flag else argument


def _encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    """Python's own name for an encoding."""
    if not name:
        return name
    try:
        # Decoding refuses the codecs that are not for text.
        b" ".decode(name, "ignore")
        return codecs.lookup(name).name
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
        help="Give an input one value in every row, or an expression over columns.",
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
    click.option("--join", metavar="FILE", help="Take further columns from this file."),
    click.option(
        "--on", "join_on", metavar="COLUMN", multiple=True, help="The column by which --join finds a row."
    ),
    click.option(
        "--where", metavar="CONDITION", help="Keep only the rows that meet this, in the rule language."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--header-row", type=click.IntRange(1), metavar="N", help="The row that names the columns."),
    click.option("--names", metavar="A,B,C", help="The columns of a file that has no header."),
    click.option("--encoding", metavar="NAME", callback=_encoding, help="The encoding of a text file."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
    click.option(
        "--dates", type=click.Choice(["mdy", "dmy"]), help="Whether the month or the day comes first."
    ),
)


def data_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the flags that describe a file, and passes them on with its name as one `data`."""

    @wraps(command)
    def gathered(data: tuple[str, ...], **flags: Any) -> None:
        options, choices = _take_read_options(flags), _take_input_choices(flags)
        if not data and (options, choices) != (ReadOptions(), InputChoices()):
            raise click.UsageError("the flags that describe data need a file, given with --data")
        command(data=DataFile(data[0], options, choices, data[1:]) if data else None, **flags)

    decorated: Callable[..., None] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def _take_read_options(flags: dict[str, Any]) -> ReadOptions:
    names = flags.pop("names")
    if names is not None and (flags["header_row"] or not names.split(",")[-1].strip()):
        raise click.UsageError(
            "--names takes the name of each column, with commas between, and no --header-row"
        )
    return ReadOptions(
        names=[name.strip() for name in names.split(",")] if names else (),
        encoding=flags.pop("encoding"),
        header_row=flags.pop("header_row"),
        sheet=flags.pop("sheet"),
        decimal_mark=flags.pop("decimal"),
        date_order=flags.pop("dates"),
    )


def _take_input_choices(flags: dict[str, Any]) -> InputChoices:
    choices = InputChoices(
        columns=flags.pop("columns"),
        constants=flags.pop("constants"),
        fills=flags.pop("fills"),
        # Only `run` has this flag.
        date_column=flags.pop("at_column", None),
        collect=flags.pop("collect"),
        group_by=flags.pop("group_by"),
        join=flags.pop("join"),
        join_on=flags.pop("join_on"),
        where=flags.pop("where"),
    )
    if bool(choices.join) != bool(choices.join_on):
        raise click.UsageError("--join and --on go together")
    if twice := choices.constants.keys() & {*choices.columns, *choices.fills}:
        raise click.UsageError(f"--set gives `{min(twice)}` in every row, so it takes no --column or --fill")
    return choices


@contextmanager
def _interrupted_when_told_to_end() -> Iterator[None]:
    """Treats SIGTERM, SIGHUP and the Ctrl-Break of Windows as Ctrl-C, unless they are handled already."""
    numbers = []
    if threading.current_thread() is threading.main_thread():
        known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
        numbers = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def terminal_context() -> Iterator[RunContext]:
    """A run's context that shows progress, and clears up after itself even if the process is told to end."""
    with _interrupted_when_told_to_end():
        progress = ProgressLine()
        try:
            with open_context(progress=progress.show, spell=as_flag) as context:
                yield context
        finally:
            progress.clear()


def faults_to_report(faults: Iterable[RowFault], as_json: bool) -> list[RowFault]:
    """All the faults for JSON, and otherwise only those that are shown."""
    return list(faults if as_json else islice(faults, SHOWN_FAULTS))


def print_messages(notes: Iterable[Diagnostic], faults: list[RowFault]) -> None:
    print_diagnostics([*notes, *(fault.diagnostic for fault in faults[:SHOWN_FAULTS])])


def messages_json(notes: Iterable[Diagnostic], faults: list[RowFault]) -> dict[str, Any]:
    return {
        "errors": [fault.to_json() for fault in faults],
        "diagnostics": [note.to_json() for note in notes],
    }
