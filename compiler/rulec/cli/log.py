"""`rulec log`: which filing changed what, and when."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click

from rulec.cli.common import heading, json_option, open_book, print_json, rules_option, wrapped
from rulec.history.log import Entry, identify, log
from rulec.source.model import Dated


def _dates(entry: Entry) -> dict[str, Dated | None]:
    filing = entry.filing
    return {"filed": filing.filed, "approved": filing.approved, "operative": filing.operative}


def _date_words(name: str, day: Dated) -> str:
    return f"{name} {day.date} ({day.source})" if day.source else f"{name} {day.date}"


def _lines(entry: Entry) -> Iterator[str]:
    """What is printed under a filing's name."""
    dates = {name: day for name, day in _dates(entry).items() if day}
    if entry.filing.title:
        yield entry.filing.title
    if entry.filing.number:
        yield "; ".join([entry.status, *(_date_words(name, day) for name, day in dates.items())])
    for name, day in dates.items():
        if day.assumed:
            yield f"The {name} date is assumed. {day.assumed}"
    for change in entry.changes:
        yield f"- {change}"


def _to_json(entry: Entry) -> dict[str, Any]:
    filing = entry.filing
    dates = _dates(entry)
    return {
        "filing": filing.number or None,
        "amendment": filing.amendment,
        "title": filing.title,
        "status": entry.status,
        **{name: day.date.isoformat() if day else None for name, day in dates.items()},
        "assumed": {name: day.assumed for name, day in dates.items() if day and day.assumed},
        "changes": [asdict(change) for change in entry.changes],
    }


@click.command("log")
@click.argument("citation", nargs=-1)
@json_option
@rules_option
def command(citation: tuple[str, ...], as_json: bool, rules: str | None) -> None:
    """List the filings and what each changed, or the history of one provision."""
    timeline = open_book(rules).timeline
    id = identify(timeline, " ".join(citation)) if citation else None
    entries = log(timeline, id)
    if as_json:
        print_json({"filings": [_to_json(entry) for entry in entries]})
        return
    for entry in entries:
        click.echo(heading(entry.filing.name.replace("baseline", "Baseline")))
        for line in _lines(entry):
            click.echo(wrapped(line, indent=2, hanging=2))
        click.echo()
