"""Reads rulebook.yaml."""

from datetime import date, time

from rulec.source import fields
from rulec.source.positions import Report
from rulec.source.rule_file import read_rule_file
from rulec.source.settings_model import Gap, Hours, Settings
from rulec.source.tree import Mapping
from rulec_runtime.calendars import US_EXCHANGES
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.times import US_ZONES
from rulec_runtime.types import Type

_NEW_YORK_HOURS = {"open": time(9, 30), "close": time(16), "early_close": time(13)}


def read_settings(data: bytes, name: str, report: Report) -> Settings | None:
    tree = read_rule_file(data, name, report, is_settings=True)
    if tree is None:
        return None
    closed = (fields.day(span, report) for span in fields.spans(tree.values.get("closed")))
    return Settings(
        exchange=fields.words_of(tree, "exchange"),
        title=fields.words_of(tree, "title"),
        notice=fields.words_of(tree, "notice"),
        calendar=fields.span_of(tree, "calendar"),
        closed=tuple(filter(None, closed)),
        gaps=tuple(_gap(gap, report) for gap in fields.mappings(tree.values.get("gaps"))),
        hours=_hours(tree, report),
        note_marks=fields.words_of(tree, "note_marks") or "figures",
        complete_through=fields.day(fields.span_of(tree, "complete_through"), report),
    )


def _hours(settings: Mapping, report: Report) -> Hours:
    """What `hours` says. A US market has New York's hours where it says nothing, as its own zone tells them."""
    stated = settings.values.get("hours")
    tree = stated if isinstance(stated, Mapping) else Mapping(settings.start)
    is_us = fields.words_of(settings, "calendar").upper() in US_EXCHANGES
    zone = fields.words_of(tree, "zone") or ("Eastern" if is_us else "")
    times: dict[str, time | None] = {}
    for key, usual in _NEW_YORK_HOURS.items():
        times[key] = usual.replace(hour=usual.hour - US_ZONES[zone]) if is_us else None
        if written := fields.span_of(tree, key):
            try:
                times[key] = read_value(written.text, Type("time", zone=zone))
            except Misread as error:
                report.add(written, "bad-time", f"this {error.problem}", help=error.help)
    opens, closes, closes_early = times.values()
    if stated and opens and closes and not opens < (closes_early or closes) <= closes:
        report.add(
            settings.keys["hours"].span,
            "bad-time",
            "these hours are out of order",
            help="correct one of them",
        )
    early_days = (fields.day(span, report) for span in fields.spans(tree.values.get("early_days")))
    return Hours(zone, opens, closes, closes_early, tuple(filter(None, early_days)), is_stated=bool(stated))


def _gap(tree: Mapping, report: Report) -> Gap:
    start = fields.day(fields.span_of(tree, "from"), report)
    end = fields.day(fields.span_of(tree, "to"), report)
    if start and end and end < start:
        message = "this gap ends before it begins"
        report.add(tree.keys["to"].span, "bad-date", message, help="correct one of its dates")
    return Gap(
        start=start or date.min,
        end=end or date.max,
        scopes=tuple(fields.spans(tree.values.get("scopes"))),
        reason=fields.words_of(tree, "reason"),
    )
