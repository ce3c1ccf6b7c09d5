"""`rulec log`: which filing changed what, and when."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from rulec.cli.common import heading, json_option, open_book, print_json, rules_option, wrapped
from rulec.history.log import Entry, LoggedChange, identify, log
from rulec.source.filing_model import Dated


def _date_words(name: str, day: Dated) -> str:
    return f"{name} {day} ({day.source})" if day.source else f"{name} {day}"


def _lines(entry: Entry) -> Iterator[str]:
    """What is printed under a filing's name."""
    dates = entry.filing.dates
    if entry.filing.title:
        yield entry.filing.title
    if entry.filing.number:
        yield "; ".join([entry.status, *(_date_words(name, day) for name, day in dates.items())])
    for name, day in dates.items():
        if day.assumed:
            yield f"The {name} date is assumed. {day.assumed}"
    for change in entry.changes:
        yield f"- {change}"


def _summary_lines(entries: Sequence[Entry]) -> Iterator[str]:
    rows = [
        (entry.filing.name if entry.filing.number else "Baseline", _standing(entry), entry.filing.title)
        for entry in entries
    ]
    name_width, standing_width = (max((len(row[column]) for row in rows), default=0) for column in (0, 1))
    for name, standing, title in rows:
        yield f"{name:{name_width}}  {standing:{standing_width}}  {title}".rstrip()


def _standing(entry: Entry) -> str:
    """Its status, with the day on which it ended or else on which it is operative."""
    filing = entry.filing
    day = filing.end or filing.operative
    is_assumed = not filing.end and filing.operative and filing.operative.assumed
    words = [entry.status if filing.number else "", str(day or ""), "(assumed)" if is_assumed else ""]
    return " ".join(filter(None, words))


def _to_json(entry: Entry) -> dict[str, Any]:
    filing = entry.filing
    dates = filing.dates
    return {
        "filing": filing.number or None,
        "amendment": filing.amendment,
        "title": filing.title,
        "status": entry.status,
        **dict.fromkeys(("filed", "approved", "operative")),
        **{name: _iso(day) for name, day in dates.items()},
        "assumed": {name: day.assumed for name, day in dates.items() if day.assumed},
        "changes": [_change_to_json(change) for change in entry.changes],
    }


def _iso(day: Dated) -> str | None:
    """None for a date that is to be announced."""
    return day.known_date.isoformat() if day.known_date else None


def _change_to_json(change: LoggedChange) -> dict[str, Any]:
    record = {"verb": change.verb, "citation": change.citation, "was": change.was, "parts": change.parts}
    return {**record, "operative": _iso(change.operative)} if change.operative else record


@click.command("log")
@click.argument("citation", nargs=-1)
@click.option("--details", is_flag=True, help="Give each filing's dates and changes.")
@json_option
@rules_option
def command(citation: tuple[str, ...], details: bool, as_json: bool, rules: str | None) -> None:
    """List the filings, or give the history of one provision."""
    timeline = open_book(rules).timeline
    id = identify(timeline, " ".join(citation)) if citation else None
    entries = log(timeline, id)
    if as_json:
        print_json({"filings": [_to_json(entry) for entry in entries]})
        return
    if not (details or citation):
        click.echo("\n".join(_summary_lines(entries)))
        return
    for entry in entries:
        name = entry.filing.name
        click.echo(heading(name[0].upper() + name[1:]))
        for line in _lines(entry):
            click.echo(wrapped(line, indent=2, hanging=2))
        click.echo()
