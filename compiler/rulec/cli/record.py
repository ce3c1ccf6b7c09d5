"""`rulec record`: set a filing's dates and status, and seal its exhibit."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import TypeVar

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.cli.writing import open_workspace, save
from rulec.source.filing_model import NO_DAY_YET, TO_BE_ANNOUNCED, Dated
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

Command = TypeVar("Command", bound=Callable[..., None])


def _dated(_: click.Context, option: click.Parameter, text: str | None) -> Dated | None:
    if text is None:
        return None
    if option.name == "operative" and text.lower() in (TO_BE_ANNOUNCED, "tba"):
        return Dated(NO_DAY_YET)
    try:
        day = date.today() if text == "today" else read_value(text, Type("date"))
    except Misread as error:
        raise click.BadParameter(f"this {error.problem}; write it like 2025-03-03") from None
    if day is None:
        raise click.BadParameter("this is empty; write it like 2025-03-03")
    return Dated(day)


def _date_option(name: str, help: str) -> Callable[[Command], Command]:
    return click.option(f"--{name}", metavar="DATE", callback=_dated, help=help)


@click.command("record")
@click.argument("filings", nargs=-1, required=True, metavar="FILING...")
@_date_option("filed", "The day of filing. On its own, it makes the filing pending.")
@_date_option("approved", "The day of approval.")
@_date_option("operative", f'The first day on which it applies, or "{TO_BE_ANNOUNCED}".')
@_date_option("withdrawn", "The day of withdrawal. It was in force until the day before.")
@_date_option("suspended", "The day of suspension.")
@_date_option("disapproved", "The day of disapproval.")
@click.option("--full", is_flag=True, help="Seal the exhibit as `exhibit --full` prints it.")
@click.option("--reseal", is_flag=True, help="Accept a deliberate correction to an exhibit that is sealed.")
@rules_option
def command(
    filings: tuple[str, ...], full: bool, reseal: bool, rules: str | None, **dates: Dated | None
) -> None:
    """Set a filing's dates and status, and seal its exhibit as it was filed."""
    from rulec.drafting.recording import Record, record_filings

    record = Record({key: dated for key, dated in dates.items() if dated}, reseal=reseal, full=full)
    if record.dates and len(filings) > 1:
        raise click.UsageError("give dates for one filing at a time")
    space = open_workspace(rules)
    known = space.history.late_faults.diagnostics
    try:
        notices = record_filings(space, filings, record)
    except RulecError as error:
        raise RulecError(*error.diagnostics, Diagnostic("not-written", "nothing was recorded")) from None
    left = (found for found in space.history.late_faults.diagnostics if found not in known)
    print_diagnostics([*notices, *(replace(found, severity="warning") for found in left)])
    save(space)
    for name in filings:
        filing = space.history.timeline.register.find(name)
        days = "".join(f"; {key} {dated}" for key, dated in filing.dates.items())
        click.echo(f"{filing.name} is {filing.status}{days}.")
