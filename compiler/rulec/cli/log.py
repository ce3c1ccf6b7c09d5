"""`rulec log`: which filing changed what, and when."""

from dataclasses import asdict
from typing import Any

import click

from rulec.cli.common import heading, json_option, open_book, print_json, rules_option, wrapped
from rulec.history.log import Entry, identify, log
from rulec.source.model import Dated


def _dates(entry: Entry) -> dict[str, Dated | None]:
    return {name: getattr(entry.filing, name) for name in ("filed", "approved", "operative")}


def _to_json(entry: Entry) -> dict[str, Any]:
    filing, dates = entry.filing, _dates(entry)
    return {
        "filing": filing.number or None,
        "amendment": filing.amendment,
        "title": filing.title,
        "status": entry.status,
        **{name: day and day.date.isoformat() for name, day in dates.items()},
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
    entries = log(timeline, identify(timeline, " ".join(citation)) if citation else None)
    if as_json:
        print_json({"filings": [_to_json(entry) for entry in entries]})
        return
    for entry in entries:
        filing = entry.filing
        dates = {name: day for name, day in _dates(entry).items() if day}
        lines = [filing.title] if filing.title else []
        if filing.number:
            facts = (
                f"{name} {day.date}" + (f" ({day.source})" if day.source else "")
                for name, day in dates.items()
            )
            lines.append("; ".join([entry.status, *facts]))
        lines += [f"The {name} date is assumed. {day.assumed}" for name, day in dates.items() if day.assumed]
        lines += [f"- {change}" for change in entry.changes]
        click.echo(
            "\n".join(
                [
                    heading(filing.name.replace("baseline", "Baseline")),
                    *(wrapped(line, 2, 2) for line in lines),
                    "",
                ]
            )
        )
